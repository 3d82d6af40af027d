import { blocksOf, type Block } from '../boards/blocks';
import type { BoardDescription } from '../boards/description';
import {
  Guard,
  Layout,
  OPEN_PAGE_MARGIN,
  PAGE_BITS,
  PAGE_SIZE,
  PAGE_TABLE_BYTES,
  Target,
  type FastWindow,
} from './layout';

const WASM_PAGE_SIZE = 1 << 16;
const FIRST_PAGE = Layout.Ram >> PAGE_BITS;
/** A window's first page is never open, so a smaller one would gain little. */
const SMALLEST_WINDOW = 2 * PAGE_SIZE;

/** The pool of `SparePages`. */
export const SPARE_REGION = 'SPARE';

const roundUp = (value: number, unit: number): number => Math.ceil(value / unit) * unit;

/** The pages that a region of the board takes, numbered as `Ram.page` numbers them. */
export interface RegionPages {
  readonly first: number;
  readonly count: number;
}

/**
 * All of the board's memory, with the bookkeeping that stores need: which pages changed, and which
 * words are guarded. Untouched pages cost no host memory.
 */
export class Ram {
  readonly wasm: WebAssembly.Memory;
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  readonly view: DataView;
  /** By the name of the region. */
  readonly regions = new Map<string, RegionPages>();
  readonly windows: readonly FastWindow[];
  readonly pageCount: number = 0;
  readonly guardsOffset: number;
  readonly pageTableOffset: number;
  /** `Target.Elsewhere` for each page that `openPage` would refuse. */
  readonly closedPages: Uint8Array;
  /** Called before a guarded word is changed. */
  onCodeWrite?: (offset: number) => void;
  onPageTableWrite?: (offset: number) => void;

  private readonly guardedWords: Uint16Array;
  private readonly guardedMargins: Uint8Array;
  private readonly everDirty = new Set<number>();

  constructor(board: BoardDescription) {
    const blocks = blocksOf(board).filter(({ memory }) => memory);
    const spare = board.spareMemory ? [{ name: SPARE_REGION, size: board.spareMemory }] : [];
    for (const { name, size } of [...blocks.filter(({ base, home }) => base === home), ...spare]) {
      const count = Math.ceil(size / PAGE_SIZE);
      this.regions.set(name, { first: this.pageCount, count });
      this.pageCount += count;
    }
    this.guardsOffset = Layout.Ram + this.pageCount * PAGE_SIZE;
    this.pageTableOffset = roundUp(this.guardsOffset * 1.25, WASM_PAGE_SIZE);
    // Supervisor mode has two.
    const tables = Math.max(1, board.modes.length) + Number(board.modes.includes('s'));
    const size = (this.pageTableOffset + tables * PAGE_TABLE_BYTES) / WASM_PAGE_SIZE;
    this.wasm = new WebAssembly.Memory({ initial: size, maximum: size });
    this.bytes = new Uint8Array(this.wasm.buffer);
    this.words = new Int32Array(this.wasm.buffer);
    this.view = new DataView(this.wasm.buffer);

    const pages = FIRST_PAGE + this.pageCount + 1;
    this.closedPages = this.bytes.subarray(Layout.ClosedPages, Layout.ClosedPages + pages);
    this.guardedWords = new Uint16Array(pages);
    this.guardedMargins = new Uint8Array(pages);
    this.windows = this.pickWindows(blocks);
    // Opening a page trusts the one before it, which a window's first page does not have.
    for (const page of new Set(this.windows.map(({ offset }) => offset >> PAGE_BITS))) {
      this.guardedMargins[page] = 1;
      this.reviewPage(page);
    }
  }

  /** Where a block's first byte lies, or -1 if it is not memory. */
  offsetOf({ name, memory }: Block): number {
    const region = memory && this.regions.get(name);
    return region ? Layout.Ram + region.first * PAGE_SIZE : -1;
  }

  windowAt(address: number): FastWindow | undefined {
    return this.windows.find(({ base, size }) => (address - base) >>> 0 < size);
  }

  write(offset: number, value: number): void {
    if (this.bytes[offset] === value) return;
    const guards = this.guardsAt(offset);
    if (guards & (Guard.Code | Guard.PagedCode)) this.onCodeWrite?.(offset & ~3);
    if (guards & Guard.PageTable) this.onPageTableWrite?.(offset & ~3);
    this.bytes[offset] = value;
    this.bytes[Layout.DirtyPages + (offset >> PAGE_BITS)] = 1;
  }

  writeBytes(offset: number, data: Uint8Array): void {
    for (let done = 0; done < data.length;) {
      const at = offset + done;
      const part = data.subarray(done, done + PAGE_SIZE - (at % PAGE_SIZE));
      if (this.guardedWords[at >> PAGE_BITS] > 0) {
        for (let index = 0; index < part.length; index++) this.write(at + index, part[index]);
      } else {
        this.bytes.set(part, at);
        this.bytes[Layout.DirtyPages + (at >> PAGE_BITS)] = 1;
      }
      done += part.length;
    }
  }

  /** A live view of one page, numbered from 0 to `pageCount`. */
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

  /** Counts a page as changed already, which spares translated code its first, slow store to it. */
  expectWrites(page: number): void {
    const offset = Layout.Ram + page * PAGE_SIZE;
    for (const { base, offset: start, size } of this.windows)
      if ((offset - start) >>> 0 < size) this.openPage(base + offset - start);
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
    return this.bytes[this.guardsOffset + (offset >> 2)];
  }

  setGuard(offset: number, guard: Guard, on: boolean): void {
    const before = this.guardsAt(offset);
    const after = on ? before | guard : before & ~guard;
    this.bytes[this.guardsOffset + (offset >> 2)] = after;
    if (!before === !after) return;
    const page = offset >> PAGE_BITS;
    this.guardedWords[page] += after ? 1 : -1;
    if (offset % PAGE_SIZE >= PAGE_SIZE - OPEN_PAGE_MARGIN)
      this.guardedMargins[page + 1] += after ? 1 : -1;
    this.reviewPage(page);
    this.reviewPage(page + 1);
  }

  /**
   * Lets translated code store into a page of a window after one table look-up, made on the last
   * byte of a group of stores. The group can begin in the page before, which is why that page
   * counts as dirty too. Returns whether anything changed.
   */
  openPage(address: number): boolean {
    const window = this.windowAt(address);
    if (!window || window.readOnly) return false;
    const page = (window.offset + ((address - window.base) >>> 0)) >> PAGE_BITS;
    const flag = Layout.OpenPages + (address >>> PAGE_BITS);
    if (this.closedPages[page] || this.bytes[flag]) return false;
    this.bytes[flag] = window.target;
    this.bytes[Layout.DirtyPages + page] = 1;
    this.bytes[Layout.DirtyPages + page - 1] = 1;
    return true;
  }

  isOpen(address: number): boolean {
    return this.bytes[Layout.OpenPages + (address >>> PAGE_BITS)] !== 0;
  }

  private pickWindows(blocks: readonly Block[]): FastWindow[] {
    return blocks
      .filter(({ base, size }) => size >= SMALLEST_WINDOW && base % PAGE_SIZE === 0)
      .sort((a, b) => b.size - a.size)
      .slice(0, 2)
      .map((block, index) => ({
        target: index === 0 ? Target.FirstWindow : Target.SecondWindow,
        base: block.base,
        size: block.size - (block.size % PAGE_SIZE),
        offset: this.offsetOf(block),
        slow: block.memory?.slow ?? false,
        readOnly: block.memory?.readOnly ?? false,
      }));
  }

  private dirtyPages(): number[] {
    const flags = new Uint8Array(this.wasm.buffer, Layout.DirtyPages + FIRST_PAGE, this.pageCount);
    const pages: number[] = [];
    for (let page = flags.indexOf(1); page >= 0; page = flags.indexOf(1, page + 1))
      pages.push(page);
    return pages;
  }

  private reviewPage(page: number): void {
    const closed = this.guardedWords[page] > 0 || this.guardedMargins[page] > 0;
    this.closedPages[page] = closed ? Target.Elsewhere : 0;
    if (closed) this.closePage(page);
  }

  private closePage(page: number): void {
    for (const { base, offset, size } of this.windows) {
      const position = (page * PAGE_SIZE - offset) >>> 0;
      if (position < size) this.bytes[Layout.OpenPages + ((base + position) >>> PAGE_BITS)] = 0;
    }
  }
}
