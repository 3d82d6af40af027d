import type { StallCause } from './cores';
import type { Shape } from './shape';
import type { StoreBuffer } from './store-buffer';

/** One instruction's way through the stages. MEM and WB follow `executed`. */
export class Passage {
  /** Counts from 0. */
  number = -1;
  pc = 0;
  shape?: Shape;
  /** The first clock in each stage, and the last in EX. */
  fetch = -1;
  decode = 0;
  execute = 1;
  executed = 1;
  /** How long it held the whole pipeline: in IF, and in MEM for the store buffer and the data cache. */
  missClocks = 0;
  bufferClocks = 0;
  bufferCause: StoreBuffer['cause'] = 'fence';
  dataClocks = 0;
  /** Clocks waited in ID, for which register, and why. */
  wait = 0;
  waitRegister = 0;
  waitCause: StallCause = 'loadUse';
  /** The numbers of the instructions that last wrote rs1, rs2 and rs3, or -1. */
  firstWriter = -1;
  secondWriter = -1;
  thirdWriter = -1;
  /** How many instructions behind it were thrown away, and why. */
  flushed = 0;
  flushCause: StallCause = 'jump';
  /** Where the predictor sent the fetch, or -1 if it went straight on. */
  guess = -1;
  nextPc = -1;
}

/** The number of the instruction whose result it waited for. */
export function awaitedWriter(passage: Passage): number {
  const { shape, waitRegister, firstWriter, secondWriter, thirdWriter } = passage;
  if (waitRegister === shape?.rs1) return firstWriter;
  return waitRegister === shape?.rs2 ? secondWriter : thirdWriter;
}

/** Why an operand is late, by `waitCause`, but for a load's. */
export const WAIT_REASONS: Partial<Record<StallCause, string>> = {
  branchOperand: 'this core needs it already in ID',
  writeBack: 'this core cannot read a register while WB writes it',
  noForwarding: 'without forwarding it must be written back first',
};
