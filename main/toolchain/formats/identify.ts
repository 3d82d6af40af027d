// Tells what a file is from its content.

import { toHexDigits } from '../../core/encodings';
import { instructionNamed } from '../../core/isa/instructions';
import { UserError } from '../../core/user-error';
import { PSEUDO_FORMS } from '../assembler/pseudo-instructions';
import { decodeText, plainSpaces } from '../text';
import { ELF_MAGIC } from './elf/constants';
import { isCoe } from './memory/coe';
import { isLogisim } from './memory/logisim';
import { isMif } from './memory/mif';
import { isReadmem } from './memory/readmem';
import { RECORD_COMMENT } from './memory/records';

export type MemoryFormat = 'hex' | 'srec' | 'readmem' | 'coe' | 'mif' | 'logisim';
export type ProgramFormat = 'assembly' | 'elf' | 'vhdl' | 'binary' | MemoryFormat;

export const PROGRAM_KINDS = 'assembly, ELF, Intel HEX, an FPGA memory file or a flat binary';
const SAMPLE_BYTES = 1 << 16;

/** How other kinds of file begin, in hexadecimal. */
const SIGNATURES: [RegExp, string][] = [
  [/^89504e47/, 'a PNG picture'],
  [/^ffd8ff/, 'a JPEG picture'],
  [/^474946383[79]61/, 'a GIF picture'],
  [/^255044462d/, 'a PDF document'],
  [/^504b0[35]0[46]/, 'a zip archive or an office document'],
  [/^1f8b08|^fd377a585a|^377abcaf|^28b52ffd|^52617221/, 'a compressed archive'],
  [/^d0cf11e0|^7b5c727466/, "a word processor's document"],
  [/^4d5a..00/, 'a Windows program'],
  [/^c[ef]faedfe|^cafebabe/, 'a macOS or Java program'],
  [/^213c617263683e/, 'a library of object files'],
  [/^00090ff00ff0/, 'an FPGA bitstream'],
  [/^0061736d/, 'WebAssembly'],
];

/** Text that does not assemble, and the way out. */
const OTHER_TEXT: [RegExp, string][] = [
  [
    /^[ \t]*(#include *<std\w+\.h>|((static|unsigned) )*(int|void|char)[ *]+\w+ ?\([^()\n]*\)\s{0,9}\{)/m,
    'C source. Give it a name that ends in .c, and run that',
  ],
  [/^\S+: +file format elf/m, "objdump's listing. Open the ELF file itself"],
  [
    /^[ \t]*(entity \w+ is|library ieee;)/im,
    "a VHDL design. Only an initialiser's bytes can be read",
  ],
];

/** Text may have a stray control character; code has them from its first words on. */
function isText(sample: string): boolean {
  // eslint-disable-next-line no-control-regex -- control characters are what it looks for
  const controls = [...sample.matchAll(/[\0-\x08\x0e-\x1a\x1c-\x1f\x7f]/g)];
  const few = controls.length <= Math.max(1, sample.length / 100);
  return controls.length === 0 || (few && controls[0].index >= 8);
}

const linesOf = (text: string): string[] =>
  plainSpaces(text.slice(0, SAMPLE_BYTES))
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line && !RECORD_COMMENT.test(line));

export function identify(bytes: Uint8Array): ProgramFormat {
  if (ELF_MAGIC.every((byte, at) => bytes[at] === byte)) return 'elf';
  const start = toHexDigits(bytes.subarray(0, 8));
  const kind = SIGNATURES.find(([signature]) => signature.test(start))?.[1];
  if (kind) throw new UserError(`it is ${kind}, not a program. Give ${PROGRAM_KINDS}`);
  const sample = decodeText(bytes.subarray(0, SAMPLE_BYTES));
  if (!isText(sample)) return 'binary';
  const lines = linesOf(sample);
  if (lines.slice(0, 3).some((line) => /^:[\da-f]{2}/i.test(line))) return 'hex';
  if (/^S\d[\da-f]{8,}$/i.test(lines.at(0) ?? '')) return 'srec';
  const plain = plainSpaces(sample);
  if (isLogisim(plain)) return 'logisim';
  if (isCoe(plain)) return 'coe';
  if (isMif(plain)) return 'mif';
  if (isReadmem(plain)) return 'readmem';
  const code = lines.find((line) => !line.startsWith('--')) ?? '';
  return /^\(?\s*("[01]+"|others\s*=>)/i.test(code) ? 'vhdl' : 'assembly';
}

function looksLikeStatement(line: string): boolean {
  const name = /^[\w.]*/.exec(line)?.[0].toLowerCase() ?? '';
  if (instructionNamed(name) || PSEUDO_FORMS.has(name) || name === 'dw') return true;
  return /^(\.\w|[\w.$]+:|\w+\s+([xast]\d+|sp|ra|zero)\b)/.test(line);
}

/** For text that failed to assemble: what it is instead, where a list of errors would not help. */
export function whyNotAssembly(text: string, fileName: string): string | undefined {
  const lines = linesOf(text);
  const share = lines.filter(looksLikeStatement).length / lines.length;
  if (!(share < 0.4)) return undefined;
  const sample = text.slice(0, SAMPLE_BYTES);
  const kind = OTHER_TEXT.find(([pattern]) => pattern.test(sample))?.[1];
  if (kind) return `it is ${kind}`;
  const benefitOfDoubt = /\.(s|asm)$/i.test(fileName) && lines.length < 8;
  if (benefitOfDoubt || share > 0.15) return undefined;
  return `it is text, but not RISC-V assembly. Give ${PROGRAM_KINDS}`;
}
