/** In instructions. Each further offence doubles it. */
const FIRST_BAN = 1 << 18;
/** Code that has run unchanged for this many times its last ban starts with a clean record. */
const FORGIVEN_AFTER = 4;

/**
 * Code that is rewritten again and again is left to the interpreter for a while, since translating
 * costs more than it gains. A program that is only loaded anew now and then is not held back.
 */
export class Rewrites {
  private readonly records = new Map<number, { count: number; at: number; ban: number }>();

  constructor(private readonly tolerated: number) {}

  get isEmpty(): boolean {
    return this.records.size === 0;
  }

  /** `now` counts instructions, and never goes back. */
  note(key: number, now: number): void {
    if (this.isBanned(key, now)) return;
    const last = this.records.get(key);
    const recent = last && now - last.at < FORGIVEN_AFTER * Math.max(last.ban, FIRST_BAN);
    const count = recent ? last.count + 1 : 1;
    const ban = count < this.tolerated ? 0 : FIRST_BAN * 2 ** (count - this.tolerated);
    this.records.set(key, { count, at: now, ban });
  }

  isBanned(key: number, now: number): boolean {
    const record = this.records.get(key);
    return record !== undefined && now < record.at + record.ban;
  }

  clear(): void {
    this.records.clear();
  }
}
