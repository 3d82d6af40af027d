// Loads and stores. One that has only ever gone to one window of DDR2 is translated for that, and
// shares a single check with its neighbours on the same base register. Any other looks its block up.

import { ddr2DataTicks } from '../isa/clocks';
import { accessSize } from '../isa/formats';
import { DDR2_BASE, DDR2_HIGH_BASE } from '../memory-map';
import { Layout, OPEN_PAGE_MARGIN, PAGE_BITS, Reach, WindowField } from '../memory/layout';
import { COUNT_BITS, Exit, Parameter } from './convention';
import type { Frame } from './frame';
import type { Step } from './region';
import { Type, type MemoryOpcode } from './wasm/code';

export interface MemoryForecast {
  readonly ddr2Size: number;
  reachOf(step: Step): number;
}

interface Group {
  /** The lowest displacement, to which `local` points. */
  readonly low: number;
  readonly local: number;
}

export const isAccess = ({ instruction: { format } }: Step): boolean =>
  format === 'load' || format === 'store';
const isStore = (step: Step): boolean => step.instruction.format === 'store';
const sizeOf = ({ instruction }: Step): number => accessSize(instruction.match);
const lastByte = (step: Step): number => step.imm + sizeOf(step) - 1;

export class Accesses {
  private readonly groups = new Map<Step, Group>();
  private readonly groupLocals: number[] = [];
  private lookUpLocals?: { window: number; position: number };

  constructor(
    private readonly frame: Frame,
    private readonly forecast: MemoryForecast,
  ) {}

  /** Writes the access at `index`, and returns the ticks for its data that are not counted yet. */
  write(steps: readonly Step[], index: number): number {
    const step = steps[index];
    const base = this.expectedBase(step);
    if (base === undefined) {
      this.lookUp(step);
      return 0;
    }
    const { local, low } = this.groups.get(step) ?? this.startGroup(steps.slice(index), base);
    this.move(step, local, Layout.Ddr2 + step.imm - low);
    return ddr2DataTicks(step.instruction.timing);
  }

  private expectedBase(step: Step): number | undefined {
    const reach: Reach = this.forecast.reachOf(step);
    if (reach === Reach.Ddr2Low) return DDR2_BASE;
    return reach === Reach.Ddr2High ? DDR2_HIGH_BASE : undefined;
  }

  private move(step: Step, local: number, displacement: number): void {
    const { code, registers } = this.frame;
    code.get(local);
    if (isStore(step)) registers.push(step.rs2);
    code.memory(step.instruction.wasm as MemoryOpcode, displacement);
    if (!isStore(step)) registers.assign(step.rd);
  }

  private startGroup(steps: readonly Step[], base: number): Group {
    const { code, registers } = this.frame;
    const [first] = steps;
    const members: Step[] = [];
    let [low, high] = [first.imm, lastByte(first)];
    for (const step of steps) {
      const alike = isAccess(step) && step.rs1 === first.rs1 && this.expectedBase(step) === base;
      const near = Math.max(high, lastByte(step)) - Math.min(low, step.imm) <= OPEN_PAGE_MARGIN;
      if (alike && near && !this.groups.has(step)) {
        members.push(step);
        [low, high] = [Math.min(low, step.imm), Math.max(high, lastByte(step))];
      }
      if (step.rd === first.rs1) break;
    }
    // Groups on one base register can overlap in time, so only the first may reuse its local.
    const overlaps = steps.some((step) => step.rs1 === first.rs1 && this.groups.has(step));
    const local = overlaps
      ? code.newLocal(Type.I32)
      : (this.groupLocals[first.rs1] ??= code.newLocal(Type.I32));
    const group = { low, local };
    for (const member of members) this.groups.set(member, group);

    registers.push(first.rs1);
    code
      .i32(low - base)
      .op('i32.add')
      .set(local);
    if (members.some(isStore)) {
      registers.push(first.rs1);
      code.i32(high).op('i32.add').i32(PAGE_BITS).op('i32.shr_u');
      code
        .memory('i32.load8_u', Layout.OpenPages)
        .i32(base >>> 28)
        .op('i32.ne');
    } else {
      code
        .get(local)
        .i32(this.forecast.ddr2Size - (high - low))
        .op('i32.ge_u');
    }
    this.frame.exitIf(first.pc, Exit.Mispredicted);
    return group;
  }

  /** The same steps as the interpreter's. */
  private lookUp(step: Step): void {
    const { frame } = this;
    const { code } = frame;
    const { window, position } = (this.lookUpLocals ??= {
      window: code.newLocal(Type.I32),
      position: code.newLocal(Type.I32),
    });
    const size = sizeOf(step);
    const field = (name: WindowField): unknown =>
      code.get(window).memory('i32.load', Layout.Windows + 4 * name);
    const forBothEnds = (shift: number, write: (isLast: boolean) => void): void => {
      for (const byte of new Set([0, size - 1])) {
        code.get(position).i32(byte).op('i32.add').i32(shift).op('i32.shr_u');
        write(byte > 0);
      }
    };

    frame.registers.push(step.rs1);
    code.i32(step.imm).op('i32.add').tee(position);
    code
      .i32(28)
      .op('i32.shr_u')
      .i32(4 * WindowField.RowLength)
      .op('i32.mul')
      .set(window);
    field(WindowField.Mask);
    code.get(position).op('i32.and').tee(position).i32(size).op('i32.add');
    field(isStore(step) ? WindowField.StoreEnd : WindowField.LoadEnd);
    code.op('i32.gt_u');
    if (!isStore(step)) {
      code.get(position);
      field(WindowField.LoadFrom);
      code.op('i32.lt_u').op('i32.or');
    }
    frame.exitIf(step.pc, Exit.Untranslated);
    field(WindowField.Start);
    code.get(position).op('i32.add').set(position);

    if (isStore(step)) {
      forBothEnds(2, (isLast) => {
        code.memory('i32.load8_u', Layout.Guards);
        if (isLast) code.op('i32.or');
      });
      frame.exitIf(step.pc, Exit.Untranslated);
      forBothEnds(PAGE_BITS, () => code.i32(1).memory('i32.store8', Layout.DirtyPages));
    }
    this.move(step, position, 0);
    code.get(Parameter.Fuel);
    field(WindowField.Ddr2);
    code.i32(ddr2DataTicks(step.instruction.timing)).op('i32.and').op('i64.extend_i32_u');
    code.i64(COUNT_BITS).op('i64.shl').op('i64.sub').set(Parameter.Fuel);
  }
}
