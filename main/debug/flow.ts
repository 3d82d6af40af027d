// Where an instruction can lead.

import type { Board } from '../core/board';
import { decode, type Decoded } from '../core/isa/encoding';
import { Register } from '../core/isa/registers';

const LARGEST_REGION = 1000;

/** A `jump` goes through a register, and is neither a call nor a return by the usual marks. */
export type Flow = 'plain' | 'call' | 'return' | 'jump' | 'exception' | 'interrupt' | 'trapReturn';

export function decodeAt({ memory, extensions }: Board, pc: number): Decoded | undefined {
  const word = memory.fetch(pc);
  return word === undefined ? undefined : decode(word, extensions);
}

export function flowOf({ instruction: { name, format }, rd, rs1 }: Decoded): Flow {
  if (name === 'mret' || name === 'sret' || name === 'uret') return 'trapReturn';
  if (format !== 'jal' && format !== 'jalr') return 'plain';
  if (rd !== 0) return 'call';
  if (format === 'jal') return 'plain';
  return rs1 === Register.Ra || rs1 === Register.T0 ? 'return' : 'jump';
}

/** The first addresses, on every way from `start`, that are not plain code `within` a region. */
export function exitsFrom(board: Board, start: number, within: (pc: number) => boolean): number[] {
  const exits: number[] = [];
  const reached = new Set([start]);
  for (const pc of reached) {
    const decoded = reached.size < LARGEST_REGION && within(pc) ? decodeAt(board, pc) : undefined;
    if (!decoded || decoded.instruction.name === 'ecall' || flowOf(decoded) !== 'plain') {
      exits.push(pc);
      continue;
    }
    const { instruction, imm, length } = decoded;
    if (instruction.format === 'branch') reached.add((pc + imm) >>> 0);
    reached.add((pc + (instruction.format === 'jal' ? imm : length)) >>> 0);
  }
  return exits;
}
