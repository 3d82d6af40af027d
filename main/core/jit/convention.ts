// How translated functions call each other.
//
// Each takes (pc, fuel, depth) and returns (pc, fuel), with every guest register in memory at both
// ends. A guest call is a WebAssembly call: the caller goes on if the PC that comes back is its own
// return address, and otherwise returns it too. So a program that does not return the way it came
// is slower, never wrong.

import { Type } from './wasm/code';
import type { Signature } from './wasm/module';

export const TRANSLATED: Signature = {
  parameters: [Type.I32, Type.I64, Type.I32],
  results: [Type.I32, Type.I64],
};

export const enum Parameter {
  Pc,
  Fuel,
  /** How much deeper calls may nest. Below 0 they all return, and the guest goes on from the top. */
  Depth,
}

/** Fuel holds the ticks left above these bits and the instructions done below, so one add counts both. */
export const COUNT_BITS = 27;
export const TICK = 2 ** COUNT_BITS;
/** Few enough instructions in one run that their count cannot overflow into the ticks. */
export const MAX_RUN_INSTRUCTIONS = 90_000_000;

/**
 * Returned in place of a PC, which is never odd. It goes all the way back to the translator, and
 * the PC is then in `Control.ExitPc`.
 */
export const enum Exit {
  /** The next stretch could pass the deadline, or calls are nested too deeply. */
  Exhausted = 1,
  /** The instruction at the PC did not do what it was translated for. */
  Mispredicted = 3,
  /** There is no code for the instruction at the PC. */
  Untranslated = 5,
  /** This one goes back only as far as the dispatcher, which goes on at the PC. */
  ChangedMode = 7,
  /** The PC had never been reached when the code that led there was translated. */
  Unseen = 9,
}
