import * as z from 'zod';
import { OPTIONAL_EXTENSIONS } from '../../core/isa/instructions';
import { BOARD_NAMES } from '../../core/boards/built-in';
import { ENGINE_NAMES, MAX_BAUD, MIN_BAUD } from '../../core/choices';
import { path, side } from './values';
import { workspace } from './workspace';

/** What the window may change. */
export const preferences = z.object({
  board: z.enum(BOARD_NAMES),
  engine: z.enum(ENGINE_NAMES),
  extensions: z.array(z.enum(OPTIONAL_EXTENSIONS)),
  speed: z.enum(['realTime', 'full']),
  /** Null for the board's own default. */
  baud: z.int().min(MIN_BAUD).max(MAX_BAUD).nullable(),
  /** As `--serial` takes it. */
  endpoint: path.nullable(),
  terminal: z.object({
    localEcho: z.boolean(),
    hexView: z.boolean(),
    enterSends: z.enum(['cr', 'lf', 'crlf']),
    lineFeedReturns: z.boolean(),
  }),
  workspace,
  /** A word of the bitmap display is `unit` pixels square. `base` is a place in the board's list. */
  bitmap: z.object({
    shown: z.boolean(),
    unit: side,
    width: side,
    height: side,
    base: z.int().min(0),
  }),
  zoom: z.number().min(0.5).max(3),
});
export type Preferences = z.output<typeof preferences>;

export const settings = preferences.extend({
  /** One of ours, or the path of a board file. */
  board: path,
  recentFiles: z.array(path),
  /** The folders whose Makefile the user has agreed to run. */
  makeFolders: z.array(path),
  /** Where a file was last opened or saved. */
  lastFolder: path.nullable(),
  window: z
    .object({
      x: z.int(),
      y: z.int(),
      width: z.int().min(1),
      height: z.int().min(1),
      maximized: z.boolean(),
    })
    .nullable(),
});
export type Settings = z.output<typeof settings>;
