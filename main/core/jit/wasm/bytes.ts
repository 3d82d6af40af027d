/** Room for an opcode and the longest number. */
const LONGEST_ITEM = 11;

/** A growing run of bytes, with numbers in LEB128. */
export class Bytes {
  length = 0;
  private buffer = new Uint8Array(1024);
  private limit = this.buffer.length - LONGEST_ITEM;

  get content(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  byte(value: number): this {
    if (this.length > this.limit) this.grow(0);
    this.buffer[this.length++] = value;
    return this;
  }

  number(value: number): this {
    for (; value >= 0x80; value >>>= 7) this.byte((value & 0x7f) | 0x80);
    return this.byte(value);
  }

  /** A byte and a number. Most of a function is made of these, so they call nothing. */
  unsigned(first: number, value: number): this {
    if (this.length > this.limit) this.grow(0);
    const { buffer } = this;
    let at = this.length;
    buffer[at++] = first;
    for (; value >= 0x80; value >>>= 7) buffer[at++] = value | 0x80;
    buffer[at++] = value;
    this.length = at;
    return this;
  }

  signed(first: number, value: number): this {
    if (this.length > this.limit) this.grow(0);
    const { buffer } = this;
    let at = this.length;
    buffer[at++] = first;
    while (value < -64 || value >= 64) {
      buffer[at++] = value | 0x80;
      value = (value - (value & 0x7f)) / 0x80;
    }
    buffer[at++] = value & 0x7f;
    this.length = at;
    return this;
  }

  append(bytes: ArrayLike<number>): this {
    if (this.length + bytes.length > this.limit) this.grow(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  /** Puts the size of what `write` adds before it. That takes a fixed width, filled in afterwards. */
  sized(write: () => unknown): this {
    const start = this.append([0, 0, 0, 0]).length;
    write();
    const size = this.length - start;
    this.buffer.set([size | 0x80, (size >> 7) | 0x80, (size >> 14) | 0x80, size >> 21], start - 4);
    return this;
  }

  private grow(more: number): void {
    const larger = new Uint8Array(4 * this.buffer.length + more);
    larger.set(this.buffer);
    this.buffer = larger;
    this.limit = larger.length - LONGEST_ITEM;
  }
}
