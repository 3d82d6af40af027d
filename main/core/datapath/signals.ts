// The names that the datapath's model and its drawing share, and what each core is built of.

import type { Core } from '../pipeline/cores';
import { Predictor } from '../pipeline/predictor';

// prettier-ignore
export const WIRES = [ // stage by stage
  'pc', 'sequential', 'predicted', 'nextPc', 'instruction',
  'fields', 'decodePc', 'readA', 'readB', 'immediate', 'targetBase', 'targetOffset', 'target',
  'earlyA', 'earlyB', 'decodedA', 'decodedB', 'compareA', 'compareB',
  'latchedA', 'latchedB', 'bypassA', 'bypassB', 'lateBypassA', 'lateBypassB', 'operandA', 'operandB',
  'executePc', 'executeImmediate', 'aluA', 'aluB', 'aluResult', 'storeValue', 'jumpBase',
  'condition', 'keptBase', 'resolved',
  'address', 'storeData', 'loaded', 'passed',
  'keptResult', 'keptLoad', 'written',
] as const;
export type Wire = (typeof WIRES)[number];

/** The inputs of each multiplexer, from the top. */
interface Inputs {
  pc: 'sequential' | 'target' | 'resolved' | 'predicted';
  earlyA: 'register' | 'EX/MEM';
  earlyB: 'register' | 'EX/MEM';
  forwardA: 'register' | 'EX/MEM' | 'MEM/WB';
  forwardB: 'register' | 'EX/MEM' | 'MEM/WB';
  sourceA: 'pc' | 'register';
  sourceB: 'register' | 'immediate' | 'length';
  writeBack: 'result' | 'memory';
}
export type Mux = keyof Inputs;
export type Choices = Partial<Inputs>;

// prettier-ignore
export const UNITS = [
  'code', 'predictor', 'registers', 'hazard', 'branch', 'alu', 'forwarding', 'data',
] as const;
export type Unit = (typeof UNITS)[number];

/** The 32 bits of an x register as an unsigned number, or the 64 of an f register. */
export type Value = number | bigint;

/** What differs between the drawings of two cores. */
export interface Build {
  readonly resolvesIn: Core['resolvesIn'];
  readonly forwarding: boolean;
  /** A table with targets is asked in IF, and one without them in ID. */
  readonly predictsIn?: 'IF' | 'ID';
  /** ID has an adder for the targets that IF cannot know. */
  readonly targetAdder: boolean;
}

export function buildOf(core: Core): Build {
  const { tagged, top } = new Predictor(core.predictor).design;
  return {
    resolvesIn: core.resolvesIn,
    forwarding: core.forwarding,
    predictsIn: tagged ? 'IF' : top > 0 ? 'ID' : undefined,
    targetAdder: core.resolvesIn === 'ID' || !tagged || !core.predictsJal,
  };
}
