import { PAGE_SIZE } from '../../core/memory/layout';

const PAGES_IN_A_SLAB = 256;

/** Recycles copies of pages. Fresh memory costs several times more than the copying does. */
export class PagePool {
  private inUse = 0;
  private readonly spare: Uint8Array[] = [];

  get bytes(): number {
    return this.inUse * PAGE_SIZE;
  }

  copy(page: Uint8Array): Uint8Array {
    const copy = this.spare.pop() ?? this.grow();
    copy.set(page);
    this.inUse++;
    return copy;
  }

  release(copy: Uint8Array): void {
    this.spare.push(copy);
    this.inUse--;
  }

  private grow(): Uint8Array {
    const slab = new ArrayBuffer(PAGES_IN_A_SLAB * PAGE_SIZE);
    for (let page = 1; page < PAGES_IN_A_SLAB; page++)
      this.spare.push(new Uint8Array(slab, page * PAGE_SIZE, PAGE_SIZE));
    return new Uint8Array(slab, 0, PAGE_SIZE);
  }
}
