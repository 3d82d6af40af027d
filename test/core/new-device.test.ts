// The manual's walk-through: a device that is one file and one row.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ENGINE_NAMES } from '../../main/core/choices';
import { readMachine, restoreMachine, saveMachine } from '../../main/debug/saved/machine-file';
import { faceOf } from '../../main/host/help/board-face';
import { debugging, go, runFor, wholeState } from '../debug/support';
import { ownBoard } from '../support/own-board';
import { assembled } from '../toolchain/helpers';

const ROOT = join(import.meta.dirname, '..', '..');
const read = (...path: string[]) => readFileSync(join(ROOT, ...path), 'utf8');
const MANUAL = read('docs', 'devices.md');
const block = (language: string) => MANUAL.split(`\`\`\`${language}\n`)[1].split('```')[0];

const board = ownBoard({
  devices: [JSON.parse(block('json')), { type: 'leds', base: '0x0200000c' }],
});
const { image } = assembled(block('asm'), { board });
const leds = (target: ReturnType<typeof debugging>) => target.board.leds.state.value;

test('the manual shows the whole device, and only its row names it elsewhere', () => {
  expect(block('ts')).toBe(read('main', 'core', 'devices', 'ticker.ts'));
  const naming = ['main', 'renderer'].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' }).filter(
      (name) => /\.tsx?$/.test(name) && /\b(TICKER|ticker)\b/.test(read(folder, name)),
    ),
  );
  expect(naming.map((name) => name.split(/[/\\]/).at(-1)).sort()).toEqual([
    'device-types.ts',
    'ticker.ts',
  ]);
});

test.each(ENGINE_NAMES)('it interrupts on time, rewinds and saves on the %s', async (engine) => {
  const target = debugging(image, { board, engine });
  runFor(target, 3.5 * 12_000);
  expect(leds(target)).toBe(3);
  const [{ steps }, then] = [target.board.state, wholeState(target.board)];
  const copy = await restoreMachine(
    await readMachine(await saveMachine(target), 'a.rvstate'),
    debugging('nop'),
  );
  expect(wholeState(copy.board)).toEqual(then);
  for (const each of [target, copy]) runFor(each, 20 * 12_000);
  expect(leds(copy)).toBe(23);
  expect(wholeState(copy.board)).toEqual(wholeState(target.board));

  go(target, { kind: 'back', count: target.board.state.steps - steps });
  expect(wholeState(target.board).devices).toEqual(then.devices);
  expect(leds(target)).toBe(3);
});

test('Help lists it, with its registers', () => {
  const { blocks, symbols } = faceOf(board);
  expect(blocks).toContainEqual(expect.objectContaining({ name: 'TICKER', size: 8 }));
  expect(symbols).toContainEqual(
    expect.objectContaining({ name: 'TICKER_TICKS', syntax: '0x02000024' }),
  );
});
