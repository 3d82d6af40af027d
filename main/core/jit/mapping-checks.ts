// Paged code is translated for the pages that its addresses led to at the time. It makes sure that
// they still do, on entry and wherever it goes into another page, and leaves if they do not. So a
// change of mapping throws nothing away. Translated code can change a mapping only by changing mode,
// and then it leaves.

import { Control, PAGE_BITS, Row, ROW_BYTES } from '../memory/layout';
import type { Block, Step } from './blocks';
import { Exit } from './convention';
import type { FunctionBuilder } from './function-builder';

const sameRow = (a: Step, b: Step | undefined): boolean =>
  b !== undefined && a.row?.start === b.row?.start && a.pc >>> PAGE_BITS === b.pc >>> PAGE_BITS;

export class MappingChecks {
  /** Blocks that can be reached from another page than their own. */
  private readonly entered = new Set<Block>();

  constructor(
    private readonly builder: FunctionBuilder,
    blocks: readonly Block[],
    private readonly first: Step,
  ) {
    for (const { steps, successors, end } of builder.machine.paged ? blocks : []) {
      const last = end.kind === 'sharedSwitch' ? undefined : steps.at(-1);
      for (const next of successors)
        if (next.steps.length > 0 && !sameRow(next.steps[0], last)) this.entered.add(next);
    }
  }

  checkRoot(): void {
    this.write(this.first);
  }

  /** Call it before each step. */
  check(block: Block, index: number): void {
    const step = block.steps[index];
    const arrives = index === 0 ? this.entered.has(block) : !sameRow(step, block.steps[index - 1]);
    if (arrives && !sameRow(step, this.first)) this.write(step);
  }

  private write({ pc, row }: Step): void {
    if (!row) return;
    // `FetchLength` follows `Start`, so one load takes both.
    this.builder.code
      .i32(0)
      .memory('i32.load', Control.FetchTable)
      .memory('i64.load', (pc >>> PAGE_BITS) * ROW_BYTES + 4 * Row.Start)
      .i64(row.start + row.length * 2 ** 32)
      .op('i64.ne');
    this.builder.exitIf(pc, Exit.Untranslated);
  }
}
