// What the user may put between a core and its memory. None of it changes a result.

export const REPLACEMENTS = ['lru', 'fifo', 'random'] as const;
export type Replacement = (typeof REPLACEMENTS)[number];

export interface CacheDesign {
  /** A power of two, as is `lineBytes`. */
  readonly sets: number;
  readonly ways: number;
  readonly lineBytes: number;
  readonly replacement: Replacement;
  /** Else every store also goes through to memory. */
  readonly writeBack: boolean;
  /** Whether a store that misses brings its line in. */
  readonly allocate: boolean;
  /** The cost of each trip to memory: to fill a line, to write one back, or to write through. */
  readonly missClocks: number;
}

export const USUAL_POLICIES = {
  replacement: 'lru',
  writeBack: true,
  allocate: true,
  missClocks: 16,
} as const;

export const FENCE_POLICIES = ['drain', 'loads', 'stores', 'stack'] as const;
export type FencePolicy = (typeof FENCE_POLICIES)[number];

export interface BufferDesign {
  readonly depth: number;
  /** How long a store takes to leave, apart from what a data cache adds. */
  readonly storeClocks: number;
  readonly fence: FencePolicy;
}

export const USUAL_BUFFER = { storeClocks: 4, fence: 'drain' } as const;

export interface MemorySetup {
  readonly dcache?: CacheDesign;
  /** It takes the place of a core's own. */
  readonly icache?: CacheDesign;
  readonly storeBuffer?: BufferDesign;
}

const LIMITS = {
  lines: 1 << 16,
  ways: 1024,
  lineBytes: 4096,
  missClocks: 200,
  depth: 64,
  storeClocks: 100,
} as const;

const within = (value: number, min: number, max: number): boolean =>
  Number.isInteger(value) && value >= min && value <= max;
const isPowerOfTwo = (value: number): boolean => (value & (value - 1)) === 0;

/** Why no such cache can be made, if none can. */
export function cacheProblem(design: CacheDesign): string | undefined {
  const { sets, ways, lineBytes, missClocks } = design;
  if (!within(sets, 1, LIMITS.lines) || !isPowerOfTwo(sets))
    return `The number of sets must be a power of two from 1 to ${LIMITS.lines}.`;
  if (!within(ways, 1, LIMITS.ways)) return `The number of ways must be from 1 to ${LIMITS.ways}.`;
  if (!within(lineBytes, 4, LIMITS.lineBytes) || !isPowerOfTwo(lineBytes))
    return `A line’s size in bytes must be a power of two from 4 to ${LIMITS.lineBytes}.`;
  if (sets * ways > LIMITS.lines)
    return `Sets times ways is ${sets * ways} lines, and the most is ${LIMITS.lines}.`;
  if (!within(missClocks, 0, LIMITS.missClocks))
    return `A miss must cost from 0 to ${LIMITS.missClocks} clocks.`;
  return undefined;
}

export function bufferProblem({ depth, storeClocks }: BufferDesign): string | undefined {
  if (!within(depth, 1, LIMITS.depth)) return `The depth must be from 1 to ${LIMITS.depth}.`;
  if (!within(storeClocks, 1, LIMITS.storeClocks))
    return `A store must take from 1 to ${LIMITS.storeClocks} clocks.`;
  return undefined;
}
