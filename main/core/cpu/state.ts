import { TICKS_PER_CLOCK } from '../isa/clocks';
import type { WatchHit } from '../memory/watchpoints';

/** Why the CPU will execute nothing more until a reset, or until a debugger changes it. */
export type Ending =
  | { readonly kind: 'exit'; readonly code: number }
  | { readonly kind: 'halt' }
  | { readonly kind: 'error'; readonly message: string };

/** Why a run came back early. */
export type Stop =
  | Ending
  | { readonly kind: 'breakpoint' }
  | { readonly kind: 'ebreak' }
  | ({ readonly kind: 'watchpoint' } & WatchHit);

/** The CPU apart from its registers and CSRs, as plain data. */
export class CpuState {
  /** Unsigned. */
  pc = 0;
  /** Clocks since reset. */
  cycles = 0;
  /** DDR2 refresh that has not yet added up to a whole clock, in ticks. */
  refreshTicks = 0;
  instret = 0;
  /** Instructions and trap entries since the board was made. No reset clears it. */
  steps = 0;
  /** In `wfi`. */
  sleeping = false;
  ending: Ending | null = null;
  /** Makes `ebreak` pause. */
  debuggerAttached = false;

  constructor() {
    // V8 throws optimised code away when a field first outgrows a small integer, as these soon would.
    for (const value of [Infinity, 0]) this.pc = this.cycles = this.instret = this.steps = value;
  }
}

export function spendTicks(state: CpuState, ticks: number): void {
  const total = state.refreshTicks + ticks;
  const clocks = Math.floor(total / TICKS_PER_CLOCK);
  state.cycles += clocks;
  state.refreshTicks = total - clocks * TICKS_PER_CLOCK;
}

export function retire(state: CpuState, instructions: number, ticks: number): void {
  state.instret += instructions;
  state.steps += instructions;
  spendTicks(state, ticks);
}

/** An instruction may begin while this is above 0. */
export function ticksUntil(state: CpuState, cycle: number): number {
  return (cycle - state.cycles) * TICKS_PER_CLOCK - state.refreshTicks;
}
