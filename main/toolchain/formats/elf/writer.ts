import type { Extension } from '../../../core/isa/instructions';
import type { ProgramImage, SectionKind } from '../../../core/program';
import { alignUp, sectionsOf, type SectionSegment } from '../../segments';
import { ByteWriter } from '../bytes';
import { debugSections } from '../dwarf/writer';
import {
  CpuFlag,
  ELF_MAGIC,
  EntrySize,
  FileType,
  ProgramType,
  RISCV_MACHINE,
  SectionFlag,
  SectionType,
  SymbolType,
} from './constants';

const FLAGS: Record<SectionKind, number> = {
  code: SectionFlag.Alloc | SectionFlag.Execute,
  constant: SectionFlag.Alloc,
  data: SectionFlag.Alloc | SectionFlag.Write,
  zero: SectionFlag.Alloc | SectionFlag.Write,
};
const READ_WRITE_EXECUTE = 7;
const GLOBAL = 0x10;
const ABSOLUTE_SECTION = 0xfff1;
/** Sections closer than this share a segment. */
const MAX_GAP = 4096;

const endOf = ({ address, bytes }: SectionSegment): number => address + bytes.length;

/** In a segment, sections that the file does not hold come last. */
function groupIntoSegments(sections: readonly SectionSegment[]): SectionSegment[][] {
  const groups: SectionSegment[][] = [];
  sections.forEach((section, at) => {
    const before = sections[at - 1] as SectionSegment | undefined;
    const follows = before && (before.kind !== 'zero' || section.kind === 'zero');
    const near = follows && section.address - endOf(before) < MAX_GAP;
    if (near) groups.at(-1)?.push(section);
    else groups.push([section]);
  });
  return groups;
}

function symbolTables(
  { symbols }: ProgramImage,
  sections: readonly SectionSegment[],
): [table: Uint8Array, names: Uint8Array] {
  const table = new ByteWriter().padTo(EntrySize.Symbol);
  const names = new ByteWriter().u8(0);
  for (const { name, address, size, kind } of symbols) {
    const index = sections.findLastIndex((s) => s.address <= address && address <= endOf(s));
    const code = size > 0 ? SymbolType.Function : SymbolType.None;
    table.u32(names.length, address, size);
    table.u8(GLOBAL | (kind === 'code' ? code : SymbolType.Object), 0);
    table.u16(index < 0 ? ABSOLUTE_SECTION : index + 1);
    names.string(name);
  }
  return [table.finish(), names.finish()];
}

const VERSIONS: Partial<Record<Extension, string>> = {
  m: '2p0',
  a: '2p1',
  f: '2p2',
  d: '2p2',
  c: '2p0',
};
const AttributeTag = { File: 1, Architecture: 5 } as const;

/** The section `.riscv.attributes`. Each length counts the whole of the part that it is in. */
function attributesFor(extensions: readonly Extension[]): Uint8Array {
  const named = extensions.flatMap((name) => (VERSIONS[name] ? [name + VERSIONS[name]] : []));
  const isa = ['rv32i2p1', ...named, 'zicsr2p0', 'zifencei2p0', 'zihintpause2p0'].join('_');
  const tags = new ByteWriter().u8(AttributeTag.Architecture).string(isa).finish();
  const vendor = new ByteWriter()
    .string('riscv')
    .u8(AttributeTag.File)
    .u32(tags.length + 5)
    .bytes(tags);
  return new ByteWriter()
    .u8('A'.charCodeAt(0))
    .u32(vendor.length + 4)
    .bytes(vendor.finish())
    .finish();
}

/**
 * An executable with the image's symbols and line numbers. A loader that maps pages, such as
 * QEMU's, needs a `pageSize` of 4096; the default wastes no time on a serial line. A file that needs
 * more than RV32IM is marked so.
 */
export function writeElf(
  image: ProgramImage,
  pageSize = 4,
  extensions: readonly Extension[] = [],
): Uint8Array {
  const sections = sectionsOf(image);
  const groups = groupIntoSegments(sections);
  const file = new ByteWriter().padTo(EntrySize.Header + groups.length * EntrySize.Program);
  const programHeaders = new ByteWriter();
  const sectionHeaders = new ByteWriter().padTo(EntrySize.Section);
  const sectionNames = new ByteWriter().u8(0);
  /** `fields` go from the type to the size of an entry. */
  const describe = (name: string, ...fields: number[]): void => {
    sectionHeaders.u32(sectionNames.length, ...fields);
    sectionNames.string(name);
  };

  for (const group of groups) {
    const start = group[0].address;
    const offset = file.length + ((start - file.length) & (pageSize - 1));
    file.padTo(offset);
    for (const { name, kind, address, bytes } of group) {
      const at = offset + address - start;
      if (kind !== 'zero') file.padTo(at).bytes(bytes);
      const type = kind === 'zero' ? SectionType.NoBits : SectionType.Bits;
      describe(name, type, FLAGS[kind], address, at, bytes.length, 0, 0, 1, 0);
    }
    const sizes = [file.length - offset, endOf(group[group.length - 1]) - start];
    programHeaders.u32(ProgramType.Load, offset, start, start, ...sizes);
    programHeaders.u32(READ_WRITE_EXECUTE, pageSize);
  }

  const append = (name: string, type: number, bytes: Uint8Array, ...rest: number[]): void => {
    const at = alignUp(file.length, 4);
    const [link = 0, info = 0, entrySize = 0] = rest;
    describe(name, type, 0, 0, at, bytes.length, link, info, 1, entrySize);
    file.padTo(at).bytes(bytes);
  };
  const [symbols, symbolNames] = symbolTables(image, sections);
  append('.symtab', SectionType.Symbols, symbols, sections.length + 2, 1, EntrySize.Symbol);
  append('.strtab', SectionType.Strings, symbolNames);
  for (const [name, bytes] of debugSections(image.lines)) append(name, SectionType.Bits, bytes);
  if (extensions.some((name) => name !== 'm' && VERSIONS[name]))
    append('.riscv.attributes', SectionType.Attributes, attributesFor(extensions));
  const allNames = new ByteWriter().bytes(sectionNames.finish()).string('.shstrtab');
  append('.shstrtab', SectionType.Strings, allNames.finish());

  const tableAt = alignUp(file.length, 4);
  const count = sectionHeaders.length / EntrySize.Section;
  const header = new ByteWriter().bytes(ELF_MAGIC).u8(1, 1, 1).padTo(16);
  header.u16(FileType.Executable, RISCV_MACHINE).u32(1, image.entry, EntrySize.Header, tableAt);
  header.u32(extensions.includes('c') ? CpuFlag.Compressed : 0);
  header.u16(EntrySize.Header, EntrySize.Program, groups.length, EntrySize.Section);
  header.u16(count, count - 1).bytes(programHeaders.finish());
  const bytes = file.padTo(tableAt).bytes(sectionHeaders.finish()).finish();
  bytes.set(header.finish());
  return bytes;
}
