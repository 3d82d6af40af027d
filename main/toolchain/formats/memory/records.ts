// What Intel HEX and S-records share: lines that each hold a few bytes and their address.

import { hex } from '../../../core/hex';
import type { Segment } from '../../../core/program';
import { UserError } from '../../../core/user-error';
import { LIMITS } from '../../limits';
import { byAddress } from '../../segments';
import { ByteWriter } from '../bytes';

export type Fail = (cause: string) => UserError;

export const RECORD_COMMENT = /^(#|;|\/\/)/;
export const BYTES_PER_RECORD = 16;

/** The lines that are neither blank nor comments, each with a way to refuse it. */
export function* recordLines(text: string): Iterable<[content: string, fail: Fail]> {
  for (let start = 0, count = 1; start < text.length; count++) {
    const [line, end] = [count, text.indexOf('\n', start) + 1 || text.length];
    const content = text[start] === '\n' ? '' : text.slice(start, end).trim();
    if (content && !RECORD_COMMENT.test(content))
      yield [content, (cause) => new UserError(`line ${line}: ${cause}`)];
    start = end;
  }
}

export function sumOf(bytes: Iterable<number>): number {
  let sum = 0;
  for (const byte of bytes) sum += byte;
  return sum;
}

export function checkSum(stored: number, computed: number, fail: Fail): void {
  if (stored !== computed)
    throw fail(
      `the checksum is ${hex(stored, 2)}, but the record's bytes give ${hex(computed, 2)}`,
    );
}

export const fromBigEndian = (bytes: Uint8Array): number =>
  bytes.reduce((value, byte) => value * 256 + byte, 0);

export const toBigEndian = (word: number): number[] =>
  [24, 16, 8, 0].map((by) => (word >>> by) & 0xff);

/** Gathers bytes that may come in any order. */
export class Runs {
  private readonly runs: { address: number; data: ByteWriter }[] = [];

  add(address: number, bytes: Uint8Array, fail: Fail): void {
    const last = this.runs.at(-1);
    if (last && last.address + last.data.length === address) last.data.bytes(bytes);
    else if (this.runs.push({ address, data: new ByteWriter().bytes(bytes) }) > LIMITS.parts)
      throw fail(`the data is in more than the limit of ${LIMITS.parts} separate parts`);
  }

  /** Runs that touch become one segment. Those that overlap stay apart, to be refused later. */
  joined(): Segment[] {
    const merged: typeof this.runs = [];
    for (const run of this.runs.sort(byAddress)) {
      const last = merged.at(-1);
      if (last && last.address + last.data.length === run.address)
        last.data.bytes(run.data.finish());
      else merged.push(run);
    }
    return merged.map(({ address, data }) => ({ address, bytes: data.finish().slice() }));
  }

  /** For a file in which a later value replaces an earlier one. Each segment is of whole words. */
  overlaid(wordBytes: number): Segment[] {
    const extents: { address: number; end: number }[] = [];
    for (const run of this.runs.toSorted(byAddress)) {
      const address = run.address - (run.address % wordBytes);
      const end = Math.ceil((run.address + run.data.length) / wordBytes) * wordBytes;
      const last = extents.at(-1);
      if (last && address <= last.end) last.end = Math.max(last.end, end);
      else extents.push({ address, end });
    }
    const segments = extents.map(({ address, end }) => ({
      address,
      bytes: new Uint8Array(end - address),
    }));
    const homes = new Map<object, Segment>();
    let at = 0;
    for (const run of this.runs.toSorted(byAddress)) {
      while (run.address >= extents[at].end) at++;
      homes.set(run, segments[at]);
    }
    for (const run of this.runs) {
      const home = homes.get(run);
      home?.bytes.set(run.data.finish(), run.address - home.address);
    }
    return segments;
  }
}
