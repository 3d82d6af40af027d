export const CLOCK_HZ = 50_000_000;
export const SLOW_CLOCK_HZ = 5;

export const MIN_BAUD = 50;
export const MAX_BAUD = 4_000_000;

export const BOARD_NAMES = ['original', 'extended'] as const;
export type BoardName = (typeof BOARD_NAMES)[number];

export const ENGINE_NAMES = ['jit', 'interpreter'] as const;
export type EngineName = (typeof ENGINE_NAMES)[number];

/** Everything in which the two boards differ. */
export interface BoardModel {
  readonly ddr2Size: number;
  /** The values of address bits 31-28 at which a block answers. */
  readonly prefixes: readonly number[];
  readonly defaultBaud: number;
  /** Traps, the machine CSRs and host calls. */
  readonly privileged: boolean;
}

export const MODELS: Readonly<Record<BoardName, BoardModel>> = {
  original: {
    ddr2Size: 64 << 10,
    prefixes: [0x0, 0x1, 0x2, 0x3, 0x4],
    defaultBaud: 9600,
    privileged: false,
  },
  extended: {
    ddr2Size: 64 << 20,
    prefixes: [0x0, 0x1, 0x2, 0x3, 0x4, 0x5, 0x6, 0x8],
    defaultBaud: 115_200,
    privileged: true,
  },
};
