// The high words of products, from 16-bit halves: a double holds only 53 of the 64 bits.

export function mulhu(a: number, b: number): number {
  const aLow = a & 0xffff;
  const aHigh = a >>> 16;
  const bLow = b & 0xffff;
  const bHigh = b >>> 16;
  const first = (Math.imul(aHigh, bLow) + (Math.imul(aLow, bLow) >>> 16)) | 0;
  const second = (Math.imul(aLow, bHigh) + (first & 0xffff)) | 0;
  return (Math.imul(aHigh, bHigh) + (first >>> 16) + (second >>> 16)) | 0;
}

export const mulhsu = (a: number, b: number): number => (mulhu(a, b) - ((a >> 31) & b)) | 0;

export const mulh = (a: number, b: number): number => (mulhsu(a, b) - ((b >> 31) & a)) | 0;
