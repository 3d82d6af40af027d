// The clock table, measured on the published VHDL. That has no A, F or D, so their rows are assumed.

/** The rows of the clock table. */
export type Timing =
  | 'simple'
  | 'jump'
  | 'branch'
  | 'load'
  | 'sb'
  | 'sh'
  | 'sw'
  | 'divide'
  | 'amo'
  | 'fld'
  | 'fsd'
  | 'float'
  | 'singleDivide'
  | 'doubleDivide';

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

  // Assumed. The memory unit moves a byte at a time, so each further word costs what the first adds
  // to a simple instruction: 9 to load, 13 to store, and their bursts in DDR2.
  amo: { base: 28, ddr2Data: 66, ddr2Fetch: 31 },
  fld: { base: 24, ddr2Data: 62, ddr2Fetch: 31 },
  fsd: { base: 32, ddr2Data: 70, ddr2Fetch: 31 },
  // Assumed. What rounds takes a clock more each to align, to normalise and to round. The divider
  // makes a bit in each clock: here 26 or 55 of them, where an integer has 32.
  float: { base: 9, ddr2Data: 0, ddr2Fetch: 31 },
  singleDivide: { base: 32, ddr2Data: 0, ddr2Fetch: 5 },
  doubleDivide: { base: 61, ddr2Data: 0, ddr2Fetch: 0 },
};

/** Refresh adds a clock for every 64 spent on DDR2, so the engines count in 64ths of a clock. */
export const TICKS_PER_CLOCK = 64;
export const TICKS_PER_DDR2_CLOCK = 65;
