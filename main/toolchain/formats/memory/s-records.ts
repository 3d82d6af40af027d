// Motorola's S-records.

import { fromHexDigits, fromLatin1, toHexDigits, toUtf8 } from '../../../core/encodings';
import type { ProgramImage } from '../../../core/program';
import { UserError } from '../../../core/user-error';
import { storedSections } from '../../segments';
import { quote } from '../../text';
import { ByteWriter } from '../bytes';
import { placementIn, type MemoryContents } from './contents';
import {
  BYTES_PER_RECORD,
  checkSum,
  fromBigEndian,
  recordLines,
  Runs,
  sumOf,
  toBigEndian,
} from './records';

/** By the record's type. There is no S4. */
const ADDRESS_BYTES = [2, 2, 3, 4, 0, 2, 3, 4, 3, 2];
const RecordType = { Header: 0, Data32: 3, Count16: 5, Count24: 6, Start32: 7 } as const;

export function readSRecords(text: string): MemoryContents {
  const runs = new Runs();
  let [header, records, counted] = ['', 0, false];
  let entry: number | undefined;
  for (const [content, fail] of recordLines(text)) {
    if (entry !== undefined) throw fail('there is more after the end record');
    if (!/^S[0-35-9][\da-f]*$/i.test(content)) throw fail(`${quote(content)} is not an S-record`);
    const [type, record] = [Number(content[1]), fromHexDigits(content.slice(2))];
    const dataAt = 1 + ADDRESS_BYTES[type];
    if (content.length % 2 || record.length !== record[0] + 1)
      throw fail('the record is not as long as its first byte says');
    if (record.length <= dataAt) throw fail('the record is too short for its address');
    checkSum(record[record.length - 1], ~sumOf(record.subarray(0, -1)) & 0xff, fail);
    const [address, data] = [
      fromBigEndian(record.subarray(1, dataAt)),
      record.subarray(dataAt, -1),
    ];
    counted = type === RecordType.Count16 || type === RecordType.Count24;
    if (type === RecordType.Header) header = fromLatin1(data);
    else if (type >= RecordType.Start32) entry = address;
    else if (!counted) {
      records++;
      if (data.length > 0) runs.add(address, data, fail);
    } else if (address !== records)
      throw fail(`it counts ${address} data records, but there are ${records}`);
  }
  // srec_cat ends with the count if it knows of no start address.
  if (entry === undefined && !counted)
    throw new UserError('it is S-records without an end record, so it was cut short');
  // An end record must give some address, so 0 stands for none.
  return { segments: runs.joined(), entry: entry || undefined, placement: placementIn(header) };
}

export function writeSRecords(image: ProgramImage, header: string): Uint8Array {
  const file = new ByteWriter();
  const add = (type: number, address: number, data: Iterable<number>): void => {
    const body = [...toBigEndian(address).slice(-ADDRESS_BYTES[type]), ...data];
    const record = [body.length + 1, ...body];
    file.text(`S${type}${toHexDigits([...record, ~sumOf(record) & 0xff]).toUpperCase()}\n`);
  };
  add(RecordType.Header, 0, toUtf8(header));
  for (const { address, bytes } of storedSections(image))
    for (let at = 0; at < bytes.length; at += BYTES_PER_RECORD)
      add(RecordType.Data32, address + at, bytes.subarray(at, at + BYTES_PER_RECORD));
  add(RecordType.Start32, image.entry, []);
  return file.finish();
}
