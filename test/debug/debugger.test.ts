import { expect, test } from 'vitest';
import { RARS } from '../../main/core/boards/textbook';
import { lineAt } from '../../main/core/program';
import type { Debugger } from '../../main/debug/debugger';
import { openProgram } from '../../main/host/programs';
import { imageOf } from '../support/bench-board';
import { GNU_CC, gnuCompile } from '../support/gnu';
import { ORIGINAL } from '../support/kit';
import { openText } from '../support/opened';
import { scratchFolder, testWith } from '../support/tools';
import { addressOf, BUSY_PROGRAM, consoleOn, debugging, go, runFor, sentBy } from './support';

const A0 = 10;

const fibonacci = (n: number) => `
_start: li   sp, 0x10010000
        li   a0, ${n}
        jal  fib
after:  j    after
fib:    li   t0, 2
        blt  a0, t0, done
        addi sp, sp, -12
        sw   ra, 0(sp)
        sw   a0, 4(sp)
        addi a0, a0, -1
call:   jal  fib
back:   sw   a0, 8(sp)
        lw   a0, 4(sp)
        addi a0, a0, -2
        jal  fib
        lw   t0, 8(sp)
        add  a0, a0, t0
        lw   ra, 0(sp)
        addi sp, sp, 12
done:   ret`;

function runTo(target: Debugger, label: string) {
  const { id } = target.breakpoints.add(addressOf(target, label));
  expect(go(target, { kind: 'continue' })).toEqual({ kind: 'breakpoint', id });
  target.breakpoints.remove(id);
}

// The first is followed jump by jump, and the second is long enough to be left to run.
test.each([
  [7, 8, 13],
  [21, 6765, 10946],
])('stepping over and out is right under recursion: fib(%i)', (n, inner, outer) => {
  const target = debugging(fibonacci(n));
  const { state, registers } = target.board;
  runTo(target, 'call');
  expect(go(target, { kind: 'overCall' }).kind).toBe('done');
  expect([state.pc, registers[A0]]).toEqual([addressOf(target, 'back'), inner]);
  go(target, { kind: 'out' });
  expect([state.pc, registers[A0]]).toEqual([addressOf(target, 'after'), outer]);
});

test('a step over a call is not fooled by a stack in another register', () => {
  const target = debugging(fibonacci(7).replaceAll('sp', 's5'));
  runTo(target, 'call');
  go(target, { kind: 'overCall' });
  expect(target.board.registers[A0]).toBe(8);
});

test('a long loop on one line, or in the function that is left, ends where it should', () => {
  const target = debugging(`
_start: jal  delay
after:  j    after
delay:  li a0, 5000000; 1: addi a0, a0, -1; bnez a0, 1b
next:   li a1, 5000000
2:      addi a1, a1, -1
        beqz a1, 3f
        j    2b
3:      ret`);
  const { state, registers } = target.board;
  go(target, { kind: 'into' });
  go(target, { kind: 'over' });
  expect([state.pc, registers[A0]]).toEqual([addressOf(target, 'next'), 0]);
  go(target, { kind: 'out' });
  expect([state.pc, registers[A0 + 1]]).toEqual([addressOf(target, 'after'), 0]);
});

test('a breakpoint in the callee stops a step over it', () => {
  const target = debugging(fibonacci(7));
  runTo(target, 'call');
  target.breakpoints.add(addressOf(target, 'done'));
  expect(go(target, { kind: 'over' }).kind).toBe('breakpoint');
});

test('a step by line passes through an interrupt, and a step by instruction enters it', () => {
  const target = debugging(BUSY_PROGRAM);
  const { state } = target.board;
  runTo(target, 'again');
  go(target, { kind: 'instruction' });
  expect(state.pc).toBe(addressOf(target, 'handler'));
  go(target, { kind: 'back' });
  go(target, { kind: 'into' });
  expect(state.pc).toBe(addressOf(target, 'smear'));
});

testWith(GNU_CC, 'C is stepped by line, with breakpoints by file and line', () => {
  const source = `int factorial(int n) {
  if (n < 2) return 1;
  int rest = factorial(n - 1);
  return n * rest;
}
int main(void) {
  int sum = 0;

  for (int i = 3; i < 5; i++)
    sum += factorial(i);
  return sum;
}
__asm__(".globl _start\\n_start: li sp, 0x10100000\\ncall main\\nli a7, 93\\necall");`;
  const elf = gnuCompile(scratchFolder(), source, { flags: ['-O0', '-g'] });
  const target = debugging(openProgram(elf).image);
  const { board } = target;
  const linesAfter = (...kinds: ('continue' | 'into' | 'over' | 'out')[]) =>
    kinds.map((kind) => go(target, { kind }) && lineAt(board.program!, board.state.pc)?.line);
  target.breakpoints.add({ file: 'program.c', line: 8 });
  expect(linesAfter('continue', 'over', 'over', 'over')).toEqual([9, 10, 9, 10]);
  expect(linesAfter('into', 'over', 'over', 'over')).toEqual([1, 2, 3, 4]);
  expect(linesAfter('out')).toEqual([10]);
  expect(board.registers[A0]).toBe(24);
  expect(go(target, { kind: 'continue' })).toEqual({ kind: 'exit', code: 30 });
});

test('a breakpoint by line follows its line into a new program', () => {
  const target = debugging('nop\nnop\nspin: j spin');
  target.breakpoints.add({ file: 'test.s', line: 2 });
  target.load(imageOf('li a0, 0x12345\nnop\nspin: j spin'));
  expect(go(target, { kind: 'continue' }).kind).toBe('breakpoint');
  expect(target.describeStop()).toBe('Breakpoint 1 at 0x40000008 (test.s:2): nop');
});

const GREET_AND_EXIT = 'li a0, 1234\nli a7, 1\necall\nli a0, 3\nli a7, 93\necall';

test('continue stops at an exit once the line has drained', () => {
  const target = debugging(GREET_AND_EXIT);
  const sent = sentBy(target);
  expect([go(target, { kind: 'continue' }), sent()]).toEqual([{ kind: 'exit', code: 3 }, '1234']);
  expect(go(target, { kind: 'instruction' }).kind).toBe('exit');
});

test('a reset while the line drains is no exit', () => {
  const target = debugging(GREET_AND_EXIT);
  const sent = sentBy(target);
  target.resume({ kind: 'continue' });
  while (!target.board.state.ending) target.advance(target.board.time + 10);
  target.input({ type: 'reset' });
  while (target.running) target.advance();
  expect([target.lastStop, sent()]).toEqual([{ kind: 'exit', code: 3 }, '1234']);
});

test('a board that is simply on goes past an ending, and SW0 restarts it', () => {
  const target = debugging(GREET_AND_EXIT);
  const sent = sentBy(target);
  const endings: unknown[] = [];
  target.listeners.add({ ended: (ending) => endings.push(ending) });
  const settle = () => {
    while (!target.waitsForInput) target.advance();
  };
  target.resume({ kind: 'run' });
  settle();
  target.input({ type: 'control', control: 'switch', index: 0, on: true, duration: 100 });
  settle();
  expect([target.running, sent(), endings.length]).toEqual([true, '12341234', 2]);
});

test('advance keeps to the time that it is given, and comes back from an endless step', () => {
  const target = debugging('jal endless\nnop\nendless: nop\nj endless');
  const until = target.board.time + 1000;
  target.resume({ kind: 'over' });
  for (let slice = 0; slice < 20; slice++) target.advance(until);
  expect(target.board.time - until).toBeOneOf([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
  for (let slice = 0; slice < 20; slice++) target.advance();
  target.pause();
  expect(target.lastStop.kind).toBe('paused');
});

test('ebreak pauses only when attached, and there is no way back without recording', () => {
  const program = 'ebreak\nspin: j spin';
  expect(go(debugging(program), { kind: 'continue' }).kind).toBe('ebreak');
  const plain = debugging(program, { attached: false, record: false, board: ORIGINAL });
  expect(runFor(plain, 1000).kind).toBe('halt');
  expect([plain.history, go(plain, { kind: 'back' }).kind]).toEqual([undefined, 'historyStart']);
});

test('the loader switch leaves the board at the start of the BIOS', () => {
  expect(debugging('nop', { switch: { 3: true } }).board.state.pc).toBe(0);
});

test('a handler that ends with uret is stepped over, and is on the stack', async () => {
  const source = `main: la t0, handler
    csrw t0, utvec
    csrsi ustatus, 1
    fault: lw a0, 1(zero)
    after: li a7, 10
    ecall
    handler: csrr t0, uepc
    addi t0, t0, 4
    csrw t0, uepc
    uret`;
  const run = consoleOn(debugging(openText(source, { board: RARS }).image, { board: RARS }));
  expect(await run('bp fault', 'c', 'n', 'bt')).toMatch(/handler .*\n.*:4 \[interrupted\]$/);
  expect(await run('back', 'over')).toMatch(/^At \w+ <after>/);
});
