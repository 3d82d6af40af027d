// What a host can see of the BIOS loader on an emulated board.

import type { Board } from '../core/board';
import { FRAME_BITS } from '../core/devices/serial-line';
import { BIOS_BASE, BIOS_ENTRY_WORD } from '../core/memory-map';
import { CLOCK_HZ } from '../core/models';
import { symbolNamed } from '../core/program';
import { screenText } from '../core/screen';
import { biosProgram } from './bios';

/** Enough for the loader to answer a block, and far less than any of its time-outs. */
const ANSWER_TIME = CLOCK_HZ * 0.02;

function biosSymbol(name: string): number {
  const symbol = symbolNamed(biosProgram(), name);
  if (!symbol) throw new Error(`The BIOS has no label ${name}.`);
  return symbol.address;
}

/** No image has taken its place, and no program has written over it. */
export function biosIsIntact({ bus, options }: Board): boolean {
  const now = bus.peekBytes(BIOS_BASE, options.bios.length);
  const inEntryWord = (at: number): boolean => at >> 2 === BIOS_ENTRY_WORD >> 2;
  return options.bios.every((byte, at) => byte === now[at] || inEntryWord(at));
}

function runsBios({ state: { pc }, bus, options: { bios } }: Board): boolean {
  const glance = bios.subarray(pc, pc + 16);
  return glance.length > 0 && glance.every((byte, at) => byte === bus.peek(pc + at));
}

/**
 * The loader is waiting for a sender, with a time-out in board time. A sender outside the emulator
 * needs that to pass in real time.
 */
export function loaderIsListening(board: Board): boolean {
  const { state, line, uart } = board;
  if (!line.quiet || uart.received.length > 0 || !runsBios(board)) return false;
  return state.pc >= biosSymbol('loader') && state.pc < biosSymbol('install');
}

/**
 * A board time not to run past before asking `loaderIsListening` again. One slice at full speed
 * would otherwise reach from the end of a block through several time-outs.
 */
export function loaderHorizon(board: Board): number {
  if (!runsBios(board)) return Infinity;
  const { waiting, bitTime } = board.line;
  return board.time + Math.ceil(waiting.length * FRAME_BITS * bitTime) + ANSWER_TIME;
}

/** Why the loader's screen says that it did not start a program, such as `too large`. */
export function loaderRefusal(board: Board): string | undefined {
  if (!runsBios(board)) return undefined;
  return /Not started: (.*\S)/.exec(screenText(board.screen).join('\n'))?.[1];
}
