// Follows a function's code from its entry, to learn where it keeps the registers that it was given.
// This is how a stack is read without DWARF. It needs no history, and no convention but `jal`.

import type { Board } from '../../core/board';
import type { Decoded } from '../../core/isa/encoding';
import { Register } from '../../core/isa/registers';
import { decodeAt, flowOf } from '../flow';
import { savedAt, type Registers } from './activation';

/** What a register held on entry, plus an offset, in one number. A constant is an offset from x0. */
type Term = number;
const UNKNOWN: Term = -1;
const term = (register: number, offset = 0): Term => register * 2 ** 32 + (offset >>> 0);
const baseOf = (value: Term): number => Math.floor(value / 2 ** 32);
const plus = (value: Term, offset: number): Term =>
  value === UNKNOWN ? UNKNOWN : term(baseOf(value), value + offset);

export interface Whereabouts {
  readonly registers: readonly Term[];
  /** Words of memory, by their address. */
  readonly slots: ReadonlyMap<Term, Term>;
}

const MAX_VISITS = 20_000;
const MAX_SLOTS = 64;
const ON_ENTRY: Whereabouts = {
  registers: Array.from({ length: 32 }, (_, register) => term(register)),
  slots: new Map(),
};

function resultOf({ instruction, rs1, rs2, imm }: Decoded, pc: number, before: Whereabouts): Term {
  const [a, b] = [before.registers[rs1], before.registers[rs2]];
  switch (instruction.name) {
    case 'lui':
      return term(0, imm << 12);
    case 'auipc':
      return term(0, pc + (imm << 12));
    case 'addi':
      return plus(a, imm);
    case 'add':
      return baseOf(b) === 0 ? plus(a, b) : baseOf(a) === 0 ? plus(b, a) : UNKNOWN;
    case 'sub':
      return baseOf(b) === 0 ? plus(a, -b) : UNKNOWN;
    case 'lw':
      return before.slots.get(plus(a, imm)) ?? UNKNOWN;
    default:
      return UNKNOWN;
  }
}

function after(decoded: Decoded, pc: number, before: Whereabouts): Whereabouts {
  const { instruction, rd, rs1, rs2, imm } = decoded;
  const address = plus(before.registers[rs1], imm);
  if (instruction.name === 'sw' && address !== UNKNOWN) {
    const slots = new Map(before.slots);
    const value = before.registers[rs2];
    if (baseOf(value) > 0 && slots.size < MAX_SLOTS) slots.set(address, value);
    else slots.delete(address);
    return { ...before, slots };
  }
  if (rd === 0) return before;
  const registers = before.registers.with(rd, resultOf(decoded, pc, before));
  if (flowOf(decoded) === 'call') registers[Register.A0] = registers[Register.A1] = UNKNOWN;
  // Compilers link through t0 to routines that build a frame for their caller.
  if (flowOf(decoded) === 'call' && rd === Register.T0) registers[Register.Sp] = UNKNOWN;
  return { ...before, registers };
}

/** What two ways to an instruction agree on; `known` itself if the other way takes nothing from it. */
function agreed(known: Whereabouts, other: Whereabouts): Whereabouts {
  const registers = known.registers.map((each, at) =>
    each === other.registers[at] ? each : UNKNOWN,
  );
  const slots = new Map([...known.slots].filter(([at, value]) => other.slots.get(at) === value));
  const same =
    slots.size === known.slots.size && registers.every((each, at) => each === known.registers[at]);
  return same ? known : { registers, slots };
}

export interface Landmarks {
  /** Code that runs on into a function after a call has in truth ended, as after `exit`. */
  isFunction(address: number): boolean;
  /** Where a jump through a table in this function may lead. */
  labelsAfter(entry: number): readonly number[];
}

/** For each instruction that a function can reach, how things stand before it. */
export function followFunction(
  board: Board,
  entry: number,
  landmarks: Landmarks,
): Map<number, Whereabouts> {
  const reached = new Map([[entry, ON_ENTRY]]);
  const waiting = [entry];
  const reach = (address: number, state: Whereabouts): void => {
    const known = reached.get(address >>> 0);
    const merged = known ? agreed(known, state) : state;
    if (merged === known) return;
    reached.set(address >>> 0, merged);
    waiting.push(address >>> 0);
  };
  let atTableJump: Whereabouts | undefined;
  for (let visits = 0; visits < MAX_VISITS; visits++) {
    if (waiting.length === 0 && atTableJump) {
      const label = landmarks.labelsAfter(entry).find((address) => !reached.has(address));
      if (label !== undefined) reach(label, atTableJump);
    }
    const pc = waiting.pop();
    if (pc === undefined) return reached;
    const [decoded, before] = [decodeAt(board, pc), reached.get(pc)];
    if (!decoded || !before) continue;
    const { instruction, rs1, imm, length } = decoded;
    const [flow, state] = [flowOf(decoded), after(decoded, pc, before)];
    const base = before.registers[rs1];
    if (flow === 'call' || instruction.name === 'ecall') {
      if (!landmarks.isFunction(pc + length)) reach(pc + length, state);
    } else if (instruction.format === 'jalr') {
      if (baseOf(base) === 0) reach(base + imm, state);
      else if (rs1 !== Register.Ra && base !== term(Register.Ra)) atTableJump = state;
    } else if (flow === 'plain') {
      if (instruction.format === 'branch' || instruction.format === 'jal') reach(pc + imm, state);
      if (instruction.format !== 'jal') reach(pc + length, state);
    }
  }
  // What has not settled may still be wrong.
  return new Map();
}

/** The registers as they were on entry, as far as they can be found from those of now. */
export function registersOnEntry(
  board: Board,
  { registers, slots }: Whereabouts,
  now: Registers,
): Registers {
  const inRegister = (wanted: number): bigint | undefined => {
    if (wanted === 0) return 0n;
    const holds = (value: Term, at: number): boolean =>
      baseOf(value) === wanted && now[at] !== undefined;
    const holder = holds(registers[wanted], wanted) ? wanted : registers.findIndex(holds);
    const value = now[holder];
    return value === undefined
      ? undefined
      : BigInt((Number(value) - (registers[holder] >>> 0)) >>> 0);
  };
  const inMemory = (wanted: number): bigint | undefined => {
    for (const [address, value] of slots) {
      const base = value === term(wanted) ? inRegister(baseOf(address)) : undefined;
      if (base !== undefined) return savedAt(board, Number(base) + (address >>> 0));
    }
    return undefined;
  };
  return now.map((value, register) => {
    if (register >= 32 || (registers[register] === term(register) && value !== undefined))
      return value;
    return inMemory(register) ?? inRegister(register);
  });
}
