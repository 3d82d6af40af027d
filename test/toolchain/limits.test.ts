import { spawnSync } from 'node:child_process';
import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LIMITS } from '../../main/toolchain/limits';
import { CLI } from '../support/cli';
import { scratchFolder } from '../support/tools';
import { wordsOf } from './helpers';

/** A refusal that came only after doing the work would run out of this heap. */
function asmUnderCap(path: string) {
  const args = ['--max-old-space-size=96', CLI, 'asm', path];
  return spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 60_000 });
}

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join('\n');

const SOURCES: Record<string, [string, RegExp]> = {
  'a huge .rept': ['.rept 0x7fffffff\nnop\n.endr', /1:7: error: .* 1000000 statements/],
  'a .rept just past the limit': ['.rept 1000000\nnop\n.endr', /1000000 statements/],
  'nested .rept': [`${'.rept 1000\n'.repeat(3)}nop\n${'.endr\n'.repeat(3)}`, /1000000 statements/],
  'label uses in few statements': [
    `x: .rept 1000\n.word ${'x+x+x+x+x+x+x,'.repeat(1000)}x\n.endr`,
    /1:4: error: .* limit of 1000000 symbols/,
  ],
  'label uses in nested .rept': [
    'x: .rept 900\n.rept 900\n.word x\n.endr\n.endr',
    /1000000 symbols/,
  ],
  'a huge .space': ['.space 0x7fffffffffff', /limit of 64 MiB/],
  'many large .space': ['.rept 1000\n.space 60 << 20\n.endr', /limit of 64 MiB/],
  'a .space that is known late': ['.space n\nn = 1 << 40', /limit of 64 MiB/],
  'late .space in many sections': [
    `${lines(200, (at) => `.section s${at}\n.space n, 1`)}\nn = 60 << 20`,
    /limit of 64 MiB/,
  ],
  'endless sections': ['.macro m\n.section s\\@\n.endm\n.rept 99999\nm\n.endr', /20000 sections/],
  'a huge .fill': ['.fill 1 << 40, 8, 1', /limit of 64 MiB/],
  'a huge alignment': ['nop\n.align 31', /from 0 to 26/],
  'a size that chases itself': ['a: .space b - a + 1\nb:', /never settles/],
  'a file that includes itself': ['.include "bomb.s"', /nested more than 32 deep/],
  'a macro that calls itself': ['.macro m\nm\nm\n.endm\nm', /nested more than 100 deep/],
  'an argument that doubles': ['.macro m x\nm \\x\\x\n.endm\nm a', /65536 characters/],
  'macros that double': [
    `.macro m0\n.endm\n${lines(60, (at) => `.macro m${at + 1}\nm${at}\nm${at}\n.endm`)}\nm60`,
    /1000000 statements/,
  ],
  '.eqv that doubles': [
    `.eqv a0 1\n${lines(60, (at) => `.eqv a${at + 1} a${at}+a${at}`)}`,
    /65536 characters/,
  ],
  'deep brackets': [`.word ${'('.repeat(30_000)}`, /nested more than 500 deep/],
  'a long sum': [`a: .word a${'+a'.repeat(30_000)}`, /nested more than 500 deep/],
  'a long line': [`.ascii "${'a'.repeat(70_000)}"`, /65536 characters/],
  'a large source': ['nop\n'.repeat(LIMITS.sourceCharacters / 4 + 1), /limit of 8 MiB/],
  'endless faults': ['add a0\n'.repeat(100_000), /stopping after 500 errors/],
};

test.each(Object.keys(SOURCES))('%s is refused', (name) => {
  const path = join(scratchFolder(), 'bomb.s');
  writeFileSync(path, SOURCES[name][0]);
  expect(asmUnderCap(path)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(SOURCES[name][1]),
  });
});

test('a .rept that uses labels only in its first rounds is not refused', () => {
  const body = `.if n < 3\n.word ${'x,'.repeat(999)}x\n.endif\nn = n + 1`;
  expect(wordsOf(`n = 0\nx: .rept 1000\n${body}\n.endr`)).toHaveLength(3000);
});

test('an oversized file is refused by its size', () => {
  const path = join(scratchFolder(), 'large.bin');
  writeFileSync(path, '');
  truncateSync(path, LIMITS.fileBytes + 1);
  expect(asmUnderCap(path)).toMatchObject({ status: 2, stderr: expect.stringContaining('80 MiB') });
});

test('symbols that each use the next twice take no exponential time', () => {
  const chain = lines(100, (at) => `s${at} = s${at + 1} | s${at + 1}`);
  expect(wordsOf(`.word s0\n${chain}\ns100 = 5`)).toEqual([5]);
});
