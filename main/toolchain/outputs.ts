// Writes a program in each of the formats of output-formats.ts.

import { toUtf8 } from '../core/encodings';
import { lineAt, type ProgramImage } from '../core/program';
import { UserError } from '../core/user-error';
import type { Assembly } from './assembler/assemble';
import { writeElf } from './formats/elf/writer';
import { writeCoe } from './formats/memory/coe';
import { placementComment } from './formats/memory/contents';
import { writeIntelHex, writeWordHex } from './formats/memory/intel-hex';
import { writeLogisim } from './formats/memory/logisim';
import { writeMif } from './formats/memory/mif';
import { writeReadmem } from './formats/memory/readmem';
import { writeSRecords } from './formats/memory/s-records';
import { writeVhdl } from './formats/memory/vhdl';
import { describeSize, LIMITS } from './limits';
import type { OutputFormat } from './output-formats';
import { flatBinary, storedSections } from './segments';
import { plainSpaces, printable } from './text';

export { flatBinary, writeElf };
export { OUTPUT_FORMATS, type OutputFormat } from './output-formats';

/** Far more than any FPGA's block RAM; the text is some twenty times as large. */
const MAX_VHDL_BYTES = 1 << 20;
const MAX_VHDL_COMMENT = 200;
const PAGE_SIZE = 4096;

/** The address of a flat binary's first byte, which is where a loader starts it. */
export const flatAddress = (image: ProgramImage): number =>
  storedSections(image).at(0)?.address ?? image.entry;

function vhdlOf(image: ProgramImage, { listing = [], sources }: Partial<Assembly>): Uint8Array {
  const bytes = flatBinary(image);
  if (bytes.length > MAX_VHDL_BYTES)
    throw new UserError(`A VHDL initialiser holds at most ${describeSize(MAX_VHDL_BYTES)}.`);
  const texts = new Map([...(sources ?? [])].map(([file, text]) => [file, text.split('\n')]));
  const [start, listed] = [flatAddress(image), { ...image, lines: listing }];
  return writeVhdl(bytes, (offset) => {
    const entry = lineAt(listed, start + offset);
    const text = (entry && texts.get(entry.file)?.[entry.line - 1]) ?? '';
    return printable(plainSpaces(text).trim().slice(0, MAX_VHDL_COMMENT));
  });
}

function memoryOf(image: ProgramImage): Uint8Array {
  const bytes = flatBinary(image);
  if (bytes.length > LIMITS.memoryFileBytes)
    throw new UserError(`A memory file holds at most ${describeSize(LIMITS.memoryFileBytes)}.`);
  return bytes;
}

const commentOn = (image: ProgramImage): string =>
  placementComment({ origin: flatAddress(image), entry: image.entry });

type Resolve = (path: string) => string;
type Writer = (image: ProgramImage, assembly: Partial<Assembly>, resolve: Resolve) => Uint8Array;

/** Its words count from 0, as those of a RAM do, and a comment says where they belong. */
const memoryFile =
  (write: (bytes: Uint8Array, comment: string) => string): Writer =>
  (image) =>
    toUtf8(write(memoryOf(image), commentOn(image)));

const readmem = (wordBytes: 1 | 4, radix: 2 | 16): Writer =>
  memoryFile((bytes, comment) => writeReadmem(bytes, comment, wordBytes, radix));

const WRITERS: Record<OutputFormat, Writer> = {
  elf(image, assembly, resolve) {
    // A debugger may be started in any folder.
    const lines = image.lines.map((entry) => ({ ...entry, file: resolve(entry.file) }));
    return writeElf({ ...image, lines }, PAGE_SIZE, assembly.extensions);
  },
  hex: writeIntelHex,
  srec: (image) => writeSRecords(image, commentOn(image)),
  binary: flatBinary,
  vhdl: vhdlOf,
  readmemh: readmem(4, 16),
  readmemhBytes: readmem(1, 16),
  readmemb: readmem(4, 2),
  readmembBytes: readmem(1, 2),
  coe: memoryFile(writeCoe),
  mif: memoryFile(writeMif),
  wordHex: (image) => writeWordHex(memoryOf(image)),
  logisim: memoryFile(writeLogisim),
  symbols(image, { origin = flatAddress(image) }) {
    const offsets = image.symbols.map(({ name, address }) => [name, address - origin] as const);
    return toUtf8(`${JSON.stringify(Object.fromEntries(offsets), null, 2)}\n`);
  },
};

/**
 * Takes what `assemble` gave, or just the `image` of a program that was loaded. `resolve` makes the
 * path of a source absolute.
 */
export function exportProgram(
  assembly: Partial<Assembly>,
  format: OutputFormat,
  resolve: Resolve = (path) => path,
): Uint8Array {
  const { image } = assembly;
  if (!image) throw new UserError('The program has errors, so there is nothing to write.');
  return WRITERS[format](image, assembly, resolve);
}
