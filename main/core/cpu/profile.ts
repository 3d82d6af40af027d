/** Instructions share an entry when they are a multiple of 256 KiB apart. That can only cost speed. */
const PROFILE_MASK = (1 << 17) - 1;

/** More targets than a big `switch` has would only bloat the translation. */
const MAX_JUMP_TARGETS = 512;

const MAX_HEAT = 0xffff;
const LONGEST_FUNCTION = 16 << 10;

/** The top bits keep the BIOS apart from the start of a program. */
export const profileIndex = (address: number): number =>
  ((address >> 1) + ((address >>> 28) << 12)) & PROFILE_MASK;

export const enum Entry {
  Function = 1,
  /** A region ends in a jump to it. */
  Sequel,
}

/** What the interpreter learns for the translator. */
export class Profile {
  /** How many arrivals it takes for a translation, at a millisecond or two, to be likely to pay. */
  firstHot = 200;
  hot = this.firstHot;
  /** Arrivals by calls, and by indirect and backward jumps, up to `hot`. */
  readonly heat = new Uint16Array(PROFILE_MASK + 1);
  /** Arrivals by any jump, and by either way out of a branch. */
  readonly visits = new Uint32Array(PROFILE_MASK + 1);
  /** The `Entry` that an address is, or 0. */
  readonly entries = new Uint8Array(PROFILE_MASK + 1);
  /** The `Target` bits of each load and store. */
  readonly targets = new Uint8Array(PROFILE_MASK + 1);
  /** Where each `jalr` that is not a return has gone. */
  readonly jumpTargets = new Map<number, Set<number>>();

  /** Clearing what is clear would have the system find pages for all of it, at every start. */
  isUsed = false;

  noteJump(from: number, to: number): void {
    const targets = this.jumpTargets.get(from);
    if (!targets) this.jumpTargets.set(from, new Set([to]));
    else if (targets.size < MAX_JUMP_TARGETS) targets.add(to);
  }

  isFunction(address: number): boolean {
    return this.entries[profileIndex(address)] === Entry.Function.valueOf();
  }

  /** The nearest function at or before an address, if it is one that has been called before. */
  busyFunctionAt(address: number): number | undefined {
    for (let entry = address; entry > address - LONGEST_FUNCTION; entry -= 2) {
      if (this.isFunction(entry)) return this.heat[profileIndex(entry)] > 1 ? entry | 0 : undefined;
    }
    return undefined;
  }

  coolDown(): void {
    this.heat.fill(0);
    this.hot = Math.min(8 * this.hot, MAX_HEAT);
  }

  clear(): void {
    this.hot = this.firstHot;
    if (!this.isUsed) return;
    this.isUsed = false;
    for (const table of [this.heat, this.visits, this.entries, this.targets]) table.fill(0);
    this.jumpTargets.clear();
  }
}
