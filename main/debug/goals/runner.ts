import type { Board } from '../../core/board';
import type { Tracer } from '../../core/cpu/engine';
import type { Stop } from '../../core/cpu/state';
import type { Watchpoint } from '../../core/memory/watchpoints';
import type { Breakpoints } from '../breakpoints';
import type { Checker } from '../checks/checker';
import type { History } from '../history/history';
import { hostMilliseconds } from '../host-clock';
import { isEnding, type DebugStop } from '../stops';
import type { Task } from './goal';

/** What the CPU is to stop at. */
export interface StopPoints {
  /** The user's breakpoints and watchpoints. */
  readonly user: boolean;
  readonly addresses?: readonly number[];
  readonly watch?: Watchpoint;
  /** It stops nothing, but is told of every instruction. */
  readonly tracer?: Tracer;
}

const SLICE_MILLISECONDS = 4;
/** The host's clock is read between strides, which are fitted to take about this long. */
const STRIDE_MILLISECONDS = 2;
const SHORTEST_STRIDE = 1 << 12;
/** Translated code pays for each end of a stride, as it has to find its way back in. */
const LONGEST_STRIDE = 1 << 29;
/** This bounds the wait when a program suddenly turns to something that is slow to emulate. */
const TURNS_PER_STRIDE = 512;

const sameItems = <T>(a: readonly T[], b: readonly T[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index]);

/** Runs a board in slices, through its history if it has one. Goals are written on top of it. */
export class Runner {
  history?: History;
  checker?: Checker;
  private sliceEnd = Infinity;
  private sliceDeadline = 0;
  private lastLook = 0;
  private stride = 1 << 16;
  private points: StopPoints = { user: true };
  private armedAddresses: readonly number[] = [];
  private armedWatches: readonly Watchpoint[] = [];

  constructor(
    readonly board: Board,
    readonly breakpoints: Breakpoints,
    /** No input can arrive while a goal runs. */
    readonly noLiveInput: boolean,
  ) {}

  get inThePast(): boolean {
    return this.history !== undefined && this.board.time < this.history.end;
  }

  get waitsForInput(): boolean {
    return !this.inThePast && this.board.waitsForInput;
  }

  beginSlice(until: number): void {
    this.sliceEnd = until;
    this.lastLook = hostMilliseconds();
    this.sliceDeadline = this.lastLook + SLICE_MILLISECONDS;
  }

  /** Takes up changes to the user's breakpoints. */
  rearm(): void {
    this.arm(this.points);
  }

  /** A change can cost translated code, so the board hears only of real ones. */
  arm(points: StopPoints): void {
    const { board, breakpoints } = this;
    const addresses = points.user ? breakpoints.code.flatMap((each) => each.addresses) : [];
    const watches: Watchpoint[] = points.user ? [...breakpoints.watches] : [];
    addresses.push(...(points.addresses ?? []));
    if (points.watch) watches.push(points.watch);
    if (!sameItems(addresses, this.armedAddresses)) board.cpu.setBreakpoints(addresses);
    if (!sameItems(watches, this.armedWatches)) board.watchpoints.set(watches);
    if (this.points.tracer) board.cpu.batchTracers.delete(this.points.tracer);
    if (points.tracer) board.cpu.batchTracers.add(points.tracer);
    this.armedAddresses = addresses;
    this.armedWatches = watches;
    this.points = points;
  }

  /** For a goal that ends early, so that its tracer does not slow the next. */
  dropTracer(): void {
    if (this.points.tracer) this.arm({ ...this.points, tracer: undefined });
  }

  /** Keeps time that was spent on snapshots from being taken for running. */
  discount(action: () => void): void {
    action();
    this.lastLook = hostMilliseconds();
  }

  /** Ends the slice if it is used up. Once this is through, the board may run. */
  *turn(until: number): Task<void> {
    while (
      this.board.time >= this.sliceEnd ||
      this.lastLook >= this.sliceDeadline ||
      // Otherwise board time would race ahead without end.
      (!this.noLiveInput && Math.min(until, this.sliceEnd) === Infinity && this.waitsForInput)
    )
      yield;
  }

  /** `Board.run`, in slices. */
  *run(until: number, lastStep = Infinity): Task<Stop | undefined> {
    const { board } = this;
    while (board.time < until && board.state.steps < lastStep) {
      yield* this.turn(until);
      const stop = this.runStride(Math.min(until, this.sliceEnd), lastStep);
      if (stop) return stop;
    }
    return undefined;
  }

  /** What a stop of the board means to the user; nothing if it was at a goal's own trap. */
  explain(stop: Stop | undefined): DebugStop | undefined {
    if (!stop || isEnding(stop) || stop.kind === 'ebreak') return stop;
    return this.watchHit(stop) ?? this.breakpointHere();
  }

  watchHit(stop: Stop | undefined): (DebugStop & { kind: 'watchpoint' }) | undefined {
    if (stop?.kind !== 'watchpoint') return undefined;
    const watch = this.breakpoints.watches.find((each) => each === stop.watchpoint);
    return watch && { ...stop, id: watch.id, ahead: false };
  }

  breakpointHere(): DebugStop | undefined {
    const breakpoint = this.breakpoints.at(this.board.state.pc);
    return breakpoint && { kind: 'breakpoint', id: breakpoint.id };
  }

  private runStride(until: number, lastStep: number): Stop | undefined {
    const { board, history } = this;
    const start = board.time;
    const strideEnd = start + this.stride;
    const wasWaiting = this.waitsForInput;
    const run = (limit: number): Stop | undefined =>
      (history ?? board).run(
        Math.min(until, strideEnd),
        Math.min(lastStep, limit),
        TURNS_PER_STRIDE,
      );
    const stop = this.checker && !this.inThePast ? this.checker.during(run) : run(Infinity);

    // How fast time passes while the board waits is for the host to decide.
    if (!wasWaiting && this.waitsForInput) this.sliceDeadline = 0;

    const now = hostMilliseconds();
    const spent = now - this.lastLook;
    this.lastLook = now;
    const fitting = Math.ceil(((board.time - start) * STRIDE_MILLISECONDS) / spent);
    if (spent > 2 * STRIDE_MILLISECONDS)
      this.stride = Math.max(SHORTEST_STRIDE, Math.min(fitting, this.stride));
    else if (spent < STRIDE_MILLISECONDS / 2 && board.time >= strideEnd)
      this.stride = Math.min(LONGEST_STRIDE, this.stride * 2);

    // An ending may take no time, and a snapshot has to be the only state of its time.
    if (history && !isEnding(stop) && history.isDue(spent)) this.discount(() => history.snapshot());
    return stop;
  }
}
