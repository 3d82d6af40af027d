import { FORMATS } from './formats';
import { INSTRUCTIONS, isEnabled, Op, type Extension, type Instruction } from './instructions';

/** An operand that the format lacks is 0. For a CSR instruction, `imm` is the CSR's number. */
export interface Operands {
  readonly rd: number;
  readonly rs1: number;
  readonly rs2: number;
  readonly imm: number;
}

export interface Decoded extends Operands {
  readonly instruction: Instruction;
}

const REGISTER_SHIFT = { rd: 7, rs1: 15, rs2: 20 } as const;

export function encode(instruction: Instruction, operands: Partial<Operands>): number {
  const { registers, placeImmediate } = FORMATS[instruction.format];
  let word = instruction.match | (placeImmediate?.(operands.imm ?? 0) ?? 0);
  for (const field of registers) word |= ((operands[field] ?? 0) & 31) << REGISTER_SHIFT[field];
  return word >>> 0;
}

/** The specification reserves the other fields of every fence, and tells a CPU to ignore them. */
const maskOf = ({ name, format }: Instruction): number =>
  FORMATS[name === 'fence.i' ? 'fence' : format].mask;

const BY_OPCODE: Instruction[][] = Array.from({ length: 128 }, () => []);
for (const instruction of INSTRUCTIONS) BY_OPCODE[instruction.match & 0x7f].push(instruction);

function search(word: number): Decoded | undefined {
  const instruction = BY_OPCODE[word & 0x7f].find(
    (row) => ((word & maskOf(row)) ^ row.match) === 0,
  );
  if (!instruction) return undefined;
  const { registers, readImmediate } = FORMATS[instruction.format];
  const decoded = { instruction, rd: 0, rs1: 0, rs2: 0, imm: readImmediate?.(word) ?? 0 };
  for (const field of registers) decoded[field] = (word >>> REGISTER_SHIFT[field]) & 31;
  return decoded;
}

const RECENT_BITS = 12;
const recentWords = new Int32Array(1 << RECENT_BITS);
const recent = Array<Decoded | undefined>(1 << RECENT_BITS).fill(undefined);

/** It remembers recent words, since a loop that uses a device comes here on every turn. */
export function decode(word: number, extensions: readonly Extension[]): Decoded | undefined {
  const slot = Math.imul(word, 0x9e37_79b1) >>> (32 - RECENT_BITS);
  if (recentWords[slot] !== (word | 0)) {
    recentWords[slot] = word;
    recent[slot] = search(word);
  }
  const decoded = recent[slot];
  return decoded && isEnabled(decoded.instruction, extensions) ? decoded : undefined;
}

/** funct7, funct3 and the opcode, side by side. */
export const opKey = (word: number): number =>
  (word & 0x7f) | ((word >>> 5) & 0x380) | ((word >>> 15) & 0x1fc00);

/**
 * The interpreter's decoder: an `Op` for each `opKey`. The key leaves out bits that tell `System`
 * and `Custom` instructions apart, so those still go through `decode`.
 */
export function buildOpTable(): Uint8Array {
  const table = new Uint8Array(1 << 17).fill(Op.Illegal);
  for (const instruction of INSTRUCTIONS) {
    const fixed = opKey(instruction.match);
    const free = opKey(~maskOf(instruction));
    // Counts down through every subset of the free bits.
    for (let bits = free; bits > 0; bits = (bits - 1) & free) table[fixed | bits] = instruction.op;
    table[fixed] = instruction.op;
  }
  return table;
}
