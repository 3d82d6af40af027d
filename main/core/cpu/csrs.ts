import { counterHalf } from '../counter';
import { CSR, HIGH_HALF } from '../isa/registers';
import type { CpuState } from './state';

export const enum Interrupt {
  Software = 3,
  Timer = 7,
  External = 11,
}

/** What the CPU sees of the devices that interrupt it. */
export interface InterruptLines {
  /** The bits of `mip`. */
  pending(): number;
  /** The bits of `mip` that could rise without the program's doing anything more. */
  possible(): number;
  mtime(high: boolean): number;
}

const MSTATUS_MIE = 1 << 3;
const MSTATUS_MPIE = 1 << 7;
/** The previous mode is always machine mode. */
const MSTATUS_MPP = 3 << 11;
const MISA_RV32IM = (1 << 30) | (1 << 12) | (1 << 8);
const BY_PRIORITY = [Interrupt.External, Interrupt.Software, Interrupt.Timer];
const ALL_INTERRUPTS = BY_PRIORITY.reduce((bits, interrupt) => bits | (1 << interrupt), 0);

export class CsrState {
  mstatus = MSTATUS_MPP;
  mie = 0;
  mtvec = 0;
  mscratch = 0;
  mepc = 0;
  mcause = 0;
  mtval = 0;
  /** What writes to the counters have added to the true counts. */
  cycleOffset = 0n;
  instretOffset = 0n;
}

function withHalf(counter: bigint, csr: number, value: number): bigint {
  const shift = csr & HIGH_HALF ? 32n : 0n;
  return (counter & ~(0xffff_ffffn << shift)) | (BigInt(value >>> 0) << shift);
}

export const isReadOnlyCsr = (csr: number): boolean => csr >> 10 === 3;

/** The machine-mode CSRs, and what a trap does to them. */
export class Csrs {
  state = new CsrState();

  constructor(
    private readonly cpu: CpuState,
    private readonly lines: InterruptLines,
    private readonly privileged: boolean,
  ) {}

  /** Undefined for a CSR that this board lacks. Reading has no side effect. */
  read(csr: number): number | undefined {
    const { state } = this;
    const high = (csr & HIGH_HALF) !== 0;
    if (!this.privileged && csr >> 8 !== CSR.cycle >> 8) return undefined;
    // prettier-ignore
    switch (csr) { // one register to a line
      case CSR.cycle: case CSR.cycleh: case CSR.mcycle: case CSR.mcycleh:
        return counterHalf(this.cpu.cycles, state.cycleOffset, high);
      case CSR.instret: case CSR.instreth: case CSR.minstret: case CSR.minstreth:
        return counterHalf(this.cpu.instret, state.instretOffset, high);
      case CSR.time: case CSR.timeh: return this.lines.mtime(high);
      case CSR.mstatus: return state.mstatus;
      case CSR.misa: return MISA_RV32IM;
      case CSR.mie: return state.mie;
      case CSR.mip: return this.lines.pending();
      case CSR.mtvec: return state.mtvec;
      case CSR.mscratch: return state.mscratch;
      case CSR.mepc: return state.mepc;
      case CSR.mcause: return state.mcause;
      case CSR.mtval: return state.mtval;
      case CSR.mvendorid: case CSR.marchid: case CSR.mimpid: case CSR.mhartid: return 0;
      default: return undefined;
    }
  }

  /** Keeps the bits that exist. A counter reads back as written, so write it after retiring. */
  write(csr: number, value: number): void {
    const { state } = this;
    const offsetFor = (count: number, offset: bigint): bigint =>
      withHalf(BigInt(count) + offset, csr, value) - BigInt(count);
    if (!this.privileged) return;
    // prettier-ignore
    switch (csr) { // one register to a line
      case CSR.mcycle: case CSR.mcycleh: state.cycleOffset = offsetFor(this.cpu.cycles, state.cycleOffset); break;
      case CSR.minstret: case CSR.minstreth: state.instretOffset = offsetFor(this.cpu.instret, state.instretOffset); break;
      case CSR.mstatus: state.mstatus = (value & (MSTATUS_MIE | MSTATUS_MPIE)) | MSTATUS_MPP; break;
      case CSR.mie: state.mie = value & ALL_INTERRUPTS; break;
      case CSR.mtvec: state.mtvec = value & ~2; break;
      case CSR.mscratch: state.mscratch = value | 0; break;
      case CSR.mepc: state.mepc = value & ~3; break;
      case CSR.mcause: state.mcause = value | 0; break;
      case CSR.mtval: state.mtval = value | 0; break;
    }
  }

  get hasHandler(): boolean {
    return this.state.mtvec !== 0;
  }

  /** Ends a `wfi`, whether or not interrupts are on. */
  get wakeUpPending(): boolean {
    return (this.state.mie & this.lines.pending()) !== 0;
  }

  get wakeUpPossible(): boolean {
    return (this.state.mie & this.lines.possible()) !== 0;
  }

  get interruptsOn(): boolean {
    return (this.state.mstatus & MSTATUS_MIE) !== 0;
  }

  dueInterrupt(): Interrupt | undefined {
    if (!this.interruptsOn) return undefined;
    const due = this.state.mie & this.lines.pending();
    return due === 0 ? undefined : BY_PRIORITY.find((interrupt) => due & (1 << interrupt));
  }

  /** Where a trap goes. An interrupt's cause has its top bit set. */
  handlerFor(cause: number): number {
    const { mtvec } = this.state;
    return ((mtvec & ~3) + (mtvec & 1 && cause < 0 ? cause << 2 : 0)) >>> 0;
  }

  enterTrap(cause: number, value: number): void {
    const { state } = this;
    state.mstatus = MSTATUS_MPP | (this.interruptsOn ? MSTATUS_MPIE : 0);
    state.mepc = this.cpu.pc & ~3;
    state.mcause = cause;
    state.mtval = value | 0;
    this.cpu.pc = this.handlerFor(cause);
  }

  /** Returns where to go on. */
  leaveTrap(): number {
    const { state } = this;
    state.mstatus = MSTATUS_MPP | MSTATUS_MPIE | (state.mstatus & MSTATUS_MPIE ? MSTATUS_MIE : 0);
    return state.mepc >>> 0;
  }
}
