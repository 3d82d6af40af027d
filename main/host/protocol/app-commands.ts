// The commands that the main process answers: files, settings and serial ports.

import * as z from 'zod';
import { OUTPUT_FORMATS } from '../../toolchain/output-formats';
import { preferences } from './settings';
import {
  bytes,
  command,
  diagnostic,
  draft,
  fileReference,
  help,
  namedBytes,
  nothing,
  path,
  sourceDocument,
} from './values';

const programSource = z.union([
  fileReference,
  z.object({ example: path }),
  z.object({ document: sourceDocument }),
]);
export type ProgramSource = z.output<typeof programSource>;

const outputFormat = z.enum(OUTPUT_FORMATS);
export type OutputFormat = z.output<typeof outputFormat>;

/** What never changes while the app runs. */
const catalogue = z.object({
  version: z.string(),
  platform: z.string(),
  font: bytes,
  examples: z.array(
    z.object({
      name: z.string(),
      title: z.string(),
      summary: z.string(),
      /** Empty for one that is in no submenu. */
      topic: z.string(),
      boards: z.array(z.string()),
    }),
  ),
  exports: z.array(z.object({ format: outputFormat, title: z.string() })),
  vocabulary: z.array(help),
  registerNames: z.array(z.string()),
  boards: z.array(z.object({ name: z.string(), summary: z.string(), isKit: z.boolean() })),
});
export type Catalogue = z.output<typeof catalogue>;

/** What the assembler makes of the editor's text, for the board that it would run on. */
const checked = z.object({
  dialect: z.enum(['gnu', '2017', 'rars', 'ripes', 'venus']),
  dialectTitle: z.string(),
  board: z.string(),
  /** The board's names, and the dialect's words. They go before the catalogue's. */
  words: z.array(help),
  diagnostics: z.array(diagnostic),
  /** The source that was assembled: another one, if this is a part of that. */
  main: path,
  /** What the user has linked with it. */
  links: z.array(path),
});
export type Checked = z.output<typeof checked>;

const fileKind = z.enum(['program', 'state', 'board', 'any']);
export type FileKind = z.output<typeof fileKind>;

export const APP_COMMANDS = {
  /** A window's first command. The present state follows as events. */
  hello: command(nothing, z.object({ catalogue, drafts: z.array(draft) })),
  setPreferences: command(preferences.partial(), nothing),
  /** Makes a board file the user's board. */
  openBoardFile: command(fileReference, nothing),
  /** Moves the present program to another board, and leaves the user's setting alone. */
  runOnBoard: command(preferences.shape.board, nothing),
  restartWorker: command(nothing, nothing),

  /** A source with faults still comes to the editor, but the running program stays. */
  open: command(programSource, nothing),
  /** Loads the present program again, from the editor's text if it is open there. */
  restartProgram: command(
    z.object({ paused: z.boolean(), edited: sourceDocument.optional() }),
    nothing,
  ),
  flash: command(programSource, nothing),
  restoreState: command(fileReference, nothing),
  sendFile: command(fileReference, nothing),
  listPorts: command(nothing, z.array(z.object({ path: z.string(), description: z.string() }))),

  check: command(sourceDocument, checked),
  /** `main` names a source as its diagnostics do. */
  link: command(z.object({ main: path, file: fileReference }), nothing),
  unlink: command(z.object({ main: path, name: path }), nothing),
  /** For a C source. Null if there is no Makefile beside it. */
  usesMakefile: command(path, z.boolean().nullable()),
  agreeToMakefile: command(z.object({ path, agreed: z.boolean() }), nothing),
  export: command(
    z.object({ document: sourceDocument, format: outputFormat }),
    z.array(namedBytes),
  ),
  /** A file that the program's line table or a diagnostic names. */
  readSource: command(path, sourceDocument),
  /** If the file no longer holds `savedText`, it is left alone, and its text comes back. */
  saveDocument: command(
    z.object({ path, text: z.string(), savedText: z.string() }),
    z.string().nullable(),
  ),
  keepDraft: command(draft, nothing),
  dropDraft: command(z.uuid(), nothing),

  // The system's dialogs, on the desktop only. They give null when cancelled.
  pickFile: command(fileKind, path.nullable()),
  /** Lets programs use the files in a folder. Says whether the user chose one. */
  chooseFolder: command(nothing, z.boolean()),
  saveAs: command(namedBytes, path.nullable()),
};

export type AppCommandName = keyof typeof APP_COMMANDS;
