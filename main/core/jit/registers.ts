// Guest registers live in memory, and a local holds a copy of each that has been used. A write goes
// to both, so leaving the function costs little. In the innermost loops it goes to the local alone.

import { Layout } from '../memory/layout';
import type { Block } from './blocks';
import { isLoop, type Loop } from './structure';
import { Type, type Code } from './wasm/code';

/** A bit for each register. */
export type RegisterSet = number;

export const setOf = (register: number): RegisterSet => (1 << register) & ~1;

const lowestOf = (set: RegisterSet): number => 31 - Math.clz32(set & -set);

export function forEachOf(set: RegisterSet, visit: (register: number) => unknown): void {
  for (let rest = set; rest !== 0; rest &= rest - 1) visit(lowestOf(rest));
}

const countOf = (set: RegisterSet): number => (set === 0 ? 0 : 1 + countOf(set & (set - 1)));

const EVERY_REGISTER: RegisterSet = ~1;

/** A call may write any. */
export function writtenIn({ members }: Loop): RegisterSet {
  let written = 0;
  for (const { steps, end } of members) {
    if (end.kind === 'call') return EVERY_REGISTER;
    for (let index = 0; index < steps.length; index++) written |= 1 << steps[index].rd;
  }
  return written & EVERY_REGISTER;
}

export interface LoopPlan {
  /** In locals whenever a header is reached. */
  readonly cached: RegisterSet;
  /** Written to memory only on the way out. */
  readonly deferred: RegisterSet;
}

/** About what x86-64 has left. Past it, V8 would only move the locals to its own stack. */
const HOST_REGISTERS = 10;
/** A nest needs only some of its registers in each of its loops. */
const NEST_REGISTERS = 12;

/** The registers whose values at a header are read in the loop. */
function liveAtHeaders({ headers, members, body }: Loop): RegisterSet {
  const live = new Map<Block, RegisterSet>();
  for (const block of body.toReversed() as Block[]) {
    let set = 0;
    for (const next of block.end.kind === 'call' ? [] : block.successors) {
      if (members.has(next) && !headers.includes(next)) set |= live.get(next) ?? 0;
    }
    for (const { rd, rs1, rs2, onlyIfTaken } of block.steps.toReversed())
      set =
        (onlyIfTaken === undefined ? set & ~setOf(rd) : set | setOf(rd)) | setOf(rs1) | setOf(rs2);
    live.set(block, set);
  }
  return headers.reduce((set, header) => set | (live.get(header) ?? 0), 0);
}

function readIn({ members }: Loop): RegisterSet {
  let read = 0;
  for (const { steps } of members)
    for (const { rs1, rs2 } of steps) read |= setOf(rs1) | setOf(rs2);
  return read;
}

/** A nest of loops whose registers all fit the host's has one plan, which is the `outer` of the rest. */
export function planLoop(loop: Loop, outer?: LoopPlan): LoopPlan {
  if (outer?.deferred) return outer;
  const written = writtenIn(loop);
  if (loop.body.some(isLoop)) {
    const used = written === EVERY_REGISTER ? written : written | readIn(loop);
    return countOf(used) <= NEST_REGISTERS
      ? { cached: used, deferred: written }
      : { cached: 0, deferred: 0 };
  }
  const live = liveAtHeaders(loop);
  if (written === EVERY_REGISTER) return { cached: live, deferred: 0 };
  const deferred = countOf(live | written) <= HOST_REGISTERS ? written : written & live;
  return { cached: live | deferred, deferred };
}

/** Tracks, while code is being written, where each register's value is. */
export class Registers {
  /** The local holds the value. */
  cached: RegisterSet = 0;
  /** Memory does not. */
  stale: RegisterSet = 0;
  private readonly locals: number[] = [];

  constructor(private readonly code: Code) {}

  push(register: number): void {
    if (register === 0) {
      this.code.i32(0);
      return;
    }
    if (!(this.cached & (1 << register))) this.load(1 << register);
    this.code.get(this.local(register));
  }

  /** Takes the value from the stack. */
  assign(register: number): void {
    this.code.set(this.local(register));
    this.cached |= setOf(register);
    this.stale |= setOf(register);
  }

  load(set: RegisterSet): void {
    for (let rest = set & ~this.cached; rest !== 0; rest &= rest - 1) {
      const register = lowestOf(rest);
      this.code
        .i32(0)
        .memory('i32.load', Layout.Registers + 4 * register)
        .set(this.local(register));
    }
    this.cached |= set;
  }

  store(set: RegisterSet): void {
    for (let rest = set & this.stale; rest !== 0; rest &= rest - 1) {
      const register = lowestOf(rest);
      this.code
        .i32(0)
        .get(this.local(register))
        .memory('i32.store', Layout.Registers + 4 * register);
    }
    this.stale &= ~set;
  }

  private local(register: number): number {
    return (this.locals[register] ??= this.code.newLocal(Type.I32));
  }
}
