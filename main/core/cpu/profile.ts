/** Instructions share an entry when they are a multiple of 256 KiB apart. That can only cost speed. */
export const PROFILE_MASK = (1 << 16) - 1;

/** More targets than a big `switch` has would only bloat the translation. */
const MAX_JUMP_TARGETS = 512;

export const profileIndex = (address: number): number => (address >> 2) & PROFILE_MASK;

/** What the interpreter learns for the translator. */
export class Profile {
  /** How many arrivals it takes for a translation, at a millisecond or two, to be likely to pay. */
  hot = 1000;
  /** Arrivals by calls, returns, indirect and backward jumps, up to `hot`. */
  readonly heat = new Uint16Array(PROFILE_MASK + 1);
  /** The `Reach` bits of each load and store. */
  readonly reach = new Uint8Array(PROFILE_MASK + 1);
  /** Where each `jalr` that is not a return has gone. */
  readonly jumpTargets = new Map<number, Set<number>>();

  noteJump(from: number, to: number): void {
    const targets = this.jumpTargets.get(from);
    if (!targets) this.jumpTargets.set(from, new Set([to]));
    else if (targets.size < MAX_JUMP_TARGETS) targets.add(to);
  }

  clear(): void {
    this.heat.fill(0);
    this.reach.fill(0);
    this.jumpTargets.clear();
  }
}
