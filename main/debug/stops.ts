import type { Board } from '../core/board';
import type { Ending } from '../core/cpu/state';
import { hex } from '../core/hex';
import { REGISTER_NAMES } from '../core/isa/registers';
import type { Watchpoint } from '../core/memory/watchpoints';
import { describeAddress, describeCode } from '../core/program';
import type { Written } from './goals/goal';
import { instructionText } from './instructions';
import type { SourceLine } from './source-lines';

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
  /** The next instruction is the last that wrote a place. */
  | { readonly kind: 'writer'; readonly place: Written; readonly changedSince: boolean }
  /** The board is back where the question was asked. */
  | { readonly kind: 'neverWritten'; readonly place: Written }
  /** Nothing can happen without an input, and none can come. */
  | { readonly kind: 'waiting' };

export const DONE: DebugStop = { kind: 'done' };

export function isEnding(stop: { readonly kind: string } | undefined): stop is Ending {
  return stop?.kind === 'exit' || stop?.kind === 'halt' || stop?.kind === 'error';
}

function describeAccess(board: Board, stop: DebugStop & { kind: 'watchpoint' }): string {
  const { address, length, kind } = stop.watchpoint;
  const verb = { write: 'written', read: 'read', access: 'accessed' }[kind];
  const tense = stop.ahead ? 'is about to be' : 'was';
  const what = `${describeAddress(board.program, stop.address)} ${tense} ${verb}`;
  if (length > 4) return what;
  return `${what} and holds ${hex(board.memory.peekNumber(address, length), 2 * length)}`;
}

const nameOf = ({ program }: Board, place: Written): string =>
  'register' in place ? REGISTER_NAMES[place.register] : describeAddress(program, place.address);

/** One line, for a board that is still where it stopped. `source` is for a call that is inlined. */
export function describeStop(board: Board, stop: DebugStop, source?: SourceLine): string {
  const { pc } = board.state;
  const place = `${describeCode(board.program, pc, source)}: ${instructionText(board, pc)}`;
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
    case 'writer': {
      const since = stop.changedSince
        ? ' (an edit, a reset or a device changed it afterwards)'
        : '';
      return `${nameOf(board, stop.place)} was last written by the instruction at ${place}${since}`;
    }
    case 'neverWritten':
      return `No instruction has written ${nameOf(board, stop.place)} since history began.`;
    case 'waiting':
      return `Waiting for input at ${place}`;
  }
}
