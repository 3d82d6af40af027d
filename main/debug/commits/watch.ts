import type { Board } from '../../core/board';
import { Privilege } from '../../core/cpu/causes';
import type { Tracer } from '../../core/cpu/engine';
import { decode, type Decoded } from '../../core/isa/encoding';
import { accessSize, FORMATS } from '../../core/isa/formats';
import type { Operands } from './clues';
import { digitsOf, type Commit, type Digits } from './commit';

/** Works out what each instruction did, from the board as the instruction has left it. */
class CommitMaker {
  // As they were before the instruction.
  private readonly registers = new Int32Array(32);
  private readonly floats = new BigUint64Array(32);
  private reservation = 0;
  private privilege = Privilege.Machine;
  private pc = 0;

  constructor(private readonly board: Board) {
    this.remember();
  }

  remember(): void {
    const { registers, floatRegisters, csrs, state } = this.board;
    this.registers.set(registers);
    this.floats.set(floatRegisters);
    ({ reservation: this.reservation, privilege: this.privilege } = csrs.state);
    this.pc = state.pc;
  }

  make(pc: number, word: number, base: number, source: number): Commit {
    const decoded = decode(word, this.board.extensions);
    if (!decoded) return { privilege: this.privilege, pc, word: word >>> 0, writes: {} };
    return {
      privilege: this.privilegeOf(pc, decoded),
      pc,
      word: word >>> 0,
      writes: this.writesOf(decoded),
      ...this.accessesOf(decoded, base + decoded.imm, source),
    };
  }

  /** Only a return from a trap ends in another mode than it ran in. */
  private privilegeOf(pc: number, { instruction: { name } }: Decoded): Privilege {
    const { privilege, mtvec } = this.board.csrs.state;
    if (name === 'mret') return Privilege.Machine;
    if (name !== 'sret') return privilege;
    if (pc === this.pc) return this.privilege;
    return pc === (mtvec & ~3) >>> 0 ? Privilege.Machine : Privilege.Supervisor;
  }

  private floatDigits(register: number): Digits {
    const { floatRegisters, extensions } = this.board;
    return digitsOf(floatRegisters[register], extensions.includes('d') ? 8 : 4);
  }

  private writesOf({ instruction, rd, frd }: Decoded): Commit['writes'] {
    const { registers, floatRegisters } = this.board;
    if (rd !== 0) return { [`x${rd}`]: digitsOf(registers[rd]) };
    if (FORMATS[instruction.format].fields.includes('frd'))
      return { [`f${frd}`]: this.floatDigits(frd) };
    const writes: Record<string, Digits> = {};
    // A host call may change any of them.
    for (let at = 0; instruction.format === 'none' && at < 32; at++) {
      if (registers[at] !== this.registers[at]) writes[`x${at}`] = digitsOf(registers[at]);
      if (floatRegisters[at] !== this.floats[at]) writes[`f${at}`] = this.floatDigits(at);
    }
    return writes;
  }

  private accessesOf(
    { instruction, frs2 }: Decoded,
    at: number,
    source: number,
  ): Pick<Commit, 'load' | 'store'> {
    const { floatRegisters, memory } = this.board;
    const storing = (value: number | bigint): Commit['store'] => ({
      address: digitsOf(at),
      value: digitsOf(value, accessSize(instruction.match)),
    });
    switch (instruction.format) {
      case 'load':
      case 'floatLoad':
      case 'loadReserved':
        return { load: digitsOf(at) };
      case 'store':
        return { store: storing(source) };
      case 'floatStore':
        return { store: storing(floatRegisters[frs2]) };
      case 'storeConditional':
        return this.reservation === (at | 1) ? { store: storing(source) } : {};
      case 'amo':
        return { load: digitsOf(at), store: storing(memory.peekNumber(at, 4)) };
      default:
        return {};
    }
  }
}

/** Tells of each instruction as it retires. The listener may change registers. */
export function watchCommits(
  board: Board,
  listener: (commit: Commit, operands: Operands) => void,
): void {
  const maker = new CommitMaker(board);
  const tracer: Tracer = (pc, word, _nextPc, base, source) => {
    listener(maker.make(pc, word, base, source), [base, source]);
    maker.remember();
  };
  board.cpu.tracers.add(tracer);
}
