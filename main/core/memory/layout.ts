// Both engines work on one WebAssembly memory. An "offset" is a position in it; an "address" is
// what the guest uses.

export const PAGE_BITS = 12;
export const PAGE_SIZE = 1 << PAGE_BITS;

/** How far before a byte of an open page translated code may also store, with no look of its own. */
export const OPEN_PAGE_MARGIN = 256;

export const enum Layout {
  /** x0-x31. They come first so that translated code reaches them with short displacements. */
  Registers = 0,
  /** The translator's words for talking to its code. */
  Control = 0x100,
  /** Copies of device registers that can be read with no side effect, 8 bytes for each prefix. */
  DeviceViews = 0x180,
  /** A `WindowField` row for each address prefix. */
  Windows = 0x200,
  /** A byte for each page of this memory: written since the last `takeDirtyPages`. */
  DirtyPages = 0x1000,
  /** The translator's hash table from address to code. */
  Dispatch = 0x1_0000,
  /** A byte for each page of guest addresses: its prefix while stores there need no more checks. */
  OpenPages = 0x10_0000,
  /** The three block RAMs, a page each, and then DDR2. */
  Ram = 0x20_0000,
  Ddr2 = 0x20_3000,
  /** A `Guard` byte for each word of this memory. */
  Guards = 0x430_0000,
  End = 0x540_0000,
}

/** Why a store to a word must leave the fast paths. */
export const enum Guard {
  Code = 1,
  Watched = 2,
  ToHost = 4,
}

/** 32-bit fields that tell the fast paths how to reach one 256 MiB window. */
export const enum WindowField {
  /** The offset of the block's first byte. */
  Start,
  /** Folds an address into the block. */
  Mask,
  /** Positions from `LoadFrom` up to `LoadEnd` can be read directly. */
  LoadFrom,
  LoadEnd,
  /** Positions up to here can be written directly. 0 unless the block is RAM. */
  StoreEnd,
  /** All ones for DDR2, else 0. */
  Ddr2,
  /** The window's `Reach`. */
  Reach,
  RowLength = 8,
}

/** Where a load or store has been seen to go, as bits to collect. */
export const enum Reach {
  Ddr2Low = 1,
  Ddr2High = 2,
  Elsewhere = 4,
}
