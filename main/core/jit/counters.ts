// `rdcycle`, `rdtime` and `rdinstret`, worked out from the fuel. Delay loops spin on them.

import { counterHalf } from '../counter';
import type { CpuParts } from '../cpu/parts';
import { TICKS_PER_CLOCK } from '../isa/clocks';
import type { Decoded } from '../isa/encoding';
import { CSR, HIGH_HALF } from '../isa/registers';
import { Control } from '../memory/layout';
import type { Step } from './blocks';
import { COUNT_BITS, Exit, TICK } from './convention';
import type { FunctionBuilder } from './function-builder';

const COUNTERS = [CSR.cycle, CSR.time, CSR.instret];
export const valueAtEntry = (csr: number): number => Control.CountersAtEntry + 8 * (csr & 3);

export const readsCounter = ({ instruction, rs1, imm }: Decoded): boolean =>
  instruction.name === 'csrrs' && rs1 === 0 && COUNTERS.some((csr) => csr === (imm & ~HIGH_HALF));

/** `ticks` is the budget, plus the part of a clock that has already passed. */
export function noteCounters({ bus, csrs, state }: CpuParts, ticks: number): void {
  const { view, words } = bus.ram;
  view.setInt32(Control.TimeRemainder, state.cycles % (csrs.lines.timer?.divider ?? 1), true);
  view.setFloat64(Control.TicksAtEntry, ticks, true);
  const { cycleOffset, instretOffset } = csrs.state;
  // Not by `csrs.read`, which would take as long as a trap does.
  for (let half = 0; half < 2; half++) {
    const high = half === 1;
    const time = csrs.lines.timer?.half(high) ?? counterHalf(state.cycles, 0n, high);
    words[(valueAtEntry(CSR.cycle) >> 2) + half] = counterHalf(state.cycles, cycleOffset, high);
    words[(valueAtEntry(CSR.time) >> 2) + half] = time;
    words[(valueAtEntry(CSR.instret) >> 2) + half] = counterHalf(
      state.instret,
      instretOffset,
      high,
    );
  }
}

export function pushCounter(builder: FunctionBuilder, { pc, imm: csr }: Step): void {
  const { code } = builder;
  const { paged, timeDivider } = builder.machine;
  if (paged) {
    code.i32(0).memory('i32.load', Control.CountersAllowed);
    code
      .i32(1 << (csr & 3))
      .op('i32.and')
      .op('i32.eqz');
    builder.exitIf(pc, Exit.Untranslated);
  }
  if ((csr & ~HIGH_HALF) === CSR.instret) {
    builder.pushFuel();
    code.i64(TICK - 1).op('i64.and');
  } else {
    code.i32(0).memory('f64.load', Control.TicksAtEntry).op('i64.trunc_f64_s');
    builder.pushFuel();
    code.i64(COUNT_BITS).op('i64.shr_s').op('i64.sub');
    code.i64(Math.log2(TICKS_PER_CLOCK)).op('i64.shr_u');
    if ((csr & ~HIGH_HALF) === CSR.time && timeDivider > 1) {
      code.i32(0).memory('i32.load', Control.TimeRemainder).op('i64.extend_i32_u').op('i64.add');
      code.i64(timeDivider).op('i64.div_u');
    }
  }
  code.i32(0).memory('i64.load', valueAtEntry(csr)).op('i64.add');
  code
    .i64(csr & HIGH_HALF ? 32 : 0)
    .op('i64.shr_u')
    .op('i32.wrap_i64');
}
