// Reads a memory file or a flat binary, and decides where in the board's memory it goes.

import { extensionsOf, type BoardDescription } from '../../../core/boards/description';
import { hex } from '../../../core/hex';
import { decode } from '../../../core/isa/encoding';
import { EXTENSIONS, isaString, type Extension } from '../../../core/isa/extensions';
import type { ProgramImage } from '../../../core/program';
import { UserError } from '../../../core/user-error';
import { describeSize, LIMITS } from '../../limits';
import { chooseOrigin, fitProblem, flatBinary, storedSections, type Extent } from '../../segments';
import { decodeText, plainSpaces } from '../../text';
import { viewOf } from '../bytes';
import { PROGRAM_KINDS, type MemoryFormat, type ProgramFormat } from '../identify';
import { readCoe } from './coe';
import type { MemoryContents } from './contents';
import { readIntelHex } from './intel-hex';
import { readLogisim } from './logisim';
import { readMif } from './mif';
import { readReadmem } from './readmem';
import { readSRecords } from './s-records';
import { readVhdl } from './vhdl';

interface Options {
  readonly board: BoardDescription;
  readonly origin?: number;
  readonly extensions?: readonly Extension[];
  /** Take it whatever its first word is. */
  readonly force?: boolean;
}

function checkFirstInstruction(bytes: Uint8Array, { board, extensions, force }: Options): void {
  const word = bytes.length >= 4 ? viewOf(bytes).getUint32(0, true) : undefined;
  const on = extensionsOf(board, extensions);
  const mayBeCode = EXTENSIONS.filter((name) => name !== 'c' || on.includes(name));
  if (force || (word !== undefined && decode(word, mayBeCode))) return;
  const cause =
    word === undefined
      ? 'it is shorter than one instruction'
      : `its first word, ${hex(word)}, is not an ${isaString(on).toUpperCase()} instruction`;
  const wayOut = board.optionalIsa.includes('c')
    ? 'give --ext c'
    : `build with -march=${isaString(on)} -mabi=ilp32`;
  const compressed =
    word && decode(word, EXTENSIONS) ? `; if it is compressed code, ${wayOut}` : '';
  throw new UserError(`it is not a program: ${cause}. Give ${PROGRAM_KINDS}${compressed}`);
}

/** Bytes that come without an address. */
function placeFlat(
  bytes: Uint8Array,
  board: BoardDescription,
  wanted: number | undefined,
  notes: string[],
): ProgramImage {
  const usual = chooseOrigin(board, () => bytes.length);
  if (wanted === undefined && usual.note) notes.push(`it ${usual.note}`);
  const address = wanted ?? usual.origin;
  return { entry: address, segments: [{ address, bytes }], symbols: [], lines: [] };
}

const MEMORY_READERS: Record<MemoryFormat, (text: string, notes: string[]) => MemoryContents> = {
  hex: readIntelHex,
  srec: readSRecords,
  readmem: readReadmem,
  coe: readCoe,
  mif: readMif,
  logisim: readLogisim,
};

/** For a file that says where it lies. */
export function unmoved(image: ProgramImage, wanted: number | undefined): ProgramImage {
  const start = storedSections(image).at(0)?.address;
  if (wanted === undefined || start === undefined || wanted === start) return image;
  throw new UserError(`it is linked already, at ${hex(start)}, so --origin cannot move it`);
}

export const extentsOf = ({ segments }: ProgramImage): Extent[] =>
  segments.map(({ address, bytes }) => ({ address, size: bytes.length }));

/** Tools fill a file up to the depth of their RAM, which may be larger than the board's. */
function withoutPadding(
  image: ProgramImage,
  board: BoardDescription,
  notes: string[],
): ProgramImage {
  if (!fitProblem(extentsOf(image), board)) return image;
  const [{ address, bytes }] = image.segments;
  let used = bytes.length;
  while (bytes[used - 1] === 0) used--;
  for (let size = 2 ** Math.floor(Math.log2(bytes.length)); size > Math.max(used, 2); size /= 2) {
    if (fitProblem([{ address, size }], board)) continue;
    notes.push(`the zeros after its first ${describeSize(size)} do not fit, and were left out`);
    return { ...image, segments: [{ address, bytes: bytes.subarray(0, size) }] };
  }
  return image;
}

/** A file that starts at 0 holds the contents of one RAM, and does not say where that RAM is. */
function placeContents(
  { segments, entry, placement, absolute }: MemoryContents,
  options: Options,
  notes: string[],
): ProgramImage {
  const { board, origin: wanted } = options;
  const image = { entry: entry ?? segments.at(0)?.address ?? 0, segments, symbols: [], lines: [] };
  const spread = segments.some(
    ({ address, bytes }) => address + bytes.length > LIMITS.programBytes,
  );
  if (segments.at(0)?.address !== 0) return unmoved(image, wanted);
  if (spread || (absolute && wanted === undefined && !fitProblem(extentsOf(image), board))) {
    if (entry === undefined)
      notes.push(
        spread
          ? 'its parts are too far apart for one RAM, so each is loaded at its own address'
          : 'it is loaded at its own address, 0; give --origin to put it elsewhere',
      );
    return unmoved(image, wanted);
  }
  const overlap = segments.find(
    ({ address }, at) =>
      at > 0 && address < segments[at - 1].address + segments[at - 1].bytes.length,
  );
  if (overlap)
    throw new UserError(`two parts would overwrite each other at ${hex(overlap.address)}`);
  const bytes = flatBinary(image);
  if (!placement) checkFirstInstruction(bytes.subarray(image.entry), options);
  else if (wanted !== undefined && wanted !== placement.origin)
    notes.push(`it was made for ${hex(placement.origin)}, and addresses in it do not move with it`);
  const placed = withoutPadding(
    placeFlat(bytes, board, wanted ?? placement?.origin, notes),
    board,
    notes,
  );
  const offset = placement ? placement.entry - placement.origin : image.entry;
  return { ...placed, entry: placed.entry + offset };
}

export function readImage(
  bytes: Uint8Array,
  format: Exclude<ProgramFormat, 'assembly' | 'elf'>,
  options: Options,
  notes: string[],
): ProgramImage {
  const { board, origin } = options;
  if (format === 'vhdl') return placeFlat(readVhdl(decodeText(bytes)), board, origin, notes);
  if (format === 'binary') {
    checkFirstInstruction(bytes, options);
    return placeFlat(new Uint8Array(bytes), board, origin, notes);
  }
  const contents = MEMORY_READERS[format](plainSpaces(decodeText(bytes)), notes);
  return placeContents(contents, options, notes);
}
