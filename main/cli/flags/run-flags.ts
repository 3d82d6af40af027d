import type { BitmapFlag } from './bitmap-flag';
import type { RunLimits } from '../run/headless-run';
import type { BoardFlags } from './board-flags';

/** The flags of `rvboard run`, which cli/main.ts declares. */
export interface RunFlags extends BoardFlags, RunLimits {
  strict?: boolean;
  check?: boolean;
  screen?: boolean;
  screenshot?: string;
  bitmap?: BitmapFlag;
  report?: string;
  serial?: string;
  gdb?: number;
  trace?: string;
  compare?: string;
  signature?: string;
  vcd?: string;
  vcdPc?: boolean;
}
