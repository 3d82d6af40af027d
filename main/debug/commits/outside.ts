// What a CPU does not decide by itself, and a comparison therefore takes from the log.

import type { Board } from '../../core/board';
import { BY_PRIORITY, INTERRUPT_BIT } from '../../core/cpu/traps';
import { decode, type Decoded } from '../../core/isa/encoding';
import { CSR, HIGH_HALF } from '../../core/isa/registers';
import { symbolNamed } from '../../core/program';
import { flowOf } from '../flow';
import type { Commit } from './commit';
import { valueOf, type LogReader } from './log-reader';

const COUNTERS = 32;
const OUTSIDE_CSRS: readonly number[] = [
  ...[CSR.mip, CSR.sip],
  ...[CSR.misa, CSR.mvendorid, CSR.marchid, CSR.mimpid],
];
/** A handler saves some registers before it reads the cause. */
const CAUSE_DISTANCE = 256;

const csrOf = (decoded?: Decoded): number | undefined =>
  decoded?.instruction.format.startsWith('csr') ? decoded.imm : undefined;

const isCounter = (csr: number): boolean =>
  [CSR.cycle, CSR.mcycle].some((first) => ((csr & ~HIGH_HALF) - first) >>> 0 < COUNTERS);

export class Outside {
  private readonly hostWords: number[];
  /** The bit of `mip` that the log shows to be taken next. */
  private interrupt = 0;

  constructor(
    private readonly board: Board,
    private readonly log: LogReader,
  ) {
    const { program, devices } = board;
    this.hostWords = ['tohost', 'fromhost'].flatMap(
      (name) => (program && symbolNamed(program, name)?.address) ?? [],
    );
    devices.replaceInterrupts({ pending: () => this.interrupt, possible: () => -1 });
  }

  /** Gives the board the log's value for a counter or a device, and gives the commit that results. */
  adopt(own: Commit, logged: Commit): Commit {
    const name = Object.keys(own.writes).find((each) => each in logged.writes);
    if (!name || !this.readsOutside(own) || /[xz]/.test(logged.writes[name])) return own;
    const { length } = own.writes[name];
    const digits = logged.writes[name].padStart(length, '0').slice(-length);
    this.write(name, digits);
    return { ...own, writes: { [name]: digits } };
  }

  write(name: string, digits: string): void {
    const { registers, floatRegisters } = this.board;
    const number = Number(name.slice(1));
    if (name.startsWith('x')) registers[number] = valueOf(digits);
    else if (!/[xz]/.test(digits)) floatRegisters[number] = BigInt(`0x${digits.padStart(16, 'f')}`);
  }

  /** Makes the board ready to do what the log does next, as far as the ISA leaves that open. */
  prepare(): void {
    const { state, csrs, extensions } = this.board;
    const next = this.log.peek();
    // A wfi may end at any time, and a store-conditional may always fail.
    state.sleeping = false;
    const isConditional =
      csrs.state.reservation !== 0 &&
      next &&
      decode(next.word, extensions)?.instruction.format === 'storeConditional';
    if (isConditional && !next.store) csrs.state.reservation = 0;
    const interrupt = next && next.pc !== state.pc ? this.interruptTo(next.pc) : undefined;
    this.interrupt = interrupt === undefined ? 0 : 1 << interrupt;
  }

  private readsOutside({ word, load }: Commit): boolean {
    const { memory, extensions } = this.board;
    if (load !== undefined) {
      const address = valueOf(load);
      const isHostWord = this.hostWords.some((first) => (address - first) >>> 0 < 8);
      return isHostWord || memory.offsetOf(address) < 0;
    }
    const csr = csrOf(decode(word, extensions));
    return csr !== undefined && (isCounter(csr) || OUTSIDE_CSRS.includes(csr));
  }

  /** A log does not mark a trap, and an exception may lead to the same handler as an interrupt. */
  private interruptTo(handler: number): number | undefined {
    const { traps, csrs, memory, state, extensions } = this.board;
    const enabled = BY_PRIORITY.filter(
      (bit) => csrs.state.mie & (1 << bit) && traps.handlerFor(INTERRUPT_BIT | bit) === handler,
    );
    const cause = enabled.length > 0 ? this.loggedCause() : undefined;
    if (cause !== undefined) return enabled.find((bit) => (INTERRUPT_BIT | bit) === (cause | 0));
    const name = decode(memory.fetch(state.pc) ?? 0, extensions)?.instruction.name;
    return name === undefined || name === 'ecall' || name === 'ebreak' ? undefined : enabled.at(0);
  }

  /** If the handler that begins with the next line reads it. */
  private loggedCause(): number | undefined {
    for (let distance = 0; distance < CAUSE_DISTANCE; distance++) {
      const commit = this.log.peek(distance);
      const decoded = commit && decode(commit.word, this.board.extensions);
      if (!commit || (decoded && flowOf(decoded) === 'trapReturn')) break;
      const [csr, read] = [csrOf(decoded), Object.values(commit.writes).at(0)];
      if (read && (csr === CSR.mcause || csr === CSR.scause)) return valueOf(read);
    }
    return undefined;
  }
}
