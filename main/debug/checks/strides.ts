// Finds a loop that walks through an array in steps smaller than its elements. Most boards allow
// the misaligned accesses, so it would only give a wrong answer.

import type { Decoded } from '../../core/isa/encoding';
import { accessSize } from '../../core/isa/formats';

export interface StrideMistake {
  readonly kind: 'stride';
  readonly at: number;
  readonly step: number;
  readonly size: number;
}

const ACCESSES = new Set(['load', 'store', 'floatLoad', 'floatStore']);

export class Strides {
  /** By the address of each load and store. */
  private readonly lastAddresses = new Map<number, number>();

  /** `values` are the registers before the instruction. */
  retired(
    at: number,
    { instruction, rs1, imm }: Decoded,
    values: Int32Array,
  ): StrideMistake | undefined {
    if (!ACCESSES.has(instruction.format)) return undefined;
    const address = (values[rs1] + imm) | 0;
    const step = Math.abs(address - (this.lastAddresses.get(at) ?? address));
    const size = accessSize(instruction.match);
    this.lastAddresses.set(at, address);
    return step > 0 && step < size ? { kind: 'stride', at, step, size } : undefined;
  }
}
