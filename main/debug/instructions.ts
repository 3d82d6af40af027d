// The instructions in a board's memory, as a debugger lists them.

import type { Board } from '../core/board';
import { disassemble } from '../core/isa/disassemble';
import { instructionLength } from '../core/isa/encoding';
import { misalignment } from '../core/isa/extensions';

interface StoredInstruction {
  readonly address: number;
  readonly length: number;
  /** The bytes that it takes, as one number. */
  readonly word: number;
}

export function storedInstruction(board: Board, at: number): StoredInstruction {
  const { memory, extensions } = board;
  const address = (at & ~misalignment(board)) >>> 0;
  const length = extensions.includes('c') ? instructionLength(memory.fetch(address) ?? 3) : 4;
  const word = memory.offsetOf(address) < 0 ? 0 : memory.peekNumber(address, length);
  return { address, length, word };
}

export function instructionText(board: Board, address: number): string {
  const { memory, extensions, program } = board;
  const word = address & misalignment(board) ? undefined : memory.fetch(address);
  if (word === undefined) return '(no code)';
  const whole = extensions.includes('c') ? word : memory.peekNumber(address, 4);
  return disassemble(whole, address, extensions, program);
}

/** On a board with paging, any address may come to hold code. */
export const mayHoldCode = (board: Board, address: number): boolean =>
  !(address & misalignment(board)) &&
  (board.description.paging !== undefined || board.memory.fetch(address) !== undefined);
