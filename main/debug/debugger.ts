import type { Board } from '../core/board';
import { startsInFirmware } from '../core/boot';
import type { Ending } from '../core/cpu/state';
import type { BoardInput } from '../core/inputs';
import type { ProgramImage } from '../core/program';
import { Breakpoints } from './breakpoints';
import { Checker, type CheckMode } from './checks/checker';
import {
  awaitCondition,
  continueRunning,
  drain,
  runUntil,
  stepInstructions,
} from './goals/forward';
import { isTravel, type ForwardGoal, type Goal, type Task, type TravelGoal } from './goals/goal';
import { goToLastWrite } from './goals/last-write';
import { Runner } from './goals/runner';
import { stepInto, stepOut, stepOver, stepOverCall, stepRange } from './goals/stepping';
import { goBack, seek } from './goals/travel';
import { History, HISTORY_CAP } from './history/history';
import { InlineView } from './stack/inline-view';
import { describeStop, DONE, isEnding, type DebugStop } from './stops';

export interface DebuggerOptions {
  /** Keep history, so that the board can go backwards. */
  readonly record?: boolean;
  /** In bytes. */
  readonly historyCap?: number;
  /** Make `ebreak` pause. */
  readonly attached?: boolean;
  /** No input can arrive while a goal runs, as in a script, so waiting for one is a stop. */
  readonly noLiveInput?: boolean;
  /** Warn of breaches of the calling convention. */
  readonly check?: CheckMode;
}

export interface DebuggerListener {
  /** `running` has become true, or the goal has changed: call `advance`. */
  resumed?(): void;
  stopped?(stop: DebugStop): void;
  /** The CPU has ended under a goal for which that is no stop. */
  ended?(ending: Ending): void;
  /** An input, a new program, or other breakpoints. */
  changed?(): void;
  /** An input is about to start a new future, in place of one that had reached `lostEnd`. */
  branched?(lostEnd: number): void;
  /** A new program, or a power cycle. */
  restarted?(): void;
  /** These three come once only, however often their moment is replayed. */
  transmitted?(byte: number): void;
  warned?(message: string): void;
  noted?(message: string): void;
}

/** The BIOS needs far fewer to start a program. */
export const MAX_BOOT_STEPS = 100;
const LONGEST_BOOT = 2 ** 40;

/** The only way in which anything changes a board. The window, scripts and GDB all go through it. */
export class Debugger {
  readonly listeners = new Set<DebuggerListener>();
  readonly breakpoints = new Breakpoints(
    () => this.board.program,
    () => this.tell((listener) => listener.changed?.()),
  );
  readonly inlined: InlineView;
  lastStop: DebugStop;
  private readonly runner: Runner;
  private work?: { readonly goal: Goal; readonly task: Task<DebugStop> };
  private nextGoal?: Goal;
  /** They came while the board was on its way through history, and wait for it to arrive. */
  private readonly heldInputs: BoardInput[] = [];

  constructor(
    readonly board: Board,
    readonly options: DebuggerOptions = {},
  ) {
    this.lastStop = board.state.ending ?? { kind: 'paused' };
    this.runner = new Runner(board, this.breakpoints, options.noLiveInput ?? false);
    this.inlined = new InlineView(board, this.breakpoints);
    const warn = (message: string): void => this.tell((listener) => listener.warned?.(message));
    this.runner.checker = options.check && new Checker(board, options.check, warn);
    board.apply({ type: 'debugger', attached: options.attached ?? false });
    board.probes.add({
      transmitted: (byte) => {
        if (!this.repeating) for (const listener of this.listeners) listener.transmitted?.(byte);
      },
      warned: (message) => {
        if (!this.repeating) warn(message);
      },
      noted: (message) => {
        if (!this.repeating) this.tell((listener) => listener.noted?.(message));
      },
    });
    board.host.onAnswer = (answer) => this.history?.record(answer);
    this.startHistory();
  }

  /** Undefined unless it records. */
  get history(): History | undefined {
    return this.runner.history;
  }

  get goal(): Goal | undefined {
    return this.work?.goal;
  }

  get running(): boolean {
    return this.work !== undefined;
  }

  /** On its way through history: board time jumps about, and `advance` ignores its argument. */
  get travelling(): boolean {
    return this.work !== undefined && isTravel(this.work.goal);
  }

  /** True while the board's probes and tracers see something for the second time. */
  get repeating(): boolean {
    return this.history?.repeating ?? false;
  }

  /** Running on would only let time pass, and the goal is not one that time can reach. */
  get waitsForInput(): boolean {
    const kind = this.goal?.kind;
    const stalled = this.runner.waitsForInput && (kind === 'run' || !this.board.state.ending);
    return stalled && !this.travelling && kind !== 'until' && kind !== 'condition';
  }

  describeStop(): string {
    return describeStop(this.board, this.lastStop, this.inlined.source);
  }

  input(input: BoardInput): void {
    const { history, board } = this;
    if (this.travelling) return void this.heldInputs.push(input);
    if (history && board.time < history.end)
      this.tell((listener) => listener.branched?.(history.end));
    this.runner.checker?.noteInput(input, this.runner.inThePast);
    history?.record(input);
    const { pc } = board.state;
    board.apply(input);
    // The reason for a stop holds only where it happened.
    if (!board.state.ending && (isEnding(this.lastStop) || board.state.pc !== pc))
      this.lastStop = { kind: 'paused' };
    this.tell((listener) => listener.changed?.());
  }

  /** The board goes on running if its goal is `run`; any other goal is paused. */
  load(image: ProgramImage): void {
    this.restart(() => this.board.load(image));
  }

  /** Names a program that reached memory another way. History must not go back to the one before. */
  adopt(image: ProgramImage | undefined): void {
    this.restart(() => (this.board.program = image));
  }

  /** History begins anew from here. */
  forgetHistory(): void {
    this.startHistory();
    this.tell((listener) => listener.changed?.());
  }

  powerCycle(): void {
    this.restart(() => this.board.powerCycle());
  }

  /**
   * Right after `load`, takes the firmware's few steps at once, and lets history begin at the entry.
   * It stays at the reset address if no firmware would start the program.
   */
  runToEntry(): void {
    const { board } = this;
    const { program, controls, state, description } = board;
    this.pause();
    if (!program || controls.isOn('reset') || controls.isOn('loader')) return;
    board.cpu.justReset = false;
    if (!startsInFirmware(description, program)) return;
    for (let step = 0; step < MAX_BOOT_STEPS && state.pc !== program.entry; step++)
      if (!state.ending) board.run(board.time + LONGEST_BOOT, state.steps + 1);
    this.startHistory();
    this.tell((listener) => listener.changed?.());
  }

  /**
   * Takes the place of any goal before it. Nothing happens until `advance` is called. A board on
   * its way through history is at no useful place, so any goal but a seek lets it arrive first.
   */
  resume(goal: Goal): void {
    this.nextGoal = this.travelling && goal.kind !== 'seek' ? goal : undefined;
    if (this.nextGoal) return;
    this.runner.dropTracer();
    this.runner.checker?.renew();
    this.work = { goal, task: isTravel(goal) ? this.travel(goal) : this.goForward(goal) };
    this.tell((listener) => listener.resumed?.());
  }

  seek(time: number): void {
    this.resume({ kind: 'seek', time });
  }

  /** Resumes, and resolves with the next stop. Somebody has to call `advance` meanwhile. */
  reach(goal: Goal): Promise<DebugStop> {
    return new Promise((resolve) => {
      const listener: DebuggerListener = {
        stopped: (stop) => {
          this.listeners.delete(listener);
          resolve(stop);
        },
      };
      this.listeners.add(listener);
      this.resume(goal);
    });
  }

  pause(): void {
    if (this.running) this.finish({ kind: 'paused' });
  }

  /** Works towards the goal, up to a board time, but for a few milliseconds at most. */
  advance(until = Infinity): void {
    const { work } = this;
    if (!work) return;
    this.runner.beginSlice(this.travelling ? Infinity : until);
    if (!this.travelling) this.runner.rearm();
    const { done, value } = work.task.next();
    if (!done || this.work !== work) return;
    const { nextGoal } = this;
    if (!nextGoal) return this.finish(value);
    this.work = undefined;
    this.releaseInputs();
    this.resume(nextGoal);
  }

  private *goForward(goal: ForwardGoal): Task<DebugStop> {
    this.runner.arm({ user: true });
    for (;;) {
      const stop = yield* this.forwardTask(goal);
      // A reset may come while the line drains, and the goal then holds for the new run.
      const final = isEnding(stop) ? yield* drain(this.runner) : stop;
      if (final) return final;
    }
  }

  private forwardTask(goal: ForwardGoal): Task<DebugStop> {
    const { runner } = this;
    const onEnding = (ending: Ending): void => this.tell((listener) => listener.ended?.(ending));
    switch (goal.kind) {
      case 'run':
        return runUntil(runner, Infinity, onEnding);
      case 'until':
        return runUntil(runner, goal.time, onEnding);
      case 'condition':
        return awaitCondition(runner, goal, onEnding);
      case 'continue':
        return continueRunning(runner);
      case 'instruction':
        return stepInstructions(runner, goal.count ?? 1);
      case 'overCall':
        return stepOverCall(runner);
      case 'into':
        return stepInto(runner, this.inlined);
      case 'over':
        return stepOver(runner, this.inlined);
      case 'out':
        return stepOut(runner, this.inlined);
      case 'range':
        return stepRange(runner, goal.start, goal.end);
    }
  }

  private *travel(goal: TravelGoal): Task<DebugStop> {
    const { runner, history } = this;
    if (!history) return { kind: 'historyStart' };
    if (goal.kind === 'seek') return yield* seek(runner, history, goal.time);
    if (goal.kind === 'lastWrite') return yield* goToLastWrite(runner, history, goal.of);
    return yield* goBack(runner, history, goal.kind === 'back' ? (goal.count ?? 1) : Infinity);
  }

  private finish(stop: DebugStop): void {
    this.work = this.nextGoal = undefined;
    this.lastStop = stop === DONE ? (this.board.state.ending ?? stop) : stop;
    this.inlined.stopped(this.lastStop);
    // The user now sees where the CPU is, so a breakpoint there would be no news.
    if (!this.board.controls.isOn('reset')) this.board.cpu.justReset = false;
    this.releaseInputs();
    const { lastStop } = this;
    this.tell((listener) => listener.stopped?.(lastStop));
  }

  private releaseInputs(): void {
    for (const input of this.heldInputs.splice(0)) this.input(input);
  }

  private restart(change: () => void): void {
    if (this.goal?.kind !== 'run') this.pause();
    change();
    this.runner.checker?.restart();
    this.lastStop = { kind: 'paused' };
    this.startHistory();
    this.tell((listener) => listener.restarted?.());
    this.breakpoints.findLines();
  }

  private startHistory(): void {
    const { record, historyCap = HISTORY_CAP } = this.options;
    if (record) this.runner.history = new History(this.board, historyCap);
  }

  private tell(message: (listener: DebuggerListener) => void): void {
    [...this.listeners].forEach(message);
  }
}
