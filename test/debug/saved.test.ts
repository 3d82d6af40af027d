import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ENGINE_NAMES } from '../../main/core/choices';
import { screenText } from '../../main/core/screen';
import type { Debugger } from '../../main/debug/debugger';
import { pack, unpack } from '../../main/debug/saved/container';
import { readMachine, restoreMachine, saveMachine } from '../../main/debug/saved/machine-file';
import { ORIGINAL } from '../support/kit';
import { seededRandom } from '../support/random';
import { randomProgram } from '../support/random-program';
import {
  BUSY_PROGRAM,
  debugging,
  go,
  MILLISECOND,
  randomInput,
  runFor,
  sentBy,
  wholeState,
} from './support';

const restored = async (bytes: Uint8Array, before?: Debugger) =>
  restoreMachine(await readMachine(bytes, 'a.rvstate'), before ?? debugging('nop'));

test.each(ENGINE_NAMES)(
  'save, restore on the %s and run on gives the same state',
  async (engine) => {
    for (let seed = 0; seed < 8; seed++) {
      const random = seededRandom(seed);
      const program = seed % 2 ? BUSY_PROGRAM : randomProgram(seed, 0x8000_0000, true);
      const original = debugging(program, { ext: ['abs'] });
      for (let round = 0; round < 10; round++) {
        original.input(randomInput(random));
        runFor(original, random.between(1, MILLISECOND / 4));
      }
      const before = debugging('nop', { engine, board: ORIGINAL });
      const copy = await restored(await saveMachine(original), before);
      expect(copy.board.options.engine).toBe(engine);
      const sent = [original, copy].map(sentBy);
      for (let round = 0; round < 10; round++) {
        expect(wholeState(copy.board), `seed ${seed}`).toEqual(wholeState(original.board));
        const [input, time] = [randomInput(random), random.between(1, 10 * MILLISECOND)];
        for (const target of [original, copy]) {
          target.input(input);
          runFor(target, time);
        }
      }
      expect(sent[1]()).toBe(sent[0]());
    }
  },
);

test('symbols, lines, an ending and the breakpoints carry over', async () => {
  const target = debugging('start: nop\nspin: j spin');
  go(target, { kind: 'continue' });
  target.breakpoints.add({ file: 'test.s', line: 1 });
  const copy = await restored(await saveMachine(target), target);
  expect(copy.describeStop()).toBe(target.describeStop());
  expect(copy.describeStop()).toMatch(/^Halted at 0x40000004 <spin> \(test.s:2\)/);
  expect(copy.breakpoints.code).toEqual(target.breakpoints.code);
});

// Saved in mid-game by the first release, with a press and some bytes still to come.
const FORMAT_1 = readFileSync(new URL('fixtures/format-1.rvstate', import.meta.url));

test('a file in format 1 opens, and its game goes on', async () => {
  const target = await restored(FORMAT_1);
  const screen = () => screenText(target.board.screen).join('\n');
  expect(screen()).toContain('Player 2 to move');
  runFor(target, 100 * MILLISECOND);
  expect(screen()).toContain('Player 1 to move');
  expect(Buffer.from(target.board.port.received.toBytes()).toString()).toBe('hello');
});

test('a file with any byte changed, or cut anywhere, or added to, is refused', async () => {
  const random = seededRandom(1);
  const places = Array.from({ length: 150 }, (_, at) =>
    at < 60 ? at : random.below(FORMAT_1.length),
  );
  const damaged = places.flatMap((at) => [
    FORMAT_1.with(at, FORMAT_1[at] ^ (1 << random.below(8))),
    FORMAT_1.subarray(0, at),
  ]);
  for (const bytes of [...damaged, Buffer.concat([FORMAT_1, Buffer.of(0)])])
    await expect(restored(bytes)).rejects.toThrow(
      /^a.rvstate: .*(damaged|not a saved state|newer|empty)/,
    );
});

test('a newer file is named as such', async () => {
  await expect(restored(FORMAT_1.with(8, 3))).rejects.toThrow(
    'a.rvstate: it was saved by a newer rvboard, in format 3; this one reads up to format 2.',
  );
});

test.each([
  ['"baud":115200', '"baud":0', 'state.line.baud'],
  ['"board":"extended"', '"board":"deluxe"', 'board'],
  ['"page":0', '"page":99999', 'memory.DDR2.0.page'],
  ['"registers":[0,', '"registers":[', 'state.registers'],
])('a sound container with %s changed is refused', async (from, to, place) => {
  const { json, runs } = await unpack(FORMAT_1);
  // The first run of bytes is at offset 0, so the offsets stay true.
  const bytes = await pack({
    runs: new Uint8Array(runs),
    ...JSON.parse(JSON.stringify(json).replace(from, to)),
  });
  await expect(restored(bytes.with(8, 1))).rejects.toThrow(`damaged (at ${place})`);
});
