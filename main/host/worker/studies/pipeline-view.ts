import { CORE_NAMES, CORES } from '../../../core/pipeline/cores';
import { MemorySystem } from '../../../core/pipeline/memory-system';
import { Pipeline } from '../../../core/pipeline/pipeline';
import { Study } from '../../../core/pipeline/study';
import type { Debugger } from '../../../debug/debugger';
import type { PipelineChoice, PipelineReport } from '../../protocol';
import { describeStudy } from './pipeline-report';
import { StudyFollower } from './study-follower';

const DIAGRAM_INSTRUCTIONS = 16;

interface Models {
  readonly study: Study;
  readonly names: string[];
  readonly chosen: Pipeline;
}

/** The four cores, and the chosen one again if a switch changes it. */
export class PipelineView {
  private readonly follower: StudyFollower<PipelineChoice, Models>;

  constructor(private readonly target: Debugger) {
    this.follower = new StudyFollower(target, (choice) => this.create(choice));
  }

  async report(choice: PipelineChoice): Promise<PipelineReport> {
    const { study, names, chosen, fromStart } = await this.follower.follow(choice);
    return { ...describeStudy(study, names, chosen), fromStart };
  }

  stop(): void {
    this.follower.stop();
  }

  private create({ core, forwarding, predictor, memory: setup }: PipelineChoice): Models {
    const { board } = this.target;
    const memory = new MemorySystem(board, setup);
    const names: string[] = [...CORE_NAMES];
    const pipelines = CORE_NAMES.map((name) => new Pipeline(CORES[name], DIAGRAM_INSTRUCTIONS));
    let chosen = pipelines[names.indexOf(core)];
    if (setup || !forwarding || (predictor && predictor !== chosen.core.predictor)) {
      chosen = new Pipeline(
        { ...chosen.core, forwarding, predictor: predictor ?? chosen.core.predictor },
        DIAGRAM_INSTRUCTIONS,
        memory,
      );
      names.push(`${core}, changed`);
      pipelines.push(chosen);
    }
    return { study: new Study(board, board.program?.entry, pipelines, memory), names, chosen };
  }
}
