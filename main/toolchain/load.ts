// Every kind of input becomes one ProgramImage here.

import { DEFAULT_BOARD } from '../core/boards/built-in';
import { extensionsOf, type BoardDescription } from '../core/boards/description';
import { hex } from '../core/hex';
import { misalignment, type Extension } from '../core/isa/extensions';
import { holdsAddress, type ProgramImage } from '../core/program';
import { UserError } from '../core/user-error';
import { assemble, type AssembleOptions, type Assembly } from './assembler/assemble';
import { formatDiagnostic, startOf, type Diagnostic } from './assembler/diagnostics';
import type { Inflate } from './formats/elf/debug-sections';
import { readElf } from './formats/elf/reader';
import { identify, whyNotAssembly, type ProgramFormat } from './formats/identify';
import { extentsOf, readImage, unmoved } from './formats/memory/read-image';
import { describeSize, LIMITS } from './limits';
import { fitProblem, storedSections } from './segments';
import { decodeText, isLegacyText, printable } from './text';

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
