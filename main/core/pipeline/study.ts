import type { Tracer } from '../cpu/cpu';
import { CLOCKS, TICKS_PER_CLOCK, TICKS_PER_DDR2_CLOCK } from '../isa/clocks';
import type { Timing } from '../isa/instructions';
import { BIOS_BASE } from '../memory-map';
import type { Bus } from '../memory/bus';
import type { Pipeline } from './pipeline';
import { shapeOf, type Shape } from './retired';

export const BOARD_CAUSES = ['noOverlap', 'branchJump', 'loadStore', 'divide', 'ddr2'] as const;
export type BoardCause = (typeof BOARD_CAUSES)[number];

export const BOARD_CAUSE_TITLES: Readonly<Record<BoardCause, string>> = {
  noOverlap: 'no overlap',
  branchJump: 'branch, jump',
  loadStore: 'load, store',
  divide: 'divide',
  ddr2: 'DDR2',
};

/** An instruction's count of runs, and then its clocks on the board and on each pipeline. */
export type Costs = number[];

/** Bounds the memory; instructions first seen after this many are left out of `costs`. */
const MAX_COSTED = 1 << 16;
const DDR2_CLOCK = TICKS_PER_DDR2_CLOCK / TICKS_PER_CLOCK;

/** Times one run on the board and on some pipelines, from the first instruction after the BIOS. */
export class Study {
  instructions = 0;
  readonly costs = new Map<number, Costs>();
  private readonly runs = new Map<Timing, { count: number }>();
  private ddr2Clocks = 0;

  constructor(
    private readonly bus: Bus,
    private readonly entry: number | undefined,
    readonly pipelines: readonly Pipeline[],
  ) {}

  readonly tracer: Tracer = (pc, word, nextPc, a, b) => {
    if (
      this.instructions === 0 &&
      pc >>> 28 === BIOS_BASE &&
      (this.entry ?? -1) >>> 28 !== BIOS_BASE
    )
      return;
    const { pipelines } = this;
    const shape = shapeOf(word);
    let costs = this.costs.get(pc);
    if (!costs) {
      costs = Array<number>(pipelines.length + 2).fill(0);
      if (this.costs.size < MAX_COSTED) this.costs.set(pc, costs);
    }
    this.instructions++;
    costs[0]++;
    costs[1] += this.timeOnBoard(pc, shape, a);
    for (let index = 0; index < pipelines.length; index++)
      costs[index + 2] += pipelines[index].feed(pc, shape, nextPc, a, b);
  };

  /** The board's clocks, with all but one for each instruction put down to a cause. */
  get board(): { cycles: number; extra: Record<BoardCause, number> } {
    const simple = CLOCKS.simple.base;
    const beyondSimple = (...timings: Timing[]): number =>
      timings.reduce(
        (sum, timing) => sum + (this.runs.get(timing)?.count ?? 0) * (CLOCKS[timing].base - simple),
        0,
      );
    const extra = {
      noOverlap: this.instructions * (simple - 1),
      branchJump: beyondSimple('branch', 'jump'),
      loadStore: beyondSimple('load', 'sb', 'sh', 'sw'),
      divide: beyondSimple('divide'),
      ddr2: Math.floor(this.ddr2Clocks * DDR2_CLOCK),
    };
    return {
      cycles: Object.values(extra).reduce((sum, clocks) => sum + clocks, this.instructions),
      extra,
    };
  }

  private timeOnBoard(pc: number, { instruction: { timing }, imm }: Shape, base: number): number {
    const { bus, runs } = this;
    const clocks = CLOCKS[timing];
    const ddr2 =
      (bus.inDdr2(pc) ? clocks.ddr2Fetch : 0) + (bus.inDdr2(base + imm) ? clocks.ddr2Data : 0);
    const run = runs.get(timing);
    if (run) run.count++;
    else runs.set(timing, { count: 1 });
    this.ddr2Clocks += ddr2;
    return clocks.base + ddr2 * DDR2_CLOCK;
  }
}
