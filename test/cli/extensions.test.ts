// Which extensions a run gets: those that the file or the user asks for, where the board can have them.

import { expect, test } from 'vitest';
import { rvboard } from '../support/cli';
import { GNU_AS, GNU_CC, gnuAssemble, gnuCompile, gnuConvert } from '../support/gnu';
import { scratchFile, scratchFolder, testWith } from '../support/tools';

const EXIT = 'li a7, 93; ecall';
const ATOMIC_AND_FLOAT = `int n; volatile double half = 0.5;
void _start(void) {
  register int code asm("a0") = __atomic_add_fetch(&n, 6, __ATOMIC_SEQ_CST) * half;
  asm volatile("${EXIT}" ::"r"(code) : "a7");
}`;

testWith(GNU_CC, 'extended turns on what an ELF file was built for, and original refuses', () => {
  const flags = ['-O1', '-march=rv32imafdc', '-mabi=ilp32d'];
  const elf = gnuCompile(scratchFolder(), ATOMIC_AND_FLOAT, { flags });
  expect(rvboard(['run', elf])).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/^.*runs with A, F, D, C.* clocks are assumed\n$/),
  });
  expect(rvboard(['run', elf, '--board', 'original'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/compressed instructions and floating-point hardware.*--force/),
  });
});

testWith(GNU_AS, 'a file that looks at misa first runs on any board, with --force', () => {
  const source = `_start: csrr a0, misa; andi a0, a0, 32; beqz a0, 1f; fmv.w.x f0, zero; 1: ${EXIT}`;
  const elf = gnuAssemble(scratchFolder(), source, {
    origin: 0x8000_0000,
    flags: ['-march=rv32g'],
  });
  expect(rvboard(['run', elf]).status).toBe(32);
  expect(rvboard(['run', elf, '--board', 'thinpad']).status).toBe(2);
  expect(rvboard(['run', elf, '--board', 'thinpad', '--force']).status).toBe(0);
});

testWith(GNU_AS, 'original runs a forced file up to what it lacks', () => {
  const source = '_start: .option norvc; nop; amoadd.w a0, a0, (sp)';
  const elf = gnuAssemble(scratchFolder(), source, { flags: ['-march=rv32imac'] });
  expect(rvboard(['run', elf, '--board', 'original', '--force'])).toMatchObject({
    status: 125,
    stderr: expect.stringContaining('an atomic instruction, and the original board is RV32IM'),
  });
});

testWith(GNU_AS, 'a flat binary has no markings, so it needs --ext', () => {
  const source = `_start: li a0, 9; fcvt.d.w fa0, a0; fsqrt.d fa0, fa0; fcvt.w.d a0, fa0; ${EXIT}`;
  const file = scratchFile(
    'a.bin',
    gnuConvert(gnuAssemble(scratchFolder(), source, { flags: ['-march=rv32g'] })),
  );
  expect(rvboard(['run', file])).toMatchObject({
    status: 125,
    stderr: expect.stringContaining('needs --ext d'),
  });
  expect(rvboard(['run', file, '--ext', 'd'])).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('clocks are assumed'),
  });
  const refused = rvboard(['run', file, '--ext', 'd', '--board', 'original']);
  expect(refused).toMatchObject({
    status: 125,
    stderr: expect.stringMatching(/^warning: --ext d does nothing[^]*the original board is RV32IM/),
  });
});

test('a program that asks for nothing sees RV32IM, and gets no note', () => {
  const file = scratchFile('misa.s', `csrr a0, misa; andi a0, a0, 0x2d; ${EXIT}`);
  expect(rvboard(['run', file])).toMatchObject({ status: 0, stderr: '' });
});
