// Every kind of input becomes one ProgramImage here.

import { DEFAULT_BOARD } from '../core/boards/built-in';
import { extensionsOf, type BoardDescription } from '../core/boards/description';
import { hex } from '../core/hex';
import { decode } from '../core/isa/encoding';
import { EXTENSIONS, isaString, misalignment, type Extension } from '../core/isa/extensions';
import { holdsAddress, type ProgramImage } from '../core/program';
import { UserError } from '../core/user-error';
import { assemble, type AssembleOptions, type Assembly } from './assembler/assemble';
import { formatDiagnostic, startOf, type Diagnostic } from './assembler/diagnostics';
import type { Inflate } from './formats/elf/debug-sections';
import { readElf } from './formats/elf/reader';
import {
  identify,
  PROGRAM_KINDS,
  whyNotAssembly,
  type MemoryFormat,
  type ProgramFormat,
} from './formats/identify';
import { readCoe } from './formats/memory/coe';
import type { MemoryContents } from './formats/memory/contents';
import { readIntelHex } from './formats/memory/intel-hex';
import { readLogisim } from './formats/memory/logisim';
import { readMif } from './formats/memory/mif';
import { readReadmem } from './formats/memory/readmem';
import { readSRecords } from './formats/memory/s-records';
import { readVhdl } from './formats/memory/vhdl';
import { describeSize, LIMITS } from './limits';
import {
  chooseOrigin,
  fitProblem,
  flatBinary,
  storedSections,
  viewOf,
  type Extent,
} from './segments';
import { decodeText, isLegacyText, plainSpaces, printable } from './text';

export type { ProgramFormat };

export interface ParseOptions extends Omit<AssembleOptions, 'fileName'> {
  /** For compressed debug information. */
  readonly inflate?: Inflate;
  /** Take an ELF file whatever extensions it is marked with. */
  readonly force?: boolean;
  /** See `ElfOptions`. */
  readonly kernelOrigin?: number;
}

export interface ParsedProgram {
  readonly image: ProgramImage;
  readonly format: ProgramFormat;
  /** Those that it asks for. It must run with them on. */
  readonly extensions: readonly Extension[];
  /** For assembly: the decoded text, and all that the assembler made of it. */
  readonly source?: string;
  readonly assembly?: Assembly;
  /** Warnings and notes, each a whole line that names the file. */
  readonly notes: string[];
}

/** Its message lists every diagnostic, one on a line. */
export class AssemblyError extends UserError {
  readonly diagnostics: readonly Diagnostic[];

  constructor(
    readonly assembly: Assembly,
    readonly source: string,
  ) {
    super(assembly.diagnostics.map(formatDiagnostic).join('\n'));
    this.diagnostics = assembly.diagnostics;
  }
}

export function checkFileSize(size: number): void {
  if (size === 0) throw new UserError('the file is empty');
  if (size > LIMITS.fileBytes)
    throw new UserError(`the file is too large: the limit is ${describeSize(LIMITS.fileBytes)}`);
}

/** Puts the file's name in front of what `work` has to say about it. */
export function namingFile<T>(fileName: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof UserError) || error instanceof AssemblyError) throw error;
    throw new UserError(`${printable(fileName)}: ${error.message}.`);
  }
}

function codePageWarnings(bytes: Uint8Array, source: string, file: string): Diagnostic[] {
  if (!isLegacyText(bytes)) return [];
  const at = source.split('\n').findIndex((line) => /^[^#"]*"[\t !#-~]*[^\t -~]/.test(line));
  const message =
    'the file is not UTF-8, so this string was read as Windows-1252; save it as UTF-8';
  return at < 0 ? [] : [{ ...startOf(file), line: at + 1, severity: 'warning', message }];
}

function parseAssembly(bytes: Uint8Array, fileName: string, options: ParseOptions): ParsedProgram {
  const source = decodeText(bytes);
  const assembly = assemble(source, { ...options, fileName });
  const { image, diagnostics } = assembly;
  if (image)
    return {
      image,
      format: 'assembly',
      extensions: assembly.extensions,
      source,
      assembly,
      notes: [...diagnostics, ...codePageWarnings(bytes, source, fileName)].map(formatDiagnostic),
    };
  const otherKind = whyNotAssembly(source, fileName);
  throw otherKind ? new UserError(otherKind) : new AssemblyError(assembly, source);
}

/** The options, with the board decided. */
type Options = ParseOptions & { readonly board: BoardDescription };

function checkFirstInstruction(bytes: Uint8Array, { board, extensions, force }: Options): void {
  const word = bytes.length >= 4 ? viewOf(bytes).getUint32(0, true) : undefined;
  const on = extensionsOf(board, extensions);
  const mayBeCode = EXTENSIONS.filter((name) => name !== 'c' || on.includes(name));
  if (force || (word !== undefined && decode(word, mayBeCode))) return;
  const cause =
    word === undefined
      ? 'it is shorter than one instruction'
      : `its first word, ${hex(word)}, is not an ${isaString(on).toUpperCase()} instruction`;
  const wayOut = board.optionalIsa.includes('c')
    ? 'give --ext c'
    : `build with -march=${isaString(on)} -mabi=ilp32`;
  const compressed =
    word && decode(word, EXTENSIONS) ? `; if it is compressed code, ${wayOut}` : '';
  throw new UserError(`it is not a program: ${cause}. Give ${PROGRAM_KINDS}${compressed}`);
}

/** Bytes that come without an address. */
function placeFlat(
  bytes: Uint8Array,
  board: BoardDescription,
  wanted: number | undefined,
  notes: string[],
): ProgramImage {
  const usual = chooseOrigin(board, () => bytes.length);
  if (wanted === undefined && usual.note) notes.push(`it ${usual.note}`);
  const address = wanted ?? usual.origin;
  return { entry: address, segments: [{ address, bytes }], symbols: [], lines: [] };
}

const MEMORY_READERS: Record<MemoryFormat, (text: string, notes: string[]) => MemoryContents> = {
  hex: readIntelHex,
  srec: readSRecords,
  readmem: readReadmem,
  coe: readCoe,
  mif: readMif,
  logisim: readLogisim,
};

/** For a file that says where it lies. */
function unmoved(image: ProgramImage, wanted: number | undefined): ProgramImage {
  const start = storedSections(image).at(0)?.address;
  if (wanted === undefined || start === undefined || wanted === start) return image;
  throw new UserError(`it is linked already, at ${hex(start)}, so --origin cannot move it`);
}

const extentsOf = ({ segments }: ProgramImage): Extent[] =>
  segments.map(({ address, bytes }) => ({ address, size: bytes.length }));

/** Tools fill a file up to the depth of their RAM, which may be larger than the board's. */
function withoutPadding(
  image: ProgramImage,
  board: BoardDescription,
  notes: string[],
): ProgramImage {
  if (!fitProblem(extentsOf(image), board)) return image;
  const [{ address, bytes }] = image.segments;
  let used = bytes.length;
  while (bytes[used - 1] === 0) used--;
  for (let size = 2 ** Math.floor(Math.log2(bytes.length)); size > Math.max(used, 2); size /= 2) {
    if (fitProblem([{ address, size }], board)) continue;
    notes.push(`the zeros after its first ${describeSize(size)} do not fit, and were left out`);
    return { ...image, segments: [{ address, bytes: bytes.subarray(0, size) }] };
  }
  return image;
}

/** A file that starts at 0 holds the contents of one RAM, and does not say where that RAM is. */
function placeContents(
  { segments, entry, placement, absolute }: MemoryContents,
  options: Options,
  notes: string[],
): ProgramImage {
  const { board, origin: wanted } = options;
  const image = { entry: entry ?? segments.at(0)?.address ?? 0, segments, symbols: [], lines: [] };
  const spread = segments.some(
    ({ address, bytes }) => address + bytes.length > LIMITS.programBytes,
  );
  if (segments.at(0)?.address !== 0) return unmoved(image, wanted);
  if (spread || (absolute && wanted === undefined && !fitProblem(extentsOf(image), board))) {
    if (entry === undefined)
      notes.push(
        spread
          ? 'its parts are too far apart for one RAM, so each is loaded at its own address'
          : 'it is loaded at its own address, 0; give --origin to put it elsewhere',
      );
    return unmoved(image, wanted);
  }
  const overlap = segments.find(
    ({ address }, at) =>
      at > 0 && address < segments[at - 1].address + segments[at - 1].bytes.length,
  );
  if (overlap)
    throw new UserError(`two parts would overwrite each other at ${hex(overlap.address)}`);
  const bytes = flatBinary(image);
  if (!placement) checkFirstInstruction(bytes.subarray(image.entry), options);
  else if (wanted !== undefined && wanted !== placement.origin)
    notes.push(`it was made for ${hex(placement.origin)}, and addresses in it do not move with it`);
  const placed = withoutPadding(
    placeFlat(bytes, board, wanted ?? placement?.origin, notes),
    board,
    notes,
  );
  const offset = placement ? placement.entry - placement.origin : image.entry;
  return { ...placed, entry: placed.entry + offset };
}

function readImage(
  bytes: Uint8Array,
  format: Exclude<ProgramFormat, 'assembly' | 'elf'>,
  options: Options,
  notes: string[],
): ProgramImage {
  const { board, origin } = options;
  if (format === 'vhdl') return placeFlat(readVhdl(decodeText(bytes)), board, origin, notes);
  if (format === 'binary') {
    checkFirstInstruction(bytes, options);
    return placeFlat(new Uint8Array(bytes), board, origin, notes);
  }
  const contents = MEMORY_READERS[format](plainSpaces(decodeText(bytes)), notes);
  return placeContents(contents, options, notes);
}

function checkImage(image: ProgramImage, board: BoardDescription, extensions: Extension[]): void {
  const stored = storedSections(image).filter(({ bytes }) => bytes.length > 0);
  if (stored.length === 0) throw new UserError('it holds nothing to load');
  const problem = fitProblem(extentsOf(image), board);
  if (problem) throw new UserError(`its ${problem}`);
  const { entry } = image;
  const unit = misalignment({ extensions }) + 1;
  if (entry % unit)
    throw new UserError(`it starts at ${hex(entry)}, which is not a multiple of ${unit}`);
  if (!holdsAddress(stored, entry))
    throw new UserError(`it starts at ${hex(entry)}, where it has no code. Define _start`);
}

/** A board with a reset address and no boot code begins there, whatever the program says. */
function startNotes(image: ProgramImage, { reset, bios, name }: BoardDescription): string[] {
  if (reset === 'entry' || bios || reset === image.entry) return [];
  const begins = `${name} begins at ${hex(reset)}`;
  if (holdsAddress(storedSections(image), reset))
    return [`its entry is ${hex(image.entry)}, but ${begins}`];
  throw new UserError(
    `${begins}, where it has no code. Link it there, or change the board's "reset"`,
  );
}

/** Throws a `UserError` that names the file; for faults in assembly, an `AssemblyError`. */
export function parseProgram(
  bytes: Uint8Array,
  fileName: string,
  given: ParseOptions = {},
): ParsedProgram {
  return namingFile(fileName, () => {
    const options = { ...given, board: given.board ?? DEFAULT_BOARD };
    const { board, origin, extensions: turnedOn = [] } = options;
    checkFileSize(bytes.length);
    const format = identify(bytes);
    const noted = (notes: string[]): string[] =>
      notes.map((note) => `${printable(fileName)}: note: ${note}`);
    if (format === 'assembly') {
      const parsed = parseAssembly(bytes, fileName, options);
      return { ...parsed, notes: [...parsed.notes, ...noted(startNotes(parsed.image, board))] };
    }
    if (options.linked?.length)
      throw new UserError('it is not assembly, so no other source can be linked with it');
    const notes: string[] = [];
    const { image, extensions } =
      format === 'elf'
        ? readElf(bytes, options, notes)
        : { image: readImage(bytes, format, options, notes), extensions: [] };
    if (format === 'elf') unmoved(image, origin);
    checkImage(image, board, extensionsOf(board, [...turnedOn, ...extensions]));
    return {
      image,
      format,
      extensions,
      notes: noted([...notes, ...startNotes(image, board)]),
    };
  });
}
