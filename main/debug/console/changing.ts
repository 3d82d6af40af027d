// The commands that give the board an input, or another state.

import { codesToType } from '../../core/scan-codes';
import { UserError } from '../../core/user-error';
import { plainSpaces, quote } from '../../toolchain/text';
import type { Goal } from '../goals/goal';
import { describeStop } from '../stops';
import type { Call, Command } from './command';
import { placeOf } from './places';
import { reachInPassing } from './running';
import { countOf, durationOf, deviceOf, pinOf, valueOf } from './values';
import { textBytes } from './words';

function setPin({ target, words, flags }: Call): void {
  const { board } = target;
  const pin = pinOf(board, words[0]);
  const on = countOf(words[1], 'The level', 1, 0) === 1;
  const duration = flags['-d'] === undefined ? undefined : durationOf(board, flags['-d']);
  target.input({ type: 'control', ...pin, on, duration });
}

async function press({ target, words, flags, print }: Call): Promise<void> {
  const { board } = target;
  const pin = pinOf(board, words[0]);
  if (pin.control !== 'button') throw new UserError("A switch is moved with 'pin set'.");
  const duration = Math.max(board.controls.shortestPress, durationOf(board, flags['-d'] ?? '0'));
  const start = Math.max(board.time, board.controls.state.buttonFreeAt[pin.index]);
  target.input({ type: 'control', ...pin, on: true, duration: start + duration - board.time });
  const goal: Goal = { kind: 'until', time: start + duration + board.controls.shortestPress };
  await reachInPassing(target, goal, (stop) => {
    if (stop.kind !== 'done') print(describeStop(board, stop));
  });
}

function turn({ target, words }: Call): void {
  deviceOf(target.board, 'knob');
  target.input({ type: 'turn', detents: valueOf(target.board, words[0]) | 0 });
}

function type({ target, words }: Call): void {
  const { room } = deviceOf(target.board, 'keyboard');
  const text = textBytes(plainSpaces(words[0])).toString().replaceAll('\r\n', '\n');
  const codes = [...text].flatMap((character) => {
    const strokes = codesToType(character);
    if (strokes) return strokes;
    throw new UserError(`No key of a US keyboard types ${quote(character)}.`);
  });
  if (codes.length > room)
    throw new UserError(
      `That is ${codes.length} bytes of scan codes, and the keyboard has room for ${room}.`,
    );
  target.input({ type: 'scanCodes', bytes: Uint8Array.from(codes) });
}

function setPlace({ target, words, flags }: Call): void {
  const place = placeOf(target.board, words[0], flags['-s']);
  if (!place.edit) throw new UserError(`${place.name} is read-only.`);
  target.input(place.edit(words[1]));
}

export const CHANGING_COMMANDS: readonly Command[] = [
  {
    name: 'pin set',
    syntax: 'BUTTON_n|SWITCH_n 0|1 [-d SECONDS]',
    summary: 'set an input, with -d for a time; it does not run',
    atOnce: setPin,
  },
  {
    name: 'press',
    syntax: 'BUTTON_n [-d SECONDS]',
    summary: 'run through a press and its release, 20 ms each',
    slow: press,
  },
  {
    name: 'send',
    syntax: '"TEXT"',
    summary: 'queue bytes for the UART; it does not run',
    atOnce: ({ target, words }) => target.input({ type: 'serial', bytes: textBytes(words[0]) }),
  },
  {
    name: 'turn',
    syntax: 'N',
    summary: 'turn the knob N detents clockwise; it does not run',
    atOnce: turn,
  },
  {
    name: 'type',
    syntax: '"TEXT"',
    summary: 'queue keys on the PS/2 keyboard; it does not run',
    atOnce: type,
  },
  {
    name: 'set',
    syntax: 'REGISTER|ADDR VALUE [-s SIZE]',
    summary: 'change a register, a CSR, or 1 to 4 bytes of memory',
    atOnce: setPlace,
  },
  {
    name: 'save',
    syntax: '[FILE]',
    summary: 'save the whole machine',
    slow: ({ files, words }) => files.save(words.at(0)),
  },
  {
    name: 'restore',
    syntax: '[FILE]',
    summary: 'go back to a saved machine',
    slow: ({ files, words }) => files.restore(words.at(0)),
  },
];
