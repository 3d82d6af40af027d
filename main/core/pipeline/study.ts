import type { Board } from '../board';
import { biosBlock } from '../boards/blocks';
import type { Tracer } from '../cpu/engine';
import { CLOCKS, TICKS_PER_CLOCK, TICKS_PER_DDR2_CLOCK } from '../isa/clocks';
import type { Timing } from '../isa/instructions';
import { MemorySystem } from './memory-system';
import type { Pipeline } from './pipeline';
import { shapeOf, type Shape } from './shape';

export const BOARD_CAUSES = ['noOverlap', 'branchJump', 'loadStore', 'divide', 'ddr2'] as const;
export type BoardCause = (typeof BOARD_CAUSES)[number];

export const BOARD_CAUSE_TITLES: Readonly<Record<BoardCause, string>> = {
  noOverlap: 'no overlap',
  branchJump: 'branch, jump',
  loadStore: 'load, store',
  divide: 'divide',
  ddr2: 'DDR2',
};

const TIMINGS = Object.keys(CLOCKS) as Timing[];
const DDR2_CLOCK = TICKS_PER_DDR2_CLOCK / TICKS_PER_CLOCK;
/** Bounds the memory; instructions first seen after this many are left out of `costs`. */
const MAX_COSTED = 1 << 16;
const RECENT_SITES = 1 << 12;

/** An instruction at its address, with all that is the same each time it runs. */
interface Site {
  readonly pc: number;
  readonly shape: Shape;
  readonly timing: number;
  readonly baseClocks: number;
  readonly ddr2Fetch: number;
  readonly ddr2Data: number;
  readonly concernsMemory: boolean;
  readonly costs: Float64Array;
}

/** Times one run on the board and on some pipelines, from the first instruction after the BIOS. */
export class Study {
  instructions = 0;
  /** By address: the count of runs, and then the clocks on the board and on each pipeline. */
  readonly costs = new Map<number, Float64Array>();
  private readonly recent = Array<Site | undefined>(RECENT_SITES).fill(undefined);
  private readonly runsByTiming = new Float64Array(TIMINGS.length);
  private ddr2Clocks = 0;

  constructor(
    readonly target: Board,
    private readonly entry: number | undefined,
    readonly pipelines: readonly Pipeline[],
    readonly memory = new MemorySystem(target),
  ) {}

  readonly tracer: Tracer = (pc, word, nextPc, a, b) => {
    if (this.instructions === 0 && this.inBios(pc) && !this.inBios(this.entry)) return;
    const { pipelines } = this;
    const slot = (pc >>> 1) & (RECENT_SITES - 1);
    const known = this.recent[slot];
    const site =
      known?.pc === pc && known.shape.word === word
        ? known
        : (this.recent[slot] = this.newSite(pc, word));
    const { shape, timing, baseClocks, ddr2Fetch, ddr2Data, costs } = site;
    if (site !== known || site.concernsMemory)
      this.memory.retire(pc, shape, nextPc, a, b, site !== known);
    const ddr2 =
      ddr2Fetch + (ddr2Data > 0 && this.target.bus.isSlow((a + shape.imm) | 0) ? ddr2Data : 0);
    this.instructions++;
    this.runsByTiming[timing]++;
    this.ddr2Clocks += ddr2;
    costs[0]++;
    costs[1] += baseClocks + ddr2 * DDR2_CLOCK;
    for (let index = 0; index < pipelines.length; index++)
      costs[index + 2] += pipelines[index].feed(pc, shape, nextPc, a, b);
  };

  /** The board's clocks, with all but one for each instruction put down to a cause. */
  get board(): { cycles: number; extra: Record<BoardCause, number> } {
    const { timetable } = this.target;
    const simple = timetable.fewestClocks;
    const beyondSimple = (...timings: Timing[]): number =>
      timings.reduce(
        (sum, timing) =>
          sum +
          this.runsByTiming[TIMINGS.indexOf(timing)] * (timetable.clocksOf(timing).base - simple),
        0,
      );
    const extra = {
      noOverlap: this.instructions * (simple - 1),
      branchJump: beyondSimple('branch', 'jump'),
      loadStore: beyondSimple('load', 'sb', 'sh', 'sw', 'amo', 'fld', 'fsd'),
      divide: beyondSimple('divide', 'float', 'singleDivide', 'doubleDivide'),
      ddr2: Math.floor(this.ddr2Clocks * DDR2_CLOCK),
    };
    return {
      cycles: Object.values(extra).reduce((sum, clocks) => sum + clocks, this.instructions),
      extra,
    };
  }

  private inBios(address: number | undefined): boolean {
    const { bus, description } = this.target;
    const block = address === undefined ? undefined : bus.blockAt(address);
    return block !== undefined && block.name === biosBlock(description)?.name;
  }

  private newSite(pc: number, word: number): Site {
    const shape = shapeOf(word);
    const { timing } = shape.instruction;
    const { base, ddr2Fetch, ddr2Data } = this.target.timetable.clocksOf(timing);
    const costs = this.costs.get(pc) ?? new Float64Array(this.pipelines.length + 2);
    if (this.costs.size < MAX_COSTED) this.costs.set(pc, costs);
    return {
      pc,
      shape,
      timing: TIMINGS.indexOf(timing),
      baseClocks: base,
      ddr2Fetch: this.target.bus.isSlow(pc) ? ddr2Fetch : 0,
      ddr2Data,
      concernsMemory: this.memory.isConcernedWith(shape),
      costs,
    };
  }
}
