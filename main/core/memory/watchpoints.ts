import type { Bus } from './bus';
import { Guard } from './layout';

export interface Watchpoint {
  readonly address: number;
  readonly length: number;
  readonly kind: 'write' | 'read' | 'access';
}

export interface WatchHit {
  readonly watchpoint: Watchpoint;
  /** The watched byte that was touched, as the watchpoint names it. */
  readonly address: number;
}

/** Notices accesses to watched bytes, through any mirror. */
export class Watchpoints {
  /** The fast paths check only stores, so watching loads takes the CPU off them. */
  watchesLoads = false;
  private list: readonly Watchpoint[] = [];
  private hit?: WatchHit;

  constructor(private readonly bus: Bus) {}

  set(list: readonly Watchpoint[]): void {
    this.guard(false);
    this.list = [...list];
    this.watchesLoads = list.some(({ kind }) => kind !== 'write');
    this.guard(true);
  }

  notice(address: number, access: 'read' | 'write'): void {
    for (const watchpoint of this.list) {
      if (watchpoint.kind !== access && watchpoint.kind !== 'access') continue;
      const distance = this.bus.canonical(address) - this.bus.canonical(watchpoint.address);
      if (distance < 0 || distance >= watchpoint.length) continue;
      this.hit ??= { watchpoint, address: watchpoint.address + distance };
    }
  }

  takeHit(): WatchHit | undefined {
    const { hit } = this;
    this.hit = undefined;
    return hit;
  }

  private guard(on: boolean): void {
    for (const { address, length } of this.list) {
      for (let word = address - (address % 4); word < address + length; word += 4) {
        const offset = this.bus.offsetOf(word);
        if (offset >= 0) this.bus.ram.setGuard(offset, Guard.Watched, on);
      }
    }
  }
}
