// Guest registers live in memory, and a local holds a copy of each that has been used. A write goes
// to both, so leaving the function costs little. In the innermost loops it goes to the local alone.

import { Layout } from '../memory/layout';
import type { Block } from './region';
import { isLoop, type Loop } from './structure';
import { Type, type Code } from './wasm/code';

/** A bit for each register. */
export type RegisterSet = number;

export const setOf = (register: number): RegisterSet => (1 << register) & ~1;

function* membersOf(set: RegisterSet): Generator<number> {
  for (let rest = set; rest !== 0; rest &= rest - 1) yield 31 - Math.clz32(rest & -rest);
}

export interface LoopPlan {
  /** In locals whenever a header is reached. */
  readonly cached: RegisterSet;
  /** Written to memory only on the way out. */
  readonly deferred: RegisterSet;
}

/** About what x86-64 has left. Past it, V8 would only move the locals to its own stack. */
const HOST_REGISTERS = 9;

/** The registers whose values at a header are read in the loop. */
function liveAtHeaders({ headers, members, body }: Loop): RegisterSet {
  const live = new Map<Block, RegisterSet>();
  for (const block of body.toReversed() as Block[]) {
    let set = 0;
    for (const next of block.end.kind === 'call' ? [] : block.successors) {
      if (members.has(next) && !headers.includes(next)) set |= live.get(next) ?? 0;
    }
    for (const { rd, rs1, rs2 } of block.steps.toReversed())
      set = (set & ~setOf(rd)) | setOf(rs1) | setOf(rs2);
    live.set(block, set);
  }
  return headers.reduce((set, header) => set | (live.get(header) ?? 0), 0);
}

export function planLoop(loop: Loop): LoopPlan {
  if (loop.body.some(isLoop)) return { cached: 0, deferred: 0 };
  const live = liveAtHeaders(loop);
  let written = 0;
  for (const { steps, end } of loop.members) {
    if (end.kind === 'call') return { cached: live, deferred: 0 };
    for (const { rd } of steps) written |= setOf(rd);
  }
  const deferred =
    [...membersOf(live | written)].length <= HOST_REGISTERS ? written : written & live;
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
    this.load(setOf(register));
    this.code.get(this.local(register));
  }

  /** Takes the value from the stack. */
  assign(register: number): void {
    this.code.set(this.local(register));
    this.cached |= setOf(register);
    this.stale |= setOf(register);
  }

  load(set: RegisterSet): void {
    for (const register of membersOf(set & ~this.cached)) {
      this.code
        .i32(0)
        .memory('i32.load', Layout.Registers + 4 * register)
        .set(this.local(register));
    }
    this.cached |= set;
  }

  store(set: RegisterSet): void {
    for (const register of membersOf(set & this.stale)) {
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
