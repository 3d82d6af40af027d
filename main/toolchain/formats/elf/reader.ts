// Reads a linked ELF32 file for RISC-V. Every other ELF file is told as what it is.

import { blockAt } from '../../../core/boards/blocks';
import type { BoardDescription } from '../../../core/boards/description';
import { fromLatin1 } from '../../../core/encodings';
import { hex } from '../../../core/hex';
import type { Extension } from '../../../core/isa/extensions';
import type {
  DebugSections,
  LineEntry,
  ProgramImage,
  ProgramSymbol,
  SectionKind,
} from '../../../core/program';
import { UserError } from '../../../core/user-error';
import { REBUILD } from '../../assembler/instruction-names';
import { byAddress, fitProblem, type Extent } from '../../segments';
import { printable } from '../../text';
import { ByteReader, OutOfBytes } from '../bytes';
import { readLines } from '../dwarf/lines';
import {
  EntrySize,
  FileType,
  ProgramType,
  RISCV_MACHINE,
  SectionFlag,
  SectionType,
  SymbolType,
} from './constants';
import { debugSectionsOf, describesSource, type Inflate } from './debug-sections';
import { extensionsAskedBy, type Markings } from './extensions';
import { objectAdvice, relinkAdvice } from './link-advice';
import { inMemory } from './virtual';

const MACHINES: Record<number, string> = {
  3: 'x86',
  8: 'MIPS',
  20: 'PowerPC',
  40: 'Arm',
  62: 'x86-64',
  83: 'AVR',
  94: 'Xtensa',
  183: 'Arm64',
  189: 'MicroBlaze',
};
/** Room for these is needed. Any other section without bytes may only give names to addresses. */
const VARIABLES = /^\.?_*(s?bss|noinit|stack|heap)/;
const MAX_LOADED_SECTIONS = 4096;
const MAX_SYMBOLS = 1_000_000;

const PROGRAM_FIELDS = ['type', 'offset', 'address', 'loadAddress', 'size', 'memorySize'] as const;
const SECTION_FIELDS = ['nameAt', 'type', 'flags', 'address', 'offset', 'size', 'link'] as const;
type ProgramHeader = Record<(typeof PROGRAM_FIELDS)[number], number>;
type Section = Record<(typeof SECTION_FIELDS)[number], number> & { name: string };

/** Something to load. Start-up code copies it to `runsAt` where that differs from `address`. */
interface Part extends Extent {
  readonly name: string;
  readonly kind: SectionKind;
  readonly offset: number;
  readonly runsAt: number;
}

function checkIdentity(bytes: Uint8Array, board: BoardDescription): void {
  const header = new ByteReader(bytes, 4);
  const [width, order] = header.take(12);
  const type = header.u16();
  const [first, second] = header.take(2);
  const machine = order === 2 ? (first << 8) | second : (second << 8) | first;
  if (machine !== RISCV_MACHINE)
    throw new UserError(
      `it is an ELF file for ${MACHINES[machine] ?? `machine ${machine}`}, not for RISC-V. ` +
        `Use riscv64-unknown-elf-gcc, and ${REBUILD}`,
    );
  if (width !== 1)
    throw new UserError(`it is a 64-bit program, and the CPU has 32 bits; ${REBUILD}`);
  if (order !== 1) throw new UserError('it is big-endian; build it without -mbig-endian');
  if (type === FileType.Relocatable)
    throw new UserError(`it is an object file that has not been linked. ${objectAdvice(board)}`);
  if (type !== FileType.Executable)
    throw new UserError(
      'it is not an executable with fixed addresses; link it with -static -no-pie',
    );
}

function readTable<Field extends string>(
  bytes: Uint8Array,
  [offset, entrySize, count]: number[],
  fields: readonly Field[],
): Record<Field, number>[] {
  const table = new ByteReader(bytes, offset);
  return Array.from({ length: count }, () => {
    const entry = new ByteReader(table.take(entrySize));
    return Object.fromEntries(fields.map((field) => [field, entry.u32()])) as Record<Field, number>;
  });
}

const contentsOf = (bytes: Uint8Array, { offset, size }: Part | Section): Uint8Array =>
  new ByteReader(bytes, offset).take(size);

function kindOf({ type, flags }: Section): SectionKind {
  if (type === SectionType.NoBits) return 'zero';
  return flags & SectionFlag.Execute ? 'code' : flags & SectionFlag.Write ? 'data' : 'constant';
}

/** ld often puts the file's header, and notes, in a segment just below the text: those stay out. */
function partsFromSections(sections: Section[], segments: ProgramHeader[]): Part[] {
  const loaded = sections.filter(({ type, flags, size }) => {
    const perThread = type === SectionType.NoBits && flags & SectionFlag.Tls;
    return flags & SectionFlag.Alloc && size > 0 && type !== SectionType.Note && !perThread;
  });
  if (loaded.length > MAX_LOADED_SECTIONS)
    throw new UserError(`it has more than the limit of ${MAX_LOADED_SECTIONS} sections to load`);
  return loaded.map((section) => {
    const { name, offset, size, address: runsAt } = section;
    const kind = kindOf(section);
    const home = segments.find((s) => s.offset <= offset && offset + size <= s.offset + s.size);
    const address = home && kind !== 'zero' ? home.loadAddress + offset - home.offset : runsAt;
    return { name, kind, offset, size, address: address >>> 0, runsAt };
  });
}

/** For a file whose section table was stripped. */
function partsFromSegments(
  segments: ProgramHeader[],
  headersEnd: number,
  entry: number,
  board: BoardDescription,
): Part[] {
  const lowestInBlock = blockAt(board, entry)?.base ?? 0;
  return segments
    .flatMap(({ offset, address, loadAddress, size, memorySize }): Part[] => {
      const lowest = entry - address < size ? Math.min(lowestInBlock - address, size) : 0;
      const skip = offset === 0 ? Math.min(size, Math.max(headersEnd, lowest)) : 0;
      const [end, runsAt] = [address + size, address + skip];
      return [
        {
          name: '.text',
          kind: 'code',
          offset: offset + skip,
          size: size - skip,
          address: (loadAddress + skip) >>> 0,
          runsAt,
        },
        {
          name: size > 0 ? '.bss' : '.noload',
          kind: 'zero',
          offset,
          size: memorySize - size,
          address: end,
          runsAt: end,
        },
      ];
    })
    .filter(({ size }) => size > 0);
}

function readSymbols(bytes: Uint8Array, sections: Section[]): ProgramSymbol[] {
  const section = sections.find(({ type }) => type === SectionType.Symbols);
  const strings = section && sections.at(section.link);
  if (!strings || section.size > MAX_SYMBOLS * EntrySize.Symbol) return [];
  const names = contentsOf(bytes, strings);
  const symbols: (ProgramSymbol & { rank: number })[] = [];
  for (const table = new ByteReader(contentsOf(bytes, section)); !table.done;) {
    const [nameAt, address, size] = [table.u32(), table.u32(), table.u32()];
    const [type, home] = [table.u16() & 15, sections.at(table.u16())];
    if (!home || !(home.flags & SectionFlag.Alloc) || type > SymbolType.Function) continue;
    const name = printable(new ByteReader(names, nameAt).string());
    // `$x` and `$d` mark where code and data begin.
    if (/^(\$[xd]|\.L|$)/.test(name)) continue;
    const code = type === SymbolType.None ? kindOf(home) === 'code' : type === SymbolType.Function;
    // Of symbols at one address the last is shown, and the linker's own names tell least.
    const rank = type === SymbolType.None ? (/^_(?!start$)/.test(name) ? 0 : 1) : 2;
    symbols.push({ name, address, size, kind: code ? 'code' : 'data', rank });
  }
  return symbols
    .sort((a, b) => byAddress(a, b) || a.rank - b.rank)
    .map(({ name, address, size, kind }) => ({ name, address, size, kind }));
}

function readLineTable(dwarf: DebugSections, parts: Part[]): LineEntry[] {
  const code = parts.filter(({ kind }) => kind === 'code');
  return readLines(
    (name) => dwarf[name]?.bytes ?? new Uint8Array(),
    (address) => code.some(({ runsAt, size }) => runsAt <= address && address < runsAt + size),
  ).sort(byAddress);
}

function markingsOf(bytes: Uint8Array, sections: Section[], parts: Part[]): Markings {
  const attributes = sections.find(({ name }) => name === '.riscv.attributes');
  return {
    flags: new ByteReader(bytes, 36).u32(),
    attributes: attributes ? fromLatin1(contentsOf(bytes, attributes)) : '',
    code: parts.filter(({ kind }) => kind === 'code').map((part) => contentsOf(bytes, part)),
  };
}

export interface ElfOptions {
  readonly board: BoardDescription;
  /** Take it whatever extensions it is marked with. */
  readonly force?: boolean;
  readonly inflate?: Inflate;
  /** Where a kernel goes whose physical addresses are no place in memory, as in Linux's. */
  readonly kernelOrigin?: number;
}

export interface ElfProgram {
  readonly image: ProgramImage;
  /** Those that it asks for, and the board has or can turn on. */
  readonly extensions: readonly Extension[];
}

/** A NOLOAD section is a common way to lay a struct over a device's registers. */
function withoutOverlays(parts: Part[], board: BoardDescription, notes: string[]): Part[] {
  return parts.filter(({ name, kind, address }) => {
    const block = blockAt(board, address);
    if (kind !== 'zero' || VARIABLES.test(name) || block?.memory) return true;
    if (!block) notes.push(`its ${name} at ${hex(address)} lies where the board has nothing`);
    return false;
  });
}

function checkFit(parts: Part[], sections: Section[], board: BoardDescription): void {
  // With paging, where a part runs need not be memory.
  const copies = board.paging ? [] : parts.filter(({ address, runsAt }) => address !== runsAt);
  let problem = fitProblem(parts, board);
  for (const { runsAt, size } of copies) problem ??= fitProblem([{ address: runsAt, size }], board);
  if (!problem) return;
  const advice = relinkAdvice(
    sections.map(({ name }) => name),
    parts,
    board,
  );
  throw new UserError(advice ? `its ${problem}. ${advice}` : `its ${problem}`);
}

function read(
  bytes: Uint8Array,
  { board, force, inflate, kernelOrigin }: ElfOptions,
  notes: string[],
): ElfProgram {
  checkIdentity(bytes, board);
  const header = new ByteReader(bytes, 24);
  const [entry, programsAt, sectionsAt] = [header.u32(), header.u32(), header.u32()];
  header.take(6);
  const programTable = [programsAt, header.u16(), header.u16()];
  const programs = readTable(bytes, programTable, PROGRAM_FIELDS);
  if (programs.some(({ type }) => type === ProgramType.Interpreter))
    throw new UserError('it needs shared libraries; link it with -static');
  const segments = programs.filter(({ type }) => type === ProgramType.Load);
  const unnamed = readTable(bytes, [sectionsAt, header.u16(), header.u16()], SECTION_FIELDS);
  const names = unnamed.at(header.u16());
  const sections = unnamed.map((section) => {
    const name = names ? new ByteReader(bytes, names.offset + section.nameAt).string() : '';
    return { ...section, name: printable(name) };
  });

  const headersEnd = programsAt + programs.length * EntrySize.Program;
  const allParts =
    sections.length > 0
      ? partsFromSections(sections, segments)
      : partsFromSegments(segments, headersEnd, entry, board);
  const placed = { parts: allParts, entry };
  const physical = board.paging ? inMemory(placed, segments, board, kernelOrigin, notes) : placed;
  const parts = withoutOverlays(physical.parts, board, notes);
  const extensions = extensionsAskedBy(markingsOf(bytes, sections, parts), board, force ?? false);
  checkFit(parts, sections, board);
  const optional = <T>(what: string, readThem: () => T[]): T[] => {
    try {
      return readThem();
    } catch (error) {
      if (!(error instanceof OutOfBytes)) throw error;
      notes.push(`its ${what} cannot be read, and are left out`);
      return [];
    }
  };
  let dwarf: DebugSections = {};
  const symbols = optional('symbols', () => readSymbols(bytes, sections));
  const lines = optional('line numbers', () => {
    dwarf = debugSectionsOf(bytes, sections, inflate);
    return readLineTable(dwarf, parts);
  });
  const image = {
    entry: physical.entry,
    segments: parts.sort(byAddress).map((part) => {
      const { name, kind, address, size } = part;
      // A copy, so that the image does not keep the whole file alive.
      const contents = new Uint8Array(size);
      if (kind !== 'zero') contents.set(contentsOf(bytes, part));
      return { name, kind, address, bytes: contents };
    }),
    symbols,
    lines,
    ...(describesSource(dwarf) && { dwarf }),
  };
  return { image, extensions };
}

/** Messages and notes say "it" of the file; the caller puts the file's name in front. */
export function readElf(bytes: Uint8Array, options: ElfOptions, notes: string[]): ElfProgram {
  try {
    return read(bytes, options, notes);
  } catch (error) {
    if (!(error instanceof OutOfBytes)) throw error;
    throw new UserError('it is a truncated or damaged ELF file; build or copy it again');
  }
}
