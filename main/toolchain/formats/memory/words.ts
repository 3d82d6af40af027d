// Turns the numbers of a memory file into bytes. Most formats do not say how wide a word is.

import type { Segment } from '../../../core/program';
import { UserError } from '../../../core/user-error';
import { describeSize, LIMITS } from '../../limits';
import { quote } from '../../text';
import { fillWith, putInteger } from '../bytes';
import { isInstruction, isReversed, placementIn, type MemoryContents } from './contents';
import { Runs } from './records';

export type Radix = 2 | 8 | 10 | 16;

/** Some words of a file. */
export interface Entry {
  /** Where in the text it stands. */
  readonly index: number;
  /** In words. Without one, it follows the entry before. */
  readonly address?: number;
  readonly values: readonly string[];
  /** How many words the values fill, going round; else one each. */
  readonly count?: number;
}

export interface WordFile {
  readonly text: string;
  readonly radix: Radix;
  /** It is called once for each pass, so that a large file is never held as a list. */
  readonly entries: () => Iterable<Entry>;
  /** If the file states it. */
  readonly wordBytes?: number;
  /** A word with too few digits is the end of a section, and not a number without its zeros. */
  readonly endsShort?: boolean;
}

export const WORD_SIZES = [1, 2, 4, 8, 16, 32, 64];
const ADDRESS_SPACE = 2 ** 32;
const RADIXES = {
  2: { name: 'a binary', pattern: /^[01]+$/, prefix: '0b' },
  8: { name: 'an octal', pattern: /^[0-7]+$/, prefix: '0o' },
  10: { name: 'a decimal', pattern: /^-?\d+$/, prefix: '' },
  16: { name: 'a hexadecimal', pattern: /^[\da-f]+$/i, prefix: '0x' },
};
/** Those of the widest word, in binary. */
const MAX_DIGITS = 512;

export function errorAt(text: string, index: number, cause: string): UserError {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < index; at = text.indexOf('\n', at + 1)) line++;
  return new UserError(`line ${line}: ${cause}`);
}

export function checkNumber(text: string, index: number, digits: string, radix: Radix): string {
  const { name, pattern } = RADIXES[radix];
  if (digits.length <= MAX_DIGITS && pattern.test(digits)) return digits;
  const cause = pattern.test(digits) ? 'is too long for a word' : `is not ${name} number`;
  throw errorAt(text, index, `${quote(digits)} ${cause}`);
}

export const withoutPrefix = (digits: string): string => digits.replace(/^0x(?=[\da-f]+$)/i, '');

const tooMuch = (text: string, index: number): UserError =>
  errorAt(text, index, `it fills more than the limit of ${describeSize(LIMITS.programBytes)}`);

/** Zeros in front count, since they show the width; in decimal they do not. */
function bitsOf(digits: string, radix: Radix): number {
  if (radix !== 10) return digits.length * Math.log2(radix);
  const value = BigInt(digits);
  return value < 0n ? (~value).toString(2).length + 1 : value.toString(2).length;
}

/** An index into `WORD_SIZES`. */
const sizeFor = (bits: number): number => (bits <= 8 ? 0 : 29 - Math.clz32(bits - 1));

/** The widest value decides. Values that contradict it are refused. */
function measureWords({ text, radix, entries }: WordFile): number {
  let widest = { bits: 0, index: 0, digits: '' };
  const [ofSize, paddedToSize] = [WORD_SIZES.map(() => 0), WORD_SIZES.map(() => 0)];
  let [words, allInstructions] = [0, true];
  for (const { index, values, count = values.length } of entries()) {
    if ((words += count) > LIMITS.programBytes) throw tooMuch(text, index);
    for (const digits of values) {
      const bits = bitsOf(checkNumber(text, index, digits, radix), radix);
      const size = sizeFor(bits);
      if (bits > widest.bits) widest = { bits, index, digits };
      ofSize[size]++;
      if (radix !== 10 && digits[0] === '0' && digits.length > 1) paddedToSize[size]++;
      const value = allInstructions && bits <= 16 ? parseInt(digits, radix) : 0;
      if (value !== 0) allInstructions = value > 0 && isInstruction(value);
    }
  }
  const { bits, index, digits } = widest;
  const size = sizeFor(bits);
  if (size >= WORD_SIZES.length || (radix !== 10 && bits > 32 && bits !== 8 << size))
    throw errorAt(text, index, `${quote(digits)} has ${bits} bits, which is no size of word`);
  const usual = paddedToSize.findIndex((count, at) => at < size && count > ofSize[size]);
  if (usual >= 0) {
    const cause = `is wider than the ${8 << usual} bits of the other words; give all the same width`;
    throw errorAt(text, index, `${quote(digits)} ${cause}`);
  }
  // Without its zeros in front, `li a0, 0` is 513 and `ecall` is 73.
  const shortened = size < 2 && allInstructions && !paddedToSize.some(Boolean);
  const wordBytes = shortened ? 4 : WORD_SIZES[size];
  if (words * wordBytes > LIMITS.programBytes) throw tooMuch(text, index);
  return wordBytes;
}

/** Little-endian. False if it does not fit. */
function putWord(word: Uint8Array, digits: string, radix: Radix): boolean {
  if (word.length <= 4) {
    const [value, range] = [parseInt(digits, radix), 256 ** word.length];
    for (let at = 0; at < word.length; at++) word[at] = value >> (8 * at);
    return value < range && value >= -range / 2;
  }
  const [value, range] = [BigInt(RADIXES[radix].prefix + digits), 1n << BigInt(8 * word.length)];
  putInteger(word, value);
  return value < range && value >= -range / 2n;
}

/** `bytesInOrder` is for a file that was made by cutting a row of bytes into words. */
function gather(file: WordFile, wordBytes: number, bytesInOrder = false): Segment[] {
  const { text, radix } = file;
  const [runs, word] = [new Runs(), new Uint8Array(wordBytes)];
  let [next, written] = [0, 0];
  for (const { index, address = next, values, count = values.length } of file.entries()) {
    const fail = (cause: string): UserError => errorAt(text, index, cause);
    next = address + count;
    if (next > ADDRESS_SPACE) throw fail('the address has more than 32 bits');
    // A file may fill the whole memory first, and then give the words that differ.
    const size = count * wordBytes;
    if (size > LIMITS.programBytes || (written += size) > 2 * LIMITS.programBytes)
      throw tooMuch(text, index);
    if (count === 0) continue;
    const bytes = count === 1 ? word : new Uint8Array(size);
    values.forEach((digits, at) => {
      if (!putWord(word, checkNumber(text, index, digits, radix), radix))
        throw fail(`${quote(digits)} does not fit in a word of ${8 * wordBytes} bits`);
      // objcopy does not fill up the last word of a section.
      const short = bytesInOrder && radix === 16 && digits.length % 2 === 0 && file.endsShort;
      if (bytesInOrder) word.subarray(0, short ? digits.length / 2 : wordBytes).reverse();
      if (bytes !== word) bytes.set(word, at * wordBytes);
    });
    if (count > values.length) fillWith(bytes, bytes.subarray(0, values.length * wordBytes));
    runs.add(address * wordBytes, bytes, fail);
  }
  return runs.overlaid(wordBytes);
}

/** Addresses should count words. Some tools count bytes whatever the width, as objcopy long did. */
function withByteAddresses(segments: Segment[], wordBytes: number, notes: string[]): Segment[] {
  const inBytes = segments.map(({ address, bytes }) => ({ address: address / wordBytes, bytes }));
  const gaps = inBytes
    .slice(1)
    .map(({ address }, at) => address - inBytes[at].address - inBytes[at].bytes.length);
  if (segments.some(({ address, bytes }) => address + bytes.length > ADDRESS_SPACE)) {
    if (gaps.some((gap) => gap < 0))
      throw new UserError(`its addresses count words of ${wordBytes} bytes, and pass 4 GiB`);
    notes.push('its addresses are too high to count words, so they were read as counting bytes');
    return inBytes;
  }
  if (wordBytes > 1 && gaps.length > 0 && gaps.every((gap) => gap > -wordBytes && gap < 16))
    notes.push(
      `its addresses were read as counting words of ${wordBytes} bytes, though its parts would ` +
        'just meet if they counted bytes. If they do, write the file with one byte for each word',
    );
  return segments;
}

export function readWords(file: WordFile, notes: string[]): MemoryContents {
  const wordBytes = file.wordBytes ?? measureWords(file);
  const placement = placementIn(file.text);
  let segments = gather(file, wordBytes);
  if (!placement && isReversed(segments, wordBytes, notes))
    segments = gather(file, wordBytes, true);
  return { segments: withByteAddresses(segments, wordBytes, notes), placement };
}

/** Each word's digits. The last word is filled up with zeros. */
export function wordDigits(bytes: Uint8Array, wordBytes: 1 | 4, radix: 2 | 16): string[] {
  const width = (8 * wordBytes) / Math.log2(radix);
  return Array.from({ length: Math.ceil(bytes.length / wordBytes) }, (_, word) => {
    let value = 0;
    for (let at = wordBytes - 1; at >= 0; at--)
      value = value * 256 + (bytes[word * wordBytes + at] ?? 0);
    return value.toString(radix).padStart(width, '0');
  });
}
