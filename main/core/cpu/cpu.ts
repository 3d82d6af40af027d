import { CLOCKS } from '../isa/clocks';
import { accessSize } from '../isa/formats';
import type { ProgramImage } from '../program';
import { CarefulPath, type CpuParts } from './careful-path';
import { CsrState } from './csrs';
import { Outcome, type Engine, type Tracer } from './engine';
import type { Interpreter } from './interpreter';
import type { Stop } from './state';

const FEWEST_CLOCKS = CLOCKS.simple.base;
const LOAD_OPCODE = 0x03;
const BREAKPOINT: Stop = { kind: 'breakpoint' };

/** Drives an engine: interrupts, sleep, and whatever the engine hands back. */
export class Cpu {
  /** These may look at the board, so while there is one the CPU goes an instruction at a time. */
  readonly tracers = new Set<Tracer>();
  /** These go by their arguments alone, and are told of many instructions at once. */
  readonly batchTracers = new Set<Tracer>();
  /** The last try at a host call found no input. The board clears this when some may have come. */
  blocked = false;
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
    this.careful.setProgram(program);
  }

  /** A run stops on arriving at one of these, so it can always start from one. */
  setBreakpoints(addresses: Iterable<number>): void {
    this.breakpoints = new Set(addresses);
    this.engine.setBreakpoints(this.breakpoints);
  }

  reset(): void {
    const { state, csrs } = this.parts;
    Object.assign(state, {
      pc: 0,
      cycles: 0,
      refreshTicks: 0,
      instret: 0,
      sleeping: false,
      ending: null,
    });
    csrs.state = new CsrState();
    this.engine.reset?.();
  }

  /**
   * Goes towards `deadline` (a value of `cycles`) and `lastStep`. It comes back early after anything
   * that may have changed a device, so that the board can work out the next deadline.
   */
  advance(deadline: number, lastStep: number): Stop | undefined {
    const { state, csrs, watchpoints } = this.parts;
    const stepsBefore = state.steps;
    if (state.sleeping && !csrs.wakeUpPending) return this.idle(deadline);
    state.sleeping = false;

    const interrupt = csrs.dueInterrupt();
    const safeDeadline = Math.min(
      deadline,
      state.cycles + (lastStep - state.steps - 1) * FEWEST_CLOCKS + 1,
    );
    let stop: Stop | 'blocked' | undefined;
    if (interrupt !== undefined) stop = this.careful.interrupt(interrupt);
    else if (this.tracers.size > 0 || this.batchTracers.size > 0 || watchpoints.watchesLoads)
      stop = this.runObserved(safeDeadline);
    else if (this.engine.run(safeDeadline) === Outcome.NeedsCare)
      stop = this.careful.execute(this.spinLimit(safeDeadline));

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

  private runObserved(deadline: number): Stop | 'blocked' | undefined {
    const { state, registers: x, bus, watchpoints } = this.parts;
    const singly = this.tracers.size > 0 || watchpoints.watchesLoads;
    const tracers = singly ? [...this.tracers, ...this.batchTracers] : this.batchTracers;
    const watchers = watchpoints.watchesLoads ? [...tracers, this.noticeLoad] : tracers;
    if (
      this.interpreter.runTraced(singly ? state.cycles + 1 : deadline, watchers) !==
      Outcome.NeedsCare
    )
      return undefined;

    const { pc, instret } = state;
    const word = bus.fetch(pc) ?? 0;
    const a = x[(word >> 15) & 31];
    const b = x[(word >> 20) & 31];
    const stop = this.careful.execute(state.cycles + 1);
    if (state.instret !== instret) for (const tracer of tracers) tracer(pc, word, state.pc, a, b);
    return stop;
  }

  /** For the interpreter's loads; the careful path notices its own. */
  private readonly noticeLoad: Tracer = (_pc, word, _nextPc, base) => {
    if ((word & 0x7f) !== LOAD_OPCODE) return;
    for (let byte = 0; byte < accessSize(word); byte++)
      this.parts.watchpoints.notice(base + (word >> 20) + byte, 'read');
  };
}
