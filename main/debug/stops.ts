import type { Board } from '../core/board';
import type { Ending } from '../core/cpu/state';
import { hex } from '../core/hex';
import { disassemble } from '../core/isa/disassemble';
import type { Watchpoint } from '../core/memory/watchpoints';
import { describeAddress, describeCode } from '../core/program';

/** Why the debugger is not running. */
export type DebugStop =
  | Ending
  | { readonly kind: 'breakpoint'; readonly id: number }
  | {
      readonly kind: 'watchpoint';
      readonly id: number;
      readonly watchpoint: Watchpoint;
      /** The watched byte that was touched. */
      readonly address: number;
      /** The access lies just ahead, as it does after going backwards. */
      readonly ahead: boolean;
    }
  | { readonly kind: 'ebreak' }
  /** The goal was reached. */
  | { readonly kind: 'done' }
  | { readonly kind: 'paused' }
  | { readonly kind: 'historyStart' }
  /** Nothing can happen without an input, and none can come. */
  | { readonly kind: 'waiting' };

export const DONE: DebugStop = { kind: 'done' };

export function isEnding(stop: { readonly kind: string } | undefined): stop is Ending {
  return stop?.kind === 'exit' || stop?.kind === 'halt' || stop?.kind === 'error';
}

export function instructionAt({ bus, extensions, program }: Board, address: number): string {
  const word = address % 4 === 0 ? bus.fetch(address) : undefined;
  return word === undefined ? '(no code)' : disassemble(word, address, extensions, program);
}

/** Up to four bytes as one little-endian number. Reading them changes nothing. */
export function peekNumber({ bus }: Board, address: number, length: number): number {
  return bus.peekBytes(address, length).reduceRight((value, byte) => value * 256 + byte, 0);
}

function describeAccess(board: Board, stop: DebugStop & { kind: 'watchpoint' }): string {
  const { address, length, kind } = stop.watchpoint;
  const verb = { write: 'written', read: 'read', access: 'accessed' }[kind];
  const tense = stop.ahead ? 'is about to be' : 'was';
  const what = `${describeAddress(board.program, stop.address)} ${tense} ${verb}`;
  if (length > 4) return what;
  return `${what} and holds ${hex(peekNumber(board, address, length), 2 * length)}`;
}

/** One line, for a board that is still where it stopped. */
export function describeStop(board: Board, stop: DebugStop): string {
  const { pc } = board.state;
  const place = `${describeCode(board.program, pc)}: ${instructionAt(board, pc)}`;
  switch (stop.kind) {
    case 'exit':
      return `The program exited with code ${stop.code}.`;
    case 'error':
      return stop.message;
    case 'halt':
      return `Halted at ${place}`;
    case 'breakpoint':
      return `Breakpoint ${stop.id} at ${place}`;
    case 'watchpoint':
      return `Watchpoint ${stop.id}: ${describeAccess(board, stop)}, at ${place}`;
    case 'ebreak':
      return `Paused after ebreak at ${place}`;
    case 'done':
      return `At ${place}`;
    case 'paused':
      return `Paused at ${place}`;
    case 'historyStart':
      return `History begins at ${place}`;
    case 'waiting':
      return `Waiting for input at ${place}`;
  }
}
