import type { Board } from '../../core/board';
import { hex } from '../../core/hex';
import { lineAt, nearestSymbol, type ProgramImage } from '../../core/program';
import { storedInstruction } from '../../debug/instructions';
import type { ListingRow } from '../protocol';
import { briefInstruction, sourceAt } from './listing';

/** How far past the PC data is still shown as the instructions that it is about to be taken for. */
const RUNNING_BYTES = 32;
const START_UP_BYTES = 64;

function isData({ program, state }: Board, address: number): boolean {
  if (!program) return false;
  const running = !lineAt(program, state.pc) && (address - state.pc) >>> 0 < RUNNING_BYTES;
  if (running || lineAt(program, address)) return false;
  const kind = program.segments.find(
    (each) => (address - each.address) >>> 0 < each.bytes.length,
  )?.kind;
  if (kind !== 'code') return kind !== undefined;
  // Our assembler gives every instruction a line, but for the start-up code that it adds at the entry.
  if (program.source) return !isStartUp(program, address);
  return nearestSymbol(program, address)?.kind === 'data';
}

const isStartUp = (program: ProgramImage, address: number): boolean =>
  address >= program.entry &&
  address < program.entry + START_UP_BYTES &&
  !program.lines.some((entry) => entry.address >= program.entry && entry.address <= address);

function describeData(bytes: Uint8Array, word: number): string {
  const text = String.fromCharCode(...bytes);
  const shown = /^[ -~\n]{2,}\0*$/.test(text)
    ? `  # ${JSON.stringify(text.replace(/\0+/, ''))}`
    : '';
  return `${bytes.length === 4 ? '.word' : '.half'} ${hex(word, 2 * bytes.length)}${shown}`;
}

export function disassembly(board: Board, start: number, count: number): ListingRow[] {
  const { program, memory } = board;
  let next = start;
  return Array.from({ length: count }, () => {
    const instruction = storedInstruction(board, next);
    const { address } = instruction;
    const data = isData(board, address);
    const length = data ? 4 - (address % 4) : instruction.length;
    const word = data ? memory.peekNumber(address, length) : instruction.word;
    const symbol = program && nearestSymbol(program, address);
    next = address + length;
    return {
      address,
      word,
      text: data
        ? describeData(memory.peekBytes(address, length), word)
        : briefInstruction(board, address),
      label: symbol?.address === address ? symbol.name : undefined,
      source: sourceAt(board, address),
    };
  });
}
