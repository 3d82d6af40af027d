/**
 * One half of a 64-bit counter: a true count, plus what writes have added to it. The offset is
 * nearly always 0, and programs poll counters, so that case does without BigInts.
 */
export function counterHalf(count: number, offset: bigint, high: boolean): number {
  if (offset === 0n) return (high ? count / 2 ** 32 : count) | 0;
  return Number(BigInt.asIntN(32, (BigInt(count) + offset) >> (high ? 32n : 0n)));
}
