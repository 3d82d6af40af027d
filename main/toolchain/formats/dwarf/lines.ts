// Reads the line tables of DWARF 2 to 5.

import type { LineEntry } from '../../../core/program';
import { LIMITS } from '../../limits';
import { within } from '../../paths';
import { printable } from '../../text';
import { ByteReader, OutOfBytes } from '../bytes';
import { Attribute, ExtendedLineOp, LineOp } from './constants';
import { DebugInfo, type Unit } from './entries';
import { readField, textOf, unitsOf, type SectionReader } from './forms';

const Content = { Path: 1, Directory: 2 } as const;
const MAX_FILES = 10_000;

interface Header {
  readonly instructionLength: number;
  readonly statementsByDefault: boolean;
  readonly lineBase: number;
  readonly lineRange: number;
  /** How many operands each standard opcode has, from opcode 1. */
  readonly operandCounts: Uint8Array;
  readonly files: readonly string[];
}

const folderOf = ({ head }: Unit): string => head.rawText(Attribute.CompDir) ?? '';

/** Before DWARF 5, the compiler's folder is only in `.debug_info`. By the line table's offset. */
function compilationFolders(sections: SectionReader): Map<number | undefined, string> {
  const { units } = new DebugInfo(sections);
  return new Map(units.map((unit) => [unit.head.number(Attribute.StmtList), folderOf(unit)]));
}

function readFileTable(unit: ByteReader, sections: SectionReader): [string, number][] {
  const layout = Array.from({ length: unit.u8() }, () => [unit.leb128(), unit.leb128()]);
  const length = unit.leb128();
  if (length > MAX_FILES) throw new OutOfBytes();
  return Array.from({ length }, () => {
    const values = new Map(layout.map(([what, form]) => [what, readField(unit, form)]));
    const [path, folder] = [values.get(Content.Path), values.get(Content.Directory)?.value];
    return [(path && textOf(path, sections)) ?? '', typeof folder === 'number' ? folder : 0];
  });
}

function readHeader(unit: ByteReader, sections: SectionReader, compiledIn: () => string): Header {
  const version = unit.u16();
  if (version < 2 || version > 5) throw new OutOfBytes();
  if (version === 5) unit.take(2);
  const header = new ByteReader(unit.take(unit.u32()));
  const instructionLength = header.u8();
  if (version >= 4) header.u8();
  const statementsByDefault = header.u8() !== 0;
  const [lineBase, lineRange] = [(header.u8() << 24) >> 24, header.u8()];
  if (lineRange === 0) throw new OutOfBytes();
  const operandCounts = header.take(header.u8() - 1);

  let folders: string[];
  let files: [name: string, folder: number][];
  if (version === 5) {
    folders = readFileTable(header, sections).map(([name]) => name);
    files = readFileTable(header, sections);
  } else {
    [folders, files] = [[compiledIn()], [['', 0]]];
    for (let name = header.string(); name; name = header.string()) folders.push(name);
    for (let name = header.string(); name; name = header.string()) {
      const [folder] = [header.leb128(), header.leb128(), header.leb128()];
      if (files.push([name, folder]) > MAX_FILES) throw new OutOfBytes();
    }
  }
  const paths = files.map(([name, folder]) =>
    printable(within(within(folders[0] ?? '', folder ? (folders[folder] ?? '') : ''), name)),
  );
  return {
    instructionLength,
    statementsByDefault,
    lineBase,
    lineRange,
    operandCounts,
    files: paths,
  };
}

type Row = { -readonly [Field in keyof LineEntry]: LineEntry[Field] };

/** Runs the line program. Each sequence is one stretch of code. */
function* sequencesOf(program: ByteReader, header: Header): Iterable<LineEntry[]> {
  const { instructionLength, lineBase, lineRange, operandCounts, files } = header;
  const firstSpecial = operandCounts.length + 1;
  let [address, file, line] = [0, 1, 1];
  let rows: Row[] = [];
  let open: Row | undefined;
  let isStatement = header.statementsByDefault;
  const closeRow = (): void => {
    if (!open?.file || address <= open.address) return;
    const last = rows[rows.length - 1] as Row | undefined;
    open.end = address;
    const continues = last?.end === open.address && last.line === open.line;
    if (continues && last.file === open.file && (open.midStatement || !last.midStatement))
      last.end = address;
    else if (rows.push(open) > LIMITS.lineTableRows) throw new OutOfBytes();
  };
  // As in GDB: code of no line stays with the line before, and of the rows at one address the last
  // that begins a statement counts.
  const addRow = (): void => {
    if (line <= 0 || (open?.address === address && !open.midStatement && !isStatement)) return;
    closeRow();
    open = { address, end: address, file: files[file], line };
    if (!isStatement) open.midStatement = true;
  };
  const advance = (opcode: number): void => {
    address += Math.floor((opcode - firstSpecial) / lineRange) * instructionLength;
  };
  while (!program.done) {
    const opcode = program.u8();
    if (opcode >= firstSpecial) {
      advance(opcode);
      line += lineBase + ((opcode - firstSpecial) % lineRange);
      addRow();
    } else if (opcode === LineOp.Extended) {
      const extended = new ByteReader(program.take(program.leb128()));
      const kind = extended.u8();
      if (kind === ExtendedLineOp.SetAddress) address = extended.u32();
      if (kind !== ExtendedLineOp.EndSequence) continue;
      closeRow();
      yield rows;
      [address, file, line, rows, open] = [0, 1, 1, [], undefined];
      isStatement = header.statementsByDefault;
    } else if (opcode === LineOp.Copy) addRow();
    else if (opcode === LineOp.AdvancePc) address += program.leb128() * instructionLength;
    else if (opcode === LineOp.AdvanceLine) line += program.leb128(true);
    else if (opcode === LineOp.SetFile) file = program.leb128();
    else if (opcode === LineOp.NegateStatement) isStatement = !isStatement;
    else if (opcode === LineOp.ConstAddPc) advance(255);
    else if (opcode === LineOp.FixedAdvancePc) address += program.u16();
    else for (let left = operandCounts[opcode - 1]; left > 0; left--) program.leb128();
  }
}

/** By the numbers that a unit's entries give them. */
export function filesOf(unit: Unit): readonly string[] {
  const { sections } = unit.info;
  const table = new ByteReader(sections('.debug_line'), unit.head.number(Attribute.StmtList));
  return readHeader(new ByteReader(table.take(table.u32())), sections, () => folderOf(unit)).files;
}

/**
 * Throws `OutOfBytes` for tables that are damaged. The linker leaves the lines of code that it
 * dropped at address 0, so a sequence counts only if `isLoaded` says so.
 */
export function readLines(
  sections: SectionReader,
  isLoaded: (address: number) => boolean,
): LineEntry[] {
  const lines: LineEntry[] = [];
  let folders: Map<number | undefined, string> | undefined;
  for (const [offset, unit] of unitsOf(sections('.debug_line'))) {
    const compiledIn = (): string => (folders ??= compilationFolders(sections)).get(offset) ?? '';
    for (const rows of sequencesOf(unit, readHeader(unit, sections, compiledIn))) {
      if (rows.length === 0 || !isLoaded(rows[0].address)) continue;
      for (const row of rows) if (lines.push(row) > LIMITS.lineTableRows) throw new OutOfBytes();
    }
  }
  return lines;
}
