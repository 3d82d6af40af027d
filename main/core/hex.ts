/** An unsigned number as `0x` and a fixed count of digits. */
export function hex(value: number, digits = 8): string {
  return `0x${(value >>> 0).toString(16).padStart(digits, '0')}`;
}

/** Physical addresses have 34 bits. */
export const physicalHex = (address: number): string =>
  `0x${address.toString(16).padStart(8, '0')}`;
