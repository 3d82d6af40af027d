import { isDeepStrictEqual } from 'node:util';
import type { Study } from '../../../core/pipeline/study';
import { MAX_BOOT_STEPS, type Debugger } from '../../../debug/debugger';

/** How far back a study begins when it has to catch up: little enough that a step back stays quick. */
const CATCH_UP_STEPS = 300_000;

interface Moment {
  readonly time: number;
  readonly steps: number;
}

/**
 * Keeps a study in step with the board. Going forward it only listens; after a move through history
 * or a change of choice, it is made anew by replaying on a second board.
 */
export class StudyFollower<Choice, Models extends { readonly study: Study }> {
  private running?: Models & {
    readonly choice: Choice;
    readonly fromStart: boolean;
    readonly startStep: number;
  };
  /** When the program was loaded, and each reset since. A study begins anew at these. */
  private starts: Moment[];

  constructor(
    private readonly target: Debugger,
    private readonly create: (choice: Choice) => Models,
  ) {
    const { board } = target;
    const now = (): Moment => ({ time: board.time, steps: board.state.steps });
    this.starts = [now()];
    target.listeners.add({
      resumed: () => target.travelling && this.stop(),
      restarted: () => {
        this.starts = [now()];
        this.stop();
      },
      branched: () => (this.starts = this.starts.filter(({ time }) => time <= board.time)),
      changed: () => {
        if (board.cpu.justReset && this.startStep !== board.state.steps) this.starts.push(now());
      },
    });
  }

  /** `fromStart` is false if the study begins part-way through the run. */
  async follow(choice: Choice): Promise<Models & { readonly fromStart: boolean }> {
    while (this.target.travelling) await new Promise((resolve) => setTimeout(resolve, 5));
    const { startStep } = this;
    if (this.running?.startStep !== startStep || !isDeepStrictEqual(choice, this.running.choice)) {
      this.stop();
      const models = this.create(choice);
      const fromStart = this.catchUp(models.study) <= startStep + MAX_BOOT_STEPS;
      this.target.board.cpu.batchTracers.add(models.study.tracer);
      this.running = { ...models, choice, fromStart, startStep };
    }
    return this.running;
  }

  stop(): void {
    if (this.running) this.target.board.cpu.batchTracers.delete(this.running.study.tracer);
    this.running = undefined;
  }

  private get startStep(): number {
    const { time, state } = this.target.board;
    return (
      this.starts.findLast((start) => start.time <= time && start.steps <= state.steps)?.steps ?? 0
    );
  }

  /** Returns the step at which the study begins. */
  private catchUp(study: Study): number {
    const { history, board: live } = this.target;
    const { steps } = live.state;
    if (!history) return steps;
    const short = steps - history.firstStep <= CATCH_UP_STEPS;
    const { board, log } = history.fork(
      Math.max(history.start, short ? 0 : live.time - CATCH_UP_STEPS * live.timetable.mostClocks),
    );
    const replayTo = (step: number): void => {
      while (board.state.steps < step && board.time < live.time) log.replay(live.time, step);
    };
    log.catchUp();
    replayTo(Math.max(this.startStep, steps - CATCH_UP_STEPS));
    const first = board.state.steps;
    board.cpu.batchTracers.add(study.tracer);
    study.memory.board = board;
    replayTo(steps);
    study.memory.board = live;
    return first;
  }
}
