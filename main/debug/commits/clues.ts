// What a comparison remembers, so that a difference can be traced to the instruction that caused it.

import type { Digits } from './commit';
import { valueOf, type LoggedCommit } from './log-reader';

/** rs1 and rs2, as an instruction read them. */
export type Operands = readonly [number, number];

/** A log may be gigabytes long. */
const MAX_WORDS = 1 << 16;

const wordOf = (address: Digits): number => valueOf(address) >>> 2;

/** A wrong store shows only when a load reads it back, which may be much later. */
export class LastStores {
  private readonly byWord = new Map<number, LoggedCommit>();
  private hasForgotten = false;

  note(commit: LoggedCommit): void {
    if (!commit.store) return;
    if (this.byWord.size >= MAX_WORDS) {
      this.byWord.clear();
      this.hasForgotten = true;
    }
    this.byWord.set(wordOf(commit.store.address), commit);
  }

  /** To the word that holds an address. Undefined if that is no longer known. */
  to(address: Digits): LoggedCommit | 'none' | undefined {
    return this.byWord.get(wordOf(address)) ?? (this.hasForgotten ? undefined : 'none');
  }
}
