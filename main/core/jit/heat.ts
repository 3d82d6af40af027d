// When code has run often enough to be worth translating, or translating again.

import { Entry, profileIndex, type Profile } from '../cpu/profile';
import type { Block } from './blocks';

/** A call from translated code to none unwinds all its callers, so it counts as this many arrivals. */
const MISSED_CALL = 64;
/** Fewer of these count, so that the loop or the function around a call is the first to get hot. */
const RETURNS_PER_ARRIVAL = 4;
/** Code that is part of one translation has to get hot this often before it becomes the root of another. */
const TIMES_HOT_TO_COPY = 8;

function countIn(counts: Map<number, number>, address: number): number {
  const count = (counts.get(address) ?? 0) + 1;
  counts.set(address, count);
  return count;
}

/** Adds what translated code does to the interpreter's profile. */
export class Heat {
  private readonly timesHot = new Map<number, number>();
  private readonly unseenVisits = new Map<number, number>();

  constructor(private readonly profile: Profile) {}

  clear(): void {
    this.profile.clear();
    this.timesHot.clear();
    this.unseenVisits.clear();
  }

  isHot(address: number): boolean {
    return this.profile.heat[profileIndex(address)] >= this.profile.hot;
  }

  cool(address: number): void {
    this.profile.heat[profileIndex(address)] = 0;
  }

  /** `byJump` is for a call or a return of translated code's. */
  noteArrival(address: number, byJump: boolean): void {
    const { heat, hot, visits, entries } = this.profile;
    const index = profileIndex(address);
    let weight = 1;
    if (byJump) {
      visits[index]++;
      weight = entries[index] ? MISSED_CALL : Number(visits[index] % RETURNS_PER_ARRIVAL === 0);
    }
    heat[index] = Math.min(hot, heat[index] + weight);
  }

  /** For an address that a translation left out. Gives how often that has been reached. */
  noteUnseen(address: number): number {
    // Any more would outweigh its neighbours, whose counts stopped when they were translated.
    this.profile.visits[profileIndex(address)] ||= 1;
    return countIn(this.unseenVisits, address);
  }

  /** Call it when an address within a translation has got hot. */
  deservesCopy(address: number): boolean {
    const isEntry = this.profile.entries[profileIndex(address)] !== 0;
    return isEntry || countIn(this.timesHot, address) % TIMES_HOT_TO_COPY === 0;
  }

  /** What a region covers has to get hot again, by being entered part-way, to deserve its own. */
  noteRegion(blocks: readonly Block[], isRoot: (address: number) => boolean): void {
    const { profile } = this;
    for (const { pc, steps, end } of blocks) {
      if (steps.length > 0 && !isRoot(pc) && !profile.isFunction(pc)) this.cool(pc);
      if (steps.length === 0 && end.kind === 'leave')
        profile.entries[profileIndex(pc)] ||= Entry.Sequel;
    }
    // The interpreter stops at what is hot.
    profile.heat[profileIndex(blocks[0].pc)] = profile.hot;
  }
}
