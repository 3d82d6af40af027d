// The files that a program can be written as.

import { resolve } from 'node:path';
import { lineAt, type ProgramImage } from '../core/program';
import { UserError } from '../core/user-error';
import type { Assembly } from './assembler/assemble';
import { writeElf } from './formats/elf-writer';
import { writeIntelHex } from './formats/intel-hex';
import { writeVhdl } from './formats/vhdl';
import { describeSize } from './limits';
import { flatBinary, storedSections } from './segments';
import { plainSpaces, printable } from './text';

export { flatBinary, writeElf };

export const OUTPUT_FORMATS = ['binary', 'symbols', 'vhdl', 'elf', 'hex'] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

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

/** Takes what `assemble` gave, or just the `image` of a program that was loaded. */
export function exportProgram(assembly: Partial<Assembly>, format: OutputFormat): Uint8Array {
  const { image } = assembly;
  if (!image) throw new UserError('The program has errors, so there is nothing to write.');
  switch (format) {
    case 'binary':
      return flatBinary(image);
    case 'vhdl':
      return vhdlOf(image, assembly);
    case 'hex':
      return writeIntelHex(image);
    case 'elf': {
      // A debugger may be started in any folder.
      const lines = image.lines.map((entry) => ({ ...entry, file: resolve(entry.file) }));
      return writeElf({ ...image, lines }, PAGE_SIZE);
    }
    case 'symbols': {
      const origin = assembly.origin ?? flatAddress(image);
      const offsets = image.symbols.map(({ name, address }) => [name, address - origin] as const);
      return Buffer.from(`${JSON.stringify(Object.fromEntries(offsets), null, 2)}\n`);
    }
  }
}
