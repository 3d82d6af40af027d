// Damages good files at random. Whatever comes of it must be an image or one of our own messages.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { UserError } from '../../main/core/user-error';
import { DIRECTIVES } from '../../main/toolchain/assembler/vocabulary';
import { parseProgram } from '../../main/toolchain/load';
import { exportProgram, OUTPUT_FORMATS } from '../../main/toolchain/outputs';
import { GNU_CC, gnuCompile } from '../support/gnu';
import { seededRandom, type Random } from '../support/random';
import { scratchFolder, testWith } from '../support/tools';
import { assembled, filesIn } from './helpers';

const ROUNDS = Number(process.env.RVBOARD_SEEDS ?? 10) * 60;

const GNU = `.include "lib.s"
.eqv R t0
.macro m a, b=2, c:vararg
  .ifnb \\c
    li R, \\a << \\b
  .else
1: beq a0, R, 1b
  .endif
.endm
main: m 1, 2, 3; m 'a'
.irp r, a0, a1
2: auipc \\r, %pcrel_hi(text); lw \\r, %pcrel_lo(2b)(\\r)
.endr
.rept 2
  csrw mtvec, a0 /* c */
.endr
.file 1 "a.c"; .loc 1 2
.insn i 7, 0, a0, a1, size
.align 4; call main; .org 0x100
.section .rodata.str, "aMS", @progbits, 1
text: .asciz "a\\n", "\\n"
.data
start: .word text, 3 * (4 - 1); .fill 2, 2, 7; .space size; .incbin "lib.s", 1; .uleb128 size
size = 4; .comm room, 8, 4; .float 1.5`;
const OLD =
  '.a\nlui x1, 0x30000 // io\nlh x2, x1, 0\nsw x1 x2 b\nbeq x2, x0, a\n.b\ndw a\nrdcycle x3\n';
const readFile = filesIn({ 'lib.s': 'helper: ret' });
const PIECES = [
  ...DIRECTIVES.map(({ name }) => `\n${name} `),
  ...'( ) , ; : " \' \\ % - . # /* \n 0 -1 1f 9999 0xffffffff 1<<63 x0 main size text constructor __proto__ \u2028 𝒳'.split(
    ' ',
  ),
];

function damageText(text: string, { below, pick, between }: Random) {
  const parts = text.split(/\b/);
  for (let left = between(1, 4); left > 0; left--)
    parts.splice(
      below(parts.length),
      below(3),
      pick([pick(PIECES), pick(PIECES), pick(parts), '']),
    );
  return Buffer.from(parts.join(''));
}

function damageBytes(original: Uint8Array, { below, pick, between, chance }: Random) {
  const bytes = Buffer.from(original);
  for (let left = between(1, 6); left > 0; left--) {
    let at = below(bytes.length);
    // Most of an ELF file is padding.
    for (let tries = 0; tries < 20 && !bytes[at] && !bytes[at - 2]; tries++)
      at = below(bytes.length);
    bytes[at] = pick([0, 1, 0x30, 0x80, 0xff, below(256)]);
  }
  return chance(0.05) ? bytes.subarray(0, below(bytes.length)) : bytes;
}

function fuzz(damage: (random: Random) => Uint8Array) {
  const outcomes = new Set<string>();
  for (let seed = 0; seed < ROUNDS; seed++) {
    const bytes = damage(seededRandom(seed));
    try {
      const { image, assembly } = parseProgram(bytes, 'a.s', { readFile });
      const small = image.segments.every((segment) => segment.bytes.length < 4096);
      if (small)
        exportProgram({ ...assembly, image }, OUTPUT_FORMATS[seed % OUTPUT_FORMATS.length]);
      outcomes.add('loaded');
    } catch (error) {
      if (!(error instanceof UserError)) throw new Error(`seed ${seed}`, { cause: error });
      // eslint-disable-next-line no-control-regex -- none may reach a terminal
      expect(error.message).not.toMatch(/[\0-\x08\x0b-\x1f]|undefined|NaN/);
      outcomes.add('refused');
    }
  }
  expect(outcomes.size).toBe(2);
}

test('GNU syntax', () => fuzz((random) => damageText(GNU, random)));
test('GNU syntax, byte by byte', () => fuzz((random) => damageBytes(Buffer.from(GNU), random)));
test('the 2017 dialect', () => fuzz((random) => damageText(OLD, random)));

test.each(['binary', 'vhdl', 'elf'] as const)('%s', (format) => {
  const file = exportProgram(assembled(GNU, { readFile }), format);
  fuzz((random) => damageBytes(file, random));
});

test('Intel HEX, with checksums that are right', () => {
  const records = Buffer.from(exportProgram(assembled(OLD), 'hex'))
    .toString()
    .trim()
    .split('\n');
  fuzz((random) => {
    const damaged = records.map((record) => {
      if (random.chance(0.7)) return record;
      const bytes = [...damageBytes(Buffer.from(record.slice(1, -2), 'hex'), random)];
      return `:${Buffer.from([...bytes, -bytes.reduce((a, b) => a + b, 0)]).toString('hex')}`;
    });
    return Buffer.from(damaged.join('\n'));
  });
});

for (const debug of ['-gdwarf-4', '-gdwarf-5'])
  testWith(GNU_CC, `gcc's ELF with ${debug}`, () => {
    const source = 'int a = 1, b;\nvoid _start(void) {\nfor (;;)\nb += a;\n}';
    const file = readFileSync(gnuCompile(scratchFolder(), source, { flags: [debug] }));
    fuzz((random) => damageBytes(file, random));
  });
