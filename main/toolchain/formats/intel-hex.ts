import { hex } from '../../core/hex';
import type { ProgramImage, Segment } from '../../core/program';
import { UserError } from '../../core/user-error';
import { byAddress, storedSections } from '../segments';
import { plainSpaces, quote } from '../text';
import { ByteWriter } from './bytes';

const RecordType = { Data: 0, End: 1, Segment: 2, SegmentStart: 3, Upper: 4, Start: 5 } as const;
/** How many bytes each type of record carries, from `End` on. */
const LENGTHS = [0, 2, 4, 2, 4];
const BYTES_PER_RECORD = 16;
const MAX_PARTS = 100_000;

export const HEX_COMMENT = /^(#|;|\/\/)/;

const checksumOf = (bytes: Iterable<number>): number =>
  -[...bytes].reduce((sum, byte) => sum + byte, 0) & 0xff;

function parseRecord(text: string, fail: (cause: string) => UserError): Buffer {
  if (!/^:[\da-f]*$/i.test(text)) throw fail(`${quote(text)} is not a record of Intel HEX`);
  const record = Buffer.from(text.slice(1), 'hex');
  if (text.length % 2 === 0 || record.length !== (record[0] ?? 0) + 5)
    throw fail('the record is not as long as its first byte says');
  const [stored, computed] = [record[record.length - 1], checksumOf(record.subarray(0, -1))];
  if (stored !== computed)
    throw fail(
      `the checksum is ${hex(stored, 2)}, but the record's bytes give ${hex(computed, 2)}`,
    );
  const type = record[3];
  if (type > RecordType.Start) throw fail(`there is no record type ${type}`);
  if (type !== RecordType.Data && record[0] !== LENGTHS[type - 1])
    throw fail(`a record of type ${type} holds ${LENGTHS[type - 1]} bytes`);
  return record;
}

function* linesOf(text: string): Iterable<[line: number, text: string]> {
  for (let start = 0, line = 1; start < text.length; line++) {
    const end = text.indexOf('\n', start) + 1 || text.length;
    if (end - start > 1) yield [line, plainSpaces(text.slice(start, end)).trim()];
    start = end;
  }
}

/** Records may come in any order; those that touch become one segment. */
function joined(runs: { address: number; data: ByteWriter }[]): Segment[] {
  const merged: typeof runs = [];
  for (const run of runs.sort(byAddress)) {
    const last = merged.at(-1);
    if (last && last.address + last.data.length === run.address) last.data.bytes(run.data.finish());
    else merged.push(run);
  }
  return merged.map(({ address, data }) => ({ address, bytes: data.finish().slice() }));
}

/** Without a start record, the program starts at its lowest address. */
export function readIntelHex(text: string): ProgramImage {
  const runs: { address: number; data: ByteWriter }[] = [];
  let [base, ended] = [0, false];
  let entry: number | undefined;
  for (const [line, content] of linesOf(text)) {
    if (!content || HEX_COMMENT.test(content)) continue;
    const fail = (cause: string): UserError => new UserError(`line ${line}: ${cause}`);
    if (ended) throw fail('there is more after the end record');
    const record = parseRecord(content, fail);
    const [type, data] = [record[3], record.subarray(4, -1)];
    if (type === RecordType.End) ended = true;
    else if (type === RecordType.Segment) base = data.readUInt16BE() * 16;
    else if (type === RecordType.Upper) base = data.readUInt16BE() * 0x1_0000;
    else if (type === RecordType.Start) entry = data.readUInt32BE();
    else if (type === RecordType.SegmentStart)
      entry = data.readUInt16BE() * 16 + data.readUInt16BE(2);
    else if (data.length > 0) {
      const address = base + record.readUInt16BE(1);
      const last = runs.at(-1);
      if (last && last.address + last.data.length === address) last.data.bytes(data);
      else if (runs.push({ address, data: new ByteWriter().bytes(data) }) > MAX_PARTS)
        throw fail(`the data is in more than the limit of ${MAX_PARTS} separate parts`);
    }
  }
  if (!ended) throw new UserError('it is Intel HEX without an end record, so it was cut short');
  const segments = joined(runs);
  return { entry: entry ?? segments[0]?.address ?? 0, segments, symbols: [], lines: [] };
}

export function writeIntelHex(image: ProgramImage): Uint8Array {
  const file = new ByteWriter();
  const add = (type: number, offset: number, data: Iterable<number>): void => {
    const payload = [...data];
    const record = [payload.length, (offset >>> 8) & 0xff, offset & 0xff, type, ...payload];
    const digits = Buffer.from([...record, checksumOf(record)]).toString('hex');
    file.bytes(Buffer.from(`:${digits.toUpperCase()}\n`));
  };
  const bigEndian = (word: number): number[] => [24, 16, 8, 0].map((by) => (word >>> by) & 0xff);
  let upper = 0;
  for (const { address: start, bytes } of storedSections(image)) {
    for (let at = 0; at < bytes.length;) {
      const address = start + at;
      if (address >>> 16 !== upper) add(RecordType.Upper, 0, bigEndian(address).slice(0, 2));
      upper = address >>> 16;
      const count = BYTES_PER_RECORD - (address % BYTES_PER_RECORD);
      add(RecordType.Data, address, bytes.subarray(at, (at += count)));
    }
  }
  add(RecordType.Start, 0, bigEndian(image.entry));
  add(RecordType.End, 0, []);
  return file.finish();
}
