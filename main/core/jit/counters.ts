// `rdcycle`, `rdtime` and `rdinstret`, worked out from the fuel. Delay loops spin on them.

import type { Csrs } from '../cpu/csrs';
import { TICKS_PER_CLOCK } from '../isa/clocks';
import type { Decoded } from '../isa/encoding';
import { CSR, HIGH_HALF } from '../isa/registers';
import { Layout } from '../memory/layout';
import type { Ram } from '../memory/ram';
import { COUNT_BITS, TICK } from './convention';
import type { Frame } from './frame';

const COUNTERS = [CSR.cycle, CSR.time, CSR.instret];
/** When translated code was entered: its ticks as a double, and each counter as 64 bits. */
const TICKS_AT_ENTRY = Layout.Control + 8;
const valueAtEntry = (csr: number): number => Layout.Control + 16 + 8 * (csr & 3);

export const readsCounter = ({ instruction, rs1, imm }: Decoded): boolean =>
  instruction.name === 'csrrs' && rs1 === 0 && COUNTERS.some((csr) => csr === (imm & ~HIGH_HALF));

/** `ticks` is the budget, plus the part of a clock that has already passed. */
export function noteCounters({ view }: Ram, csrs: Csrs, ticks: number): void {
  view.setFloat64(TICKS_AT_ENTRY, ticks, true);
  for (const csr of COUNTERS) {
    view.setInt32(valueAtEntry(csr), csrs.read(csr) ?? 0, true);
    view.setInt32(valueAtEntry(csr) + 4, csrs.read(csr + HIGH_HALF) ?? 0, true);
  }
}

export function pushCounter(frame: Frame, csr: number): void {
  const { code } = frame;
  if ((csr & ~HIGH_HALF) === CSR.instret) {
    frame.pushFuel();
    code.i64(TICK - 1).op('i64.and');
  } else {
    code.i32(0).memory('f64.load', TICKS_AT_ENTRY).op('i64.trunc_f64_s');
    frame.pushFuel();
    code.i64(COUNT_BITS).op('i64.shr_s').op('i64.sub');
    code.i64(Math.log2(TICKS_PER_CLOCK)).op('i64.shr_u');
  }
  code.i32(0).memory('i64.load', valueAtEntry(csr)).op('i64.add');
  code
    .i64(csr & HIGH_HALF ? 32 : 0)
    .op('i64.shr_u')
    .op('i32.wrap_i64');
}
