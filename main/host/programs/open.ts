// The one way in which a file, an example or the editor's text becomes a program.

import { basename, resolve } from 'node:path';
import { extensionsOf, type BoardDescription } from '../../core/boards/description';
import type { Extension } from '../../core/isa/instructions';
import type { ProgramImage } from '../../core/program';
import { UserError } from '../../core/user-error';
import type { SourceFile } from '../../toolchain/assembler/assemble';
import { identify } from '../../toolchain/formats/identify';
import {
  namingFile,
  parseProgram,
  type ParsedProgram,
  type ParseOptions,
} from '../../toolchain/load';
import { decodeText, printable } from '../../toolchain/text';
import { ConfinedFolder } from '../files/confined-folder';
import { readFile } from '../files/read';
import { exampleFor, type Example } from './examples';
import { includeReader } from './includes';
import { asKernel, kernelHint, kernelParseOptions, type KernelOptions } from './kernel';

export interface ProgramFile {
  /** As messages name it. */
  readonly name: string;
  /** Absolute. Text that was never saved, or a file from a browser, has none. */
  readonly path?: string;
  readonly bytes: Uint8Array;
  readonly example?: Example;
}

export interface OpenOptions extends Omit<
  ParseOptions,
  'readFile' | 'includeFolder' | 'resolvePath' | 'linked' | 'inflate' | 'kernelOrigin'
> {
  /** The only folder that it may include from. The examples have their own. */
  readonly files?: string;
  /** Throws a `UserError` for any other file that it must not include. */
  readonly checkInclude?: (path: string) => void;
  /** Further sources, or their paths. */
  readonly link?: readonly (string | ProgramFile)[];
  /** What to take in place of an included file: unsaved edits, or a file from a browser. */
  readonly inMemory?: (path: string) => Uint8Array | undefined;
  /** Present if it is to start in supervisor mode. */
  readonly kernel?: KernelOptions;
  /** For the program itself, after its name. */
  readonly arguments?: readonly string[];
}

export interface OpenedProgram extends ParsedProgram {
  /** The file's name without its folder, or the example's name. */
  readonly name: string;
  /** Its own file, its board's, and those that it includes or links, which no output may replace. */
  readonly inputs: readonly string[];
  readonly board: BoardDescription;
  /** The one of `notes` that says why it is on another board than the default, or should be. */
  readonly boardNote?: string;
  /** Those that the board has to turn on: for the user, the example or the program. */
  readonly extensions: readonly Extension[];
}

const fileAt = (path: string): ProgramFile => ({
  name: path,
  path: resolve(path),
  bytes: namingFile(path, () => readFile(path)),
});

export const exampleFile = (example: Example): ProgramFile => ({
  ...fileAt(example.path),
  example,
});

export function findProgram(fileOrExample: string): ProgramFile {
  const example = exampleFor(fileOrExample);
  return example ? exampleFile(example) : fileAt(fileOrExample);
}

const extensionsFor = (
  example: Example | undefined,
  asked: readonly Extension[] = [],
): Extension[] => [...new Set([...asked, ...(example?.extensions ?? [])])];

function inflate(packed: Uint8Array, maxOutputLength: number): Uint8Array | undefined {
  try {
    // Loaded only here: it takes longer to load than a small program takes to assemble.
    return process.getBuiltinModule('node:zlib').inflateSync(packed, { maxOutputLength });
  } catch {
    return undefined;
  }
}

export const linkedFile = (file: string | ProgramFile): ProgramFile =>
  typeof file === 'string' ? fileAt(file) : file;

export function linkedSource(file: string | ProgramFile): SourceFile {
  const { name, bytes } = linkedFile(file);
  return namingFile(name, () => {
    if (bytes.length === 0 || identify(bytes) === 'assembly')
      return { name, text: decodeText(bytes) };
    throw new UserError('it is not assembly, and only sources can be linked');
  });
}

/** They serve for one assembly. */
function parseOptionsFor(
  example: Example | undefined,
  { files, checkInclude, inMemory, link = [], extensions, kernel, ...options }: OpenOptions,
): ParseOptions {
  const folder = files === undefined || example ? undefined : new ConfinedFolder(files);
  return {
    ...options,
    ...(kernel && kernelParseOptions(options.board)),
    extensions: extensionsFor(example, extensions),
    includeFolder: folder?.path,
    readFile: includeReader(folder, checkInclude, inMemory),
    resolvePath: resolve,
    linked: link.map(linkedSource),
    inflate,
  };
}

function withAbsolutePaths(image: ProgramImage): ProgramImage {
  const paths = new Map(
    [...new Set(image.lines.map(({ file }) => file))].map((f) => [f, resolve(f)]),
  );
  return {
    ...image,
    lines: image.lines.map((entry) => ({ ...entry, file: paths.get(entry.file) ?? entry.file })),
  };
}

function assumedClocksNote(file: string, board: BoardDescription, added: Extension[]): string[] {
  const letters = added.filter(({ length }) => length === 1).map((name) => name.toUpperCase());
  if (letters.length === 0 || board.timing !== 'measured') return [];
  const [list, their] = [letters.join(', '), letters.length > 1 ? 'their' : 'its'];
  return [
    `${printable(file)}: note: it runs with ${list}, which the FPGA lacks, so ${their} clocks are assumed`,
  ];
}

export function openOnBoard(
  { name, path, bytes, example }: ProgramFile,
  options: OpenOptions & { readonly board: BoardDescription },
): OpenedProgram {
  const { board, kernel, link = [] } = options;
  if (example && !example.boards.includes(board.name))
    throw new UserError(`The example ${example.title} needs the ${example.boards[0]} board.`);
  const parsed = parseProgram(bytes, name, parseOptionsFor(example, options));
  const asked = [...extensionsFor(example, options.extensions), ...parsed.extensions];
  const added = extensionsOf(board, asked).filter((extension) => !board.isa.includes(extension));
  const linkedPaths = link.flatMap((file) => (typeof file === 'string' ? file : (file.path ?? [])));
  const placed = parsed.assembly && path ? withAbsolutePaths(parsed.image) : parsed.image;
  const hasArguments = options.arguments ?? board.process?.arguments;
  const argv = [basename(name), ...(options.arguments ?? [])];
  const image = hasArguments ? { ...placed, arguments: argv } : placed;
  return {
    ...parsed,
    image: kernel ? asKernel(image, name, board, kernel) : image,
    name: example?.name ?? printable(basename(name)),
    inputs: [
      path ?? [],
      linkedPaths,
      parsed.assembly?.inputs ?? [],
      kernel?.initrd ?? [],
      board.file?.path ?? [],
    ].flat(),
    board,
    extensions: added,
    notes: [
      ...parsed.notes,
      ...assumedClocksNote(name, board, added),
      ...(kernel || parsed.assembly || board.file ? [] : kernelHint(image, name)),
    ],
  };
}
