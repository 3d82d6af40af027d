import { expect, test } from 'vitest';
import { decodeAt } from '../../main/debug/flow';
import { seededRandom } from '../support/random';
import { BUSY_PROGRAM, consoleOn, debugging, go, wholeState } from './support';

const PROGRAM = `
_start: li   s1, 77
        la   t0, cell
        sb   s1, 1(t0)
        li   a7, 12
        ecall
        li   t1, 300000
1:      addi t1, t1, -1
        bnez t1, 1b
        .word 0
        .data
cell:   .word 0
other:  .word 0`;

async function ended() {
  const target = debugging(PROGRAM, { noLiveInput: true });
  const run = consoleOn(target);
  await run('send "x"', 'c');
  return { target, run };
}

test.each([
  ['s1', /^s1 was last written by the instruction at .*test.s:2\)/],
  ['a0', /^a0 was .*test.s:6\): ecall$/],
  ['t1', /^t1 was .*test.s:8\)/],
  ['cell', /<cell> was .*test.s:4\): sb/],
  ['cell+1', /test.s:4\): sb/],
  ['cell -s 1', /^No instruction has written/],
  ['pc', /^refused: Every instruction writes pc/],
])('who %s', async (place, answer) => {
  const { run } = await ended();
  expect(await run('bp test.s:5', `who ${place}`)).toMatch(answer);
});

test('when nobody did, the board is back where it was', async () => {
  const { target, run } = await ended();
  const before = wholeState(target.board);
  expect(await run('who s2')).toBe('No instruction has written s2 since history began.');
  expect(wholeState(target.board)).toEqual(before);
  expect(target.board.cpu.batchTracers.size).toBe(0);
});

test('an edit is not put down to an instruction', async () => {
  const { run } = await ended();
  expect(await run('set s1 5', 'who s1')).toMatch(
    /test.s:2.*an edit, a reset or a device changed it afterwards/,
  );
});

test('it finds the step that single steps saw, among interrupts', () => {
  const target = debugging(BUSY_PROGRAM);
  const { state } = target.board;
  const [writers, random] = [new Map<number, number>(), seededRandom(5)];
  for (let round = 0; round < 12; round++) {
    for (let count = random.between(100, 2000); count > 0; count--) {
      const [{ steps, instret }, decoded] = [{ ...state }, decodeAt(target.board, state.pc)];
      go(target, { kind: 'instruction' });
      if (state.instret !== instret && decoded?.rd) writers.set(decoded.rd, steps);
    }
    const [now, [register, step]] = [state.steps, random.pick([...writers])];
    expect(go(target, { kind: 'lastWrite', of: { register } })).toMatchObject({
      kind: 'writer',
      changedSince: false,
    });
    expect(state.steps).toBe(step);
    go(target, { kind: 'instruction', count: now - step });
  }
});
