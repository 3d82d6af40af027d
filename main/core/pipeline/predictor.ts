import type { PredictorName } from './cores';

interface Design {
  readonly entries: number;
  /** An entry belongs to one instruction and holds its target, so a hit costs nothing. */
  readonly tagged: boolean;
  /** The counter's largest value; the upper half of its range predicts taken. */
  readonly top: number;
}

const DESIGNS: Readonly<Record<PredictorName, Design>> = {
  'not-taken': { entries: 1, tagged: false, top: 0 },
  'one-bit': { entries: 16, tagged: true, top: 1 },
  'two-bit': { entries: 16, tagged: false, top: 3 },
  'target-buffer': { entries: 64, tagged: true, top: 3 },
};

export interface PredictorEntry {
  readonly index: number;
  readonly counter: number;
  readonly predictsTaken: boolean;
  readonly address?: number;
  readonly target?: number;
}

const EMPTY = -1;

/** A table of saturating counters, indexed by the low bits of the PC. */
export class Predictor {
  readonly design: Design;
  private readonly counters: Uint8Array;
  private readonly tags: Float64Array;
  private readonly targets: Uint32Array;

  constructor(name: PredictorName) {
    this.design = DESIGNS[name];
    this.counters = new Uint8Array(this.design.entries);
    this.tags = new Float64Array(this.design.entries).fill(EMPTY);
    this.targets = new Uint32Array(this.design.entries);
  }

  predictsTaken(pc: number): boolean {
    const index = this.indexOf(pc);
    return this.holds(index, pc) && 2 * this.counters[index] > this.design.top;
  }

  /** Only for a tagged table, and an instruction that is predicted taken. */
  targetOf(pc: number): number {
    return this.targets[this.indexOf(pc)];
  }

  /** An instruction gets an entry when it is first taken, which a miss never predicts. */
  train(pc: number, taken: boolean, target: number): void {
    const { top } = this.design;
    const index = this.indexOf(pc);
    if (this.holds(index, pc)) {
      this.counters[index] = Math.max(0, Math.min(top, this.counters[index] + (taken ? 1 : -1)));
    } else if (taken) {
      this.tags[index] = pc;
      this.counters[index] = (top + 1) / 2;
    }
    if (taken) this.targets[index] = target;
  }

  /** The entries that are in use. */
  table(): PredictorEntry[] {
    const { tagged, top } = this.design;
    return [...this.counters].flatMap((counter, index) => {
      const entry = { index, counter, predictsTaken: 2 * counter > top };
      if (!tagged) return top > 0 ? [entry] : [];
      return this.tags[index] === EMPTY
        ? []
        : [{ ...entry, address: this.tags[index], target: this.targets[index] }];
    });
  }

  private indexOf(pc: number): number {
    return (pc >>> 2) & (this.design.entries - 1);
  }

  private holds(index: number, pc: number): boolean {
    return !this.design.tagged || this.tags[index] === pc;
  }
}
