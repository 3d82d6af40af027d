// A section is a chain of fragments: bytes of known size, then a tail (a branch, an alignment)
// whose size depends on where things end up.

import type { SectionKind } from '../../core/program';
import { FatalError, type Span } from './diagnostics';

export interface Tail {
  readonly span: Span;
  /** It can also be written in any greater size that it has had. */
  readonly stretches?: boolean;
  /** The size that it needs at this offset in its section, as far as the layout is known. */
  measure(offset: number): number;
  write(bytes: Uint8Array, address: number): void;
}

export interface Fragment {
  readonly section: Section;
  /** Where its fixed bytes begin in the section's store. */
  readonly start: number;
  size: number;
  /** From the start of the section, once it is laid out. */
  offset: number;
  tail?: Tail;
  tailSize: number;
}

export interface Position {
  readonly fragment: Fragment;
  readonly offset: number;
}

export interface Place {
  readonly section: Section;
  readonly offset: number;
}

/** Sizes may swing back and forth; after this many passes they only grow. */
const FREE_PASSES = 20;
const MAX_PASSES = 100;

export class Section {
  readonly fragments: Fragment[] = [];
  alignment = 1;
  address = 0;
  /** Where the source says that it lies. */
  fixedAddress?: number;
  size = 0;
  /** Set on a section of strings of which equal ones may share their bytes. */
  mergeable = false;
  /** Where the byte at an offset went when strings were merged. */
  moved?: (offset: number) => Place;
  /** The finished contents. */
  output: Uint8Array = new Uint8Array();
  private last: Fragment;
  private store = new Uint8Array(256);

  /** A section without a kind, such as debug information, is read but takes no memory. */
  constructor(
    readonly name: string,
    readonly kind: SectionKind | undefined,
  ) {
    this.last = this.addFragment(0);
  }

  here(): Position {
    return { fragment: this.last, offset: this.last.size };
  }

  /** Adds zeros, and gives them to be filled in at once. */
  grow(count: number): Uint8Array {
    const start = this.last.start + this.last.size;
    if (start + count > this.store.length) {
      const larger = new Uint8Array(Math.max(start * 2, start + count + 256));
      larger.set(this.store.subarray(0, start));
      this.store = larger;
    }
    this.last.size += count;
    return this.store.subarray(start, start + count);
  }

  addTail(tail: Tail): void {
    this.last.tail = tail;
    this.last = this.addFragment(this.last.start + this.last.size);
  }

  fixedBytes({ start, size }: Fragment): Uint8Array {
    return this.store.subarray(start, start + size);
  }

  /** Each pass sees later fragments where the last one left them, as in GNU as. */
  layOut(measure: (tail: Tail, offset: number) => number): void {
    for (let pass = 0; ; pass++) {
      let changed: Tail | undefined;
      this.size = 0;
      for (const fragment of this.fragments) {
        fragment.offset = this.size;
        this.size += fragment.size;
        if (!fragment.tail) continue;
        const needed = measure(fragment.tail, this.size);
        const onlyGrows = pass >= FREE_PASSES && fragment.tail.stretches;
        const size = onlyGrows ? Math.max(needed, fragment.tailSize) : needed;
        if (size !== fragment.tailSize || pass === 0) changed = fragment.tail;
        fragment.tailSize = size;
        this.size += size;
      }
      if (!changed) return;
      if (pass === MAX_PASSES)
        throw new FatalError(changed.span, 'the size of this depends on itself and never settles');
    }
  }

  private addFragment(start: number): Fragment {
    const fragment = { section: this, start, size: 0, offset: 0, tailSize: 0 };
    this.fragments.push(fragment);
    return fragment;
  }
}

/** Once the section is laid out. */
export function placeOf({ fragment, offset }: Position): Place {
  const { section } = fragment;
  return section.moved?.(offset) ?? { section, offset: fragment.offset + offset };
}

export const offsetOf = (position: Position): number => placeOf(position).offset;

export function addressOf(position: Position): number {
  const { section, offset } = placeOf(position);
  return section.address + offset;
}

/** GNU's filling for a gap in code: up to a word boundary 0x00 and `c.nop`, then `nop`. */
export function fillWithNops(bytes: Uint8Array): void {
  let at = bytes.length % 2;
  if ((bytes.length - at) % 4 === 2) {
    bytes[at] = 0x01;
    at += 2;
  }
  for (; at < bytes.length; at += 4) bytes[at] = 0x13;
}
