import { DDR2_BASE, DDR2_HIGH_BASE } from '../memory-map';
import { Guard, Layout, OPEN_PAGE_MARGIN, PAGE_BITS, PAGE_SIZE, Reach } from './layout';

const WASM_PAGE_SIZE = 1 << 16;
const FIRST_PAGE = Layout.Ram >> PAGE_BITS;
const FIRST_DDR2_PAGE = Layout.Ddr2 >> PAGE_BITS;
const DDR2_WINDOWS = [DDR2_BASE, DDR2_HIGH_BASE];

/**
 * All of the board's RAM, with the bookkeeping that stores need: which pages changed, and which
 * words are guarded. Untouched pages cost no host memory.
 */
export class Ram {
  readonly wasm = new WebAssembly.Memory({
    initial: Layout.End / WASM_PAGE_SIZE,
    maximum: Layout.End / WASM_PAGE_SIZE,
  });
  readonly bytes = new Uint8Array(this.wasm.buffer);
  readonly words = new Int32Array(this.wasm.buffer);
  readonly view = new DataView(this.wasm.buffer);
  /** `Reach.Elsewhere` for each page that `openPage` would refuse. */
  readonly closedPages = new Uint8Array(Layout.Guards >> PAGE_BITS);
  readonly pageCount: number;
  /** Called before a word that has been translated is changed. */
  onCodeWrite?: (offset: number) => void;

  private readonly guardedWords = new Uint16Array(Layout.Guards >> PAGE_BITS);
  private readonly guardedMargins = new Uint8Array(Layout.Guards >> PAGE_BITS);
  private readonly everDirty = new Set<number>();

  constructor(ddr2Size: number) {
    this.pageCount = ((Layout.Ddr2 + ddr2Size) >> PAGE_BITS) - FIRST_PAGE;
    this.closedPages[FIRST_DDR2_PAGE] = Reach.Elsewhere;
  }

  write(offset: number, value: number): void {
    if (this.bytes[offset] === value) return;
    if (this.guardsAt(offset) & Guard.Code) this.onCodeWrite?.(offset & ~3);
    this.bytes[offset] = value;
    this.bytes[Layout.DirtyPages + (offset >> PAGE_BITS)] = 1;
  }

  writeBytes(offset: number, data: Uint8Array): void {
    for (let done = 0; done < data.length;) {
      const at = offset + done;
      const part = data.subarray(done, done + PAGE_SIZE - (at % PAGE_SIZE));
      if (this.guardedWords[at >> PAGE_BITS] > 0) {
        part.forEach((value, index) => this.write(at + index, value));
      } else {
        this.bytes.set(part, at);
        this.bytes[Layout.DirtyPages + (at >> PAGE_BITS)] = 1;
      }
      done += part.length;
    }
  }

  /** A live view of one page, numbered from 0 to `pageCount`: BIOS, CHARRAM, SERIALRAM, then DDR2. */
  page(page: number): Uint8Array {
    return new Uint8Array(this.wasm.buffer, Layout.Ram + page * PAGE_SIZE, PAGE_SIZE);
  }

  /** Replaces a page; with no data, zeroes it. */
  writePage(page: number, data: Uint8Array = new Uint8Array(PAGE_SIZE)): void {
    this.writeBytes(Layout.Ram + page * PAGE_SIZE, data);
  }

  /** The pages that may have changed since the last call. */
  takeDirtyPages(): number[] {
    const pages = this.dirtyPages();
    for (const page of pages) {
      this.everDirty.add(page);
      this.bytes[Layout.DirtyPages + FIRST_PAGE + page] = 0;
      this.closePage(FIRST_PAGE + page);
    }
    return pages;
  }

  /** The pages that may hold anything but zeros, in order. */
  usedPages(): number[] {
    return [...new Set([...this.everDirty, ...this.dirtyPages()])].sort((a, b) => a - b);
  }

  clear(): void {
    const zeros = new Uint8Array(PAGE_SIZE);
    for (const page of this.usedPages()) this.writePage(page, zeros);
  }

  guardsAt(offset: number): number {
    return this.bytes[Layout.Guards + (offset >> 2)];
  }

  setGuard(offset: number, guard: Guard, on: boolean): void {
    const before = this.guardsAt(offset);
    const after = on ? before | guard : before & ~guard;
    this.bytes[Layout.Guards + (offset >> 2)] = after;
    if (!before === !after) return;
    const page = offset >> PAGE_BITS;
    this.guardedWords[page] += after ? 1 : -1;
    if (offset % PAGE_SIZE >= PAGE_SIZE - OPEN_PAGE_MARGIN)
      this.guardedMargins[page + 1] += after ? 1 : -1;
    this.reviewPage(page);
    this.reviewPage(page + 1);
  }

  /**
   * Lets translated code store into a page of DDR2 after one table look-up, made on the last byte
   * of a group of stores. The group can begin in the page before, which is why that page counts as
   * dirty too, and why DDR2's first page is never opened.
   * Returns whether anything changed.
   */
  openPage(address: number): boolean {
    const prefix = address >>> 28;
    const page = FIRST_DDR2_PAGE + ((address & 0x0fff_ffff) >> PAGE_BITS);
    const flag = Layout.OpenPages + (address >>> PAGE_BITS);
    if (page >= FIRST_PAGE + this.pageCount || this.closedPages[page] || this.bytes[flag])
      return false;
    this.bytes[flag] = prefix;
    this.bytes[Layout.DirtyPages + page] = 1;
    this.bytes[Layout.DirtyPages + page - 1] = 1;
    return true;
  }

  private dirtyPages(): number[] {
    const flags = new Uint8Array(this.wasm.buffer, Layout.DirtyPages + FIRST_PAGE, this.pageCount);
    const pages: number[] = [];
    for (let page = flags.indexOf(1); page >= 0; page = flags.indexOf(1, page + 1))
      pages.push(page);
    return pages;
  }

  private reviewPage(page: number): void {
    const closed =
      page === FIRST_DDR2_PAGE || this.guardedWords[page] > 0 || this.guardedMargins[page] > 0;
    this.closedPages[page] = closed ? Reach.Elsewhere : 0;
    if (closed) this.closePage(page);
  }

  private closePage(page: number): void {
    if (page < FIRST_DDR2_PAGE) return;
    for (const base of DDR2_WINDOWS) {
      this.bytes[Layout.OpenPages + (base >>> PAGE_BITS) + page - FIRST_DDR2_PAGE] = 0;
    }
  }
}
