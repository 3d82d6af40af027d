import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rvboard } from '../support/cli';
import { gnu, GNU_AS, gnuAssemble, gnuConvert } from '../support/gnu';
import { folderWith, testWith } from '../support/tools';

const SOURCES = {
  'main.s': `.globl _start, base
_start: call triple
loop: call hook
  li a7, 93
  ecall
.weak hook
hook: li a0, 1
  ret
.data
base: .word 5
`,
  'triple.s': `.globl triple
triple: lw a1, base
  lw a2, times
loop: add a0, a0, a1
  addi a2, a2, -1
  bnez a2, loop
  ret
.data
times: .word 3
`,
  'hook.s': '.globl hook\nhook: addi a0, a0, 100\n  ret\n',
};
const LINKS = ['--link', 'triple.s', '--link', 'hook.s'];

function project(more: Record<string, string | Uint8Array> = {}) {
  const cwd = folderWith({ ...SOURCES, ...more });
  return { cwd, run: (args: string[], input = '') => rvboard(args, { cwd, input }) };
}

test('every command that takes a program links sources', () => {
  const { run } = project();
  expect(run(['run', 'main.s', ...LINKS])).toMatchObject({ status: 115, stderr: '' });
  expect(run(['debug', 'main.s', ...LINKS], 'bp triple.s:3\nc\n').stdout).toContain('(triple.s:3)');
  expect(run(['pipeline', 'main.s', ...LINKS, '--json']).stdout).toContain('"instructions"');
  expect(run(['flash', 'main.s', '--link', 'no.s', '--serial', 'pty']).stderr).toContain('no.s');
});

testWith(GNU_AS, 'the bytes are those of GNU ld', () => {
  const { cwd, run } = project();
  // For its linker script.
  gnuAssemble(cwd, 'nop');
  const objects = Object.keys(SOURCES).map((name) => {
    gnu('as', ['-march=rv32im', '-mabi=ilp32', '-mno-relax', name, '-o', `${name}.o`], cwd);
    return `${name}.o`;
  });
  gnu('ld', ['-melf32lriscv', '--no-relax', '-T', 'program.ld', ...objects, '-o', 'all.elf'], cwd);
  run(['asm', 'main.s', ...LINKS, '-b', 'ours.bin']);
  expect(readFileSync(join(cwd, 'ours.bin'))).toEqual(gnuConvert(join(cwd, 'all.elf')));
});

test.each([
  [
    [],
    /main\.s:2:14: error: 'triple' is not defined\n.*note: again\.s defines 'triple'; give --link again\.s.*\n.*give --link triple\.s/,
  ],
  [['--link', 'local.s'], /write '\.globl triple' there/],
  [
    [...LINKS, '--link', 'again.s'],
    /again\.s:2:1: error: 'triple' is already defined in 'triple\.s', line 2/,
  ],
  [['--link', 'missing.s'], /^.*missing\.s: .*no such file/i],
  [['--link', 'flat.bin'], /flat\.bin: it is not assembly/],
])('with %j it says what is wrong', (links, message) => {
  const { run } = project({
    'local.s': 'triple: ret',
    'again.s': '.globl triple\ntriple: ret',
    'flat.bin': new Uint8Array([0x13, 0, 0, 0]),
  });
  expect(run(['run', 'main.s', ...links])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test('a file is read once, and no output replaces it', () => {
  const { cwd, run } = project();
  const twice = [
    ...LINKS,
    '--link',
    './hook.s',
    '--link',
    join(cwd, 'triple.s'),
    '--link',
    'main.s',
  ];
  expect(run(['run', 'main.s', ...twice]).status).toBe(115);
  expect(run(['asm', 'main.s', ...LINKS, '-b', 'hook.s']).status).toBe(2);
  expect(readFileSync(join(cwd, 'hook.s'), 'utf8')).toBe(SOURCES['hook.s']);
});
