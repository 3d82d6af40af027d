import { fetchTicks } from '../isa/clocks';
import type { Ram } from '../memory/ram';
import { Outcome, type Engine, type Tracer } from './engine';
import { makeHotLoop, Progress, Trace, type HotLoop } from './hot-loop';
import { Profile } from './profile';
import { retire, ticksUntil, type CpuState } from './state';

/** A long call would leave V8 running the slower code that it makes for entering a loop mid-way. */
const MAX_TICKS = 1 << 20;
const MAX_INSTRUCTIONS = Math.ceil(MAX_TICKS / fetchTicks('simple', false));

/** The reference engine. It decodes each word as it fetches it, so it has no cache to go stale. */
export class Interpreter implements Engine {
  readonly profile = new Profile();
  private readonly progress = new Int32Array(Progress.Length);
  private readonly trace = new Int32Array((MAX_INSTRUCTIONS + 1) * Trace.Length);
  private readonly loop: HotLoop;
  private breakpoints: ReadonlySet<number> = new Set();

  constructor(
    private readonly state: CpuState,
    ram: Ram,
  ) {
    this.loop = makeHotLoop(ram, this.profile, this.progress, this.trace);
  }

  setBreakpoints(addresses: ReadonlySet<number>): void {
    this.breakpoints = addresses;
  }

  run(deadline: number, untilHot = false): Outcome {
    const { state, breakpoints, progress, profile } = this;
    while (state.cycles < deadline) {
      const outcome = this.runOnce(deadline, untilHot ? profile.hot : 0, false);
      if (outcome === Outcome.NeedsCare) return outcome;
      if (progress[Progress.ComputedJump] !== -1)
        profile.noteJump(progress[Progress.ComputedJump], state.pc | 0);
      if (breakpoints.size > 0 && breakpoints.has(state.pc)) return Outcome.Breakpoint;
      if (outcome === Outcome.Hot) return outcome;
    }
    return Outcome.Deadline;
  }

  /** Runs a short stretch towards the deadline, and then tells the tracers of each instruction in it. */
  runTraced(deadline: number, tracers: Iterable<Tracer>): Outcome {
    const { state, trace } = this;
    const outcome = this.runOnce(deadline, 0, true);
    const end = this.progress[Progress.Instructions] * Trace.Length;
    trace[end + Trace.Pc] = state.pc;
    for (const tracer of tracers) {
      for (let at = 0; at < end; at += Trace.Length) {
        tracer(
          trace[at + Trace.Pc] >>> 0,
          trace[at + Trace.Word],
          trace[at + Trace.Length + Trace.Pc] >>> 0,
          trace[at + Trace.A],
          trace[at + Trace.B],
        );
      }
    }
    return outcome;
  }

  /** Breakpoints are looked for between calls, so with any set, a call is one instruction. */
  private runOnce(deadline: number, hot: number, tracing: boolean): Outcome {
    const { state, progress } = this;
    const budget = this.breakpoints.size > 0 ? 1 : Math.min(ticksUntil(state, deadline), MAX_TICKS);
    progress[Progress.Pc] = state.pc;
    progress[Progress.TicksLeft] = budget;
    const outcome = this.loop(hot, tracing);
    state.pc = progress[Progress.Pc] >>> 0;
    retire(state, progress[Progress.Instructions], budget - progress[Progress.TicksLeft]);
    return outcome;
  }
}
