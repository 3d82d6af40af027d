// What every reader of a memory file gives, and the order of the bytes in its words.

import { hex } from '../../../core/hex';
import { decode, instructionLength, type Decoded } from '../../../core/isa/encoding';
import { EXTENSIONS } from '../../../core/isa/instructions';
import type { Segment } from '../../../core/program';
import { viewOf } from '../bytes';

/** Where a program was assembled to lie and to start. */
export interface Placement {
  readonly origin: number;
  readonly entry: number;
}

export interface MemoryContents {
  /** In order, at the file's own addresses, counted in bytes. */
  readonly segments: Segment[];
  readonly entry?: number;
  /** From the comment in a file that rvboard wrote. */
  readonly placement?: Placement;
  /** The addresses are the processor's even if they start at 0, and not those of one RAM. */
  readonly absolute?: boolean;
}

export const placementComment = ({ origin, entry }: Placement): string =>
  `rvboard 1: origin ${hex(origin)} entry ${hex(entry)}`;

const PLACEMENT = /rvboard\s+1:\s+origin\s+(0x[\da-f]{8})\s+entry\s+(0x[\da-f]{8})\b/i;

export function placementIn(text: string): Placement | undefined {
  const found = PLACEMENT.exec(text);
  return found ? { origin: Number(found[1]), entry: Number(found[2]) } : undefined;
}

/** Of 32 bits. Nearly any 16 bits are a compressed instruction, so those would prove nothing. */
export const isInstruction = (word: number): boolean =>
  (word & 3) === 3 && Boolean(decode(word, EXTENSIONS));

/** Code read in the wrong order hardly ever passes for this many bytes. */
const SAMPLE_BYTES = 256;

/** Random bits pass for a compressed instruction far more often than for a long one. */
const Weight = { Long: 6, Compressed: 2, Unlikely: -3 } as const;
/** Variables lie near their base, and frames are small. */
const USUAL_OFFSET = 128;

/** Half of all 16-bit patterns are what compilers seldom write: these count against being code. */
function weightOf({ length, instruction: { format, extension }, rd, imm }: Decoded): number {
  if (length === 4) return Weight.Long;
  const computes = ['register', 'immediate', 'shift', 'upper'].includes(format);
  const isHint = computes && rd === 0 && imm !== 0;
  const isFar = format !== 'jal' && format !== 'upper' && Math.abs(imm) > USUAL_OFFSET;
  return extension || isHint || isFar ? Weight.Unlikely : Weight.Compressed;
}

/** Text passes for compressed code in either order. */
const isText = (word: Uint8Array): boolean =>
  word.every((byte) => (byte >= 0x20 && byte < 0x7f) || byte === 0x0a);

export interface LeadingCode {
  readonly bytes: number;
  /** How unlikely it is to be code by chance. */
  readonly weight: number;
}

/** The instructions before the first that is none. */
export function leadingCode(bytes: Uint8Array): LeadingCode {
  const [view, end] = [viewOf(bytes), Math.min(bytes.length, SAMPLE_BYTES)];
  let [at, sum, weight] = [0, 0, 0];
  while (at + 2 <= end) {
    const low = view.getUint16(at, true);
    const length = instructionLength(low);
    if (at + length > end) break;
    if (length === 2 && at % 4 === 0 && isText(bytes.subarray(at, at + 4))) break;
    const decoded = decode(length === 2 ? low : view.getInt32(at, true), EXTENSIONS);
    if (!decoded) break;
    at += length;
    sum += weightOf(decoded);
    weight = Math.max(weight, sum);
  }
  return { bytes: at, weight };
}

/** A last word that is short is reversed as it is. */
export function reverseWords(bytes: Uint8Array, wordBytes: number): Uint8Array {
  const reversed = new Uint8Array(bytes.length);
  for (let start = 0; start < bytes.length; start += wordBytes) {
    const last = Math.min(start + wordBytes, bytes.length) - 1;
    for (let at = start; at <= last; at++) reversed[at] = bytes[start + last - at];
  }
  return reversed;
}

export const reverseSegments = (segments: Segment[], wordBytes: number): Segment[] =>
  segments.map(({ address, bytes }) => ({ address, bytes: reverseWords(bytes, wordBytes) }));

export const REVERSED_NOTE =
  'its words are instructions only with their bytes reversed, so they were read that way';

/**
 * A word should be the number that the processor fetches, but srec_cat, xxd and `objcopy -I binary`
 * put its first byte on the left. The order in which the start is code tells which it is.
 */
export function isReversed(segments: Segment[], wordBytes: number, notes: string[]): boolean {
  if (wordBytes === 1 || segments.length === 0) return false;
  const start = segments[0].bytes.subarray(0, SAMPLE_BYTES);
  const other = reverseWords(start, wordBytes);
  const [asWritten, reversed] = [start, other].map(leadingCode);
  // Data, as in the image of a RAM, is often one or two compressed instructions.
  if (reversed.weight < Weight.Long) return false;
  if (reversed.weight > asWritten.weight) notes.push(REVERSED_NOTE);
  else if (
    reversed.weight === asWritten.weight &&
    other.some((byte, at) => at < reversed.bytes && byte !== start[at])
  )
    notes.push('its first words are instructions in either byte order; they were read as written');
  return reversed.weight > asWritten.weight;
}
