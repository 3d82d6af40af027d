// Which instruction is in which stage, read from the pipeline's diagram so that the two agree.
//
// A `clock` counts as the table does. A `tick` leaves out the clocks for which the whole pipeline is
// held, as a `Passage` does, so the next tick is always the next time that anything moves.

import { drawDiagram, holdsOf, STAGES, type Hold, type Stage } from '../pipeline/diagram';
import type { Passage } from '../pipeline/passage';
import type { Pipeline } from '../pipeline/pipeline';
import type { Shape } from '../pipeline/shape';
import type { Value } from './signals';

/** An instruction as the board ran it. */
export interface Executed {
  /** That of its passage. */
  readonly number: number;
  /** The board's count of steps once it has retired. */
  readonly step: number;
  readonly shape: Shape;
  /** rs1 and rs2. */
  readonly operands: readonly [Value, Value];
  /** rd before and after. */
  readonly overwritten: Value;
  readonly result: Value;
  /** The registers that a host call or the user changed just before it. */
  readonly changedOutside: readonly number[];
}

/** An instruction on its way through the stages. */
export interface Flight {
  readonly index: number;
  readonly address: number;
  /** Its own, or on a wrong path that of the instruction which flushes it. */
  readonly passage: Passage;
  /** Its place on a wrong path, from 1. It is 0 for an instruction that retires. */
  readonly astray: number;
  readonly executed?: Executed;
}

export type Occupants = Partial<Record<Stage, Flight>>;

export interface Moment {
  readonly tick: number;
  /** `spent` counts this clock too. */
  readonly hold?: Hold & { readonly spent: number };
}

export class Schedule {
  readonly flights: Flight[] = [];
  private readonly occupants = new Map<number, Occupants>();
  private readonly holds: Hold[];
  private readonly heldEarlier: number;
  private readonly byNumber = new Map<number, Flight>();

  constructor(
    readonly pipeline: Pipeline,
    executed: readonly Executed[],
    lengthAt: (address: number) => number,
  ) {
    const { passages } = pipeline;
    this.holds = passages.flatMap(holdsOf).sort((a, b) => a.at - b.at);
    this.heldEarlier = this.holds.reduce((rest, { clocks }) => rest - clocks, pipeline.held);
    const records = new Map(executed.map((each) => [each.number, each]));
    let [retired, astray] = [0, 0];
    for (const { address, flushed, cells } of drawDiagram(pipeline, lengthAt)) {
      astray = flushed ? astray + 1 : 0;
      const passage = passages[flushed ? retired - 1 : retired++];
      const flight: Flight = {
        index: this.flights.length,
        address,
        passage,
        astray,
        executed: flushed ? undefined : records.get(passage.number),
      };
      this.flights.push(flight);
      if (!flushed) this.byNumber.set(passage.number, flight);
      for (const { clock, stage } of cells)
        this.occupants.set(clock, { ...this.occupants.get(clock), [stage]: flight });
    }
  }

  momentOf(clock: number): Moment {
    let tick = clock - this.heldEarlier;
    for (const hold of this.holds) {
      const spent = tick - hold.at;
      if (spent <= 0) break;
      if (spent <= hold.clocks) return { tick: hold.at, hold: { ...hold, spent } };
      tick -= hold.clocks;
    }
    return { tick };
  }

  /** The first clock of a tick. */
  clockOf(tick: number): number {
    return this.holds.reduce(
      (clock, { at, clocks }) => (at < tick ? clock + clocks : clock),
      tick + this.heldEarlier,
    );
  }

  at(tick: number): Occupants {
    return this.occupants.get(this.clockOf(tick)) ?? {};
  }

  stageOf(flight: Flight, tick: number): Stage | undefined {
    const occupants = this.at(tick);
    return STAGES.find((stage) => occupants[stage] === flight);
  }

  numbered(number: number): Flight | undefined {
    return this.byNumber.get(number);
  }

  /** Those still in the pipeline whose results for a register a reader comes after, nearest first. */
  writersOf(register: number, reader: Flight, tick: number): Flight[] {
    const writers: Flight[] = [];
    let { executed } = reader;
    while (register !== 0 && executed && !executed.changedOutside.includes(register)) {
      const older = this.numbered(executed.number - 1);
      if (!older || !this.stageOf(older, tick)) break;
      executed = older.executed;
      if (executed?.shape.rd === register) writers.push(older);
    }
    return writers;
  }

  /** What left a stage empty. Nothing did, while the pipeline fills or drains. */
  bubbleIn(stage: Stage, tick: number): 'stall' | 'flush' | undefined {
    for (let index = STAGES.indexOf(stage) - 1; index >= 0; index--) {
      const before = this.at(--tick)[STAGES[index]];
      if (before) return before.astray && !this.stageOf(before, tick + 1) ? 'flush' : 'stall';
    }
    return undefined;
  }
}
