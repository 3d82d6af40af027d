// A user's `ecall` to its kernel, and the `sret` that answers it, as `Traps` makes them. Both end by
// going back to the dispatcher, since every caller's page was checked for the mode before.

import { Cause, Privilege, Status } from '../cpu/causes';
import { TICKS_PER_CLOCK } from '../isa/clocks';
import type { Decoded } from '../isa/encoding';
import { CSR } from '../isa/registers';
import { Control, PAGE_TABLE_BYTES, Table } from '../memory/layout';
import type { Step } from './blocks';
import { Exit } from './convention';
import { valueAtEntry } from './counters';
import type { FunctionBuilder } from './function-builder';
import { copyOf } from './trap-csrs';
import { Type } from './wasm/code';

const SIE_TO_SPIE = 4;

export const changesMode = ({ instruction: { name } }: Decoded): boolean =>
  name === 'ecall' || name === 'sret';

export class SystemCalls {
  constructor(private readonly builder: FunctionBuilder) {}

  write(step: Step): void {
    const { builder } = this;
    const target = builder.code.newLocal(Type.I32);
    if (step.instruction.name === 'ecall') this.call(step, target);
    else this.comeBack(step, target);
    this.set(Control.Reservation, 0);
    builder.exit({ local: target }, Exit.ChangedMode);
  }

  private call({ pc }: Step, target: number): void {
    const { builder } = this;
    const { code, machine } = builder;
    this.get(Control.CallHandler).tee(target).i32(1).op('i32.and');
    this.get(Control.Privilege).op('i32.or');
    builder.exitIf(pc, Exit.Untranslated);
    this.set(copyOf(CSR.sepc), pc);
    this.set(copyOf(CSR.scause), Cause.UserCall);
    this.set(copyOf(CSR.stval), 0);
    this.set(Control.Status, () => {
      this.status(~(Status.Sie | Status.Spie | Status.Spp));
      this.status(Status.Sie).i32(SIE_TO_SPIE).op('i32.shl').op('i32.or');
    });
    this.set(Control.Privilege, Privilege.Supervisor);
    this.set(Control.CountersAllowed, () => this.get(Control.SupervisorCounters));
    this.set(Control.FetchTable, this.table(Table.Supervisor));
    this.set(Control.DataTable, () => {
      code.i32(this.table(Table.SupervisorWithSum)).i32(this.table(Table.Supervisor));
      this.status(Status.Sum).op('select');
    });
    // It is a step, which the fuel counts, but it does not retire.
    builder.count(machine.timetable.fewestClocks * TICKS_PER_CLOCK);
    this.set(Control.CallsMade, () => this.get(Control.CallsMade).i32(1).op('i32.add'));
    const instret = valueAtEntry(CSR.instret);
    code
      .i32(0)
      .i32(0)
      .memory('i64.load', instret)
      .i64(1)
      .op('i64.sub')
      .memory('i64.store', instret);
  }

  /** Only to user mode, and only while no interrupt waits for that. */
  private comeBack(step: Step, target: number): void {
    const { builder } = this;
    const { pc } = step;
    this.get(Control.Privilege).i32(Privilege.Supervisor).op('i32.ne');
    this.status(Status.Spp | Status.Tsr | Status.Mprv).op('i32.or');
    this.get(Control.FreeStatusBits).i32(Status.Sie).op('i32.and').op('i32.eqz').op('i32.or');
    builder.exitIf(pc, Exit.Untranslated);
    this.get(copyOf(CSR.sepc)).set(target);
    this.set(Control.Status, () => {
      this.status(~Status.Sie).i32(Status.Spie).op('i32.or');
      this.status(Status.Spie).i32(SIE_TO_SPIE).op('i32.shr_u').op('i32.or');
    });
    this.set(Control.Privilege, Privilege.User);
    this.set(Control.CountersAllowed, () => this.get(Control.UserCounters));
    this.set(Control.FetchTable, this.table(Table.User));
    this.set(Control.DataTable, this.table(Table.User));
    builder.count(builder.fetchTicks(step));
  }

  private table(table: Table): number {
    return this.builder.machine.ram.pageTableOffset + table * PAGE_TABLE_BYTES;
  }

  private get(offset: number): FunctionBuilder['code'] {
    return this.builder.code.i32(0).memory('i32.load', offset);
  }

  private status(bits: number): FunctionBuilder['code'] {
    return this.get(Control.Status).i32(bits).op('i32.and');
  }

  private set(offset: number, value: number | (() => unknown)): void {
    const { code } = this.builder;
    code.i32(0);
    if (typeof value === 'number') code.i32(value);
    else value();
    code.memory('i32.store', offset);
  }
}
