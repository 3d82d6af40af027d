import * as z from 'zod';
import { ACTION_IDS } from './actions';
import { boardFace } from './board';
import { settings } from './settings';
import { bytes, diagnostic, sourceDocument, sourceLine, word } from './values';

const pixelFormat = z.object({ width: z.int(), height: z.int(), bits: z.int() });

const pixelRows = pixelFormat.extend({ runs: z.array(z.object({ row: z.int(), bytes })) });
export type PixelRows = z.output<typeof pixelRows>;

/** The board as the window shows it. */
const view = z.object({
  run: z.object({
    state: z.enum(['running', 'paused', 'reset', 'exit', 'halt', 'error']),
    /** The board's clock runs, even if its CPU has ended. */
    going: z.boolean(),
    /** The step at which a host call waits for the terminal, if one does. */
    waitingAt: z.number().optional(),
    /** Why the program is not running. */
    detail: z.string(),
  }),
  speed: z.object({ hertz: z.number(), instructionsPerSecond: z.number() }).nullable(),
  screen: bytes,
  /** False while a switch has the screen show the registers. */
  showsText: z.boolean(),
  /** Null while the board shows no pixels. `problem` says why they are all black. */
  picture: z.object({ width: z.int(), height: z.int(), problem: z.string() }).nullable(),
  /** A byte of `dots` is a row of a cell, with the leftmost of five in bit 4. */
  lcd: z.object({ text: z.array(z.string()), dots: bytes }).nullable(),
  knob: z.int(),
  keyboardInUse: z.boolean(),
  /** The share of the frame for which each was lit. */
  leds: z.array(z.number()),
  buttons: z.int(),
  switches: z.int(),
  line: z.object({ baud: z.int(), received: z.int(), sent: z.int() }),
  /** Null while nothing shows it. */
  cpu: z.object({ registers: z.array(word), pc: word, instruction: word }).nullable(),
  /** Where the board is paused, or where its program has ended. */
  source: sourceLine.nullable(),
  inspection: z
    .object({
      /** Changes whenever anything in the machine may have. */
      revision: z.string(),
      csrs: z.array(z.object({ name: z.string(), value: word })),
      floats: z.array(z.object({ name: z.string(), number: z.string(), bits: z.string() })),
      /** The privilege mode, on a board that has several. */
      mode: z.string().nullable(),
      cycles: z.number(),
      instret: z.number(),
      time: z.number(),
      history: z.object({ start: z.number(), end: z.number(), bytes: z.number(), cap: z.number() }),
    })
    .nullable(),
  breakpoints: z.array(
    z.object({
      id: z.int(),
      kind: z.enum(['code', 'write', 'read', 'access']),
      title: z.string(),
      addresses: z.array(word),
      source: sourceLine.optional(),
      /** It was set on a line, which counts in the editor's text and not in the program's. */
      followsLine: z.boolean().optional(),
    }),
  ),
  flash: z.object({ phase: z.string(), sent: z.int(), total: z.int() }).nullable(),
  gdb: z.object({ address: z.string(), attached: z.boolean() }).nullable(),
});
export type View = z.output<typeof view>;

/** Only what has changed since the frame before, and the text that has come since. */
const frame = z.object({
  type: z.literal('frame'),
  changes: view.partial(),
  pixels: pixelRows.optional(),
  terminal: bytes.optional(),
  /** Those bytes are the first of a run of this program. */
  newRun: z.string().optional(),
  console: z.string().optional(),
});
export type ViewFrame = z.output<typeof frame>;

const program = z.object({
  name: z.string(),
  hint: z.string(),
  file: z.string(),
  /** What its sources held when it was loaded. */
  sources: z.array(z.object({ file: z.string(), text: z.string() })),
  /** It was built here, so a restart takes up edits. */
  fromSource: z.boolean(),
  dataAddress: word.optional(),
});
export type ProgramInfo = z.output<typeof program>;

const serialStatus = z.object({
  state: z.enum(['open', 'lost']),
  /** The path or address that is open, or why it is not. */
  text: z.string(),
  /** What to run in a shell to attach to it. */
  command: z.string().optional(),
});
export type SerialStatus = z.output<typeof serialStatus>;

const notice = z.object({
  type: z.literal('notice'),
  severity: z.enum(['error', 'warning', 'info']),
  text: z.string(),
});
export type Notice = z.output<typeof notice>;

export const appEvent = z.discriminatedUnion('type', [
  frame,
  notice,
  z.object({ type: z.literal('settings'), settings }),
  /** The one that is running, which a program may have chosen. */
  z.object({ type: z.literal('board'), board: boardFace }),
  /** `fresh` says that it is about to start, so that what it prints comes after this. */
  z.object({ type: z.literal('program'), program: program.nullable(), fresh: z.boolean() }),
  /** `opened` is a program, and `linked` one of an ELF's sources; `changed` is different on disk. */
  z.object({
    type: z.literal('document'),
    reason: z.enum(['opened', 'linked', 'changed']),
    document: sourceDocument,
  }),
  /** What the last load had to say, in place of all before. */
  z.object({
    type: z.literal('problems'),
    diagnostics: z.array(diagnostic),
    notes: z.array(z.string()),
  }),
  /** From the running program. */
  z.object({ type: z.literal('warning'), text: z.string() }),
  z.object({ type: z.literal('serial'), status: serialStatus.nullable() }),
  /** Null while the worker is alive. */
  z.object({ type: z.literal('worker'), failure: z.string().nullable() }),
  /** From the native menu, or from the console's `save` and `restore`. */
  z.object({ type: z.literal('action'), action: z.enum(ACTION_IDS) }),
]);
export type AppEvent = z.output<typeof appEvent>;
