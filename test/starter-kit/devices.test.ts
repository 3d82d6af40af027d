import { decode } from 'fast-png';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { captureState } from '../../main/core/board-state';
import { ENGINE_NAMES } from '../../main/core/choices';
import { pictureOf } from '../../main/core/picture';
import { codesToType, scanCodes } from '../../main/core/scan-codes';
import { readMachine, restoreMachine, saveMachine } from '../../main/debug/saved/machine-file';
import { openProgram } from '../../main/host/programs';
import { PixelChanges } from '../../main/host/worker/pixel-changes';
import { consoleOn, debugging, MILLISECOND, runFor, wholeState } from '../debug/support';
import { rvboard } from '../support/cli';
import { CLOCK_HZ, DDR2_BASE, ORIGINAL } from '../support/kit';
import { boardText, ownBoard } from '../support/own-board';
import { scratchFolder } from '../support/tools';
import { kit } from './support';

const [a0, s1] = [10, 9];
const hexOf = (codes: number[] = []) => Buffer.from(codes).toString('hex');

describe('video', () => {
  test('an address is shown from the next frame, and frames count from a reset', () => {
    const { board, run, store, load } = kit();
    run(0.5);
    board.apply({ type: 'reset' });
    run(0.02);
    expect([load('VIDEO_FRAME'), pictureOf(board, 'present')]).toEqual([1, undefined]);
    store('VIDEO_MODE', 1);
    store('VIDEO_ADDRESS', 0x8000_0000);
    run(0.013);
    expect(pictureOf(board, 'present')!.raster.address).toBe(0);
    run(0.0005);
    expect(pictureOf(board, 'present')!.raster.address).toBe(0x8000_0000);
  });

  test('a poll sees each frame begin at the same clock on every engine', () => {
    const results = ENGINE_NAMES.map((engine) => {
      const { board, run } = kit(
        `li s0, VIDEO_FRAME; 1: lw t0, 0(s0); beq t0, s1, 1b
         mv s1, t0; rdcycle a0; add a1, a1, a0; addi a2, a2, 1; j 1b`,
        { engine },
      );
      run(0.51);
      return [...board.registers.subarray(s1, 13)];
    });
    const [frame, clock, , seen] = results[0];
    expect([frame, seen]).toEqual([30, 30]);
    expect(Math.abs(clock - CLOCK_HZ / 2 - 50)).toBeLessThan(50);
    for (const result of results) expect(result).toEqual(results[0]);
  });

  test.each([
    [1, 60],
    [0, 0],
  ])('with VIDEO_CONTROL %i a second has %i interrupts', (control, count) => {
    const { board, run } = kit(`la t0, 2f; csrw mtvec, t0; li t0, 0x800; csrw mie, t0
      li s0, VIDEO_BASE; li t0, ${control}; sw t0, 16(s0); csrsi mstatus, 8
      1: wfi; j 1b
      2: sw zero, 12(s0); addi a0, a0, 1; mret`);
    run(1.01);
    expect([board.registers[a0], board.waitsForInput]).toEqual([count, !control]);
  });

  test.each([
    ['VIDEO_ADDRESS', 0x4000_0000, 'needs 153600 bytes'],
    ['VIDEO_MODE', 2, 'not 2'],
  ])('%s %i gets a warning', (name, value, text) => {
    const { store, warnings } = kit();
    store(name, value);
    expect(warnings).toEqual([expect.stringContaining(text)]);
  });

  test('the window is sent only the rows that changed', () => {
    const changes = new PixelChanges();
    const picture = {
      raster: { address: 0, width: 2, height: 6, bits: 12 },
      pixels: new Uint8Array(24),
    };
    const rows = () => changes.take(picture)?.runs.map(({ row, bytes }) => [row, bytes.length / 4]);
    expect([rows(), rows()]).toEqual([[[0, 6]], undefined]);
    for (const at of [7, 8, 23]) picture.pixels[at] = 1;
    expect(rows()).toEqual([
      [1, 2],
      [5, 1],
    ]);
    changes.take(undefined);
    expect(rows()).toEqual([[0, 6]]);
  });
});

describe('the keyboard', () => {
  test.each([
    ['KeyA', '1c', 'f01c'],
    ['F7', '83', 'f083'],
    ['ArrowUp', 'e075', 'e0f075'],
    ['PrintScreen', 'e012e07c', 'e0f07ce0f012'],
    ['Pause', 'e11477e1f014f077', ''],
    ['constructor', '', ''],
  ])('%s makes with %s, and breaks with %s', (key, make, release) => {
    expect([true, false].map((down) => hexOf(scanCodes(key, down)))).toEqual([make, release]);
  });

  test('a capital is typed with Shift', () => {
    expect(hexOf(codesToType('G'))).toBe('1234f034f012');
  });

  test('bytes wait until they are read, a millisecond apart, and interrupt only when let', () => {
    const { board, run, load, store } = kit();
    const state = () => [load('PS2_STATUS'), board.devices.pending() >> 11];
    board.apply({ type: 'scanCodes', bytes: Uint8Array.of(0xf0, 0x1c) });
    run(0.1);
    expect(state()).toEqual([1, 0]);
    store('PS2_CONTROL', 1);
    expect([state(), load('PS2_DATA'), state()]).toEqual([[1, 1], 0xf0, [0, 0]]);
    run(0.0009);
    expect(state()).toEqual([0, 0]);
    run(0.0002);
    expect([state(), load('PS2_DATA')]).toEqual([[1, 1], 0x1c]);
  });
});

describe('scripts', () => {
  test('turn, type and expect lcd work the examples', async () => {
    const run = consoleOn(debugging(openProgram('editor').image, { noLiveInput: true }));
    expect(await run('expect lcd "Ln" -t 0')).toContain('its display is off');
    expect(await run('type "Hi\\r\\nthery\\be"', 'expect screen "there"')).toBe('');
    expect(await run('expect lcd "Ln 2    Col 6"', 'expect lcd "No"')).toMatch(
      /^failed: .*\n\|Ln 2 {4}Col 6 {3}\|\n\|PS\/2 .. 24 F0 24\|$/,
    );
    expect(await run('turn 2', 'turn -5', 'expect KNOB_POSITION -3')).toBe('');
    expect(await run('type "é"')).toContain('No key of a US keyboard');
    expect(await run(`type "${'a'.repeat(30_000)}"`)).toContain('has room for 65536');
    expect(await run('expect lcd "seventeen letters"')).toContain('a row has 16');
  });

  test.each(['turn 1', 'type "a"', 'expect lcd "a"'])('original refuses %s', async (line) => {
    const run = consoleOn(debugging('1: j 1b', { board: ORIGINAL }));
    expect(await run(line)).toMatch(/^refused: The original board has no/);
  });
});

test.each(['breakout', 'editor'])('%s rewinds and saves', async (example) => {
  const target = debugging(openProgram(example).image);
  const play = (on: typeof target) => {
    on.input({ type: 'turn', detents: -3 });
    on.input({ type: 'control', control: 'button', index: 4, on: true, duration: 1e6 });
    on.input({
      type: 'scanCodes',
      bytes: Uint8Array.from([...'Rewind'].flatMap((c) => codesToType(c)!)),
    });
    runFor(on, 20 * MILLISECOND);
  };
  runFor(target, 400 * MILLISECOND);
  play(target);
  const [time, middle] = [target.board.time, wholeState(target.board)];
  const copy = restoreMachine(await readMachine(await saveMachine(target), 'a'), target);
  for (const each of [target, copy]) {
    runFor(each, MILLISECOND);
    play(each);
    runFor(each, 300 * MILLISECOND);
  }
  expect(wholeState(copy.board)).toEqual(wholeState(target.board));
  target.seek(time);
  while (target.running) target.advance();
  expect(wholeState(target.board)).toEqual(middle);
});

test('a saved state of format 1 has them as after a reset', async () => {
  const bytes = readFileSync(join(import.meta.dirname, '../released/states/snake.rvstate'));
  const { devices } = (await readMachine(bytes, 'snake')).state;
  const { VIDEO, LCD, KNOB, PS2 } = captureState(kit().board).devices;
  expect(devices).toMatchObject({ VIDEO, LCD, KNOB, PS2 });
});

describe('run --screenshot', () => {
  function shoot(source: string, ...flags: string[]) {
    const cwd = scratchFolder();
    const devices = ['video', 'lcd', 'knob', 'ps2'].map((type, at) => ({
      ...{ type, base: 0x7000_0000 + 32 * at },
      ...(type === 'video' && { width: 4, height: 2, bits: 24 }),
    }));
    writeFileSync(join(cwd, 'soc.json'), boardText({ devices }));
    writeFileSync(join(cwd, 'a.s'), `${source}\n1: j 1b`);
    const args = ['run', 'a.s', '--screenshot', 'a.png', '--report', 'a.json', ...flags];
    const { status, stderr } = rvboard(args, { cwd, input: '' });
    if (status !== 0) return { stderr };
    const { width, height, data } = decode(readFileSync(join(cwd, 'a.png')));
    const { lcd } = JSON.parse(readFileSync(join(cwd, 'a.json'), 'utf8'));
    return {
      width,
      height,
      second: [...data.subarray(4, 8)],
      lit: data.some((value, at) => at % 4 < 3 && value),
      lcd,
    };
  }
  const show = 'li t0, VIDEO_BASE; sw s0, 4(t0); li t1, 1; sw t1, 0(t0)';
  const second = 'li t0, 0x123456; sw t0, 4(s0)';
  const colour = [0x12, 0x34, 0x56, 255];

  test('has the text, or the pixels that a program left', () => {
    expect(shoot("li t0, CHARRAM_BASE; li t1, 'A'; sb t1, 0(t0)")).toMatchObject({
      ...{ width: 512, height: 256, lit: true, lcd: Array(2).fill(' '.repeat(16)) },
    });
    expect(shoot(`li s0, ${DDR2_BASE}; li t0, 0xF81; sh t0, 2(s0); ${show}`)).toMatchObject({
      ...{ width: 320, height: 240, second: [255, 0x88, 0x11, 255] },
    });
  });

  test.each([
    [['ripes'], 'li s0, LED_MATRIX_0_BASE', 35, 25],
    [['rars'], 'li s0, 0x10010000', 512, 256],
    [['rars', '--bitmap', '64x32@0x10008000'], 'mv s0, gp', 64, 32],
    [['soc.json'], `li s0, RAM_BASE; li t0, PS2_DATA + LCD_DATA - KNOB_POSITION; ${show}`, 4, 2],
  ])('on %j', (flags, setUp, width, height) => {
    const source = `${setUp}; ${second}`.replaceAll('; ', '\n');
    expect(shoot(source, '--board', ...flags)).toMatchObject({ width, height, second: colour });
  });

  test.each([
    [['virt'], 'has no screen'],
    [['extended', '--bitmap', '8x8'], 'has no bitmap display'],
    [['rars', '--bitmap', '8x8@0x20'], 'no memory for so many pixels at 0x00000020'],
    [['rars', '--bitmap', '0x8'], 'WIDTHxHEIGHT'],
  ])('is refused on %j', (flags, text) => {
    expect(shoot('nop', '--board', ...flags).stderr).toContain(text);
  });
});

test('a board file can have only one source of pixels', () => {
  const devices = ['video', 'ledMatrix'].map((type, at) => ({ type, base: 0x7000_0000 + 32 * at }));
  expect(() => ownBoard({ devices })).toThrow('only one video or ledMatrix');
});
