// The `cached` core's Booth multiplier and SRT divider: one clock for each state that they pass.

import { Op } from '../isa/instructions';
import type { Shape } from './shape';

/** Save the multiplicand, save the multiplier, 32 steps, save the product, done. */
const MULTIPLY_CLOCKS = 36;
/** Load, save the count, the first step, compute, wait, correct, done. */
const DIVIDE_FIXED_CLOCKS = 7;
/** Each shift that aligns the divisor brings one more step, and one more shift of the remainder. */
const CLOCKS_PER_SHIFT = 3;

/** `mul` after `mulh*`, or `rem*` after the matching `div*`, finds its result ready. */
export function reusesResult(previous: Shape, shape: Shape): boolean {
  const [before, now] = [previous.instruction.op, shape.instruction.op];
  const sameOperands = previous.rs1 === shape.rs1 && previous.rs2 === shape.rs2;
  const overwritten = previous.rd !== 0 && (previous.rd === shape.rs1 || previous.rd === shape.rs2);
  if (!sameOperands || overwritten) return false;
  if (now === Op.Mul) return previous.kind === 'multiply' && before !== Op.Mul;
  return (now === Op.Rem && before === Op.Div) || (now === Op.Remu && before === Op.Divu);
}

export function serialClocks(
  { kind, instruction: { op } }: Shape,
  dividend: number,
  divisor: number,
): number {
  if (kind === 'multiply') return MULTIPLY_CLOCKS;
  const negative = (op === Op.Div || op === Op.Rem) && divisor < 0;
  // A zero divisor and an overflow are recognised before the divider starts.
  if (divisor === 0 || (negative && divisor === -1 && dividend === -0x8000_0000)) return 1;
  const shifts = Math.clz32(negative ? ~divisor : divisor);
  return DIVIDE_FIXED_CLOCKS + CLOCKS_PER_SHIFT * shifts + Number(negative);
}
