// What the words of a command stand for: numbers, addresses, registers, pins and durations.

import type { Board } from '../../core/board';
import type { ControlChange } from '../../core/wires/controls';
import { symbolsOf } from '../../core/boards/symbols';
import type { Faces } from '../../core/devices/faces';
import { hex } from '../../core/hex';
import { registerNumber } from '../../core/isa/registers';
import { symbolNamed } from '../../core/program';
import { screenText } from '../../core/screen';
import { UserError } from '../../core/user-error';
import { suggestion } from '../../toolchain/assembler/diagnostics';
import { quote } from '../../toolchain/text';
import { registersOf, type NamedRegister } from '../registers';

const MAX_SECONDS = 86_400;

function literal(text: string): number | undefined {
  if (/^'.'$/.test(text)) return text.charCodeAt(1);
  const digits = text.replace(/(?<=[\da-f])_/gi, '');
  return /^(0x[\da-f]+|0b[01]+|\d+)$/i.test(digits) ? Number(digits) : undefined;
}

export function countOf(text: string, what: string, max: number, min = 1): number {
  const value = literal(text);
  if (value !== undefined && value >= min && value <= max) return value;
  throw new UserError(`${what} must be a whole number from ${min} to ${max}, not ${quote(text)}.`);
}

/** Seconds, as board time. */
export function durationOf({ clock }: Board, text: string): number {
  const seconds = /^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : NaN;
  if (seconds <= MAX_SECONDS) return Math.round(seconds * clock.hertz);
  throw new UserError(`Give seconds from 0 to ${MAX_SECONDS}, as in 0.5, not ${quote(text)}.`);
}

export function findRegister(board: Board, text: string): NamedRegister | undefined {
  const name = text.toLowerCase().replace(/^\$/, '');
  const number = registerNumber(name);
  return registersOf(board).find((each) => each.name === name || each.number === number);
}

function nameValue(board: Board, name: string): number | undefined {
  const { program } = board;
  // The 2017 dialect writes a label with a dot before it.
  const symbol =
    program && (symbolNamed(program, name) ?? symbolNamed(program, name.replace(/^\./, '')));
  const predefined = symbolsOf(board.description).find((each) => each.name === name);
  return symbol?.address ?? predefined?.value ?? findRegister(board, name)?.read();
}

/** A sum of numbers, symbols and registers, such as `buffer+4` or `-1`. */
export function valueOf(board: Board, text: string): number {
  const terms = text.match(/[-+]?(?:'.'|[^-+]+)/g) ?? [];
  if (terms.length === 0 || terms.join('') !== text)
    throw new UserError(`${quote(text)} is not a number or a symbol.`);
  let sum = 0;
  for (const signed of terms) {
    const term = signed.replace(/^[-+]/, '');
    const value = literal(term) ?? nameValue(board, term);
    if (value === undefined) {
      const names = board.program?.symbols.map(({ name }) => name) ?? [];
      const hint = suggestion(term, names) || '.';
      throw new UserError(`${quote(term)} is not a number, a symbol or a register${hint}`);
    }
    sum += signed.startsWith('-') ? -value : value;
  }
  if (sum >= -(2 ** 31) && sum < 2 ** 32) return sum;
  throw new UserError(`${quote(text)} does not fit in 32 bits.`);
}

/** Unsigned, for a place of `size` bytes. */
export function sizedValueOf(board: Board, text: string, size: number): number {
  const value = valueOf(board, text);
  const range = 2 ** (8 * size);
  if (value >= -range / 2 && value < range) return (value + range) % range;
  throw new UserError(`${quote(text)} does not fit in ${8 * size} bits.`);
}

export function addressOf(board: Board, text: string): number {
  const address = valueOf(board, text) >>> 0;
  if (board.memory.reachable(address, 1) > 0) return address;
  if (board.memory.physical(address) === undefined)
    throw new UserError(`No page is mapped at ${hex(address)}; 'translate' shows why.`);
  throw new UserError(`No block of the memory map is at ${hex(address)}.`);
}

/** The size of a variable, where the word is the name of one and the program says. */
export function sizeOfSymbol({ program }: Board, text: string): number | undefined {
  const symbol = program && symbolNamed(program, text);
  return symbol?.kind === 'data' && symbol.size > 0 ? symbol.size : undefined;
}

export function pinOf({ controls, description }: Board, text: string): Omit<ControlChange, 'on'> {
  const { buttons, switches } = controls.counts;
  const match = /^(?:(BUTTON|BTN)|SWITCH|SW)_?(\d\d?)$/i.exec(text);
  const index = Number(match?.[2]);
  if (match && index < (match[1] ? buttons : switches))
    return { control: match[1] ? 'button' : 'switch', index };
  const all = Object.entries({ BUTTON: buttons, SWITCH: switches })
    .filter(([, count]) => count > 0)
    .map(([name, count]) => `${name}_0 to ${name}_${count - 1}`);
  const those =
    all.length > 0 ? `those are ${all.join(' and ')}` : `the ${description.name} board has none`;
  throw new UserError(`${quote(text)} is not an input: ${those}.`);
}

const FACE_TITLES = { lcd: 'LCD', knob: 'knob that turns', keyboard: 'PS/2 keyboard' };

export function deviceOf<Name extends keyof typeof FACE_TITLES>(
  { devices, description }: Board,
  name: Name,
): NonNullable<Faces[Name]> {
  const face = devices.faces[name];
  if (face) return face;
  throw new UserError(`The ${description.name} board has no ${FACE_TITLES[name]}.`);
}

export function screenOf({ screen, description }: Board): string[] {
  if (screen) return screenText(screen);
  throw new UserError(`The ${description.name} board has no text screen.`);
}
