// The platform-level interrupt controller, with context 0 for machine mode and 1 for supervisor mode.
//
//   0x000000 + 4 * source        priority, 0 to 7; 0 never interrupts
//   0x001000                     pending, a bit for each source
//   0x002000 + 0x80 * context    enable, a bit for each source
//   0x200000 + 0x1000 * context  threshold: only a higher priority interrupts
//   0x200004 + 0x1000 * context  a load claims the most urgent source, and a store completes one
//
// Every source is level-triggered, and is pending just while its line is raised and unclaimed.

import { Interrupt } from '../cpu/causes';
import {
  bytesOf,
  withBytes,
  type CpuInterrupts,
  type Device,
  type DeviceType,
  type Wiring,
} from './device';

/** Source 0 does not exist. */
const PLIC_SOURCES = 96;
const WORDS = PLIC_SOURCES / 32;
const PENDING = 0x1000;
const ENABLE = 0x2000;
const ENABLE_STRIDE = 0x80;
const THRESHOLD = 0x20_0000;
const CLAIM = THRESHOLD + 4;
const CONTEXT_STRIDE = 0x1000;
const MAX_PRIORITY = 7;
const CONTEXT_INTERRUPTS = [Interrupt.External, Interrupt.SupervisorExternal];
const CONTEXTS = CONTEXT_INTERRUPTS.length;

interface PlicState {
  priorities: readonly number[];
  /** `WORDS` for each context. */
  enables: readonly number[];
  thresholds: readonly number[];
  claimed: readonly number[];
}

type Table = 'priorities' | 'enables' | 'thresholds';

/** Which of some registers, `stride` apart, is at a position. */
function indexAt(position: number, first: number, stride: number, count: number): number {
  const index = ((position & ~3) - first) / stride;
  return Number.isInteger(index) && index >= 0 && index < count ? index : -1;
}

/** The plain register at a position, with the bits that it has. */
function cellAt(position: number): [Table, index: number, bits: number] | undefined {
  const source = indexAt(position, 0, 4, PLIC_SOURCES);
  if (source > 0) return ['priorities', source, MAX_PRIORITY];
  for (let context = 0; context < CONTEXTS; context++) {
    const word = indexAt(position, ENABLE + context * ENABLE_STRIDE, 4, WORDS);
    if (word >= 0) return ['enables', context * WORDS + word, word === 0 ? ~1 : -1];
  }
  const context = indexAt(position, THRESHOLD, CONTEXT_STRIDE, CONTEXTS);
  return context >= 0 ? ['thresholds', context, MAX_PRIORITY] : undefined;
}

const claimAt = (position: number): number => indexAt(position, CLAIM, CONTEXT_STRIDE, CONTEXTS);

class Plic implements Device<PlicState>, CpuInterrupts {
  readonly cpuInterrupts = this;

  constructor(
    private readonly wiring: Wiring,
    public state: PlicState,
  ) {}

  pending(): number {
    return this.interruptsFrom(this.waiting('raised'));
  }

  possible(): number {
    return this.interruptsFrom(this.waiting('possible'));
  }

  peek(position: number, size: number): number {
    return bytesOf(this.registerAt(position), position, size);
  }

  afterRead(position: number): void {
    const source = claimAt(position) < 0 ? 0 : this.registerAt(position);
    if (source !== 0) this.state.claimed = [...this.state.claimed, source];
  }

  write(position: number, size: number, value: number): void {
    const { state } = this;
    if (claimAt(position) >= 0) state.claimed = state.claimed.filter((source) => source !== value);
    const cell = cellAt(position);
    if (!cell) return;
    const [table, index, bits] = cell;
    const written = withBytes(state[table][index], position, size, value) & bits;
    state[table] = state[table].with(index, written);
  }

  private waiting(which: 'raised' | 'possible'): number[] {
    const sources = this.wiring.sources(which);
    if (sources.length === 0) return sources;
    return sources.filter((source) => source > 0 && !this.state.claimed.includes(source));
  }

  private interruptsFrom(sources: readonly number[]): number {
    let bits = 0;
    for (let context = 0; context < CONTEXTS && sources.length > 0; context++)
      if (this.mostUrgent(sources, context)) bits |= 1 << CONTEXT_INTERRUPTS[context];
    return bits;
  }

  /** Among equal priorities the lowest number wins. 0 if there is none. */
  private mostUrgent(sources: readonly number[], context: number): number {
    const { priorities, enables, thresholds } = this.state;
    let [best, highest] = [0, thresholds[context]];
    for (const source of sources) {
      const enabled = (enables[context * WORDS + (source >> 5)] >>> (source & 31)) & 1;
      const priority = priorities[source];
      if (enabled && (priority > highest || (priority === highest && source < best)))
        [best, highest] = [source, priority];
    }
    return best;
  }

  private registerAt(position: number): number {
    const cell = cellAt(position);
    if (cell) return this.state[cell[0]][cell[1]];
    const raised = this.waiting('raised');
    if (claimAt(position) >= 0) return this.mostUrgent(raised, claimAt(position));
    const word = indexAt(position, PENDING, 4, WORDS);
    return raised.reduce((bits, source) => (source >> 5 === word ? bits | (1 << source) : bits), 0);
  }
}

const zeros = (length: number): number[] => Array<number>(length).fill(0);

export const PLIC: DeviceType<PlicState> = {
  summary: 'The interrupt controller, with a context for machine mode and one for supervisor mode',
  size: () => 0x60_0000,
  single: true,
  isInterruptController: true,
  registers: () => [
    ['PRIORITY', 0, 'A word for each source: 0 never interrupts, and 7 is the most urgent'],
    ['PENDING', PENDING, 'A bit for each source'],
    ['ENABLE', ENABLE, 'A bit for each source that may interrupt machine mode'],
    ['THRESHOLD', THRESHOLD, 'Word: only a higher priority interrupts machine mode'],
    ['CLAIM', CLAIM, 'Word: load to claim a source in machine mode, and store it back when done'],
    ['S_ENABLE', ENABLE + ENABLE_STRIDE, 'The enable bits of supervisor mode'],
    ['S_THRESHOLD', THRESHOLD + CONTEXT_STRIDE, 'The threshold of supervisor mode'],
    ['S_CLAIM', CLAIM + CONTEXT_STRIDE, 'The claim register of supervisor mode'],
  ],
  node: (_options, { cpu }) => ({
    name: 'plic',
    properties: {
      compatible: ['sifive,plic-1.0.0', 'riscv,plic0'],
      'interrupt-controller': [],
      '#address-cells': 0,
      '#interrupt-cells': 1,
      'interrupts-extended': CONTEXT_INTERRUPTS.flatMap((interrupt) => [cpu, interrupt]),
      'riscv,ndev': PLIC_SOURCES - 1,
    },
  }),
  initial: () => ({
    priorities: zeros(PLIC_SOURCES),
    enables: zeros(CONTEXTS * WORDS),
    thresholds: zeros(CONTEXTS),
    claimed: [],
  }),
  schema: ({ z, word, byte }) =>
    z.object({
      priorities: z.array(byte).length(PLIC_SOURCES),
      enables: z.array(word).length(CONTEXTS * WORDS),
      thresholds: z.array(byte).length(CONTEXTS),
      claimed: z.array(byte),
    }),
  create: (wiring, state) => new Plic(wiring, state),
};
