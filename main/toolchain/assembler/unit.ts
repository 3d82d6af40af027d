// What every dialect produces, and the linker takes: sections, labels and work left for later.

import type { BoardDescription } from '../../core/boards/description';
import type { SectionKind } from '../../core/program';
import { putHalfword, putWords } from '../formats/bytes';
import { describeSize, LIMITS } from '../limits';
import type { Architecture } from './architecture';
import { Diagnostics, FatalError, type Span } from './diagnostics';
import type { Syntax } from './dialects';
import { Section, type Position, type Tail } from './section';
import { Signs } from './signs';
import { SymbolTable, type Expression } from './symbols';

/** Bytes that can be filled in only once every address is known. */
export interface Fixup {
  readonly position: Position;
  readonly size: number;
  write(bytes: Uint8Array, address: number): void;
}

export interface SourceLine {
  readonly file: string;
  readonly line: number;
}

/** The bytes that one statement made. */
export interface Emission {
  readonly start: Position;
  readonly end: Position;
  readonly span: Span;
  readonly instruction: boolean;
  /** The line of C that a `.loc` named. */
  readonly compiledFrom?: SourceLine;
}

const PLAIN_NAMES = { code: '.text', data: '.data' };

export class Unit {
  readonly diagnostics = new Diagnostics();
  readonly signs = new Signs();
  readonly symbols: SymbolTable;
  /** Of all files, in the order in which they began. */
  readonly sections: Section[] = [];
  /** Those of the file that is being read. */
  private sectionsByName = new Map<string, Section>();
  readonly fixups: Fixup[] = [];
  readonly emissions: Emission[] = [];
  /** The text of each file that was read. */
  readonly sources = new Map<string, string>();
  /** What `.include` and `.incbin` read, by path. */
  readonly files = new Map<string, Uint8Array>();
  section = this.sectionNamed('.text', 'code');
  entry?: Expression;
  /** The `main` that added start-up code calls. */
  calledMain?: Position;
  /** It sets up its own traps. */
  namesMtvec = false;
  linkItems = 0;
  private bytesUsed = 0;

  constructor(
    readonly board: BoardDescription,
    readonly architecture: Architecture,
    readonly syntax: Syntax,
  ) {
    this.symbols = new SymbolTable(board);
    this.section.alignment = architecture.compressing ? 2 : 4;
  }

  /** See `ProgramImage.source`. */
  get knowsBoard(): boolean {
    return this.symbols.usesBoardNames || this.namesMtvec;
  }

  sectionNamed(name: string, kind: SectionKind | undefined): Section {
    return this.sectionsByName.get(name) ?? this.addSection(name, kind);
  }

  plainSection(kind: 'code' | 'data'): Section {
    return this.sectionNamed(PLAIN_NAMES[kind], kind);
  }

  /** From here on, `.text` or `.data` goes on in this one. */
  sectionAt(kind: 'code' | 'data', address: number): Section {
    const section = this.addSection(PLAIN_NAMES[kind], kind);
    section.fixedAddress = address;
    return section;
  }

  /** A further source file has sections and symbols of its own. */
  beginFile(): void {
    this.symbols.beginFile();
    this.sectionsByName = new Map();
    this.section = this.plainSection('code');
  }

  private addSection(name: string, kind: SectionKind | undefined): Section {
    const section = new Section(name, kind);
    this.sections.push(section);
    this.sectionsByName.set(name, section);
    return section;
  }

  here(): Position {
    return this.section.here();
  }

  /** Adds zeros to the current section, and gives them to be filled in at once. */
  reserve(count: number, span: Span): Uint8Array {
    this.bytesUsed += count;
    if (this.bytesUsed > LIMITS.programBytes) throw tooLarge(span);
    return this.section.grow(count);
  }

  /** Counts something that must be kept until the program is linked. */
  keep(span: Span): void {
    this.linkItems++;
    this.checkRoomToKeep(0, span);
  }

  checkRoomToKeep(more: number, span: Span): void {
    if (this.linkItems + more <= LIMITS.linkItems) return;
    const what = 'symbols, uses of them and values that wait for them';
    throw new FatalError(
      span,
      `the program has more than the limit of ${LIMITS.linkItems} ${what}`,
    );
  }

  emitWords(words: readonly number[], span: Span): void {
    putWords(this.reserve(words.length * 4, span), words);
  }

  emitHalfword(halfword: number, span: Span): void {
    putHalfword(this.reserve(2, span), halfword);
  }

  emitLater(size: number, span: Span, write: Fixup['write']): void {
    const position = this.here();
    this.reserve(size, span);
    if (!this.section.kind) return;
    this.keep(span);
    this.fixups.push({ position, size, write });
  }

  emitWordsLater(count: number, span: Span, words: (address: number) => number[]): void {
    this.emitLater(count * 4, span, (bytes, address) => putWords(bytes, words(address)));
  }

  emitTail(tail: Tail): void {
    this.keep(tail.span);
    this.section.addTail(tail);
  }

  /** Notes that the bytes from `start` up to here came from a statement. */
  record(start: Position, span: Span, instruction: boolean, compiledFrom?: SourceLine): void {
    const { section } = start.fragment;
    const end = section.here();
    if (!section.kind || (end.fragment === start.fragment && end.offset === start.offset)) return;
    this.emissions.push({ start, end, span, instruction, compiledFrom });
  }
}

export const tooLarge = (span: Span): FatalError =>
  new FatalError(
    span,
    `the program is larger than the limit of ${describeSize(LIMITS.programBytes)}`,
  );
