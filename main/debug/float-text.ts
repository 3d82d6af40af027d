// The bits of an f register as a number that a person reads or types. A register does not say
// which precision it is used in, but a single is boxed: its high word is all ones.

import { UserError } from '../core/user-error';
import { quote } from '../toolchain/text';
import type { FloatRegister } from './registers';

const BOX = 0xffff_ffff_0000_0000n;
/** So many digits tell any two singles apart. */
const SINGLE_DIGITS = 9;
const NUMBER = /^([-+]?)((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf(?:inity)?|nan)([fd]?)$/i;

const view = new DataView(new ArrayBuffer(8));

const isBoxed = (bits: bigint): boolean => (bits & BOX) === BOX;

function bitsOf(value: number, single: boolean): bigint {
  if (Number.isNaN(value)) return single ? BOX | 0x7fc0_0000n : 0x7ff8_0000_0000_0000n;
  view.setBigUint64(0, BOX);
  if (single) view.setFloat32(4, value);
  else view.setFloat64(0, value);
  return view.getBigUint64(0);
}

/** The number with the fewest digits that means this single and no other. */
export function shortestSingle(value: number): number {
  for (let digits = 1; digits < SINGLE_DIGITS; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return rounded;
  }
  return Number(value.toPrecision(SINGLE_DIGITS));
}

/** The shortest text that reads back as the same number. As in C, a single ends in `f`. */
export function floatText(bits: bigint): string {
  const single = isBoxed(bits);
  view.setBigUint64(0, bits);
  const value = single ? view.getFloat32(4) : view.getFloat64(0);
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  const size = Math.abs(single ? shortestSingle(value) : value);
  const digits = Number.isNaN(size) ? 'NaN' : size === Infinity ? 'Infinity' : `${size}`;
  return `${sign}${digits}${single ? 'f' : ''}`;
}

export const floatHex = ({ bytes }: FloatRegister, bits: bigint): string =>
  `0x${bits
    .toString(16)
    .padStart(16, '0')
    .slice(-2 * bytes)}`;

/**
 * A number without `f` or `d` takes the precision that the register holds at the time, so this
 * gives a function. Up to 8 hex digits are the bits of a single, and more those of a double.
 */
export function parseFloatText(register: FloatRegister, text: string): () => bigint {
  const digits = /^0x([\da-f]{1,16})$/i.exec(text)?.[1];
  const number = NUMBER.exec(text.toLowerCase());
  if (!digits && !number)
    throw new UserError(
      `${quote(text)} is not a value for ${register.name}: give 1.5, 1.5f for a single, 1.5d for a double, or its bits in hex.`,
    );
  const [, sign, size = '', suffix] = number ?? [];
  const isDouble = digits ? digits.length > 8 : suffix === 'd';
  if (isDouble && register.bytes < 8)
    throw new UserError(`${quote(text)} is a double, and this CPU has only singles.`);
  if (digits) return () => BigInt(text) | (isDouble ? 0n : BOX);
  const value = Number(sign + (size.startsWith('inf') ? 'Infinity' : size));
  return () => bitsOf(value, suffix ? !isDouble : isBoxed(register.read()));
}
