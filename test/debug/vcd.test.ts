import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import type { Debugger } from '../../main/debug/debugger';
import { exportVcd } from '../../main/debug/vcd/export';
import { recordVcd } from '../../main/debug/vcd/record';
import { CLOCK_HZ } from '../support/kit';
import { seededRandom } from '../support/random';
import { scratchFile, testWith } from '../support/tools';
import {
  BUSY_PROGRAM,
  debugging,
  go,
  MILLISECOND,
  randomInput,
  runFor,
  wholeState,
} from './support';

function recording(target: Debugger, pc = false) {
  let text = '';
  const finish = recordVcd(target, (piece) => (text += piece), { pc });
  return () => (finish(), text);
}

/** `[clock, value]` for each change of a signal. It also checks that time only goes forward. */
function changesOf(vcd: string, name: string) {
  const code = new RegExp(`wire \\d+ (\\S) ${name} `).exec(vcd)![1];
  const changes: number[][] = [];
  let time = -1;
  for (const line of vcd.split('\n')) {
    if (line.startsWith('#')) {
      if (Number(line.slice(1)) / 2 <= time) throw new Error(`${line} goes back in time`);
      time = Number(line.slice(1)) / 2;
    } else if (/^(b\d+ |\d).$/.test(line) && line.endsWith(code))
      changes.push([time, parseInt(line.replace('b', ''), 2)]);
  }
  return changes;
}

function decodeUart(vcd: string, wire: string, baud: number) {
  const file = scratchFile('pins.vcd', vcd);
  const decoder = ['-P', `uart:rx=${wire}:baudrate=${baud}`, '-B', 'uart=rx'];
  return execFileSync('sigrok-cli', ['-I', 'vcd', '-i', file, ...decoder]);
}

const ECHO_PLUS_ONE = 'echo: li a7, 12\necall\naddi a0, a0, 1\nli a7, 11\necall\nj echo';

testWith(['sigrok-cli'], "sigrok's UART decoder reads both wires", () => {
  for (const [baud, count] of [
    [9600, 8],
    [115_200, 32],
    [3_000_000, 256],
  ]) {
    const target = debugging(ECHO_PLUS_ONE, { baud });
    const bytes = Buffer.from(Array.from({ length: count }, (_, at) => at * 37));
    // The first start bit is on the wire already when the recording begins.
    target.input({ type: 'serial', bytes });
    const finish = recording(target);
    runFor(target, Math.ceil(((count + 3) * 10 * CLOCK_HZ) / baud));
    const vcd = finish();
    expect(decodeUart(vcd, 'rx', baud)).toEqual(bytes);
    expect(decodeUart(vcd, 'tx', baud)).toEqual(bytes.map((byte) => byte + 1));
  }
});

test('LEDs, buttons, switches and the PC change at their clocks', () => {
  const target = debugging('li t0, IORAM_BASE\nli t1, 4\nsb t1, 2(t0)\nsb zero, 2(t0)\n1: j 1b');
  const start = target.board.time;
  const finish = recording(target, true);
  runFor(target, 100);
  target.input({ type: 'control', control: 'button', index: 4, on: true, duration: 1 });
  target.input({ type: 'control', control: 'switch', index: 2, on: false });
  runFor(target, 30 * MILLISECOND);
  const vcd = finish();
  const changes = (name: string) =>
    changesOf(vcd, name).map(([time, value]) => `${time - start}:${value.toString(16)}`);
  expect(changes('led2')).toEqual(['-0.5:0', '12:1', '28:0']);
  expect(changes('btn4')).toEqual(['-0.5:0', '100:1', '1000100:0']);
  expect(changes('sw2')).toEqual(['-0.5:1', '100:0']);
  expect(changes('pc').slice(1, 4)).toEqual(['6:40000004', '12:40000008', '28:4000000c']);
});

test("the PC shows a trap handler's first instruction", () => {
  const target = debugging('la t0, 1f\ncsrw mtvec, t0\necall\n1: nop\n2: j 2b');
  const start = target.board.time;
  const finish = recording(target, true);
  runFor(target, 100);
  expect(changesOf(finish(), 'pc').slice(-3)).toEqual([
    [start + 18, 0x4000_000c],
    [start + 24, 0x4000_0010],
    [start + 30, 0x4000_0014],
  ]);
});

test('a reset cuts off the frame that is going out', () => {
  const target = debugging('li a0, 0\nli a7, 11\necall\n1: j 1b');
  const finish = recording(target);
  runFor(target, 1000);
  const time = target.board.time;
  target.input({ type: 'control', control: 'switch', index: 0, on: true });
  runFor(target, MILLISECOND);
  expect(changesOf(finish(), 'tx').at(-1)).toEqual([time, 1]);
});

test('an export equals the live recording, and leaves the board alone', async () => {
  const random = seededRandom(3);
  const target = debugging(BUSY_PROGRAM);
  const finish = recording(target, true);
  for (let round = 0; round < 40; round++) {
    const input = randomInput(random);
    if (!('duration' in input)) target.input(input);
    runFor(target, random.between(1, MILLISECOND));
  }
  go(target, { kind: 'back', count: 5000 });
  const state = wholeState(target.board);
  const { bytes } = await exportVcd(target, { pc: true });
  expect(wholeState(target.board)).toEqual(state);
  const live = finish();
  expect(changesOf(live, 'tx').length).toBeGreaterThan(50);
  expect(Buffer.from(bytes).toString() === live).toBe(true);
});

test('an export of a long history holds its end, and says so', async () => {
  const target = debugging(ECHO_PLUS_ONE);
  runFor(target, 100 * CLOCK_HZ);
  target.input({ type: 'serial', bytes: Buffer.of(0) });
  runFor(target, CLOCK_HZ);
  const { bytes, summary } = await exportVcd(target);
  expect(summary).toMatch(/from 41.000 s to 101.000 s: an export holds the last 60 s/);
  expect(changesOf(Buffer.from(bytes).toString(), 'rx')).toHaveLength(3);
});

testWith(['sigrok-cli'], 'a new future follows the one that it replaced', () => {
  const target = debugging(ECHO_PLUS_ONE);
  const finish = recording(target);
  for (const [text, delay] of [
    ['ab', 200],
    ['x', 100],
  ] as const) {
    go(target, { kind: 'runBack' });
    runFor(target, delay);
    target.input({ type: 'serial', bytes: Buffer.from(text) });
    runFor(target, MILLISECOND);
  }
  expect(decodeUart(finish(), 'tx', 115_200).toString()).toBe('bcy');
});
