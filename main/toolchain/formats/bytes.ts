// Little-endian reading and writing.

import { fromUtf8, toUtf8 } from '../../core/encodings';

/** Thrown on a read past the end. */
export class OutOfBytes extends Error {}

const MAX_STRING = 4096;

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export class ByteReader {
  constructor(
    readonly bytes: Uint8Array,
    public at = 0,
  ) {}

  get done(): boolean {
    return this.at >= this.bytes.length;
  }

  take(count: number): Uint8Array {
    if (count < 0 || this.at + count > this.bytes.length) throw new OutOfBytes();
    return this.bytes.subarray(this.at, (this.at += count));
  }

  u8(): number {
    if (this.done) throw new OutOfBytes();
    return this.bytes[this.at++];
  }

  u16(): number {
    return this.u8() | (this.u8() << 8);
  }

  u32(): number {
    return this.u16() + this.u16() * 0x1_0000;
  }

  /** A number of up to four bytes. */
  unsigned(size: number): number {
    let value = 0;
    for (let weight = 1; size-- > 0; weight *= 256) value += this.u8() * weight;
    return value;
  }

  /** For a constant that may need all of 64 bits. */
  bigLeb128(signed = false): bigint {
    const start = this.at;
    this.leb128();
    const bytes = this.bytes.subarray(start, this.at);
    const value = bytes.reduceRight((high, byte) => (high << 7n) | BigInt(byte & 0x7f), 0n);
    return signed ? BigInt.asIntN(7 * bytes.length, value) : value;
  }

  leb128(signed = false): number {
    for (let value = 0, weight = 1; weight < 2 ** 70;) {
      const byte = this.u8();
      value += (byte & 0x7f) * weight;
      weight *= 128;
      if (byte < 0x80) return signed && byte & 0x40 ? value - weight : value;
    }
    throw new OutOfBytes();
  }

  /** Text up to a zero byte. */
  string(): string {
    const length = this.bytes.subarray(this.at, this.at + MAX_STRING).indexOf(0);
    const text = fromUtf8(this.take(length));
    this.at++;
    return text;
  }
}

export class ByteWriter {
  private store = new Uint8Array(256);
  length = 0;

  bytes(bytes: ArrayLike<number>): this {
    const at = this.length;
    this.padTo(at + bytes.length).store.set(bytes, at);
    return this;
  }

  padTo(length: number): this {
    if (length > this.store.length) {
      const larger = new Uint8Array(Math.max(length + 4096, this.store.length * 2));
      larger.set(this.store);
      this.store = larger;
    }
    this.length = length;
    return this;
  }

  u8(...values: number[]): this {
    return this.bytes(values);
  }

  u16(...values: number[]): this {
    for (const value of values) this.u8(value, value >>> 8);
    return this;
  }

  u32(...values: number[]): this {
    for (const value of values) this.u16(value, value >>> 16);
    return this;
  }

  text(text: string): this {
    return this.bytes(toUtf8(text));
  }

  string(text: string): this {
    return this.text(text).u8(0);
  }

  leb128(value: number, signed = false): this {
    return this.bytes(leb128(BigInt(value), signed));
  }

  finish(): Uint8Array {
    return this.store.subarray(0, this.length);
  }
}

/** Repeats `pattern`, which is not empty, to the end of `bytes`. */
export function fillWith(bytes: Uint8Array, pattern: Uint8Array): void {
  bytes.set(pattern.subarray(0, bytes.length));
  for (let done = pattern.length; done < bytes.length; done *= 2) bytes.copyWithin(done, 0, done);
}

export function leb128(value: bigint, signed: boolean): number[] {
  const bytes: number[] = [];
  for (let rest = signed ? value : BigInt.asUintN(64, value); ;) {
    const low = Number(rest & 0x7fn);
    rest >>= 7n;
    if (rest === (signed && low & 0x40 ? -1n : 0n)) return [...bytes, low];
    bytes.push(low | 0x80);
  }
}

/** Little-endian, cut to the length of `bytes`. */
export function putInteger(bytes: Uint8Array, value: bigint): void {
  for (let at = 0; at < bytes.length; at++) bytes[at] = Number((value >> BigInt(at * 8)) & 0xffn);
}

export function putHalfword(bytes: Uint8Array, halfword: number): void {
  bytes[0] = halfword;
  bytes[1] = halfword >> 8;
}

export function putWords(bytes: Uint8Array, words: readonly number[]): void {
  for (let at = 0; at < words.length * 4; at++) bytes[at] = words[at >> 2] >>> (at * 8);
}
