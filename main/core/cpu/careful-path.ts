import { callSetOf, whichCalls, whyUnknown } from '../calls/call-sets';
import { Caller } from '../calls/caller';
import type { CallOutcome } from '../calls/outcome';
import { isSemihostingCall, SEMIHOSTING } from '../calls/sets/semihosting';
import { serveToHost } from '../calls/to-host';
import { executeFloat } from '../float/execute';
import { TICKS_PER_CLOCK } from '../isa/clocks';
import { decode, type Decoded } from '../isa/encoding';
import { misalignment } from '../isa/extensions';
import { accessSize, FORMATS } from '../isa/formats';
import { Op } from '../isa/instructions';
import { CSR, HIGH_HALF, Register } from '../isa/registers';
import { Rounding } from '../isa/rounding';
import { Control } from '../memory/layout';
import type { ProgramImage } from '../program';
import { Cause, Privilege, Status, type Fault, type Interrupt } from './causes';
import { Complaints } from './complaints';
import { describePlace, explainFault } from './faults';
import { explainStuckHandler } from './last-trap';
import { MemoryUnit } from './memory-unit';
import type { CpuParts } from './parts';
import { retire, spendTicks, ticksUntil, type Stop } from './state';
import { INTERRUPT_BIT } from './traps';

/** `blocked` means that a host call must wait. */
export type Executed = Stop | 'blocked' | undefined;

/**
 * Executes the instructions that an engine hands back: those that reach a device or a guarded
 * word, trap, use a CSR, or jump to themselves.
 */
export class CarefulPath {
  readonly complaints: Complaints;
  private readonly memory: MemoryUnit;
  private readonly caller: Caller;
  private readonly misaligned: number;
  /** The instruction that is being executed. */
  private word = 0;

  constructor(private readonly parts: CpuParts) {
    this.complaints = new Complaints(parts);
    this.memory = new MemoryUnit(parts, this.complaints);
    this.caller = new Caller(parts, this.complaints);
    this.misaligned = misalignment(parts);
  }

  setProgram(program: ProgramImage | undefined): void {
    this.memory.setProgram(program);
    this.complaints.setProgram(program);
  }

  /** A jump to itself is repeated up to `deadline`. */
  execute(deadline: number): Executed {
    const { state, registers: x, extensions, bus } = this.parts;
    if ((state.pc | 0) === bus.ram.words[Control.EndOfCode >> 2]) return this.runPastEnd();
    if (state.pc & this.misaligned)
      return this.raise({ cause: Cause.MisalignedJump, value: state.pc });
    const word = this.memory.fetch();
    if (typeof word !== 'number') return this.raise(word);
    // The engine only could not fetch it, as the page had yet to be marked as accessed.
    if (this.memory.hasJustMarked) return undefined;
    this.word = word;
    const decoded = decode(word, extensions);
    if (!decoded) return this.illegal();
    const { instruction, rd, rs1, rs2, imm } = decoded;

    switch (instruction.format) {
      case 'load':
        return this.load(decoded);
      case 'store':
        return this.store(decoded);
      case 'floatLoad':
      case 'floatStore':
        return this.moveFloat(decoded);
      case 'loadReserved':
      case 'storeConditional':
      case 'amo':
        return this.atomic(decoded);
      case 'branch': // An engine hands one back only if it is taken.
      case 'jal':
        return this.jump(decoded, (state.pc + imm) >>> 0, deadline);
      case 'jalr':
        return this.jump(decoded, ((x[rs1] + imm) & ~1) >>> 0, deadline);
      case 'csr':
      case 'csrImmediate':
        return this.accessCsr(decoded);
      default:
        if (instruction.float) return this.calculate(decoded);
        if (!instruction.evaluate) return this.system(decoded);
        x[rd] = instruction.evaluate(x[rs1], instruction.format === 'register' ? x[rs2] : imm);
        return this.finish(decoded);
    }
  }

  interrupt(interrupt: Interrupt): Stop | undefined {
    const { traps, csrs } = this.parts;
    const cause = INTERRUPT_BIT | interrupt;
    if (traps.hasHandlerFor(cause)) return this.enterTrap(cause, csrs.lines.claim(interrupt));
    const why = `it is enabled, but ${csrs.hasUserTraps ? 'utvec' : 'mtvec'} is 0`;
    return this.error(`Interrupt ${traps.numberOf(cause) & ~INTERRUPT_BIT}`, why);
  }

  private load(decoded: Decoded): Stop | undefined {
    const { registers: x } = this.parts;
    const { instruction, rd, rs1, imm } = decoded;
    const size = accessSize(instruction.match);
    const fault = this.memory.prepare((x[rs1] + imm) >>> 0, size, 'load');
    if (fault) return this.raise(fault);
    const signBits = instruction.op === Op.Lb || instruction.op === Op.Lh ? 32 - 8 * size : 0;
    x[rd] = (this.memory.load(size) << signBits) >> signBits;
    return this.finish(decoded, this.memory.isSlow);
  }

  private store(decoded: Decoded): Stop | undefined {
    const { registers: x } = this.parts;
    const { instruction, rs1, rs2, imm } = decoded;
    const size = accessSize(instruction.match);
    const fault = this.memory.prepare((x[rs1] + imm) >>> 0, size, 'store');
    if (fault) return this.raise(fault);
    this.memory.store(size, x[rs2]);
    return this.finishStore(decoded);
  }

  private moveFloat(decoded: Decoded): Stop | undefined {
    const { registers: x, csrs, floats } = this.parts;
    const { instruction, rs1, frd, frs2, imm } = decoded;
    const { words } = floats.registers;
    const [size, loads] = [accessSize(instruction.match), instruction.format === 'floatLoad'];
    if (!(csrs.state.mstatus & Status.Fs)) return this.illegal();
    const fault = this.memory.prepare((x[rs1] + imm) >>> 0, size, loads ? 'load' : 'store');
    if (fault) return this.raise(fault);
    if (!loads) {
      for (let at = 0; at < size; at += 4) this.memory.store(4, words[2 * frs2 + at / 4], at);
      return this.finishStore(decoded);
    }
    words[2 * frd] = this.memory.load(4);
    words[2 * frd + 1] = size === 8 ? this.memory.load(4, 4) : -1;
    csrs.state.mstatus |= Status.Fs;
    return this.finish(decoded, this.memory.isSlow);
  }

  private calculate(decoded: Decoded): Stop | undefined {
    const { registers, csrs, floats } = this.parts;
    const { state } = csrs;
    const rm: Rounding = decoded.rm;
    const rounding: Rounding = rm === Rounding.Dynamic ? state.frm : rm;
    if (!(state.mstatus & Status.Fs) || rounding > Rounding.NearestAway) return this.illegal();
    const flags = executeFloat(decoded, registers, floats.registers, rounding);
    state.fflags |= flags;
    if (flags || FORMATS[decoded.instruction.format].fields.includes('frd'))
      state.mstatus |= Status.Fs;
    return this.finish(decoded);
  }

  private atomic(decoded: Decoded): Stop | undefined {
    const { registers: x, csrs, pages } = this.parts;
    const { instruction, rd, rs1, rs2 } = decoded;
    const address = x[rs1] >>> 0;
    const reserves = instruction.format === 'loadReserved';
    const fault =
      address % 4 === 0
        ? this.memory.prepare(address, 4, reserves ? 'load' : 'store')
        : { cause: reserves ? Cause.MisalignedLoad : Cause.MisalignedStore, value: address };
    if (fault) return this.raise(fault);
    // The interpreter makes no atomic access, so nothing else would spare translated code the next.
    const access = reserves ? 'load' : 'store';
    if (!pages.hasRow(address, access)) pages.fill(address, 4, access);
    if (instruction.format === 'storeConditional') {
      const holds = csrs.state.reservation === (address | 1);
      if (holds) this.memory.store(4, x[rs2]);
      csrs.state.reservation = 0;
      x[rd] = holds ? 0 : 1;
    } else {
      const old = this.memory.load(4);
      if (instruction.evaluate) this.memory.store(4, instruction.evaluate(old, x[rs2]));
      else csrs.state.reservation = address | 1;
      x[rd] = old;
    }
    return reserves ? this.finish(decoded, this.memory.isSlow) : this.finishStore(decoded);
  }

  private finishStore(decoded: Decoded): Stop | undefined {
    const { memory } = this;
    if (!memory.isToHost) return this.finish(decoded, memory.isSlow);
    const value = this.parts.bus.ram.view.getUint32(memory.toHostOffset, true);
    const outcome = this.caller.attempt(() => serveToHost(this.caller, value));
    const stop = this.afterCall(decoded, 'Store to tohost', outcome, memory.isSlow);
    return stop === 'blocked' ? undefined : stop;
  }

  private jump(decoded: Decoded, target: number, deadline: number): Stop | undefined {
    const { state, registers: x, traps } = this.parts;
    const { rd, rs1, length } = decoded;
    if (target & this.misaligned) return this.raise({ cause: Cause.MisalignedJump, value: target });
    // What remains is a jump to itself, which stays one unless it overwrites its own base.
    const endless = rd === 0 || rd !== rs1;
    if (endless && !traps.interruptPossible) return this.halt();
    const ticks = this.fetchTicks(decoded);
    const turns = endless ? Math.ceil(ticksUntil(state, deadline) / ticks) : 1;
    if (rd !== 0) x[rd] = state.pc + length;
    retire(state, turns, turns * ticks);
    return undefined;
  }

  /** A test that halts has not passed, and must not look as if it had. */
  private halt(): Stop {
    if (this.memory.toHostOffset < 0) return { kind: 'halt' };
    return this.error('Halted', 'the program has a tohost, and wrote no verdict to it');
  }

  private runPastEnd(): Stop {
    const { description, registers } = this.parts;
    const { process } = description;
    if (this.memory.toHostOffset >= 0) return this.halt();
    if (!process)
      this.complaints.noteOnce(
        'end',
        'the program ran past its last instruction, so it ends with 0',
      );
    return { kind: 'exit', code: process?.mainReturns ? registers[Register.A0] : 0 };
  }

  private accessCsr(decoded: Decoded): Stop | undefined {
    const { registers: x, csrs } = this.parts;
    const { instruction, rd, rs1, imm: csr } = decoded;
    const swaps = instruction.name.startsWith('csrrw');
    const writes = swaps || rs1 !== 0;
    const old = csrs.read(csr);
    if (old === undefined || !csrs.permits(csr, writes)) return this.illegal();
    const operand = instruction.format === 'csr' ? x[rs1] : rs1;
    // A line that a device holds up does not get stuck in the bit that software has for it.
    const own = csr === CSR.mip ? csrs.state.mip : old;
    const changed = instruction.name.startsWith('csrrs') ? own | operand : own & ~operand;
    if (swaps && (csr === CSR.mtvec || csr === CSR.stvec)) this.complaints.noticeVector(operand);
    x[rd] = old;
    this.finish(decoded);
    if (!writes) return undefined;
    // A write to either half takes the place of this instruction's own count.
    if ((csr & ~HIGH_HALF) === CSR.minstret) csrs.state.instretOffset--;
    csrs.write(csr, swaps ? operand : changed);
    return undefined;
  }

  private system(decoded: Decoded): Executed {
    const { state, csrs, traps, memory } = this.parts;
    const { name } = decoded.instruction;
    const mayUseHost = csrs.hasTraps && csrs.state.privilege !== Privilege.User;
    if (name === 'ebreak' && mayUseHost && isSemihostingCall(memory, state.pc))
      return this.semihost(decoded);
    // Below machine mode an ebreak is for the kernel, which has its own uses for it.
    const forKernel =
      csrs.state.privilege !== Privilege.Machine && traps.hasHandlerFor(Cause.Breakpoint);
    if (name === 'ebreak' && state.debuggerAttached && !forKernel) {
      this.finish(decoded);
      return { kind: 'ebreak' };
    }
    if (!csrs.hasTraps)
      return name === 'ecall' || name === 'ebreak' ? this.finish(decoded) : this.illegal();
    if (name === 'ebreak') return this.raise({ cause: Cause.Breakpoint, value: state.pc });
    if (name === 'ecall') {
      const cause: Cause = Cause.UserCall + csrs.state.privilege;
      const isTrap = traps.hasHandlerFor(cause) && !csrs.hasUserTraps;
      return isTrap ? this.raise({ cause, value: 0 }) : this.callHost(decoded);
    }
    if (!this.mayExecute(name)) return this.illegal();
    if (name === 'wfi' && !traps.wakeUpPossible) return this.halt();
    this.finish(decoded);
    if (name === 'mret' || name === 'uret') traps.leave(Privilege.Machine);
    if (name === 'sret') traps.leave(Privilege.Supervisor);
    if (name === 'wfi') state.sleeping = true;
    return undefined;
  }

  /** For the returns from traps, `wfi` and `sfence.vma`. */
  private mayExecute(name: string): boolean {
    const { csrs, description } = this.parts;
    const { privilege, mstatus } = csrs.state;
    if (name === (csrs.hasUserTraps ? 'mret' : 'uret')) return false;
    if (name === 'sret' && !csrs.hasSupervisor) return false;
    if (name === 'sfence.vma' && !description.paging) return false;
    if (privilege === Privilege.Machine) return true;
    if (name === 'mret') return false;
    if (privilege === Privilege.User && (name !== 'wfi' || csrs.hasSupervisor)) return false;
    return !(mstatus & (name === 'wfi' ? Status.Tw : name === 'sret' ? Status.Tsr : Status.Tvm));
  }

  private callHost(decoded: Decoded): Executed {
    const { registers, description, traps } = this.parts;
    const set = callSetOf(description);
    const number = registers[Register[set.numberIn]];
    const outcome = this.caller.call(set);
    if (outcome !== 'unknown') return this.afterCall(decoded, `Host call ${number}`, outcome);
    if (traps.hasHandlerFor(Cause.UserCall)) return this.raise({ cause: Cause.UserCall, value: 0 });
    return this.error(`Unknown host call ${number}`, whyUnknown(description, registers));
  }

  private semihost(decoded: Decoded): Executed {
    const number = this.parts.registers[Register.A0];
    const outcome = this.caller.call(SEMIHOSTING);
    return outcome === 'unknown'
      ? this.error(`Unknown semihosting call ${number}`, whichCalls(SEMIHOSTING))
      : this.afterCall(decoded, `Semihosting call ${number}`, outcome);
  }

  private afterCall(
    decoded: Decoded,
    what: string,
    outcome: CallOutcome | undefined,
    slowData = false,
  ): Executed {
    if (outcome === 'blocked') return outcome;
    if (outcome && 'cause' in outcome) return this.raise(outcome);
    if (outcome && 'refusal' in outcome) return this.error(what, outcome.refusal);
    this.finish(decoded, slowData);
    return outcome && { kind: 'exit', code: outcome.exitCode };
  }

  private fetchTicks({ instruction }: Decoded): number {
    const { timetable, bus, state } = this.parts;
    return timetable.fetchTicks(instruction.timing, bus.isSlow(state.pc));
  }

  private finish(decoded: Decoded, slowData = false): undefined {
    const { state, registers, timetable } = this.parts;
    const dataTicks = slowData ? timetable.slowDataTicks(decoded.instruction.timing) : 0;
    registers[0] = 0;
    retire(state, 1, this.fetchTicks(decoded) + dataTicks);
    state.pc = (state.pc + decoded.length) >>> 0;
    return undefined;
  }

  private illegal(): Stop | undefined {
    return this.raise({ cause: Cause.IllegalInstruction, value: this.word });
  }

  private raise(fault: Fault): Stop | undefined {
    const { traps, csrs, state } = this.parts;
    const { cause, value } = fault;
    if (!traps.hasHandlerFor(cause))
      return { kind: 'error', message: explainFault(this.complaints.scene, fault) };
    if (cause === Cause.IllegalInstruction) this.complaints.noticeIllegal(fault);
    // A handler whose first instruction faults would trap for ever.
    const mode = traps.takenIn(cause);
    if (traps.handlerFor(cause) !== state.pc || mode !== csrs.state.privilege)
      return this.enterTrap(cause, value);
    return { kind: 'error', message: explainStuckHandler(this.complaints.scene, mode, fault) };
  }

  /** The 2017 design has no traps, so entering one is charged as its quickest instruction. */
  private enterTrap(cause: number, value: number): undefined {
    const { traps, state, timetable } = this.parts;
    traps.enter(cause, value);
    state.steps++;
    spendTicks(state, timetable.fewestClocks * TICKS_PER_CLOCK);
    return undefined;
  }

  private error(what: string, why: string): Stop {
    return { kind: 'error', message: `${what} ${describePlace(this.complaints.scene)}: ${why}.` };
  }
}
