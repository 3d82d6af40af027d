// The instructions on either side of the board's place, with their values and their timing.
//
// A pipeline holds instructions that the board has not run yet. So a second board replays the past,
// which trains the predictor, and then runs a little way ahead.

import type { Board } from '../../core/board';
import type { Tracer } from '../../core/cpu/engine';
import { Schedule, type Executed } from '../../core/datapath/schedule';
import type { Value } from '../../core/datapath/signals';
import type { Pipeline } from '../../core/pipeline/pipeline';
import { shapeOf } from '../../core/pipeline/shape';
import type { Study } from '../../core/pipeline/study';
import type { History } from '../history/history';
import { storedInstruction } from '../instructions';

const STEPS_BEHIND = 64;
const STEPS_AHEAD = 192;
export const RECORDED_STEPS = STEPS_BEHIND + STEPS_AHEAD;
/** More instructions than a pipeline holds. */
const MARGIN = 8;
/** A board that makes no step in this much of its own time is taken to wait for an input. */
const PATIENCE_SECONDS = 60;

/** Makes a study of one pipeline, which keeps `RECORDED_STEPS` instructions. */
export type StudyMaker = (board: Board) => Study;

const registersOf = ({ registers, floatRegisters }: Board): Value[] => [
  ...Array.from(registers.subarray(0, 32), (value) => value >>> 0),
  ...floatRegisters,
];

export class Recording {
  readonly executed: Executed[] = [];
  readonly schedule: Schedule;
  /** Why no instruction follows the last one, if none does. */
  readonly end?: 'ended' | 'waiting';
  /** The last instruction asks about a file, and only the real board may do that. */
  private awaitsAnswer = false;

  /** Its pipeline starts empty at `firstStep`. */
  constructor(
    history: History,
    readonly firstStep: number,
    around: number,
    makeStudy: StudyMaker,
  ) {
    const { board, log } = history.forkBefore(firstStep);
    const { state, cpu, clock } = board;
    const reach = (step: number): boolean => {
      const limit = Math.max(board.time, history.end) + PATIENCE_SECONDS * clock.hertz;
      while (state.steps < step && board.time < limit) {
        if (state.ending && board.time > history.end) break;
        log.replay(limit, step);
      }
      return state.steps >= step;
    };
    log.catchUp();
    reach(firstStep);
    const study = makeStudy(board);
    const [pipeline] = study.pipelines;
    cpu.batchTracers.add(study.tracer);
    reach(around - STEPS_BEHIND);
    cpu.batchTracers.clear();

    let before = registersOf(board);
    cpu.tracers.add(this.recorder(board, study, pipeline, () => before));
    board.host.onAnswer = () => (this.awaitsAnswer = true);
    while (state.steps < around + STEPS_AHEAD && !this.end && !this.awaitsAnswer) {
      before = registersOf(board);
      if (!reach(state.steps + 1)) this.end = state.ending ? 'ended' : 'waiting';
    }
    const lengthAt = (address: number): number => storedInstruction(board, address).length;
    this.schedule = new Schedule(pipeline, this.executed, lengthAt);
  }

  /** How many of its instructions a board at this step has retired. */
  retiredBy(step: number): number {
    return this.executed.findLastIndex((each) => each.step <= step) + 1;
  }

  /** Whether it has all that can be in the pipeline while the board is at this step. */
  covers(step: number): boolean {
    const { executed, firstStep, end } = this;
    const retired = this.retiredBy(step);
    const behind = retired >= MARGIN || (executed.at(0)?.number === 0 && step >= firstStep);
    if (this.awaitsAnswer) return behind && retired < executed.length;
    const ahead = end ? step <= (executed.at(-1)?.step ?? 0) : executed.length - retired >= MARGIN;
    return behind && ahead;
  }

  /** The clocks at which just this many of its instructions have reached WB. */
  clocksWith(retired: number): { first: number; last: number } {
    const { schedule, executed } = this;
    const clockOf = (index: number, stage: 'IF' | 'WB'): number | undefined => {
      const passage = index in executed && schedule.numbered(executed[index].number)?.passage;
      if (!passage) return undefined;
      return schedule.clockOf(stage === 'IF' ? passage.fetch : passage.executed + 2);
    };
    const first = clockOf(retired - 1, 'WB') ?? clockOf(0, 'IF') ?? 0;
    return { first, last: (clockOf(retired, 'WB') ?? first + 1) - 1 };
  }

  private recorder(
    board: Board,
    study: Study,
    pipeline: Pipeline,
    registers: () => Value[],
  ): Tracer {
    let expected = registers();
    return (pc, word, ...rest) => {
      const number = pipeline.instructions;
      study.tracer(pc, word, ...rest);
      const [before, shape] = [registers(), shapeOf(word)];
      const result = registersOf(board)[shape.rd];
      // A study passes over the BIOS.
      if (pipeline.instructions > number) {
        this.executed.push({
          number,
          step: board.state.steps,
          shape,
          operands: [before[shape.rs1], before[shape.rs2]],
          overwritten: before[shape.rd],
          result,
          changedOutside: [...before.keys()].filter((at) => before[at] !== expected[at]),
        });
      }
      expected = before.with(shape.rd, result);
    };
  }
}
