import { DDR2_BASE, DDR2_HIGH_BASE } from '../../core/memory-map';
import type { Bus } from '../../core/memory/bus';
import { Layout, PAGE_SIZE } from '../../core/memory/layout';

/** Every so many snapshots, a page has to show that it is still being written. */
const ROUNDS_OPEN = 16;
/** Fewer pages than this are cheap to notice anew. */
const FEWEST_PAGES = 256;

/**
 * Translated code has to leave its fast path for the first store to a page after a snapshot, and
 * that costs twice what copying the page does. So a page that was dirty twice in a row is opened
 * again at once, and is simply copied each time.
 */
export class BusyPages {
  private previous: ReadonlySet<number> = new Set();
  private round = 0;

  constructor(private readonly bus: Bus) {}

  /** Takes the pages of the snapshot that has just been made. */
  reopen(pages: readonly number[]): void {
    const { bus, previous } = this;
    this.previous = new Set(pages);
    if (pages.length < FEWEST_PAGES || ++this.round % ROUNDS_OPEN === 0) return;
    for (const page of pages) {
      const position = Layout.Ram + page * PAGE_SIZE - Layout.Ddr2;
      if (position < 0 || !previous.has(page)) continue;
      bus.ram.openPage(DDR2_BASE + position);
      if (bus.inDdr2(DDR2_HIGH_BASE)) bus.ram.openPage(DDR2_HIGH_BASE + position);
    }
  }
}
