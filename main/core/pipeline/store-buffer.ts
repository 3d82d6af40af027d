// Stores wait here, and leave one at a time in their order. So it needs no loop over clocks: the
// clock at which a store will have left is known as soon as it enters.

import type { BufferDesign } from './memory-setup';
import type { MemoryUse } from './shape';

export type Region = 'stack' | 'memory' | 'device';

export interface BufferedStore {
  readonly address: number;
  readonly region: Region;
  readonly clocksLeft: number;
}

export class StoreBuffer {
  stores = 0;
  fences = 0;
  /** Why the last instruction waited, if it did. */
  cause: 'storeBuffer' | 'fence' = 'fence';
  /** A ring, whose oldest entry is the next to be filled. */
  private readonly entries: { address: number; region: Region; goneAt: number }[];
  private now = 0;
  private emptyAt = 0;
  private onlyStackAt = 0;
  /** When the stores before the last fence will have left. */
  private fenceDoneAt = 0;

  constructor(readonly design: BufferDesign) {
    this.entries = Array.from({ length: design.depth }, () => ({
      address: 0,
      region: 'memory',
      goneAt: 0,
    }));
  }

  /** As the last instruction leaves MEM, oldest first. */
  get waiting(): BufferedStore[] {
    return this.entries
      .map(({ goneAt, ...store }) => ({ ...store, clocksLeft: goneAt - this.now }))
      .filter(({ clocksLeft }) => clocksLeft > 0)
      .sort((a, b) => a.clocksLeft - b.clocksLeft);
  }

  /** To be told of every instruction, as it reaches MEM. Returns the clocks that it waits there. */
  admit(now: number, use: MemoryUse, address: number, region: Region, cacheClocks: number): number {
    this.cause = 'fence';
    this.now = Math.max(now, this.readyAt(use, region));
    if (use === 'fence') {
      this.fences++;
      this.fenceDoneAt = this.design.fence === 'stack' ? this.onlyStackAt : this.emptyAt;
    } else if (use === 'store') {
      const entry = this.entries[this.stores++ % this.design.depth];
      this.emptyAt = Math.max(this.emptyAt, this.now) + this.design.storeClocks + cacheClocks;
      if (region !== 'stack') this.onlyStackAt = this.emptyAt;
      entry.address = address;
      entry.region = region;
      entry.goneAt = this.emptyAt;
    }
    return this.now - now;
  }

  private readyAt(use: MemoryUse, region: Region): number {
    const { fence, depth } = this.design;
    switch (use) {
      case 'none':
        return 0;
      case 'load':
        // A device would notice a load that came too early.
        return region === 'device' ? this.fenceDoneAt : 0;
      case 'store': {
        const roomAt = this.entries[this.stores % depth].goneAt;
        if (fence === 'loads' && this.fenceDoneAt >= roomAt) return this.fenceDoneAt;
        this.cause = 'storeBuffer';
        return roomAt;
      }
      case 'fence':
        return fence === 'drain' ? this.emptyAt : fence === 'stack' ? this.onlyStackAt : 0;
      case 'atomic':
      case 'fence.i':
        return this.emptyAt;
    }
  }
}
