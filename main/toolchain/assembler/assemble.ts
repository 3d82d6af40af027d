import { DEFAULT_BOARD } from '../../core/boards/built-in';
import { extensionsOf, type BoardDescription } from '../../core/boards/description';
import type { Extension } from '../../core/isa/instructions';
import { Architecture } from './architecture';
import { detectDialect } from './detect';
import { Diagnostics, SourceError, startOf, type Diagnostic } from './diagnostics';
import { read2017 } from './dialect-2017';
import { syntaxOf, type Dialect } from './dialects';
import { readProgram } from './gnu/program';
import { link, type Linked } from './link';
import { mipsError } from './mips';
import { checkedSource, type SourceFile } from './source';
import { Unit } from './unit';

export type { Dialect, SourceFile };

export interface AssembleOptions {
  /** Named in diagnostics and line entries; included files are looked for beside it. */
  readonly fileName: string;
  readonly board?: BoardDescription;
  readonly origin?: number;
  /** Without it, the board's own, or else the one that the source looks like. */
  readonly dialect?: Dialect;
  /** Further sources, with which it shares its global symbols. */
  readonly linked?: readonly SourceFile[];
  /** Those that the user has turned on. With `c`, it compresses from the first line, as GNU as does. */
  readonly extensions?: readonly Extension[];
  /** For `.include` and `.incbin`. It throws, or gives undefined, for a file that it cannot read. */
  readonly readFile?: (path: string) => Uint8Array | undefined;
  /** Where else to look for those files, ahead of the current folder. */
  readonly includeFolder?: string;
  /** The one spelling of a path, so that a source which is named in two ways is read once. */
  readonly resolvePath?: (path: string) => string;
}

/** The parts of `Linked` are present when no diagnostic is an error. */
export interface Assembly extends Partial<Linked> {
  readonly board: BoardDescription;
  readonly dialect: Dialect;
  readonly diagnostics: Diagnostic[];
  /** It names an address of this board, or sets up the traps of machine mode. */
  readonly knowsBoard: boolean;
  /** What the source used, or asked for and the board can give. It must run with these on. */
  readonly extensions: readonly Extension[];
  /** The text of the source and of each file that is included or linked. */
  readonly sources: ReadonlyMap<string, string>;
  /** The paths that `.include`, `.incbin` and `.import` read. */
  readonly inputs: readonly string[];
}

export const EMPTY_PROGRAM = 'the program is empty: it has no instructions and no data';

function untilFatal<T>(diagnostics: Diagnostics, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    diagnostics.add('error', error.span, error.message);
    return undefined;
  }
}

/** Bad source never throws: every fault becomes a diagnostic. */
export function assemble(source: string, options: AssembleOptions): Assembly {
  const { fileName, board = DEFAULT_BOARD, extensions = [], linked: others = [] } = options;
  const architecture = new Architecture(extensionsOf(board, extensions), board.optionalIsa);
  architecture.compressing = extensions.includes('c') && architecture.ask('c');
  const dialect =
    options.dialect ?? board.dialect ?? (others.length > 0 ? 'gnu' : detectDialect(source));
  const unit = new Unit(board, architecture, syntaxOf(dialect));
  const { diagnostics, sources } = unit;
  const top = startOf(fileName);
  const linked = untilFatal(diagnostics, () => {
    const files = [{ name: fileName, text: source }, ...others].map(({ name, text }) => ({
      name,
      text: checkedSource(text, name),
    }));
    for (const { name, text } of files) sources.set(name, text);
    if (dialect !== '2017') readProgram(unit, files, options);
    else if (others.length === 0) read2017(unit, files[0].text, fileName);
    else
      throw new SourceError(top, 'the 2017 dialect has no global symbols, so it cannot be linked');
    return link(unit, top, options.origin);
  });
  if (diagnostics.errors === 0 && linked?.image.segments.length === 0)
    diagnostics.add('error', top, EMPTY_PROGRAM);
  const mips = diagnostics.errors > 0 && mipsError(sources.get(fileName) ?? '', fileName);
  return {
    ...(diagnostics.errors === 0 ? linked : undefined),
    board,
    dialect,
    diagnostics: mips ? [mips] : diagnostics.sorted(),
    knowsBoard: unit.knowsBoard,
    extensions: architecture.extensions,
    sources,
    inputs: [...unit.files.keys()],
  };
}
