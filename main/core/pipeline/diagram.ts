// The classic picture of a pipeline: instructions against clocks.

import { awaitedWriter, WAIT_REASONS, type Passage } from './passage';
import type { Pipeline } from './pipeline';
import { FIRST_FLOAT, jumps, registerName, type Shape } from './shape';

export const STAGES = ['IF', 'ID', 'EX', 'MEM', 'WB'] as const;
export type Stage = (typeof STAGES)[number];

export interface Cell {
  readonly clock: number;
  readonly stage: Stage;
  /** Why the instruction is in the same stage as on the clock before. */
  readonly stall?: string;
  /** The same in a word or two. */
  readonly label?: string;
}

type Reason = Required<Pick<Cell, 'stall' | 'label'>>;

/** A result that goes straight from the end of one cell to the start of another. */
export interface Forward {
  readonly fromRow: number;
  readonly fromClock: number;
  readonly toClock: number;
  readonly note: string;
}

export interface DiagramRow {
  readonly address: number;
  /** Absent for a flushed instruction, which the board never fetched. */
  readonly word?: number;
  /** Why it was thrown away. */
  readonly flushed?: string;
  readonly cells: Cell[];
  readonly forwards: Forward[];
}

const HELD_UP = { label: 'held', stall: 'waits for the instruction ahead to move on' };

const holding = (label: string, what: string): Reason => ({
  label,
  stall: `${what}, which holds the whole pipeline`,
});
export const HOLDS = {
  cacheMiss: holding('fetch miss', 'the instruction cache missed'),
  dataCache: holding('data cache', 'the data cache goes to memory'),
  storeBuffer: holding('buffer full', 'the store buffer is full'),
  fence: holding('fence', 'earlier stores must first leave the store buffer'),
};

/** Every stage stands still for `clocks` more, after the clock `at` of the passages. */
export interface Hold {
  readonly at: number;
  readonly clocks: number;
  readonly cause: keyof typeof HOLDS;
}

export const holdsOf = (passage: Passage): Hold[] =>
  [
    { at: passage.fetch, clocks: passage.missClocks, cause: 'cacheMiss' as const },
    { at: passage.executed + 1, clocks: passage.bufferClocks, cause: passage.bufferCause },
    { at: passage.executed + 1, clocks: passage.dataClocks, cause: 'dataCache' as const },
  ].filter(({ clocks }) => clocks > 0);

export const SLOW_UNITS: Partial<Record<Shape['kind'], string>> = {
  multiply: 'multiplier',
  divide: 'divider',
  float: 'floating-point unit',
};

const nameOf = (register: number): string =>
  `${register < FIRST_FLOAT ? 'x' : 'f'}${register % FIRST_FLOAT} (${registerName(register)})`;
const above = (distance: number): string =>
  distance === 1 ? 'the instruction above' : `the instruction ${distance} above`;

function whyWaiting(passage: Passage, writers: Map<number, Passage>): string {
  const { waitCause, waitRegister, number } = passage;
  const writer = awaitedWriter(passage);
  const verb = writers.get(writer)?.shape?.kind === 'load' ? 'loaded' : 'computed';
  const what = `waits for ${nameOf(waitRegister)}, ${verb} by ${above(number - writer)}`;
  const reason = WAIT_REASONS[waitCause];
  return reason ? `${what}: ${reason}` : what;
}

function whyFlushed({ flushCause, guess, shape }: Passage, resolvesIn: string): string {
  if (flushCause === 'takenBranch')
    return 'flushed: the branch was rightly predicted taken, but its target is known only in ID';
  if (flushCause === 'misprediction')
    return `flushed: the branch was predicted ${guess < 0 ? 'not taken' : 'taken'}, and ${resolvesIn} found otherwise`;
  return shape && jumps(shape)
    ? "flushed: it was fetched before the jump's target was known"
    : 'flushed by a trap, or by the return from one';
}

/** `lengthAt` is for the flushed instructions, which the board never fetched. */
export function drawDiagram(
  pipeline: Pipeline,
  lengthAt: (address: number) => number,
): DiagramRow[] {
  const { passages, core } = pipeline;
  const byNumber = new Map(passages.map((passage) => [passage.number, passage]));
  const holds = passages.flatMap(holdsOf);
  const rowOf = new Map<number, number>();
  const rows: DiagramRow[] = [];

  /** Where a clock that leaves holds out begins, once they are put back in. */
  const realClock = (clock: number): number =>
    holds.reduce(
      (real, { at, clocks }) => (at >= clock ? real - clocks : real),
      clock + pipeline.held,
    );

  /** `starts` has the first clock in each stage reached, and then the first clock after them. */
  const cellsFor = (starts: number[], why: (stage: Stage, clock: number) => Reason): Cell[] => {
    const cells: Cell[] = [];
    starts.slice(0, -1).forEach((start, index) => {
      const stage = STAGES[index];
      for (let clock = start; clock < starts[index + 1]; clock++) {
        let real = realClock(clock);
        cells.push(
          clock === start ? { clock: real, stage } : { clock: real, stage, ...why(stage, clock) },
        );
        for (const { clocks, cause } of holds.filter(({ at }) => at === clock))
          for (let held = 0; held < clocks; held++)
            cells.push({ clock: ++real, stage, ...HOLDS[cause] });
      }
    });
    return cells;
  };

  const forwardsTo = (passage: Passage): Forward[] => {
    const { shape, execute, firstWriter, secondWriter, thirdWriter } = passage;
    if (!shape || !core.forwarding) return [];
    const needed = pipeline.comparesInDecode(shape) ? execute - 1 : execute;
    return [...new Set([firstWriter, secondWriter, thirdWriter])].flatMap((number) => {
      const [writer, fromRow] = [byNumber.get(number), rowOf.get(number)];
      // From WB on, ID reads it from the register file.
      if (!writer?.shape || fromRow === undefined || execute - 1 >= writer.executed + 2) return [];
      const from = needed - 1 === writer.executed ? 'EX' : 'MEM';
      const note = `${nameOf(writer.shape.rd)} is forwarded from ${from} of ${above(passage.number - number)}`;
      return [{ fromRow, fromClock: realClock(needed) - 1, toClock: realClock(needed), note }];
    });
  };

  const flushedBehind = (passage: Passage): DiagramRow[] => {
    const { pc, shape, decode, executed, flushed, guess } = passage;
    // A guess with no stored target turns the fetch one instruction late.
    const straight = guess < 0 ? flushed : pipeline.predictor.design.tagged ? 0 : 1;
    let next = pc + (shape?.length ?? 0);
    return Array.from({ length: flushed }, (_, slot) => {
      const address = (slot === straight ? guess : next) >>> 0;
      next = address + lengthAt(address);
      const reached = guess >= 0 && slot < straight ? 1 : flushed - slot;
      const starts = [slot === 0 ? decode : executed + slot - 1];
      for (let stage = 0; stage < reached; stage++) starts.push(executed + slot + stage);
      return {
        address,
        flushed: whyFlushed(passage, core.resolvesIn),
        cells: cellsFor(starts, () => HELD_UP),
        forwards: [],
      };
    });
  };

  for (const passage of passages) {
    const { number, pc, shape, fetch, decode, execute, executed, wait } = passage;
    const why = (stage: Stage, clock: number): Reason => {
      if (stage === 'EX' && shape) {
        const stall = `the ${SLOW_UNITS[shape.kind]} takes ${executed - execute + 1} clocks`;
        return { label: shape.kind, stall };
      }
      if (stage !== 'ID' || clock < execute - wait) return HELD_UP;
      return {
        label: `${registerName(passage.waitRegister)}?`,
        stall: whyWaiting(passage, byNumber),
      };
    };
    const cells = cellsFor([fetch, decode, execute, executed + 1, executed + 2, executed + 3], why);
    rowOf.set(
      number,
      rows.push({ address: pc, word: shape?.word, cells, forwards: forwardsTo(passage) }) - 1,
    );
    rows.push(...flushedBehind(passage));
  }
  return rows;
}
