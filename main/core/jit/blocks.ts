// A region's code, as the translator holds it between finding it and writing it.

import type { Decoded } from '../isa/encoding';

export interface Step extends Decoded {
  /** Signed, as in WebAssembly. */
  readonly pc: number;
  /** Where it lies in `Ram`. */
  readonly offset: number;
  /** In paged code, the `Start` and `FetchLength` of the row that it was fetched through. */
  readonly row?: { readonly start: number; readonly length: number };
  /** It takes effect only if the branch before it, in the same block, is taken; or only if that is not. */
  onlyIfTaken?: boolean;
}

/** A loop goes on until the register that is `behind` equals the one that is `ahead`. */
export interface Countdown {
  readonly behind: number;
  readonly ahead: number;
  /** How much nearer each trip brings them. */
  readonly stride: number;
  /** For one that also ends once it has passed that. */
  readonly stopsAt?: 'i32.ge_s' | 'i32.ge_u';
}

/** What follows a block's steps. A jump or a branch is itself the last step. */
export type BlockEnd =
  | { readonly kind: 'next' }
  /** Successors: taken, then not taken. */
  | { readonly kind: 'branch' }
  /** It has no steps. Successors: one trip, then so many `trips`, which is chosen if they are all to come. */
  | (Countdown & { readonly kind: 'countdown'; readonly trips: number })
  /** With no target, to the address in a register, which is `likely` one of a few. The successor is the way back. */
  | { readonly kind: 'call'; readonly target?: number; readonly likely?: readonly number[] }
  /** To the address in a register; the successors are the places, or the leaves, that it has gone to. */
  | { readonly kind: 'switch' }
  /** The same, but made by the successor, which many jumps share. */
  | { readonly kind: 'toSharedSwitch' }
  /** Its one step stands for whichever of those jumps led to it. */
  | { readonly kind: 'sharedSwitch' }
  | { readonly kind: 'return' }
  /** On to other code, by a call that takes this one's place. With no target, to the address in a register. */
  | { readonly kind: 'leave'; readonly target?: number }
  /** An `ecall` or an `sret`. */
  | { readonly kind: 'changeMode' }
  /** It has no steps, since it has never run. */
  | { readonly kind: 'unseen' }
  | { readonly kind: 'untranslated' };

export interface Block {
  readonly pc: number;
  steps: Step[];
  end: BlockEnd;
  successors: Block[];
}

/** The guest as the translator is allowed to see it. */
export interface Source {
  /** The bits of an address that must be 0 for an instruction to begin there. */
  readonly misaligned: number;
  /** Undefined for whatever the interpreter must execute. */
  stepAt(pc: number): Step | undefined;
  /** How often the interpreter has come there by a jump or a branch. */
  visitsOf(pc: number): number;
  isFunction(pc: number): boolean;
  /** Undefined if the jump goes to too many places to list. */
  targetsOf(pc: number): Iterable<number> | undefined;
  /** From now on `targetsOf` gives undefined for it. */
  giveUpOn(pc: number): void;
}
