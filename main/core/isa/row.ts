// What a row of the instruction table holds.

import type { Timing } from './clocks';
import type { Extension } from './extensions';
import type { Format } from './formats';

/** The interpreter's case for a row. `Custom` runs the row's own `evaluate`. */
// prettier-ignore
export const enum Op { // laid out by family
  Illegal, Lui, Auipc, Jal, Jalr,
  Beq, Bne, Blt, Bge, Bltu, Bgeu,
  Lb, Lh, Lw, Lbu, Lhu, Sb, Sh, Sw,
  Addi, Slti, Sltiu, Xori, Ori, Andi, Slli, Srli, Srai,
  Add, Sub, Sll, Slt, Sltu, Xor, Srl, Sra, Or, And,
  Mul, Mulh, Mulhsu, Mulhu, Div, Divu, Rem, Remu,
  Fence, System, Custom,
  Atomic, Flw, Fld, Fsw, Fsd, Float,
}

/** What an `Op.Float` row does. `Resize` converts from the other precision. */
// prettier-ignore
export const enum FloatOp { // laid out by family
  Add, Subtract, Multiply, Divide, SquareRoot,
  MultiplyAdd, MultiplySubtract, NegatedMultiplySubtract, NegatedMultiplyAdd,
  CopySign, CopyOppositeSign, XorSign, Minimum, Maximum,
  Equal, Less, LessOrEqual, Classify,
  ToSigned, ToUnsigned, FromSigned, FromUnsigned, Resize, ToBits, FromBits,
}

export interface Instruction {
  readonly name: string;
  readonly op: Op;
  readonly format: Format;
  /** The word with every operand zero. */
  readonly match: number;
  readonly timing: Timing;
  readonly summary: string;
  /**
   * The result (or a branch's condition) as WebAssembly in stack order. `a` is rs1, `b` is rs2 or
   * the immediate, a number is an i32 constant, and an `if` is nearly always true. For an AMO it is
   * the value to store, and `a` is the word that was in memory.
   */
  readonly wasm?: string;
  readonly evaluate?: (a: number, b: number) => number;
  /** `double` is the precision of the result, or else of the operands. */
  readonly float?: { readonly op: FloatOp; readonly double: boolean };
  /** The instruction exists only while this extension is on. */
  readonly extension?: Extension;
}

type Row = [name: string, op: Op, match: number, summary: string, wasm?: string];

export function family(
  format: Format,
  timing: Timing,
  rows: Row[],
  extension?: Extension,
): Instruction[] {
  return rows.map(([name, op, match, summary, wasm]) => ({
    name,
    op,
    format,
    match,
    timing,
    summary,
    wasm,
    extension,
  }));
}
