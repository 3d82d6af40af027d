// Loads and stores. One that has only ever gone to one of the board's two windows is translated for
// that, and shares a single check with its group. In paged code a group
// shares one look at its page's `Shift`. Any other access reads its page's whole row.

import { alignmentBits } from '../cpu/access-rule';
import { Op } from '../isa/instructions';
import { Register } from '../isa/registers';
import {
  Control,
  Layout,
  PAGE_BITS,
  Row,
  ROW_BYTES,
  PAGE_SIZE,
  Shift,
  SHIFTS,
} from '../memory/layout';
import { isStore, sizeOf, type AccessGroups, type Group } from './access-groups';
import { pushFormula } from './arithmetic';
import type { Step } from './blocks';
import { COUNT_BITS, Exit, Parameter } from './convention';
import { floatRegister, usesFloats } from './floats';
import type { FunctionBuilder } from './function-builder';
import { setOf } from './registers';
import { Type, type Code, type MemoryOpcode } from './wasm/code';

export class Accesses {
  /** Each holds where its group's first byte lies in its window; in paged code, in all of memory. */
  private readonly groupLocals = new Map<Group, number>();
  private readonly freeLocals: number[] = [];
  private pageLocal?: number;
  private lookUpLocals?: { row: number; position: number; old: number };

  constructor(
    private readonly builder: FunctionBuilder,
    private readonly groups: AccessGroups,
  ) {}

  /** Returns the ticks for its data that are not counted yet. */
  write(step: Step): number {
    const { code, machine } = this.builder;
    this.checkRule(step);
    const member = this.groups.members.get(step);
    if (!member) {
      this.lookUp(step);
      return 0;
    }
    const { group, at, isApart } = member;
    const { window } = group;
    const toStart = step.imm + group.low - at - window.base;
    if (step === group.first) this.check(group, toStart);
    const local = isApart ? undefined : this.groupLocals.get(group);
    const pushStart = (): Code =>
      local === undefined ? this.pushSum(step.rs1, toStart) : code.get(local);
    this.move(step, pushStart, window.offset + at - group.low);
    if (local !== undefined && step === group.last) this.freeLocals.push(local);
    return window.slow ? machine.timetable.slowDataTicks(step.instruction.timing) : 0;
  }

  private pushSum(register: number, number: number): Code {
    this.builder.registers.push(register);
    return this.builder.code.i32(number).op('i32.add');
  }

  /** The same tests as `breaksRule`. */
  private checkRule(step: Step): void {
    const { code, registers, machine } = this.builder;
    if (!machine.accessRule) return;
    const pushAddress = (more: number): Code => this.pushSum(step.rs1, step.imm + more);
    if (machine.accessRule === 'gap') {
      pushAddress(sizeOf(step)).i32(0).memory('i32.load', Control.HeapEnd).op('i32.gt_u');
      pushAddress(0);
      registers.push(Register.Sp);
      code.op('i32.lt_u').op('i32.and');
    } else if (sizeOf(step) > 1) {
      pushAddress(0)
        .i32(alignmentBits(sizeOf(step)))
        .op('i32.and');
    } else return;
    this.builder.exitIf(step.pc, Exit.Untranslated);
  }

  private move(step: Step, pushBase: () => Code, displacement: number): void {
    const { code, registers } = this.builder;
    if (usesFloats(step)) return this.moveFloat(step, pushBase, displacement);
    const stores = isStore(step);
    pushBase();
    if (stores) registers.push(step.rs2);
    code.memory(step.instruction.wasm as MemoryOpcode, displacement);
    if (!stores) registers.assign(step.rd);
  }

  private moveFloat(step: Step, pushBase: () => Code, displacement: number): void {
    const { code } = this.builder;
    const [load, store] =
      sizeOf(step) === 8
        ? (['i64.load', 'i64.store'] as const)
        : (['i32.load', 'i32.store'] as const);
    if (isStore(step)) {
      pushBase().i32(0).memory(load, floatRegister(step.frs2)).memory(store, displacement);
      return;
    }
    code.i32(0);
    pushBase().memory(load, displacement);
    if (sizeOf(step) === 4)
      code
        .op('i64.extend_i32_u')
        .i64(-(2 ** 32))
        .op('i64.or');
    code.memory('i64.store', floatRegister(step.frd));
  }

  private check(group: Group, toStart: number): void {
    const { code, machine } = this.builder;
    const { first, window, low, high, stores } = group;
    const local = this.freeLocals.pop() ?? code.newLocal(Type.I32);
    this.groupLocals.set(group, local);
    this.pushSum(first.rs1, toStart).set(local);
    if (machine.paged) return this.findInPage(first.pc, local, high - low, stores);
    if (stores) {
      this.pushSum(first.rs1, toStart + window.base + high - low);
      code.i32(PAGE_BITS).op('i32.shr_u');
      code.memory('i32.load8_u', Layout.OpenPages).i32(window.target).op('i32.ne');
    } else {
      code
        .get(local)
        .i32(window.size - (high - low))
        .op('i32.ge_u');
    }
    this.builder.exitIf(first.pc, Exit.Mispredicted);
  }

  /** Turns the address in a local into an offset, from which `more` further bytes can be reached. */
  private findInPage(pc: number, local: number, more: number, stores: boolean): void {
    const { builder } = this;
    const { code } = builder;
    const found = (this.pageLocal ??= code.newLocal(Type.I32));
    code.get(local).i32(PAGE_BITS).op('i32.shr_u').i32(Math.log2(Shift.Bytes)).op('i32.shl');
    code.i32(0).memory('i32.load', Control.DataTable).op('i32.add');
    code.memory('i32.load', SHIFTS + (stores ? Shift.Store : Shift.Load)).set(found);
    // One exit serves all the tests, which keeps the code small.
    const [fits, fails] = [{}, {}];
    code.block(fits).block(fails);
    code.get(found).op('i32.eqz').brIfUnlikely(fails);
    if (more > 0)
      code
        .get(local)
        .i32(PAGE_SIZE - 1)
        .op('i32.and')
        .i32(PAGE_SIZE - more)
        .op('i32.ge_u')
        .brIfUnlikely(fails);
    code.get(local).get(found).op('i32.add').set(local);
    if (stores)
      code
        .get(local)
        .i32(PAGE_BITS)
        .op('i32.shr_u')
        .tee(found)
        .memory('i32.load8_u', Layout.ClosedPages)
        .brIfUnlikely(fails);
    code.br(fits).op('end');
    builder.aside(() => builder.exit(pc, Exit.Mispredicted));
    code.op('end');
    if (stores) code.get(found).i32(1).memory('i32.store8', Layout.DirtyPages);
  }

  /** The same steps as the interpreter's. */
  private lookUp(step: Step): void {
    const { builder } = this;
    const { code, machine } = builder;
    const { row, position, old } = (this.lookUpLocals ??= {
      row: code.newLocal(Type.I32),
      position: code.newLocal(Type.I32),
      old: code.newLocal(Type.I32),
    });
    const size = sizeOf(step);
    const atomic = step.instruction.op === Op.Atomic;
    const table = machine.paged ? 0 : machine.ram.pageTableOffset;
    const field = (name: Row): unknown => code.get(row).memory('i32.load', table + 4 * name);
    const forBothEnds = (shift: number, write: (isLast: boolean) => void): void => {
      for (const byte of new Set([0, size - 1, size === 8 ? 4 : 0])) {
        code.get(position).i32(byte).op('i32.add').i32(shift).op('i32.shr_u');
        write(byte > 0);
      }
    };

    this.pushSum(step.rs1, step.imm).tee(position);
    code.i32(PAGE_BITS).op('i32.shr_u').i32(Math.log2(ROW_BYTES)).op('i32.shl');
    if (machine.paged) code.i32(0).memory('i32.load', Control.DataTable).op('i32.add');
    code.set(row);
    if (atomic) {
      code.get(position).i32(3).op('i32.and');
      builder.exitIf(step.pc, Exit.Untranslated);
    }
    field(Row.Mask);
    code.get(position).op('i32.and');
    field(Row.From);
    code.op('i32.sub').tee(position);
    // Negative if the access begins before the piece, or ends after it.
    field(isStore(step) ? Row.StoreLength : Row.LoadLength);
    code.get(position).op('i32.sub').i32(size).op('i32.sub').op('i32.or').i32(0).op('i32.lt_s');
    builder.exitIf(step.pc, Exit.Untranslated);
    field(Row.Start);
    code.get(position).op('i32.add').set(position);

    if (isStore(step)) {
      forBothEnds(2, (isLast) => {
        code.memory('i32.load8_u', machine.ram.guardsOffset);
        if (isLast) code.op('i32.or');
      });
      builder.exitIf(step.pc, Exit.Untranslated);
      forBothEnds(PAGE_BITS, () => code.i32(1).memory('i32.store8', Layout.DirtyPages));
    }
    if (atomic) this.exchange(step, position, old);
    else this.move(step, () => code.get(position), 0);

    const slowTicks = machine.timetable.slowDataTicks(step.instruction.timing);
    if (slowTicks === 0) return;
    code.get(Parameter.Fuel);
    field(Row.Slow);
    code.i32(slowTicks).op('i32.and').op('i64.extend_i32_u');
    code.i64(COUNT_BITS).op('i64.shl').op('i64.sub').set(Parameter.Fuel);
  }

  /** `lr.w`, `sc.w` or an AMO, on the word at the offset in a local. */
  private exchange({ instruction, rd, rs1, rs2 }: Step, at: number, old: number): void {
    const { code, registers } = this.builder;
    registers.load(setOf(rs1) | setOf(rs2));
    const pushReservation = (): void => {
      registers.push(rs1);
      code.i32(1).op('i32.or');
    };
    if (instruction.format === 'storeConditional') {
      pushReservation();
      code.i32(0).memory('i32.load', Control.Reservation).op('i32.ne').tee(old);
      code.op('i32.eqz').if().get(at);
      registers.push(rs2);
      code.memory('i32.store', 0).op('end');
      code.i32(0).i32(0).memory('i32.store', Control.Reservation);
    } else {
      code.get(at).memory('i32.load', 0).set(old);
      if (instruction.format === 'amo') {
        code.get(at);
        pushFormula(
          code,
          instruction,
          () => code.get(old),
          () => registers.push(rs2),
        );
        code.memory('i32.store', 0);
      } else {
        code.i32(0);
        pushReservation();
        code.memory('i32.store', Control.Reservation);
      }
    }
    code.get(old);
    registers.assign(rd);
  }
}
