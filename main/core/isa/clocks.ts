// The clock table, measured on the published VHDL.

import type { Timing } from './instructions';

export interface Clocks {
  readonly base: number;
  /** More when the instruction's data is in DDR2. */
  readonly ddr2Data: number;
  /** More when the instruction itself is in DDR2. */
  readonly ddr2Fetch: number;
}

export const CLOCKS: Readonly<Record<Timing, Clocks>> = {
  simple: { base: 6, ddr2Data: 0, ddr2Fetch: 31 },
  jump: { base: 10, ddr2Data: 0, ddr2Fetch: 31 },
  branch: { base: 14, ddr2Data: 0, ddr2Fetch: 31 },
  load: { base: 15, ddr2Data: 31, ddr2Fetch: 31 },
  sb: { base: 16, ddr2Data: 9, ddr2Fetch: 31 },
  sh: { base: 17, ddr2Data: 17, ddr2Fetch: 31 },
  sw: { base: 19, ddr2Data: 35, ddr2Fetch: 31 },
  // A division overlaps the next fetch.
  divide: { base: 35, ddr2Data: 0, ddr2Fetch: 2 },
};

/** Refresh adds a clock for every 64 spent on DDR2, so the engines count in 64ths of a clock. */
export const TICKS_PER_CLOCK = 64;
export const TICKS_PER_DDR2_CLOCK = 65;

/** What an instruction costs before its data is counted. */
export function fetchTicks(timing: Timing, inDdr2: boolean): number {
  const { base, ddr2Fetch } = CLOCKS[timing];
  return base * TICKS_PER_CLOCK + (inDdr2 ? ddr2Fetch * TICKS_PER_DDR2_CLOCK : 0);
}

export function ddr2DataTicks(timing: Timing): number {
  return CLOCKS[timing].ddr2Data * TICKS_PER_DDR2_CLOCK;
}
