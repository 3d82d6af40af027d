import { decode } from '../isa/encoding';
import { accessSize } from '../isa/formats';
import { Rounding } from '../isa/rounding';
import { Control } from '../memory/layout';
import type { ProgramImage } from '../program';
import { CarefulPath, type Executed } from './careful-path';
import { Status } from './causes';
import { Outcome, type Engine, type Tracer } from './engine';
import type { Interpreter } from './interpreter';
import { describeLastTrap } from './last-trap';
import type { CpuParts } from './parts';
import type { Stop } from './state';

const BREAKPOINT: Stop = { kind: 'breakpoint' };

/** Drives an engine: interrupts, sleep, and whatever the engine hands back. */
export class Cpu {
  /** These may look at the board, so while there is one the CPU goes an instruction at a time. */
  readonly tracers = new Set<Tracer>();
  /** These go by their arguments alone, and are told of many instructions at once. */
  readonly batchTracers = new Set<Tracer>();
  /** The last try at a host call found no input. The board clears this when some may have come. */
  blocked = false;
  /** It has not moved since a reset, which counts as arriving at a breakpoint there. */
  justReset = false;
  private readonly careful: CarefulPath;
  private breakpoints: ReadonlySet<number> = new Set();

  constructor(
    private readonly parts: CpuParts,
    private readonly interpreter: Interpreter,
    readonly engine: Engine,
  ) {
    this.careful = new CarefulPath(parts);
  }

  setProgram(program: ProgramImage | undefined): void {
    this.parts.host.setProgram(program);
    this.careful.setProgram(program);
  }

  /** A run stops on arriving at one of these, so it can always start from one. */
  setBreakpoints(addresses: Iterable<number>): void {
    this.breakpoints = new Set(addresses);
    this.engine.setBreakpoints(this.breakpoints);
  }

  /** A device's warning about the access that is under way. */
  complain(why: string): void {
    this.careful.complaints.noticeMisuse(why);
  }

  /** The last that the present mode has taken, if any. */
  describeLastTrap(): string | undefined {
    return describeLastTrap(this.careful.complaints.scene, this.parts.csrs.state.privilege);
  }

  reset(pc: number): void {
    const { state, csrs } = this.parts;
    Object.assign(state, {
      pc,
      cycles: 0,
      refreshTicks: 0,
      instret: 0,
      sleeping: false,
      ending: null,
    });
    csrs.reset();
    this.justReset = true;
    this.engine.reset?.();
  }

  /**
   * Goes towards `deadline` (a value of `cycles`) and `lastStep`. It comes back early after anything
   * that may have changed a device, so that the board can work out the next deadline.
   */
  advance(deadline: number, lastStep: number): Stop | undefined {
    const { state, traps, watchpoints, timetable } = this.parts;
    const stepsBefore = state.steps;
    if (this.justReset) {
      this.justReset = false;
      if (lastStep > stepsBefore + 1 && this.breakpoints.has(state.pc)) return BREAKPOINT;
    }
    if (state.sleeping && !traps.wakeUpPending) return this.idle(deadline);
    state.sleeping = false;

    const interrupt = traps.dueInterrupt();
    const safeDeadline = Math.min(
      deadline,
      state.cycles + (lastStep - state.steps - 1) * timetable.fewestClocks + 1,
    );
    let stop: Executed;
    if (interrupt !== undefined) stop = this.careful.interrupt(interrupt);
    else if (this.tracers.size > 0 || this.batchTracers.size > 0 || watchpoints.watchesLoads)
      stop = this.runObserved(safeDeadline);
    else stop = this.runEngine(safeDeadline);
    // A tracer may have halted the board.
    stop ??= state.ending ?? undefined;

    const wasBlocked = this.blocked;
    this.blocked = stop === 'blocked';
    // The board gets to see that the CPU waits before any time passes.
    if (stop === 'blocked') return wasBlocked ? this.idle(deadline) : undefined;
    if (stop && stop.kind !== 'ebreak' && stop.kind !== 'breakpoint' && stop.kind !== 'watchpoint')
      state.ending = stop;
    const hit = watchpoints.takeHit();
    if (stop) return stop;
    if (hit) return { kind: 'watchpoint', ...hit };
    return state.steps !== stepsBefore && this.breakpoints.has(state.pc) ? BREAKPOINT : undefined;
  }

  /** Lets the clock run with no instruction. */
  idle(deadline: number): undefined {
    this.parts.state.cycles = deadline;
    return undefined;
  }

  /** A jump to itself arrives at its own breakpoint on every turn. */
  private spinLimit(deadline: number): number {
    const { pc, cycles } = this.parts.state;
    return this.breakpoints.has(pc) ? cycles + 1 : deadline;
  }

  private runEngine(deadline: number): Executed {
    const { state } = this.parts;
    for (;;) {
      this.lend();
      const outcome = this.engine.run(deadline);
      this.takeBack();
      if (outcome !== Outcome.NeedsCare) return undefined;
      const { steps } = state;
      const stop = this.careful.execute(this.spinLimit(deadline));
      if (stop || state.steps !== steps) return stop;
    }
  }

  private runObserved(deadline: number): Executed {
    const { state, registers: x, memory, watchpoints, extensions } = this.parts;
    const singly = this.tracers.size > 0 || watchpoints.watchesLoads;
    const tracers = singly ? [...this.tracers, ...this.batchTracers] : this.batchTracers;
    const watchers = watchpoints.watchesLoads ? [...tracers, this.noticeLoad] : tracers;
    this.lend();
    const outcome = this.interpreter.runTraced(singly ? state.cycles + 1 : deadline, watchers, () =>
      this.takeBack(),
    );
    if (outcome !== Outcome.NeedsCare) return undefined;

    const { pc, instret, steps } = state;
    const word = memory.fetch(pc) ?? 0;
    const { rd = 0, rs1 = 0, rs2 = 0 } = decode(word, extensions) ?? {};
    const [a, b] = [x[rs1], x[rs2]];
    const stop = this.careful.execute(state.cycles + 1);
    if (state.instret !== instret)
      for (const tracer of tracers) tracer(pc, word, state.pc, a, b, x[rd]);
    return stop || state.steps !== steps ? stop : this.runObserved(deadline);
  }

  /** The engines keep the little that they need of the CSRs in their own memory. */
  private lend(): void {
    const { csrs, bus, pages, floats, host } = this.parts;
    const { words } = bus.ram;
    const { reservation, fflags, frm, mstatus } = csrs.state;
    pages.select();
    words[Control.Reservation >> 2] = reservation;
    floats.lend(fflags, ~mstatus & Status.Fs || frm > Rounding.NearestAway.valueOf() ? -1 : frm);
    words[Control.CountersAllowed >> 2] = csrs.countersAllowed;
    words[Control.HeapEnd >> 2] = host.heapEnd;
  }

  private takeBack(): void {
    const { csrs, bus, floats } = this.parts;
    csrs.state.reservation = bus.ram.words[Control.Reservation >> 2];
    csrs.state.fflags = floats.flags;
  }

  /** For the interpreter's loads; the careful path notices its own. */
  private readonly noticeLoad: Tracer = (_pc, word, _nextPc, base) => {
    const decoded = decode(word, this.parts.extensions);
    if (decoded?.instruction.format !== 'load' && decoded?.instruction.format !== 'floatLoad')
      return;
    this.parts.watchpoints.notice(
      base + decoded.imm,
      accessSize(decoded.instruction.match),
      'read',
    );
  };
}
