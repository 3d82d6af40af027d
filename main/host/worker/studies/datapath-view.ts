import { isDeepStrictEqual } from 'node:util';
import { CORES } from '../../../core/pipeline/cores';
import { MemorySystem } from '../../../core/pipeline/memory-system';
import { Pipeline } from '../../../core/pipeline/pipeline';
import { Study } from '../../../core/pipeline/study';
import { ClockStepper } from '../../../debug/datapath/clock-stepper';
import { RECORDED_STEPS, type StudyMaker } from '../../../debug/datapath/recording';
import { MAX_BOOT_STEPS, type Debugger } from '../../../debug/debugger';
import type { DatapathReport, DatapathRequest, PipelineChoice } from '../../protocol';
import { describeClock } from './datapath-report';

const studyMaker =
  ({ core: name, forwarding, predictor, memory: setup }: PipelineChoice): StudyMaker =>
  (board) => {
    const core = { ...CORES[name], forwarding, predictor: predictor ?? CORES[name].predictor };
    const memory = new MemorySystem(board, setup);
    const pipeline = new Pipeline(core, RECORDED_STEPS, memory);
    return new Study(board, board.program?.entry, [pipeline], memory);
  };

/** Answers the Datapath panel, one request at a time. It adds no work to a board that runs. */
export class DatapathView {
  private stepper?: ClockStepper;
  private choice?: PipelineChoice;
  private loadedAtStep: number;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly target: Debugger) {
    this.loadedAtStep = target.board.state.steps;
    target.listeners.add({ restarted: () => (this.loadedAtStep = target.board.state.steps) });
  }

  report(request: DatapathRequest): Promise<DatapathReport> {
    const answer = (): Promise<DatapathReport> => this.answer(request);
    const report = this.turn.then(answer, answer);
    this.turn = report;
    return report;
  }

  private async answer({ choice, clocks, givesWay }: DatapathRequest): Promise<DatapathReport> {
    const { target } = this;
    while (target.travelling) await new Promise((resolve) => setTimeout(resolve, 5));
    const stepper = (this.stepper ??= new ClockStepper(target, studyMaker(choice)));
    if (!isDeepStrictEqual(choice, this.choice)) stepper.changeCore(studyMaker(choice));
    this.choice = choice;
    const moves = clocks !== 0 && !(givesWay && target.running);
    if (moves) target.pause();
    const moved = moves && (await (clocks > 0 ? stepper.forward() : stepper.back()));
    const { place } = stepper;
    return {
      ...describeClock(target.board, place, choice.memory),
      fromStart: place.countedFrom <= this.loadedAtStep + MAX_BOOT_STEPS,
      stopped: clocks !== 0 && !moved,
    };
  }
}
