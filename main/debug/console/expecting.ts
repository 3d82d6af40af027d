// `expect`: runs until something holds, and says what was there instead if it never does.

import { SCREEN_COLUMNS, SCREEN_ROWS } from '../../core/devices/charram';
import { deviceTypeOf, optionsOf } from '../../core/devices/device-types';
import { LCD_COLUMNS } from '../../core/devices/lcd';
import { hex } from '../../core/hex';
import { UserError } from '../../core/user-error';
import { plainSpaces, quote } from '../../toolchain/text';
import type { Condition } from '../goals/goal';
import { describeStop } from '../stops';
import { ExpectationFailed, type Command, type SlowCall } from './command';
import { borderedScreen } from './looking';
import { placeOf } from './places';
import { reachInPassing } from './running';
import { countOf, durationOf, deviceOf, screenOf, sizedValueOf, valueOf } from './values';
import { showBytes, textBytes } from './words';

interface Expectation extends Pick<Condition, 'holds' | 'after'> {
  readonly wanted: string;
  readonly found: () => string;
  /** No more running can make it hold. */
  readonly hopeless?: () => boolean;
  readonly passed?: () => void;
}

const SHOWN_UART_BYTES = 400;

async function check(call: SlowCall, expectation: Expectation, seconds: string): Promise<void> {
  const { target, flags } = call;
  const { board } = target;
  const { holds, after, wanted, found, hopeless, passed } = expectation;
  const timeout = durationOf(board, flags['-t'] ?? seconds);
  const goal: Condition = {
    kind: 'condition',
    holds: () => holds() || hopeless?.() === true,
    deadline: board.time + timeout,
    after,
  };
  await reachInPassing(target, goal, (stop) => {
    if (holds()) return passed?.();
    const within = timeout > 0 ? ` within ${timeout / board.clock.hertz} s` : '';
    const why = stop.kind === 'done' ? '' : `\n${describeStop(board, stop)}`;
    throw new ExpectationFailed(`Expected ${wanted}${within}, but ${found()}${why}`);
  });
}

function wantedText(text: string): Buffer {
  if (text === '') throw new UserError('The text to expect is empty.');
  return textBytes(text);
}

function wantedInRow(word: string, display: string, columns: number): Buffer {
  const bytes = wantedText(plainSpaces(word));
  if (/^[ -~]+$/.test(bytes.toString('latin1')) && bytes.length <= columns) return bytes;
  throw new UserError(
    `${quote(word)} cannot be on the ${display}: a row has ${columns} ASCII characters.`,
  );
}

function onLcd({ target: { board }, words }: SlowCall): Expectation {
  const lcd = deviceOf(board, 'lcd');
  const bytes = wantedInRow(words[0], 'LCD', LCD_COLUMNS);
  return {
    wanted: `${showBytes(bytes)} on the LCD`,
    holds: () => lcd.text().some((row) => row.includes(bytes.toString())),
    found: () =>
      lcd.isOn
        ? `it shows\n|${lcd.text().join('|\n|')}|`
        : 'its display is off. The instruction 0x0C turns it on.',
  };
}

function onScreen({ target: { board }, words, flags }: SlowCall): Expectation {
  // A board without a screen is refused before anything runs.
  screenOf(board);
  const bytes = wantedInRow(words[0], 'screen', SCREEN_COLUMNS);
  const text = bytes.toString('latin1');
  const rows = (): string[] => screenOf(board);
  const screen = (): string => `the screen shows\n${borderedScreen(board).join('\n')}`;
  if (flags['-p'] === undefined) {
    const holds = (): boolean => rows().some((row) => row.includes(text));
    return { wanted: `${showBytes(bytes)} on the screen`, holds, found: screen };
  }
  const [columnText, rowText = ''] = flags['-p'].split(/,(.*)/);
  const column = countOf(columnText, 'COLUMN', SCREEN_COLUMNS - text.length, 0);
  const row = countOf(rowText, 'ROW', SCREEN_ROWS - 1, 0);
  const there = (): string => rows()[row].slice(column, column + text.length);
  return {
    wanted: `${showBytes(bytes)} at column ${column}, row ${row}`,
    holds: () => there() === text,
    found: () => `${showBytes(Buffer.from(there()))} is there, and ${screen()}`,
  };
}

function onUart({ transcript, words }: SlowCall): Expectation {
  const text = wantedText(words[0]);
  return {
    wanted: `${showBytes(text)} from the UART`,
    holds: () => transcript.fresh.includes(text),
    passed: () => transcript.consumeThrough(text),
    found: () => {
      const { fresh } = transcript;
      if (fresh.length === 0) return 'nothing came.';
      const shown = showBytes(fresh.subarray(-SHOWN_UART_BYTES));
      return `it sent ${fresh.length > SHOWN_UART_BYTES ? `${fresh.length} bytes, ending ` : ''}${shown}.`;
    },
  };
}

function onLeds({ target: { board }, words }: SlowCall): Expectation {
  const { count } = board.leds;
  if (count === 0) throw new UserError(`The ${board.description.name} board has no LEDs.`);
  const value = sizedValueOf(board, words[0], Math.ceil(count / 8));
  const wired = board.bus.routes.find(
    ({ device }) => device && deviceTypeOf(device).pins?.(optionsOf(device)).leds,
  );
  const show = (leds: number): string =>
    `0b${leds.toString(2).padStart(count, '0')} (${hex(leds, 2)})`;
  return {
    wanted: `the LEDs to be ${show(value)}`,
    holds: () => board.leds.state.value === value,
    found: () => `they are ${show(board.leds.state.value)}.`,
    after: wired && { address: wired.base, length: wired.size, kind: 'write' },
  };
}

function onExit({ target: { board }, words }: SlowCall): Expectation {
  const code = valueOf(board, words[0]) | 0;
  const { state, line } = board;
  const over = (): boolean => state.ending !== null && !line.sending;
  return {
    wanted: `an exit with code ${code}`,
    holds: () => over() && state.ending?.kind === 'exit' && state.ending.code === code,
    hopeless: over,
    found: () => (state.ending ? 'it ended otherwise.' : 'the program is still running.'),
  };
}

function onPlace({ target: { board }, words, flags }: SlowCall): Expectation {
  const place = placeOf(board, words[0], flags['-s']);
  const { wanted, holds } = place.compareWith(words[1]);
  return {
    wanted: `${place.name} to be ${wanted}`,
    holds,
    found: () => `it is ${place.show()}.`,
    after: place.changedBy,
  };
}

const expects = (
  name: string,
  syntax: string,
  summary: string,
  expectation: (call: SlowCall) => Expectation,
  seconds = '1',
): Command => ({
  name,
  syntax: `${syntax} [-t SECONDS]`,
  summary,
  slow: (call) => check(call, expectation(call), seconds),
});

export const EXPECT_COMMANDS: readonly Command[] = [
  expects('expect screen', '"TEXT" [-p COLUMN,ROW]', 'run until the screen shows it', onScreen),
  expects('expect lcd', '"TEXT"', 'run until a row of the LCD shows it', onLcd),
  expects('expect uart', '"TEXT"', 'run until the board has sent it', onUart),
  expects('expect leds', 'VALUE', 'run until the LEDs show it', onLeds),
  expects('expect exit', 'CODE', 'run until the program exits with it', onExit),
  expects(
    'expect',
    'REGISTER|ADDR VALUE [-s SIZE]',
    'check a register or memory; it runs only with -t',
    onPlace,
    '0',
  ),
];
