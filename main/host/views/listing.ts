import type { Board } from '../../core/board';
import { disassemble } from '../../core/isa/disassemble';
import { lineAt } from '../../core/program';
import { instructionText } from '../../debug/instructions';
import type { SourceLine } from '../protocol';

/** For a narrow column: a jump's target is its symbol alone. With no word, the one in memory. */
export function briefInstruction(board: Board, address: number, word?: number): string {
  const text =
    word === undefined
      ? instructionText(board, address)
      : disassemble(word, address, board.extensions, board.program);
  return text.replace(/0x[\da-f]{8} <(.+)>$/, '$1');
}

export function sourceAt({ program }: Board, address: number): SourceLine | undefined {
  const entry = program && lineAt(program, address);
  return entry && { file: entry.file, line: entry.line };
}
