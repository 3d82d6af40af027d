// Intel HEX, whose addresses count bytes, and Quartus's kind, whose addresses count words.

import { fromHexDigits, toHexDigits } from '../../../core/encodings';
import type { ProgramImage, Segment } from '../../../core/program';
import { UserError } from '../../../core/user-error';
import { alignUp, storedSections } from '../../segments';
import { quote } from '../../text';
import { ByteWriter } from '../bytes';
import {
  isReversed,
  leadingCode,
  REVERSED_NOTE,
  reverseSegments,
  reverseWords,
  type MemoryContents,
} from './contents';
import {
  BYTES_PER_RECORD,
  checkSum,
  fromBigEndian,
  recordLines,
  Runs,
  sumOf,
  toBigEndian,
  type Fail,
} from './records';
import { WORD_SIZES } from './words';

const RecordType = { Data: 0, End: 1, Segment: 2, SegmentStart: 3, Upper: 4, Start: 5 } as const;
/** How many bytes each type of record carries, from `End` on. */
const LENGTHS = [0, 2, 4, 2, 4];

function parseRecord(text: string, fail: Fail): Uint8Array {
  if (!/^:[\da-f]*$/i.test(text)) throw fail(`${quote(text)} is not a record of Intel HEX`);
  const record = fromHexDigits(text.slice(1));
  if (text.length % 2 === 0 || record.length !== (record[0] ?? 0) + 5)
    throw fail('the record is not as long as its first byte says');
  const stored = record[record.length - 1];
  checkSum(stored, (stored - sumOf(record)) & 0xff, fail);
  const type = record[3];
  if (type > RecordType.Start) throw fail(`there is no record type ${type}`);
  if (type !== RecordType.Data && record[0] !== LENGTHS[type - 1])
    throw fail(`a record of type ${type} holds ${LENGTHS[type - 1]} bytes`);
  return record;
}

/** Gives the start address, if there is one. */
function scan(
  text: string,
  onData: (address: number, data: Uint8Array, fail: Fail) => void,
): number | undefined {
  let [base, ended] = [0, false];
  let entry: number | undefined;
  for (const [content, fail] of recordLines(text)) {
    if (ended) throw fail('there is more after the end record');
    const record = parseRecord(content, fail);
    const [type, data] = [record[3], record.slice(4, -1)];
    if (type === RecordType.Data) {
      if (data.length > 0) onData(base + record[1] * 256 + record[2], data, fail);
    } else if (type === RecordType.End) ended = true;
    else if (type === RecordType.Segment) base = fromBigEndian(data) * 16;
    else if (type === RecordType.Upper) base = fromBigEndian(data) * 0x1_0000;
    else if (type === RecordType.Start) entry = fromBigEndian(data);
    else entry = fromBigEndian(data.slice(0, 2)) * 16 + fromBigEndian(data.slice(2));
  }
  if (!ended) throw new UserError('it is Intel HEX without an end record, so it was cut short');
  return entry;
}

/** Ends the first pass over a file whose addresses turn out to count words. */
class CountsWords extends Error {
  constructor(readonly wordBytes: number) {
    super();
  }
}

function readByteAddressed(text: string, notes: string[]): MemoryContents {
  const runs = new Runs();
  let last = { address: 0, length: 0 };
  let countsBytes = false;
  const entry = scan(text, (address, data, fail) => {
    // The first two records that touch or overlap show what an address counts.
    const lower = address < last.address ? data : last;
    const wordBytes = lower.length / Math.abs(address - last.address);
    countsBytes ||= wordBytes === 1;
    if (!countsBytes && wordBytes > 1 && WORD_SIZES.includes(wordBytes))
      throw new CountsWords(wordBytes);
    last = { address, length: data.length };
    runs.add(address, data, fail);
  });
  const segments = runs.joined();
  if (entry !== undefined || !startsReversed(segments)) return { segments, entry, absolute: true };
  notes.push(REVERSED_NOTE);
  return { segments: reverseSegments(segments, 4) };
}

const CODE_SAMPLE = 256;
const ENOUGH_CODE = 16;

/** Quartus can also count bytes, and still write each word from its high byte down. */
function startsReversed(segments: Segment[]): boolean {
  const start = segments.at(0)?.bytes.subarray(0, CODE_SAMPLE);
  if (!start || segments.some(({ address, bytes }) => address % 4 || bytes.length % 4))
    return false;
  const [asWritten, reversed] = [start, reverseWords(start, 4)].map(leadingCode);
  // This order is rare, so it has to be far the more likely one.
  const enough = Math.min(start.length, ENOUGH_CODE);
  return (
    reversed.bytes >= enough &&
    asWritten.bytes < reversed.bytes &&
    reversed.weight > 2 * asWritten.weight
  );
}

function readWordAddressed(text: string, wordBytes: number, notes: string[]): MemoryContents {
  const runs = new Runs();
  const entry = scan(text, (address, data, fail) => {
    if (data.length % wordBytes)
      throw fail(
        `the addresses count words of ${wordBytes} bytes, but this record has ${data.length}`,
      );
    if (address * wordBytes + data.length > 2 ** 32)
      throw fail(`the address counts words of ${wordBytes} bytes, and passes 4 GiB`);
    runs.add(address * wordBytes, data, fail);
  });
  if (entry) notes.push('its start address was left out, since it could count bytes or words');
  const inOrder = runs.joined();
  const words = reverseSegments(inOrder, wordBytes);
  return { segments: isReversed(words, wordBytes, notes) ? inOrder : words };
}

export function readIntelHex(text: string, notes: string[]): MemoryContents {
  try {
    return readByteAddressed(text, notes);
  } catch (error) {
    if (error instanceof CountsWords) return readWordAddressed(text, error.wordBytes, notes);
    throw error;
  }
}

class HexWriter {
  private readonly file = new ByteWriter();
  private upper = 0;

  add(type: number, offset: number, data: Iterable<number>): void {
    const payload = [...data];
    const record = [payload.length, (offset >>> 8) & 0xff, offset & 0xff, type, ...payload];
    this.file.text(`:${toHexDigits([...record, -sumOf(record) & 0xff]).toUpperCase()}\n`);
  }

  data(address: number, bytes: Uint8Array): void {
    if (address >>> 16 !== this.upper)
      this.add(RecordType.Upper, 0, toBigEndian(address).slice(0, 2));
    this.upper = address >>> 16;
    this.add(RecordType.Data, address, bytes);
  }

  finish(): Uint8Array {
    this.add(RecordType.End, 0, []);
    return this.file.finish();
  }
}

export function writeIntelHex(image: ProgramImage): Uint8Array {
  const file = new HexWriter();
  for (const { address: start, bytes } of storedSections(image)) {
    for (let at = 0; at < bytes.length;) {
      const address = start + at;
      file.data(
        address,
        bytes.subarray(at, (at += BYTES_PER_RECORD - (address % BYTES_PER_RECORD))),
      );
    }
  }
  file.add(RecordType.Start, 0, toBigEndian(image.entry));
  return file.finish();
}

/** A word of 32 bits for each record, from address 0. It takes two to show what an address counts. */
export function writeWordHex(bytes: Uint8Array): Uint8Array {
  const padded = new ByteWriter().bytes(bytes).padTo(Math.max(8, alignUp(bytes.length, 4)));
  const [file, words] = [new HexWriter(), reverseWords(padded.finish(), 4)];
  for (let at = 0; at < words.length; at += 4) file.data(at / 4, words.subarray(at, at + 4));
  return file.finish();
}
