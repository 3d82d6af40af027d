import { CLOCKS } from '../isa/clocks';
import { accessSize } from '../isa/formats';
import type { ProgramImage } from '../program';
import { CarefulPath, type CpuParts } from './careful-path';
import { CsrState } from './csrs';
import { Outcome, type Engine } from './engine';
import type { Interpreter } from './interpreter';
import type { Stop } from './state';

/** Told of each instruction once it has retired. `a` and `b` are rs1 and rs2 as it read them. */
export type Tracer = (pc: number, word: number, nextPc: number, a: number, b: number) => void;

const FEWEST_CLOCKS = CLOCKS.simple.base;
const LOAD_OPCODE = 0x03;
const BREAKPOINT: Stop = { kind: 'breakpoint' };

/** Drives an engine: interrupts, sleep, and whatever the engine hands back. */
export class Cpu {
  /** While there is one, the CPU goes an instruction at a time. */
  readonly tracers = new Set<Tracer>();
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
    else if (this.tracers.size > 0 || watchpoints.watchesLoads)
      stop = this.runObserved(safeDeadline);
    else if (this.engine.run(safeDeadline) === Outcome.NeedsCare)
      stop = this.careful.execute(this.spinLimit(safeDeadline));

    this.blocked = stop === 'blocked';
    if (stop === 'blocked') return this.idle(deadline);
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
    while (state.cycles < deadline) {
      const { pc, instret } = state;
      const word = bus.fetch(pc) ?? 0;
      const a = x[(word >> 15) & 31];
      const b = x[(word >> 20) & 31];
      const needsCare = this.interpreter.run(state.cycles + 1) === Outcome.NeedsCare;
      const stop = needsCare ? this.careful.execute(state.cycles + 1) : undefined;
      if (state.instret !== instret)
        for (const tracer of this.tracers) tracer(pc, word, state.pc, a, b);
      if (needsCare || (this.breakpoints.size > 0 && this.breakpoints.has(state.pc))) return stop;
      if (watchpoints.watchesLoads && (word & 0x7f) === LOAD_OPCODE) {
        for (let byte = 0; byte < accessSize(word); byte++)
          watchpoints.notice(a + (word >> 20) + byte, 'read');
        break;
      }
    }
    return undefined;
  }
}
