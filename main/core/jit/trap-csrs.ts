// The CSRs that every trap handler and critical section uses. Translated code works on copies of
// them, and leaves any write that could change the course of things to the careful path.

import { Cause, SSTATUS, Status } from '../cpu/causes';
import type { CpuParts } from '../cpu/parts';
import type { Decoded } from '../isa/encoding';
import { CSR } from '../isa/registers';
import { Control } from '../memory/layout';
import type { Step } from './blocks';
import { Exit } from './convention';
import type { FunctionBuilder } from './function-builder';
import { Type } from './wasm/code';

/** In the order of their copies. */
const PLAIN: readonly number[] = [
  ...[CSR.sscratch, CSR.sepc, CSR.scause, CSR.stval],
  ...[CSR.mscratch, CSR.mepc, CSR.mcause, CSR.mtval],
];
const SUPERVISOR_FLAGS = Status.Sie | Status.Spie | Status.Spp;
const MACHINE_FLAGS = Status.Mie | Status.Mpie;

const isStatus = (csr: number): boolean => csr === CSR.mstatus || csr === CSR.sstatus;

export const copyOf = (csr: number): number =>
  isStatus(csr) ? Control.Status : Control.TrapCsrs + 4 * PLAIN.indexOf(csr);

export const usesTrapCsr = ({ instruction: { format }, imm }: Decoded): boolean =>
  (format === 'csr' || format === 'csrImmediate') && (isStatus(imm) || PLAIN.includes(imm));

export const fencesAddresses = ({ instruction }: Decoded): boolean =>
  instruction.format === 'addressFence';

export function lendTrapCsrs({ bus, csrs, traps }: CpuParts): void {
  const { words } = bus.ram;
  const { state } = csrs;
  const flags = MACHINE_FLAGS | (csrs.hasSupervisor ? SUPERVISOR_FLAGS : 0);
  words[Control.Privilege >> 2] = state.privilege;
  words[Control.Status >> 2] = state.mstatus | (~state.mstatus & Status.Fs ? 0 : Status.Sd);
  // No interrupt can begin to wait before the deadline.
  words[Control.FreeStatusBits >> 2] = traps.wakeUpPending
    ? flags & ~(Status.Mie | Status.Sie)
    : flags;
  words[Control.CallHandler >> 2] = state.medeleg & (1 << Cause.UserCall) ? state.stvec & ~3 : 1;
  words[Control.CallsMade >> 2] = 0;
  words[Control.UserCounters >> 2] = state.mcounteren & state.scounteren;
  words[Control.SupervisorCounters >> 2] = state.mcounteren;
  const at = Control.TrapCsrs >> 2;
  words[at] = state.sscratch;
  words[at + 1] = state.sepc;
  words[at + 2] = state.scause;
  words[at + 3] = state.stval;
  words[at + 4] = state.mscratch;
  words[at + 5] = state.mepc;
  words[at + 6] = state.mcause;
  words[at + 7] = state.mtval;
}

export function takeBackTrapCsrs({ bus, csrs, traps, state: cpu }: CpuParts): void {
  const { words } = bus.ram;
  const { state } = csrs;
  const calls = words[Control.CallsMade >> 2];
  cpu.instret -= calls;
  if (calls > 0) traps.lastCause = Cause.UserCall;
  state.privilege = words[Control.Privilege >> 2];
  const at = Control.TrapCsrs >> 2;
  state.mstatus = words[Control.Status >> 2] & ~Status.Sd;
  state.sscratch = words[at];
  state.sepc = words[at + 1];
  state.scause = words[at + 2];
  state.stval = words[at + 3];
  state.mscratch = words[at + 4];
  state.mepc = words[at + 5];
  state.mcause = words[at + 6];
  state.mtval = words[at + 7];
}

export class TrapCsrs {
  private locals?: { old: number; changed: number };

  constructor(private readonly builder: FunctionBuilder) {}

  write(step: Step): void {
    const { builder } = this;
    const { code, registers, machine } = builder;
    const { instruction, pc, rd, rs1, imm: csr } = step;
    const { old, changed } = (this.locals ??= {
      old: code.newLocal(Type.I32),
      changed: code.newLocal(Type.I32),
    });
    const copy = copyOf(csr);
    const isView = csr === CSR.sstatus;
    const lowestMode = (csr >> 8) & 3;
    // Code with physical addresses is machine mode's.
    if (machine.paged) {
      code.i32(0).memory('i32.load', Control.Privilege).i32(lowestMode).op('i32.lt_u');
      builder.exitIf(pc, Exit.Untranslated);
    }
    code.i32(0).memory('i32.load', copy).set(old);

    if (rs1 !== 0 || instruction.name.startsWith('csrrw')) {
      this.pushChanges(step, old);
      if (isView) code.i32(SSTATUS).op('i32.and');
      if (csr === CSR.mepc || csr === CSR.sepc) code.i32(~machine.misaligned).op('i32.and');
      code.set(changed);
      if (isStatus(csr)) {
        code.i32(0).memory('i32.load', Control.FreeStatusBits).i32(-1).op('i32.xor');
        code.get(changed).op('i32.and');
        builder.exitIf(pc, Exit.Untranslated);
      }
      code.i32(0).get(old).get(changed).op('i32.xor').memory('i32.store', copy);
    }
    code.get(old);
    if (isView) code.i32(SSTATUS | Status.Sd).op('i32.and');
    registers.assign(rd);
  }

  /** `sfence.vma` has nothing to forget, so all that is left is whether it is allowed. */
  checkFence({ pc }: Step): void {
    const { builder } = this;
    builder.code.i32(0).memory('i32.load', Control.Privilege).op('i32.eqz');
    builder.code
      .i32(0)
      .memory('i32.load', Control.Status)
      .i32(Status.Tvm)
      .op('i32.and')
      .op('i32.or');
    builder.exitIf(pc, Exit.Untranslated);
  }

  /** The bits that the instruction would flip. */
  private pushChanges({ instruction: { format, name }, rs1 }: Step, old: number): void {
    const { code, registers } = this.builder;
    if (format === 'csr') registers.push(rs1);
    else code.i32(rs1);
    code.get(old);
    if (name.startsWith('csrrs')) code.i32(-1).op('i32.xor');
    code.op(name.startsWith('csrrw') ? 'i32.xor' : 'i32.and');
  }
}
