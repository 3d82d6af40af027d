import type { BoardDescription } from '../boards/description';
import { counterHalf } from '../counter';
import type { CpuInterrupts, Timer } from '../devices/device';
import type { Extension } from '../isa/instructions';
import { CSR, HIGH_HALF } from '../isa/registers';
import { Interrupt, MPP_SHIFT, Privilege, SSTATUS, Status } from './causes';
import { CsrState, PMP_ENTRIES } from './csr-state';
import { isPmpCsr, readPmpConfig, writePmpAddress, writePmpConfig } from './pmp';
import type { CpuState } from './state';
import { isShifted, machineCsrFor, USER_SHIFT } from './user-traps';

/** What the CPU sees of the devices. */
export interface InterruptLines extends Omit<CpuInterrupts, 'claim'> {
  /** The CPU takes it now. Gives the trap's value. */
  claim(interrupt: Interrupt): number;
  readonly timer?: Timer;
}

const bits = (...numbers: number[]): number => numbers.reduce((all, bit) => all | (1 << bit), 0);

const MACHINE_INTERRUPTS = bits(Interrupt.Software, Interrupt.Timer, Interrupt.External);
const SUPERVISOR_INTERRUPTS = MACHINE_INTERRUPTS >> 2;
/** Every exception but a call from machine mode. */
const DELEGABLE = 0xb3ff;
const XLEN_32 = 1 << 30;
const COUNTERS = 32;

const within = (csr: number, first: number, count: number): boolean =>
  csr >= first && csr < first + count;

export const isReadOnlyCsr = (csr: number): boolean => csr >> 10 === 3;
export const isFloatCsr = (csr: number): boolean => within(csr, CSR.fflags, 3);
const isUserCounter = (csr: number): boolean => within(csr & ~HIGH_HALF, CSR.cycle, COUNTERS);

/** The CPU answers to these, as the specification asks, but they hold nothing. */
export function isEmptyCsr(csr: number): boolean {
  const spare = COUNTERS - 3;
  return (
    within(csr & ~HIGH_HALF, CSR.mhpmcounter3, spare) ||
    within(csr & ~HIGH_HALF, CSR.hpmcounter3, spare) ||
    within(csr, CSR.mhpmevent3, spare) ||
    csr === CSR.mcountinhibit ||
    csr === CSR.mstatush ||
    csr === CSR.mconfigptr
  );
}

function withHalf(counter: bigint, csr: number, value: number): bigint {
  const shift = csr & HIGH_HALF ? 32n : 0n;
  return (counter & ~(0xffff_ffffn << shift)) | (BigInt(value >>> 0) << shift);
}

const merged = (old: number, value: number, mask: number): number => (old & ~mask) | (value & mask);

/** Which CSRs a board has, who may use them, and which of their bits exist. */
export class Csrs {
  readonly state = new CsrState();
  readonly hasTraps: boolean;
  readonly hasUser: boolean;
  readonly hasSupervisor: boolean;
  readonly hasUserTraps: boolean;
  private readonly hasFloats: boolean;
  private readonly misa: number;
  private readonly statusBits: number;
  /** The bits that an address of an instruction can have. */
  readonly pcBits: number;

  constructor(
    private readonly cpu: CpuState,
    readonly lines: InterruptLines,
    private readonly description: BoardDescription,
    extensions: readonly Extension[],
  ) {
    const { modes, paging } = description;
    this.hasTraps = modes !== '';
    this.hasUser = modes.includes('u');
    this.hasSupervisor = modes.includes('s');
    this.hasUserTraps = description.userTraps ?? false;
    this.hasFloats = extensions.includes('f');
    this.pcBits = extensions.includes('c') ? ~1 : ~3;
    const letters = ['i', ...extensions.filter(({ length }) => length === 1), ...modes.slice(1)];
    this.misa = XLEN_32 | bits(...letters.map((letter) => parseInt(letter, 36) - 10));
    this.statusBits =
      Status.Mie |
      Status.Mpie |
      (this.hasUser ? Status.Mpp | Status.Mprv | Status.Tw : 0) |
      (this.hasSupervisor ? (SSTATUS & ~Status.Fs) | Status.Tvm | Status.Tsr : 0) |
      (paging ? Status.Mxr : 0) |
      (this.hasFloats ? Status.Fs : 0);
  }

  reset(): void {
    const floatsOn = this.hasFloats && !this.description.floatsStartOff;
    Object.assign(this.state, new CsrState());
    this.state.mstatus = (this.hasUser ? 0 : Status.Mpp) | (floatsOn ? Status.Fs : 0);
  }

  /** The bits of `mip`. */
  get pending(): number {
    return this.state.mip | this.lines.pending();
  }

  /** The counters that the present mode may read, a bit for each. */
  get countersAllowed(): number {
    const { privilege, mcounteren, scounteren } = this.state;
    if (privilege === Privilege.Machine) return -1;
    return privilege === Privilege.User && this.hasSupervisor
      ? mcounteren & scounteren
      : mcounteren;
  }

  /** Whether an instruction may use a CSR that exists. A debugger always may. */
  permits(csr: number, writes: boolean): boolean {
    const { privilege, mstatus } = this.state;
    const lowestAllowed: Privilege = (csr >> 8) & 3;
    if (privilege < lowestAllowed || (writes && isReadOnlyCsr(csr))) return false;
    if (isFloatCsr(csr)) return (mstatus & Status.Fs) !== 0;
    if (csr === CSR.satp) return privilege === Privilege.Machine || !(mstatus & Status.Tvm);
    return !isUserCounter(csr) || (this.countersAllowed & (1 << (csr & 31))) !== 0;
  }

  /** Undefined for a CSR that this board lacks. Reading has no side effect. */
  read(csr: number): number | undefined {
    if (!this.has(csr)) return undefined;
    const value = this.getValue(machineCsrFor(csr) ?? csr);
    if (value === undefined) return undefined;
    if (csr === CSR.ustatus) return (value & (Status.Mie | Status.Mpie)) >> USER_SHIFT;
    return isShifted(csr) ? value >> USER_SHIFT : value;
  }

  /** Keeps the bits that exist. A counter reads back as written, so write it after retiring. */
  write(csr: number, value: number): void {
    const { state } = this;
    const shifted = isShifted(csr) ? value << USER_SHIFT : value;
    if (!this.has(csr)) return;
    if (csr === CSR.ustatus) this.writeStatus(shifted, Status.Mie | Status.Mpie);
    else if (csr === CSR.uip) state.mip = shifted & bits(Interrupt.Software);
    else this.setValue(machineCsrFor(csr) ?? csr, shifted);
  }

  private getValue(csr: number): number | undefined {
    const { state, cpu } = this;
    const high = (csr & HIGH_HALF) !== 0;
    // prettier-ignore
    switch (csr) { // one register to a line
      case CSR.cycle: case CSR.cycleh: case CSR.mcycle: case CSR.mcycleh:
        return counterHalf(cpu.cycles, state.cycleOffset, high);
      case CSR.instret: case CSR.instreth: case CSR.minstret: case CSR.minstreth:
        return counterHalf(cpu.instret, state.instretOffset, high);
      case CSR.time: case CSR.timeh: return this.lines.timer?.half(high) ?? counterHalf(cpu.cycles, 0n, high);
      case CSR.fflags: return state.fflags;
      case CSR.frm: return state.frm;
      case CSR.fcsr: return (state.frm << 5) | state.fflags;
      case CSR.mstatus: return this.status;
      case CSR.misa: return this.misa;
      case CSR.medeleg: return state.medeleg;
      case CSR.mideleg: return state.mideleg;
      case CSR.mie: return state.mie;
      case CSR.mip: return this.pending;
      case CSR.mtvec: return state.mtvec;
      case CSR.mcounteren: return state.mcounteren;
      case CSR.mscratch: return state.mscratch;
      case CSR.mepc: return state.mepc;
      case CSR.mcause: return state.mcause;
      case CSR.mtval: return state.mtval;
      case CSR.sstatus: return this.status & (SSTATUS | Status.Sd);
      case CSR.sie: return state.mie & state.mideleg;
      case CSR.sip: return this.pending & state.mideleg;
      case CSR.stvec: return state.stvec;
      case CSR.scounteren: return state.scounteren;
      case CSR.sscratch: return state.sscratch;
      case CSR.sepc: return state.sepc;
      case CSR.scause: return state.scause;
      case CSR.stval: return state.stval;
      case CSR.satp: return state.satp;
      // No trigger can be selected, and that is how software learns that there are none.
      case CSR.tselect: return -1;
      case CSR.tdata1: case CSR.tdata2: case CSR.tdata3: case CSR.menvcfg: case CSR.menvcfgh: case CSR.senvcfg:
      case CSR.mvendorid: case CSR.marchid: case CSR.mimpid: case CSR.mhartid: return 0;
    }
    if (within(csr, CSR.pmpcfg0, PMP_ENTRIES / 4)) return readPmpConfig(state, csr - CSR.pmpcfg0);
    if (within(csr, CSR.pmpaddr0, PMP_ENTRIES)) return state.pmpaddr[csr - CSR.pmpaddr0];
    return this.hasTraps && isEmptyCsr(csr) ? 0 : undefined;
  }

  private setValue(csr: number, value: number): void {
    const { state, cpu } = this;
    const offsetFor = (count: number, offset: bigint): bigint =>
      withHalf(BigInt(count) + offset, csr, value) - BigInt(count);
    const interrupts = MACHINE_INTERRUPTS | (this.hasSupervisor ? SUPERVISOR_INTERRUPTS : 0);
    if (isFloatCsr(csr)) this.markFloatsDirty();
    // prettier-ignore
    switch (csr) { // one register to a line
      case CSR.mcycle: case CSR.mcycleh: state.cycleOffset = offsetFor(cpu.cycles, state.cycleOffset); break;
      case CSR.minstret: case CSR.minstreth: state.instretOffset = offsetFor(cpu.instret, state.instretOffset); break;
      case CSR.fflags: state.fflags = value & 31; break;
      case CSR.frm: state.frm = value & 7; break;
      case CSR.fcsr: state.fflags = value & 31; state.frm = (value >> 5) & 7; break;
      case CSR.mstatus: this.writeStatus(value, this.statusBits); break;
      case CSR.medeleg: state.medeleg = value & DELEGABLE; break;
      case CSR.mideleg: state.mideleg = value & SUPERVISOR_INTERRUPTS; break;
      case CSR.mie: state.mie = value & interrupts; break;
      case CSR.mip: state.mip = value & interrupts & SUPERVISOR_INTERRUPTS; break;
      case CSR.mtvec: state.mtvec = value & ~2; break;
      case CSR.mcounteren: state.mcounteren = value | 0; break;
      case CSR.mscratch: state.mscratch = value | 0; break;
      case CSR.mepc: state.mepc = value & this.pcBits; break;
      case CSR.mcause: state.mcause = value | 0; break;
      case CSR.mtval: state.mtval = value | 0; break;
      case CSR.sstatus: this.writeStatus(value, this.statusBits & SSTATUS); break;
      case CSR.sie: state.mie = merged(state.mie, value, state.mideleg); break;
      case CSR.sip: state.mip = merged(state.mip, value, state.mideleg & bits(Interrupt.SupervisorSoftware)); break;
      case CSR.stvec: state.stvec = value & ~2; break;
      case CSR.scounteren: state.scounteren = value | 0; break;
      case CSR.sscratch: state.sscratch = value | 0; break;
      case CSR.sepc: state.sepc = value & this.pcBits; break;
      case CSR.scause: state.scause = value | 0; break;
      case CSR.stval: state.stval = value | 0; break;
      case CSR.satp: state.satp = value | 0; break;
      default:
        if (within(csr, CSR.pmpcfg0, PMP_ENTRIES / 4)) writePmpConfig(state, csr - CSR.pmpcfg0, value);
        if (within(csr, CSR.pmpaddr0, PMP_ENTRIES)) writePmpAddress(state, csr - CSR.pmpaddr0, value);
    }
  }

  /** A debugger can change them while they are off, which must not turn them on. */
  markFloatsDirty(): void {
    if (this.state.mstatus & Status.Fs) this.state.mstatus |= Status.Fs;
  }

  private get status(): number {
    const { mstatus } = this.state;
    return (mstatus & Status.Fs) === Status.Fs.valueOf() ? mstatus | Status.Sd : mstatus;
  }

  /** False for a CSR of a feature that the board lacks. */
  private has(csr: number): boolean {
    if (isFloatCsr(csr)) return this.hasFloats;
    if (machineCsrFor(csr) !== undefined) return this.hasUserTraps;
    if (!this.hasTraps || this.hasUserTraps) return isUserCounter(csr);
    if (csr === CSR.satp) return this.description.paging !== undefined;
    if (csr >> 8 === CSR.sstatus >> 8 || csr === CSR.medeleg || csr === CSR.mideleg)
      return this.hasSupervisor;
    const forUser = csr === CSR.mcounteren || csr === CSR.menvcfg || csr === CSR.menvcfgh;
    return forUser || isPmpCsr(csr) || within(csr, CSR.tselect, 4) ? this.hasUser : true;
  }

  private writeStatus(value: number, mask: number): void {
    const previous: Privilege = (value & Status.Mpp) >> MPP_SHIFT;
    const exists =
      previous === Privilege.Supervisor
        ? this.hasSupervisor
        : previous === Privilege.User || previous === Privilege.Machine;
    this.state.mstatus = merged(this.state.mstatus, value, exists ? mask : mask & ~Status.Mpp);
  }
}
