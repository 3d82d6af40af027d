import type { Debugger } from '../../debug/debugger';
import { isEnding } from '../../debug/stops';
import { loaderIsListening } from '../../host/flashing/loader-status';
import { RunDriver } from '../../host/running/run-driver';
import { UartLink } from '../../host/running/uart-link';
import { ExitCode } from '../exit-codes';
import { attendLoader } from './loader-attendant';
import { reportOf, type RunReport, type RunStop } from './run-report';

/** What stdio and a serial bridge have in common. */
export interface ByteStream {
  /** A person types what comes from it. */
  readonly interactive?: boolean;
  /** After false, no more is written until `drain`. */
  write(bytes: Uint8Array): boolean;
  pause(): void;
  resume(): void;
  on(event: 'data', listener: (bytes: Uint8Array) => void): unknown;
  on(event: 'drain', listener: () => void): unknown;
}

export interface RunLimits {
  readonly realtime?: boolean;
  readonly maxCycles?: number;
}

/** One run with no window: it joins a board to a byte stream, and decides when the run is over. */
export class HeadlessRun {
  readonly finished: Promise<{ stop: RunStop; report: RunReport }>;
  /** While GDB is attached, an ending is its to look at. */
  supervised = false;
  private finish!: (result: { stop: RunStop; report: RunReport }) => void;
  private readonly link: UartLink;
  private readonly driver: RunDriver;
  private readonly attendLoader: () => void;
  private stalled = false;
  /** Set when the CPU has been stopped from outside, and only the line still has to drain. */
  private cutShort?: { stop: RunStop; report: RunReport };

  constructor(
    private readonly target: Debugger,
    private readonly stream: ByteStream,
    private readonly limits: RunLimits,
  ) {
    const { board } = target;
    this.finished = new Promise((resolve) => (this.finish = resolve));
    this.attendLoader = attendLoader(target);
    this.link = new UartLink(target);
    this.driver = new RunDriver(target, {
      realTime: () => !this.cutShort && (limits.realtime === true || this.waitsForHost()),
      held: () => this.stalled,
      limit: () =>
        limits.maxCycles === undefined || board.state.ending
          ? Infinity
          : board.clock.timeAt(limits.maxCycles),
      afterSlice: () => this.afterSlice(),
    });
    stream.on('drain', () => {
      this.stalled = false;
      this.driver.wake();
    });
    stream.on('data', (bytes) => {
      stream.pause();
      void this.link.send(bytes, stream.interactive).then(() => stream.resume());
    });
  }

  proceed(): void {
    this.supervised = false;
    this.target.resume({ kind: 'continue' });
  }

  /** Ends the run now, with whatever the board has not sent yet left unsent. */
  abort(stop: RunStop): void {
    this.driver.stop();
    this.pass(this.link.exchange());
    this.finish(this.cutShort ?? { stop, report: reportOf(this.target.board, stop) });
  }

  private get inputCanCome(): boolean {
    const { line, controls } = this.target.board;
    return this.supervised || (!line.ended && !controls.isOn('reset'));
  }

  /** Time-outs and `--max-cycles` would otherwise pass before anything outside could answer. */
  private waitsForHost(): boolean {
    const { board } = this.target;
    if (board.line.state.inputEnded) return false;
    return (
      loaderIsListening(board) || (this.limits.maxCycles !== undefined && this.target.waitsForInput)
    );
  }

  private pass(bytes: Uint8Array): void {
    if (bytes.length > 0 && !this.stream.write(bytes)) this.stalled = true;
  }

  private afterSlice(): void {
    const { target, limits } = this;
    const { board, lastStop, running } = target;
    this.pass(this.link.exchange());
    if (!running && isEnding(lastStop) && !this.supervised) return this.abort(lastStop);
    if (!running || board.state.ending) return;
    this.attendLoader();
    if (board.state.cycles >= (limits.maxCycles ?? Infinity))
      this.drainAfter({ kind: 'limit', code: ExitCode.Limit });
    else if (target.waitsForInput && !this.inputCanCome) this.drainAfter({ kind: 'halt' });
  }

  private drainAfter(stop: RunStop): void {
    const { target } = this;
    this.cutShort = { stop, report: reportOf(target.board, stop) };
    target.input({ type: 'halt' });
    this.proceed();
  }
}
