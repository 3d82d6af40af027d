const FLOAT_REGISTER_BYTES = 32 * 8;

/** The high word of a register that holds a single. */
const BOX = -1;
/** Where a function may give the global `NaN`, V8 allocates every number that it gives. */
const UNBOXED = Number.NaN;
const SINGLE_NAN = 0x7fc0_0000;
const DOUBLE_NAN_HIGH = 0x7ff8_0000;

/**
 * f0 to f31, as views of 32 little-endian doubles. A single is "NaN-boxed": unless the high word is
 * all ones, it reads as a NaN. A CPU with F but no D must therefore start with every register boxed.
 */
export class FloatRegisters {
  /** The low word of register `n` is at `2 * n`. */
  readonly words: Int32Array;
  private readonly singles: Float32Array;
  private readonly doubles: Float64Array;

  constructor(buffer: ArrayBufferLike = new ArrayBuffer(FLOAT_REGISTER_BYTES), byteOffset = 0) {
    this.words = new Int32Array(buffer, byteOffset, 64);
    this.singles = new Float32Array(buffer, byteOffset, 64);
    this.doubles = new Float64Array(buffer, byteOffset, 32);
  }

  read(register: number, double: boolean): number {
    if (double) return this.doubles[register];
    return this.words[2 * register + 1] === BOX ? this.singles[2 * register] : UNBOXED;
  }

  /** The value must be one that the precision has. Any NaN becomes the canonical one. */
  write(register: number, double: boolean, value: number): void {
    if (Number.isNaN(value)) {
      this.words[2 * register] = double ? 0 : SINGLE_NAN;
      this.words[2 * register + 1] = double ? DOUBLE_NAN_HIGH : BOX;
    } else if (double) {
      this.doubles[register] = value;
    } else {
      this.singles[2 * register] = value;
      this.words[2 * register + 1] = BOX;
    }
  }

  writeSingleBits(register: number, bits: number): void {
    this.words[2 * register] = bits;
    this.words[2 * register + 1] = BOX;
  }

  /** The word with the sign and the exponent: all of a single, or the high half of a double. */
  topWord(register: number, double: boolean): number {
    const high = this.words[2 * register + 1];
    if (double) return high;
    return high === BOX ? this.words[2 * register] : SINGLE_NAN;
  }

  /** Told from the bits, since the host may make a NaN quiet by reading it. */
  isSignalling(register: number, double: boolean): boolean {
    const quietBit = double ? 1 << 19 : 1 << 22;
    return (
      Number.isNaN(this.read(register, double)) && !(this.topWord(register, double) & quietBit)
    );
  }
}
