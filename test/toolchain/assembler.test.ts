import { describe, expect, test } from 'vitest';
import { compressedNamed } from '../../main/core/isa/compressed';
import { instructionNamed } from '../../main/core/isa/instructions';
import { symbolsOf } from '../../main/core/boards/symbols';
import { lineAt, symbolNamed } from '../../main/core/program';
import { assemble } from '../../main/toolchain/assembler/assemble';
import { PSEUDO_FORMS } from '../../main/toolchain/assembler/pseudo-instructions';
import { DIRECTIVES, PSEUDO_INSTRUCTIONS } from '../../main/toolchain/assembler/vocabulary';
import { EXTENDED, ORIGINAL } from '../support/kit';
import { assembled, bytesOf, filesIn, problemsOf, runImage, wordsOf } from './helpers';

describe('placement', () => {
  const ofSize = (bytes: number) => `nop\n.bss\n.space ${bytes - 4}`;

  test('SERIALRAM while all of it fits, else DDR2 with a note', () => {
    expect(assembled(ofSize(2048))).toMatchObject({ origin: 0x4000_0000, diagnostics: [] });
    expect(assembled(ofSize(2049))).toMatchObject({
      origin: 0x1000_0000,
      diagnostics: [{ severity: 'note', message: expect.stringContaining('2049 bytes') }],
    });
  });

  test.each([
    [ofSize(70_000), { board: ORIGINAL }, /do not fit in DDR2, which holds 64 KiB.*extended/],
    [ofSize(2052), { origin: 0x4000_0000 }, /do not fit in SERIALRAM/],
    ['nop; nop', { origin: 0x4000_07fc }, /would wrap round in SERIALRAM/],
    ['nop', { origin: 0x8000_0000, board: ORIGINAL }, /original board has no memory/],
    ['nop', { origin: 0x3000_0000 }, /IORAM, which is a device/],
    ['nop', { origin: 0x1000_0002 }, /not a multiple of 4/],
    ['# nothing', {}, /the program is empty/],
  ] as const)('%j with %j is refused', (source, options, cause) => {
    expect(problemsOf(source, options)).toEqual([expect.stringMatching(cause)]);
  });
});

describe('the entry', () => {
  test.each([
    ['main: nop\n_start: nop', 4],
    ['.data\n.word 1\n.text\nnop', 0],
    ['table: .word 1, 2\nnop', 8],
    ['.word 0x13\nnop', 0],
  ])('of %j is at %d', (source, offset) => {
    expect(assembled(source).image.entry).toBe(0x4000_0000 + offset);
  });

  const main = 'helper: ret\nmain: addi sp, sp, -16; li t0, 7; sw t0, 12(sp); lw a0, 12(sp); ret';

  test('main gets a stack, and its return is an exit or a halt', () => {
    const { image } = assembled(main);
    expect(image.entry).toBe(0x4000_0000);
    expect(runImage(image, { strict: true }).stop).toEqual({ kind: 'exit', code: 7 });
    const { stop, board } = runImage(image, { board: ORIGINAL, strict: true });
    expect([stop?.kind, board.registers[10]]).toEqual(['halt', 7]);
  });

  test('main exits even when it has installed a trap handler', () => {
    const { image } = assembled('main: la t0, trap; csrw mtvec, t0; li a0, 3; ret\ntrap: j trap');
    expect(runImage(image).stop).toEqual({ kind: 'exit', code: 3 });
  });
});

describe('beyond GNU as', () => {
  test.each([
    [
      '.eqv COUNT t2\n.eqv STEP 4\n.eqv TOP STEP(sp)\naddi COUNT, COUNT, STEP\nlw a0, TOP',
      'addi t2, t2, 4\nlw a0, 4(sp)',
    ],
    ['.eqv TEXT "a TEXT"\n.eqv a 1\n.asciz TEXT, "a"', '.asciz "a TEXT", "a"'],
    ['li a0, N\n.eqv N 5', 'li a0, 5'],
    ['addi a0 a0 -1\nsw A0 4(SP) // as in C', 'addi a0, a0, -1\nsw a0, 4(sp)'],
    [
      'li a2, size\n.data\nfrom: .space 0x1001\nsize = . - from',
      'li a2, 0x1001\n.data\n.space 0x1001',
    ],
    ['li a0, here\nhere:', 'lui a0, 0x40000\naddi a0, a0, 8'],
    ['addi\u00a0a0,\u2009a0,\u200b1', 'addi a0, a0, 1'],
    ['.ascii "\u00a0"', '.byte 0xc2, 0xa0'],
    ['p = .\n.rept 2000\n.word p\np = p + 4\n.endr', '.rept 2000\n.word .\n.endr'],
    ['li a0, 0xffUL', 'li a0, 255'],
    ['a: beqz a0, b\n.uleb128 b - a\n.space 200\nb:', 'beqz a0, .+206\n.byte 0xce, 1\n.space 200'],
  ])('%j', (source, plain) => {
    expect(bytesOf(source)).toEqual(bytesOf(plain));
  });

  test("the board's addresses are predefined, and a program may define its own", () => {
    const names = symbolsOf(EXTENDED).map(({ name }) => name);
    expect(wordsOf(`.word ${names}`)).toEqual(symbolsOf(EXTENDED).map(({ value }) => value));
    expect(wordsOf('.word IO_LEDS\n.equ IO_LEDS, 2\n.word IO_LEDS')).toEqual([2, 2]);
    expect(wordsOf('.word IO_LEDS\nnop; .equ IO_LEDS, 2')).toEqual([2, 0x13]);
    const readFile = filesIn({ 'late.s': 'IO_LEDS = 2' });
    expect(problemsOf('.word IO_LEDS\n.include "late.s"', { readFile })[0]).toContain('used above');
  });

  test.each(['gnu', '2017'] as const)('abs needs its extension in %s', (dialect) => {
    expect(wordsOf('abs x10, x5', { dialect, extensions: ['abs'] })).toEqual([0x0002_8507]);
    expect(problemsOf('abs x10, x5', { dialect })[0]).toContain('--ext abs');
  });
});

describe('faults', () => {
  test.each([
    ['  addd a0, a1, a2', "1:3 unknown instruction 'addd'; did you mean"],
    ['main\nret', "1:1 unknown instruction 'main'; a label ends with ':'"],
    ['addi a0, a1, 2048', '1:14 the immediate must be from -2048 to 2047, but is 2048'],
    ['addi a0, a1, a2', "1:14 'a2' is a register, but a number or a label is needed here; 'add'"],
    ['li a0, a1', "1:8 'a1' is a register, but a number or a label is needed here; 'mv'"],
    [
      'lw a0, t1',
      "1:8 't1' is a register, but a number or a label is needed here; for the address in it, write 0(t1)",
    ],
    [
      'sw a0, t1(sp)',
      "1:8 't1' is a register, but a number or a label is needed here; 'add' the two",
    ],
    ['text .asciz "hi"', "1:1 unknown instruction 'text'; a label ends with ':'"],
    ['sum add a0, a0, a1', "1:1 unknown instruction 'sum'; a label ends with ':'"],
    ['subi a0, a0, 1', "1:1 unknown instruction 'subi'; write 'addi' with the negative"],
    ['muli a0, a0, 4', "1:1 unknown instruction 'muli'; put the number in a register"],
    ['nop ; wait here', "1:7 unknown instruction 'wait'; a comment begins with '#'"],
    ['li $t0, 4', "1:4 '$t0' is not a register; write 'li rd, imm', without the '$'"],
    ['beq t0, 5, .', "1:9 '5' is not a register; write 'beq rs1, rs2, label'; 'li' puts"],
    ['li a0, "a"', "1:8 expected a number, a character such as 'a', or the label"],
    ['slli a0, a1, 32', '1:14 the shift must be from 0 to 31'],
    ['lui a0, -1', '1:9 the immediate must be from 0 to 1048575'],
    ['li a0, 0x100000000', '1:8 4294967296 does not fit in 32 bits'],
    ['sub a0, a1, 4', "1:13 '4' is not a register; write 'sub rd, rs1, rs2'"],
    ['sw a0, 8, sp', '1:8 an offset needs a base register, as in 8(sp)'],
    ['.macro m (%a)\n.end_macro', "1:1 this is RARS's kind of macro"],
    ['nop; mv a0', "1:6 wrong number of operands; write 'mv rd, rs1'"],
    ['lw a0, 4(a9)', "1:10 expected a register and ')', but found 'a9'"],
    ['loop: j lopo', "1:9 'lopo' is not defined; did you mean 'loop'?"],
    ['call printf', "1:6 'printf' is not defined; the assembler links no C library"],
    ['j 1f', "1:3 no label '1:' follows"],
    [
      'beq a0, a1, 8',
      "1:13 0x00000008 is beyond a jump's reach of 1 MiB; a number here is an address, so write .+8",
    ],
    ['a: nop\na: nop', "2:1 'a' is already defined on line 1"],
    ['csrr a0, mstats', "1:10 'mstats' is not a CSR; did you mean 'mstatus'?"],
    ['addi a0, a0, %hi(x)\nx:', '1:14 %hi is only for lui and auipc'],
    ['fadd.s fa0, fa0, fa1', "1:1 'fadd.s' is a floating-point instruction"],
    ['sd ra, 0(sp)', "1:1 'sd' is a 64-bit instruction"],
    ['.wrod 1', "1:1 unknown directive '.wrod'; did you mean '.word'?"],
    ['.word 1 2', "1:9 expected ','"],
    ['.word 1 / 0', '1:7 division by zero'],
    ['.word 09', "1:7 '09' is not a whole number: a leading 0 means octal"],
    ['.ascii "open', '1:8 this string has no closing quote'],
    ['.ascii “a”', "1:8 expected a string in double quotes, but found '“', which a word processor"],
    ['.bss\n.word 1', "2:7 '.bss' holds only zeros"],
    ['nop\n.org 0', '2:1 .org cannot go back'],
    ['a = b\nb = a\n.word a', 'this is defined by itself'],
    ['.if 1\nnop', '1:1 this .if has no .endif'],
    ['.macro m\nnop', '1:1 this block has no .endm'],
    [
      '.macro m x\nli \\x, 1\n.endm\n  m 5',
      "4:3 '5' is not a register; write 'li rd, imm' (in macro 'm', line 2)",
    ],
    ['.include "none.s"', "1:10 cannot read 'none.s'"],
    ['nop /* open', "1:5 this comment has no closing '*/'"],
    ['.error "a\\033[2Jb"', '1:1 a\\x1b[2Jb'],
  ])('%j', (source, message) => {
    expect(assemble(source, { fileName: 'a.s', dialect: 'gnu' }).image).toBeUndefined();
    expect(problemsOf(source, { dialect: 'gnu' })[0]).toContain(message);
  });

  test('all of them come in one run, in the order of the source, and once each', () => {
    const source = 'j nowhere\n.rept 3\nfoo a0\n.endr\n\taddi a0, a0, 9999 # far';
    expect(assemble(source, { fileName: 'a.s' }).diagnostics).toMatchObject([
      { file: 'a.s', line: 1, column: 3, endColumn: 10 },
      { line: 3, column: 1, endColumn: 4 },
      { line: 5, column: 15, endColumn: 19 },
    ]);
  });

  test.each([
    ['.byte 256', '256 is cut to 8 bits'],
    ['#define N 5\nnop', 'the C preprocessor is not run'],
    ['nop\n.asciz "hi"\n.align 2\nnop', "put '.balign 4, 0'"],
  ])('%j is only warned of', (source, cause) => {
    expect(assembled(source).diagnostics).toMatchObject([
      { severity: 'warning', message: expect.stringContaining(cause) },
    ]);
  });
});

describe('other files and lines', () => {
  const readFile = filesIn({
    'src/lib/a.s': '.include "b.s"\n.macro twice\nnop\nnop\n.endm',
    'src/lib/b.s': Buffer.from('\ufeff\r\nhelper: ret\r\n', 'utf16le'),
    'src/data.bin': Uint8Array.of(1, 2, 3, 4, 5, 6),
    'src/bad.s': '\n\n  foo a0',
  });
  const options = { fileName: 'src/main.s', readFile };

  test('an included file is found beside the file that names it', () => {
    const source = '.include "lib/a.s"\nstart: twice\n.incbin "data.bin", 1, 4';
    expect(wordsOf(source, options)).toEqual([0x8067, 0x13, 0x13, 0x0504_0302]);
    const { image } = assembled(source, options);
    expect(image.lines).toMatchObject([
      { address: 0x4000_0000, end: 0x4000_0004, file: expect.stringMatching(/lib.b\.s$/), line: 2 },
      { address: 0x4000_0004, end: 0x4000_000c, file: 'src/main.s', line: 2 },
    ]);
    expect(symbolNamed(image, 'start')).toMatchObject({ address: 0x4000_0004, kind: 'code' });
  });

  test('a fault names the included file', () => {
    expect(assemble('.include "bad.s"', options).diagnostics).toMatchObject([
      { file: expect.stringMatching(/bad\.s$/), line: 3, column: 3 },
    ]);
  });

  test("a compiler's .loc gives the line of C", () => {
    const { image } = assembled('.file 0 "/w" "m.c"\n.file 1 "m.c"\n.loc 1 17 3 view -0\nnop');
    expect(lineAt(image, image.entry)).toMatchObject({
      file: expect.stringMatching(/w.m\.c$/),
      line: 17,
    });
  });
});

test('the help names every pseudo-instruction, and only directives that exist', () => {
  const pseudo = [...PSEUDO_FORMS.keys()].filter(
    (name) => !instructionNamed(name) && !compressedNamed(name),
  );
  expect(PSEUDO_INSTRUCTIONS.map(({ name }) => name).sort()).toEqual(pseudo.sort());
  const problems = DIRECTIVES.flatMap(({ name }) => problemsOf(name, { dialect: 'gnu' }));
  expect(problems.filter((problem) => problem.includes('unknown directive'))).toEqual([]);
});
