/** A seeded generator for programs too large for fast-check to shrink usefully. */
export function seededRandom(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  const word = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.imul(state, 0x2545f491) >>> 0;
  };
  const below = (limit: number) => Math.floor((word() / 2 ** 32) * limit);
  return {
    word,
    below,
    between: (low: number, high: number) => low + below(high - low + 1),
    chance: (probability: number) => word() / 2 ** 32 < probability,
    pick: <T>(choices: readonly T[]) => choices[below(choices.length)],
  };
}

export type Random = ReturnType<typeof seededRandom>;
