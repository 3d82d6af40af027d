import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { gnu, GNU_AS, GNU_CC, RV32IM } from '../support/gnu';
import { seededRandom } from '../support/random';
import { scratchFolder, testWith } from '../support/tools';
import { assembled, expectSameAsGnu, runImage } from './helpers';
import { randomAssembly } from './random-assembly';

const SEEDS = Number(process.env.RVBOARD_SEEDS ?? 10);

testWith(GNU_AS, 'random programs with every instruction have the bytes of GNU as and ld', () => {
  const folder = scratchFolder();
  for (let seed = 0; seed < SEEDS; seed++) {
    const origin = seed % 2 ? 0x1000_0000 : 0x8000_0000;
    expectSameAsGnu(folder, randomAssembly(seededRandom(seed), 600), origin);
  }
});

describe('a listing from gcc -S has the bytes of GNU as and ld', () => {
  const levels = ['-O0', '-O2', '-Os', '-O0 -g', '-O2 -g3', '-Os -gdwarf-4', '-O3 -fverbose-asm'];
  const models = ['-O2 -mcmodel=medany', '-O2 -mcmodel=medany -mexplicit-relocs'];
  for (const flags of [...levels, ...models, '-O1 -ffunction-sections -fdata-sections'])
    testWith(GNU_CC, flags, () => {
      const folder = scratchFolder();
      const source = join(import.meta.dirname, 'c', 'varied.c');
      gnu('gcc', [...RV32IM, '-mno-relax', ...flags.split(' '), '-S', source, '-o', 'c.s'], folder);
      expectSameAsGnu(folder, readFileSync(join(folder, 'c.s'), 'utf8'));
    });
});

testWith(GNU_CC, 'a listing with thread-local variables has the same bytes, and runs', () => {
  const folder = scratchFolder();
  const source = '__thread int a = 40, b[999]; int main(void) { b[900] += 2; return a + b[900]; }';
  writeFileSync(join(folder, 'c.c'), source);
  const listing = gnu('gcc', [...RV32IM, '-mno-relax', '-O2', '-S', 'c.c', '-o', '-'], folder);
  expectSameAsGnu(folder, listing.replaceAll('main', '_start'));
  expect(runImage(assembled(listing).image, { strict: true }).stop).toEqual({
    kind: 'exit',
    code: 42,
  });
});

const nops = (count: number) => `.rept ${count}\nnop\n.endr`;

const CASES: Record<string, string> = {
  'li around bit 11 and at both ends': [0x7ff, 0x800, 0x1800, 0x17ff, -2048, -2049, 0x1000]
    .concat(0x7fff_f800, 0x7fff_ffff, 0x8000_0000, -0x8000_0000, 0xffff_f800, 0xffff_ffff)
    .map((value) => `li a0, ${value}; li zero, ${value}; la a1, ${value}`)
    .join('\n'),
  'li of a complement': 'li a0, ~0x80000000\naddi a0, a0, 0xffffffff\nli a0, %lo(here)\nhere:',
  'punctuation in strings': `.ascii "(a, b) # c; d", "/* e */ // f" # g "\n.byte '#', ';', ',', 'a`,
  'strings side by side': '.asciz "a" "b", "c"\n.ascii "\\x414\\1234\\q"',
  'precedence in an operand': 'A = 1\nB = 2\nori a0, a0, A | B << 2\nlw a0, (A + B & 2) * 4(sp)',
  '.align in text': 'nop\n.align 4\n.byte 1\n.align 2\n.byte 2\n.align 3\n.half 3\n.balign 16\nnop',
  'the end of text': '.align 4\n.byte 1\n.data\n.byte 2',
  'a branch at the edge of its reach': [1021, 1022, 1023, 1024, 1025]
    .map((gap) => `1: beqz a0, 2f\n${nops(gap)}\n2: bnez a0, 1b`)
    .join('\n'),
  'a branch that pushes another out of reach': `beqz a0, 1f\nbnez a0, 2f\n${nops(1021)}\n1: ${nops(9)}\n2:`,
  'a branch into another section': 'beq a0, a1, there\n.section .text.cold, "ax"\nthere: ret',
  'distances between labels': `a: beqz a0, b\n.word b - a, . - a\nb: .space b - a, 1
    .data\ns: .ascii "hello"\n.equ length, . - s\n.text\nli a2, length`,
  '.org and the location counter': 'nop\n.org 0x20\nnop\n. = . + 8\n.org 0x40, 0xff\n.word .',
  'a symbol that is set again':
    '.word n\n.set n, 1\n.word n\nn = n + 1\n.word n, m\nm = n * 2\nn = 9',
  'constants that are named like registers':
    'T1 = 5\nA0 = 2\nadd a0, a0, T1\nli a0, A0 | T1 << 2\nlw a0, (T1)(sp)\nla a0, s1 + 4\ns1:',
  'common symbols': `.word a, b, c, d, e\n.local a\n.comm a, 3, 4\n.comm b, 8, 8\n.lcomm c, 5\n.lcomm e, 9
    .bss\nd: .space 1`,
  'floating-point data': '.float 1.5, -0.1, 3e10\n.double 3.14159, -2',
  'a stack of sections':
    '.data\n.byte 1\n.pushsection .rodata\n.byte 2\n.popsection\n.byte 3\n.previous\nnop',
  macros: `
    .macro push reg, size=4
      addi sp, sp, -\\size; sw \\reg, 0(sp)
    .endm
    .macro all first:req, rest:vararg
      push \\first
      .ifnb \\rest
        all \\rest
      .endif
    .endm
    .macro named name, text
      \\name\\()_text: .asciz "\\text"
      .balign 4, 0
      here\\@: .word \\name\\()_text, \\@
      .exitm
      nop
    .endm
    .macro pair a b
      .word \\a, \\b
    .endm
    push ra
    push size=16, reg=a0
    PUSH t0 8
    all s0, s1, s2
    named first, "a, b"
    named second, word
    pair 1 2
    pair (1 + 2) * 3, 4 << 1
    pair ',', 5`,
  repeats: `.irp r, a0, a1, t6\nmv \\r, zero\n.endr\n.irpc n, 135\nli x\\n, \\n\n.endr
    i = 0\n.rept 3\n.rept 2\n.word i\ni = i + 1\n.endr\n.endr\n.rept 0\nwrong\n.endr`,
  conditions: `x = 2\n.if x == 1\n.word 1\n.elseif x == 2\n.if 0\nwrong\n.else\n.word 2\n.endif\n.else\n.word 3\n.endif
    .ifdef x\n.word 4\n.endif\n.ifndef y\n.word 5\n.endif\n.ifc a,a\n.word 6\n.endif\n.iflt -x\n.word 7\n.endif
    .if 0\n.if undefined\n.else\nwrong\n.endif\n.endif`,
  '.eqv': 'n = 1\n.eqv twice, n * 2\n.word twice\nn = 5\n.word twice + 1',
  '.insn': `.insn r 0x33, 0, 1, a0, a1, a2\n.insn r CUSTOM_1, 7, 127, t0, t1, t2\n.insn i 7, 0, a0, t0, -5
    .insn i 3, 2, a0, 8(sp)\n.insn s 0x23, 2, a0, -4(sp)\n1: .insn b 0x63, 1, a0, a1, 1b
    .insn u 0x37, a0, 0xfffff\n.insn j 0x6f, ra, 1b\n.insn 0x13\n.insn 4, 0x73`,
  comments: 'nop /* a\nb # c */\nli a0, /* ; */ 5 # d /* e\nnop',
  'strings that share their ends': `.word a, b, c, d, e, f\n.section .rodata.str1.4, "aMS", @progbits, 1
    .align 2\na: .string "hello world"\n.align 2\nb: .string "rld"\n.align 2\nc: .string "world"
    .align 2\nd: .string "hello world"\n.align 2\ne: .string ""\n.align 2\nf: .string "x"\n.data\n.byte 1`,
};

describe('the same bytes as GNU for', () => {
  for (const [name, source] of Object.entries(CASES))
    testWith(GNU_AS, name, () => expectSameAsGnu(scratchFolder(), source));
});
