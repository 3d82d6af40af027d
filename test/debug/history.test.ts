import { describe, expect, test } from 'vitest';
import { ENGINE_NAMES } from '../../main/core/choices';
import type { Debugger } from '../../main/debug/debugger';
import { seededRandom } from '../support/random';
import { randomProgram } from '../support/random-program';
import {
  addressOf,
  BUSY_PROGRAM,
  debugging,
  go,
  MILLISECOND,
  randomInput,
  runFor,
  sentBy,
  wholeState,
} from './support';

const SEEDS = Number(process.env.RVBOARD_SEEDS ?? 6);

const forward = (target: Debugger, count: number) => go(target, { kind: 'instruction', count });
const back = (target: Debugger, count: number) => go(target, { kind: 'back', count });

describe.each(ENGINE_NAMES)('on the %s', (engine) => {
  test('forward N, back K and forward K give the same whole state, with inputs and interrupts', () => {
    let compared = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      const random = seededRandom(seed);
      const program = seed % 2 ? BUSY_PROGRAM : randomProgram(seed, 0x1000_0000, true);
      // The small cap makes snapshots thin out.
      const historyCap = random.pick([600 << 10, undefined]);
      const target = debugging(program, { engine, ext: ['abs'], historyCap });
      const { board } = target;
      let visited: ReturnType<typeof wholeState>[] = [];

      for (let round = 0; round < 20; round++) {
        forward(target, random.pick([1, 50, 3000, 100_000]) + random.below(100));
        if (board.state.ending) break;
        if (random.chance(0.7)) {
          target.input(randomInput(random));
          visited = visited.filter(({ cpu }) => cpu.steps < board.state.steps);
        }
        if (random.chance(0.5)) target.history!.snapshot();
        const now = wholeState(board);
        visited.push(now);

        const reachable = visited.filter(
          ({ cpu }) => cpu.steps > target.history!.firstStep && cpu.steps < now.cpu.steps,
        );
        if (reachable.length === 0) continue;
        const earlier = random.pick(reachable);
        const distance = now.cpu.steps - earlier.cpu.steps;
        back(target, distance);
        expect(wholeState(board), `seed ${seed}, back ${distance}`).toEqual(earlier);
        // Now and then, stay in the past, so that the next input starts a new future.
        if (random.chance(0.2)) continue;
        forward(target, distance);
        expect(wholeState(board), `seed ${seed}, forward ${distance}`).toEqual(now);
        compared++;
      }
    }
    expect(compared).toBeGreaterThan(10 * SEEDS);
  });

  test('seeking gives the state that the board had at that time, in any order', () => {
    const random = seededRandom(1);
    const target = debugging(BUSY_PROGRAM, { engine });
    const moments = Array.from({ length: 60 }, () => {
      runFor(target, random.between(1, 3 * MILLISECOND));
      target.input(randomInput(random));
      if (random.chance(0.2)) target.history!.snapshot();
      return { time: target.board.time, state: wholeState(target.board) };
    });
    for (let round = 0; round < 60; round++) {
      const { time, state } = random.pick(moments);
      go(target, { kind: 'seek', time });
      expect(wholeState(target.board)).toEqual(state);
    }
  });

  test('running back visits the stops of running forward, in reverse', () => {
    const target = debugging(BUSY_PROGRAM, { engine });
    const { state } = target.board;
    target.input({ type: 'serial', bytes: Buffer.from('hello') });
    const { id } = target.breakpoints.add(addressOf(target, 'handler'));
    target.breakpoints.watch({ address: 0x3000_0002, length: 1, kind: 'write' });
    target.breakpoints.watch({ address: 0x5000_0000, length: 1, kind: 'read' });
    const stops = Array.from({ length: 40 }, (_, index) => {
      const stop = go(target, { kind: 'continue' });
      if (index % 7 === 0) target.history!.snapshot();
      // Backwards, a watchpoint stops before its access.
      return 'id' in stop ? [stop.id, state.steps - Number(stop.id !== id)] : [];
    });
    expect(new Set(stops.map(([each]) => each))).toEqual(new Set([1, 2, 3]));
    forward(target, 1);
    for (const expected of stops.reverse()) {
      const stop = go(target, { kind: 'runBack' });
      expect(['id' in stop && stop.id, state.steps]).toEqual(expected);
    }
    expect(go(target, { kind: 'runBack' }).kind).toBe('historyStart');
    expect(state.pc).toBe(addressOf(target, '_start'));
  });
});

const COUNT_FOR_EVER = `
first:  li   a0, 0
loop:   addi a0, a0, 1
        j    loop`;

test('running back finds a hit that is far away, and the last of many that are near', () => {
  const target = debugging(COUNT_FOR_EVER);
  forward(target, 20_000_001);
  target.breakpoints.add(addressOf(target, 'loop'));
  go(target, { kind: 'runBack' });
  expect(target.board.registers[10]).toBe(9_999_999);
  target.breakpoints.clear();
  target.breakpoints.add(addressOf(target, 'first'));
  expect(go(target, { kind: 'runBack' })).toEqual({ kind: 'breakpoint', id: 2 });
});

test('replay repeats no byte and no warning, and a new input starts a new future', () => {
  const target = debugging(`
        lw   a0, -4(zero)
echo:   li   a7, 12
        ecall
        li   a7, 11
        ecall
        j    echo`);
  const sent = sentBy(target);
  const warnings: string[] = [];
  target.listeners.add({ warned: (message) => warnings.push(message) });
  const type = (text: string) => {
    target.input({ type: 'serial', bytes: Buffer.from(text) });
    runFor(target, MILLISECOND);
  };
  type('one');
  const between = target.board.time;
  runFor(target, 1);
  type('two');
  go(target, { kind: 'runBack' });
  runFor(target, 5 * MILLISECOND);
  expect([sent(), warnings.length, target.board.line.state.txCount]).toEqual(['onetwo', 1, 6]);

  go(target, { kind: 'seek', time: between });
  type('3');
  expect(target.history!.end).toBe(between + MILLISECOND);
  runFor(target, 5 * MILLISECOND);
  expect([sent(), target.board.line.state.txCount]).toEqual(['onetwo3', 4]);
});

test('an input after an error is replayed after it', () => {
  const target = debugging('nop\nebreak\nli a0, 1\nspin: j spin', { attached: false });
  expect(runFor(target, 0).kind).toBe('done');
  expect(go(target, { kind: 'continue' }).kind).toBe('error');
  target.input({ type: 'debugger', attached: true });
  runFor(target, MILLISECOND);
  const [time, state] = [target.board.time, wholeState(target.board)];
  go(target, { kind: 'runBack' });
  go(target, { kind: 'seek', time });
  expect(wholeState(target.board)).toEqual(state);
});

test('an input that comes during a rewind waits for it to arrive', () => {
  const target = debugging(COUNT_FOR_EVER);
  forward(target, 1001);
  target.resume({ kind: 'back', count: 1000 });
  target.input({ type: 'setRegister', register: 11, value: 7 });
  while (target.running) target.advance();
  expect([...target.board.registers.subarray(10, 12)]).toEqual([0, 7]);
  expect(target.history!.end).toBe(target.board.time);
});

test('a step back that is asked for during another goes on from where that one lands', () => {
  const target = debugging(COUNT_FOR_EVER, { engine: 'interpreter' });
  forward(target, 1000);
  const { steps } = target.board.state;
  target.resume({ kind: 'back' });
  back(target, 1);
  expect(target.board.state.steps).toBe(steps - 2);
});

test('history keeps to its cap by thinning, and its start can still be reached', () => {
  const historyCap = 1 << 20;
  const target = debugging(BUSY_PROGRAM, { historyCap });
  const start = wholeState(target.board);
  for (let round = 0; round < 100; round++) {
    runFor(target, MILLISECOND);
    target.history!.snapshot();
    expect(target.history!.bytes).toBeLessThanOrEqual(historyCap);
  }
  go(target, { kind: 'runBack' });
  expect(wholeState(target.board)).toEqual(start);
});

test('a working set of megabytes is restored exactly, while its copies are being recycled', () => {
  const target = debugging(BUSY_PROGRAM.replace('s3, 15', 's3, 11').replace('s4, 300', 's4, 9000'));
  const moments = Array.from({ length: 20 }, () => {
    runFor(target, 10 * MILLISECOND);
    target.history!.snapshot();
    runFor(target, MILLISECOND);
    return { time: target.board.time, state: wholeState(target.board) };
  });
  expect(target.board.ram.usedPages().length).toBeGreaterThan(500);
  for (const index of [18, 3, 19, 10, 0, 17]) {
    go(target, { kind: 'seek', time: moments[index].time });
    expect(wholeState(target.board)).toEqual(moments[index].state);
  }
});

test('endless input moves the start of history instead of passing the cap', () => {
  const historyCap = 1 << 20;
  const target = debugging(COUNT_FOR_EVER, { historyCap });
  const start = target.history!.start;
  for (let round = 0; round < 300; round++) {
    target.input({ type: 'setMemory', address: 0x1000_0000, bytes: Buffer.alloc(16_384, round) });
    runFor(target, 1000);
    expect(target.history!.bytes).toBeLessThanOrEqual(historyCap);
  }
  const [time, state] = [target.board.time, wholeState(target.board)];
  expect(go(target, { kind: 'runBack' }).kind).toBe('historyStart');
  expect(target.board.time).toBeGreaterThan(start);
  go(target, { kind: 'seek', time });
  expect(wholeState(target.board)).toEqual(state);
});
