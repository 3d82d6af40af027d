import { readFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import type { ProgramImage } from '../../main/core/program';
import { listExamples, openProgram } from '../../main/host/programs';
import { rvboard } from '../support/cli';
import { GNU_CC, gnuCompile } from '../support/gnu';
import { seededRandom } from '../support/random';
import { scratchFile, scratchFolder, testWith } from '../support/tools';
import { buildScenery } from './scenery';
import { debugging, go, MILLISECOND, runFor } from './support';

/** Each `;` begins a line, so that a test can count them. */
const lines = (text: string) => text.replaceAll('; ', '\n');
const EXIT = 'li a7, 10; ecall';

function checking(program: string | ProgramImage, options: Parameters<typeof debugging>[1] = {}) {
  const target = debugging(typeof program === 'string' ? lines(program) : program, {
    check: 'always',
    ...options,
  });
  const warnings: string[] = [];
  target.listeners.add({ warned: (message) => warnings.push(message) });
  return { target, warnings };
}

function warningsOf(program: string | ProgramImage) {
  const { target, warnings } = checking(program);
  runFor(target, 2 * MILLISECOND);
  return warnings;
}

const UNSAVED = 'main: mv s1, ra; jal f; jr s1; f: jal g; nop; ret; g: ret';

test.each([
  [
    UNSAVED,
    /^test.s:4: this call overwrites ra, so the return at test.s:6 goes to test.s:5 and not to the caller of f\./,
  ],
  ['_start: jal g; ret; g: ret', /^test.s:1: this call overwrites ra/],
  [
    'main: li a0, 3; jal f; j .; f: beqz a0, 1f; addi a0, a0, -1; jal f; 1: ret',
    /^test.s:6: this call overwrites ra/,
  ],
  ['main: sw ra, -4(sp); jal g; ret; g: ret', /^test.s:2: this call overwrites ra/],
  [
    'main: sw ra, -4(sp); sw zero, -4(sp); lw ra, -4(sp); ret',
    /^test.s:2: this store overwrites the ra that main saved at test.s:1/,
  ],
  [
    'main: addi sp, sp, -8; sw ra, 4(sp); lw ra, 0(sp); addi sp, sp, 8; ret',
    /^test.s:3: ra is loaded from 4 bytes below where main saved it at test.s:2/,
  ],
  [
    'main: addi sp, sp, -16; addi sp, sp, 12; ret',
    /^test.s:2: .* main returns at test.s:3 with sp 4 bytes below/,
  ],
  [
    `main: li s0, 5; jal f; ${EXIT}; f: li s0, 7; ret`,
    /^test.s:5: f changes s0 and does not restore it for the call at test.s:2\./,
  ],
  [
    `main: li s2, 5; mv a0, s2; jal f; mv a0, s2; ${EXIT}; f: mv t0, ra; jal g; jr t0; g: li s2, 1; ret`,
    /^test.s:10: g changes s2 .* test.s:4 reads it/,
  ],
  [
    'main: jal f; nop; f: nop; ret',
    /^test.s:2: after this line the program runs on into f, so the return at test.s:4 goes back to test.s:2\./,
  ],
  [
    '_start: li sp, 0x10001000; jal f; nop; f: sw ra, -4(sp); lw ra, -4(sp); ret',
    /^test.s:3: after this line the program runs on into f/,
  ],
  [
    `main: la t0, main; li t1, 3; 1: lw t2, 0(t0); addi t0, t0, 1; addi t1, t1, -1; bnez t1, 1b; ${EXIT}`,
    /^test.s:3: this takes 4 bytes at a time, but its address has moved by only 1\./,
  ],
  ['main: sw s1, -4(sp); li s1, 9; ret', /^test.s:2: main changes s1 and does not restore it/],
  [
    `main: li t0, 3; 1: jal f; addi t0, t0, -1; bgtz t0, 1b; ${EXIT}; f: li t0, 0; ret`,
    /^test.s:7: f overwrites t0 during the call at test.s:2, and test.s:3 reads it afterwards/,
  ],
  [
    `main: li a2, 3; jal f; ${EXIT}; f: mv s1, ra; jal g; mv a0, a2; jr s1; g: li a2, 0; ret`,
    /^test.s:9: g overwrites a2/,
  ],
])('%s', (program, warning) => {
  expect(warningsOf(program)).toEqual([expect.stringMatching(warning)]);
});

describe('there is no warning', () => {
  test.each([
    [
      'for a temporary that the callee leaves alone',
      `main: li t2, 1; jal f; mv a0, t2; ${EXIT}; f: li t0, 1; ret`,
    ],
    ['for a result in a temporary', `main: jal f; mv a0, t0; ${EXIT}; f: li t0, 1; ret`],
    [
      'for a cursor that caller and callee share',
      `main: li s0, 5; jal f; mv a0, s0; ${EXIT}; f: addi s0, s0, 1; ret`,
    ],
    [
      'for running on into a function as the last call',
      'main: sw ra, -4(sp); jal f; lw ra, -4(sp); f: ret',
    ],
    [
      'for whole words that are not aligned',
      `main: la t0, main; li t1, 3; 1: lw t2, 1(t0); addi t0, t0, 4; addi t1, t1, -1; bnez t1, 1b; ${EXIT}`,
    ],
    ['for a jal that is a jump', 'main: sw ra, -4(sp); jal 1f; nop; 1: lw ra, -4(sp); ret'],
    ['for a function that sets up the stack', `_start: jal f; ${EXIT}; f: li sp, 0x10001000; ret`],
  ])('%s', (_, program) => expect(warningsOf(program)).toEqual([]));

  test.each(listExamples())('in $name', ({ name }) => {
    const { image, board, extensions } = openProgram(name);
    const { target, warnings } = checking(image, {
      board,
      ext: [...extensions],
      check: 'assembly',
    });
    const random = seededRandom(1);
    for (let turn = 0; turn < (process.env.WIDE ? 60 : 5); turn++) {
      const index = random.pick([0, 1, 2, 3, 4, 4]);
      if (target.board.controls.counts.buttons > index)
        target.input({
          type: 'control',
          control: 'button',
          index,
          on: true,
          duration: 20 * MILLISECOND,
        });
      target.input({
        type: 'serial',
        bytes: Buffer.from(random.pick(['1', '5', '9', 'h\r', 'd 40000000\r'])),
      });
      for (let part = 0; part < 2; part++) runFor(target, 20 * MILLISECOND);
    }
    expect(warnings).toEqual([]);
  });

  test('in any command of the serial monitor', () => {
    const { target, warnings } = checking(openProgram('serial-monitor').image);
    const commands = 'help\r peek 0x10 2\rpoke 10000000 1 2\rleds 55\rtext a b\rleds x\rclear\r';
    target.input({ type: 'serial', bytes: Buffer.from(commands) });
    runFor(target, 60 * MILLISECOND);
    expect(target.board.memory.peekNumber(0x3000_0002, 1)).toBe(0x55);
    expect(warnings).toEqual([]);
  });

  testWith([...GNU_CC, 'clang'], 'in compiled C', () => {
    for (const build of ['gcc -O0', 'gcc -O2', 'gcc -Os -msave-restore', 'clang -O2'])
      expect(warningsOf(openProgram(buildScenery(build)).image)).toEqual([]);
    const varied = gnuCompile(scratchFolder(), readFileSync('test/toolchain/c/varied.c', 'utf8'));
    expect(warningsOf(openProgram(varied).image)).toEqual([]);
  });
});

test('run checks only when it is asked to', () => {
  const file = scratchFile('test.s', lines(`main: li s0, 5; jal f; ${EXIT}; f: li s0, 7; ret`));
  expect(rvboard(['run', file])).toMatchObject({ status: 0, stderr: '' });
  expect(rvboard(['run', '--check', file]).stderr).toMatch(/^warning: test.s:5: f changes s0/);
});

test('a step back neither repeats a warning nor loses the calls that were seen', () => {
  const { target, warnings } = checking(UNSAVED);
  while (warnings.length === 0 && target.board.state.steps < 50) {
    go(target, { kind: 'instruction', count: 2 });
    go(target, { kind: 'back' });
  }
  go(target, { kind: 'back', count: 5 });
  runFor(target, MILLISECOND);
  expect(warnings).toEqual([expect.stringContaining('not to the caller of f')]);
});

test('in the window it leaves a program that polls, and comes back at an input', () => {
  const { target, warnings } = checking(
    'main: li s0, IORAM_BASE; 1: lhu t0, 0(s0); andi t0, t0, 0x80; beqz t0, 1b; jal f; j .; f: addi sp, sp, -4; ret',
    { check: 'assembly' },
  );
  const { cpu } = target.board;
  const runOn = (milliseconds: number) => {
    const until = target.board.time + milliseconds * MILLISECOND;
    while (target.board.time < until) target.advance(until);
  };
  target.resume({ kind: 'run' });
  runOn(1000);
  const add = vi.spyOn(cpu.batchTracers, 'add');
  runOn(10);
  expect(add).not.toHaveBeenCalled();
  target.input({ type: 'control', control: 'button', index: 0, on: true });
  runOn(10);
  expect(warnings).toEqual([expect.stringMatching(/^test.s:7: /)]);
});
