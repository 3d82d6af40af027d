// Where an instruction can lead.

import { branchOffset, jumpOffset } from '../../core/isa/formats';
import { Register } from '../../core/isa/registers';
import type { Bus } from '../../core/memory/bus';

const BRANCH = 0x63;
const JAL = 0x6f;
const JALR = 0x67;
const ECALL = 0x0000_0073;
const MRET = 0x3020_0073;
const LARGEST_REGION = 1000;

/** A `jump` goes through a register, and is neither a call nor a return by the usual marks. */
export type Flow = 'plain' | 'call' | 'return' | 'jump' | 'exception' | 'interrupt' | 'mret';

export function flowOf(word: number): Flow {
  const opcode = word & 0x7f;
  if (word === MRET) return 'mret';
  if (opcode !== JAL && opcode !== JALR) return 'plain';
  if (((word >> 7) & 31) !== 0) return 'call';
  if (opcode === JAL) return 'plain';
  const base = (word >> 15) & 31;
  return base === Register.Ra || base === Register.T0 ? 'return' : 'jump';
}

/** The first addresses, on every way from `start`, that are not plain code `within` a region. */
export function exitsFrom(bus: Bus, start: number, within: (pc: number) => boolean): number[] {
  const exits: number[] = [];
  const reached = new Set([start]);
  for (const pc of reached) {
    const word = reached.size < LARGEST_REGION && within(pc) ? bus.fetch(pc) : undefined;
    if (word === undefined || word === ECALL || flowOf(word) !== 'plain') {
      exits.push(pc);
      continue;
    }
    const opcode = word & 0x7f;
    if (opcode === BRANCH) reached.add((pc + branchOffset(word)) >>> 0);
    reached.add((pc + (opcode === JAL ? jumpOffset(word) : 4)) >>> 0);
  }
  return exits;
}
