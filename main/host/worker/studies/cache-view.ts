import { CORES } from '../../../core/pipeline/cores';
import { FENCE_POLICIES } from '../../../core/pipeline/memory-setup';
import { MemorySystem } from '../../../core/pipeline/memory-system';
import { Pipeline } from '../../../core/pipeline/pipeline';
import { Study } from '../../../core/pipeline/study';
import type { WatchedCache } from '../../../core/pipeline/watched-cache';
import type { Debugger } from '../../../debug/debugger';
import type { BufferReport, CacheChoice, CacheReport, MemoryReport } from '../../protocol';
import { briefInstruction } from '../../views/listing';
import { changedCodeWarnings, missingPlaces } from '../../views/memory-results';
import { StudyFollower } from './study-follower';

interface Models {
  readonly study: Study;
  readonly chosen: Pipeline;
}

function describeCache(study: Study, watched: WatchedCache): CacheReport {
  const { cache, counts, history, last } = watched;
  return {
    design: cache.design,
    counts,
    history,
    lines: [...cache.lines],
    dirty: [...cache.dirty].map(Boolean),
    last: last && { ...last, text: briefInstruction(study.target, last.pc) },
    places: missingPlaces(study, watched),
  };
}

function describeBuffer({ study, chosen: { storeBuffer } }: Models): BufferReport | undefined {
  if (!storeBuffer) return undefined;
  const { design, stores, fences, waiting } = storeBuffer;
  const policies = study.pipelines.map(({ counts: { cycles, stalls } }, index) => ({
    policy: FENCE_POLICIES[index],
    cycles,
    fence: stalls.fence,
    full: stalls.storeBuffer,
  }));
  return { design, stores, fences, waiting, policies };
}

/** One core with the user's caches. With a store buffer, it is run under each fence policy. */
export class CacheView {
  private readonly follower: StudyFollower<CacheChoice, Models>;

  constructor(private readonly target: Debugger) {
    this.follower = new StudyFollower(target, (choice) => this.create(choice));
  }

  async report(choice: CacheChoice): Promise<MemoryReport> {
    const models = await this.follower.follow(choice);
    const { study, chosen, fromStart } = models;
    const { dcache, icache } = study.memory;
    const { cycles, stalls } = chosen.counts;
    return {
      instructions: study.instructions,
      fromStart,
      cycles,
      memoryClocks: stalls.cacheMiss + stalls.dataCache + stalls.storeBuffer + stalls.fence,
      dcache: dcache && describeCache(study, dcache),
      icache: icache && describeCache(study, icache),
      storeBuffer: describeBuffer(models),
      warnings: changedCodeWarnings(study),
    };
  }

  stop(): void {
    this.follower.stop();
  }

  private create({ core, memory: setup }: CacheChoice): Models {
    const { board } = this.target;
    const { storeBuffer } = setup;
    const memory = new MemorySystem(board, setup);
    const buffers = storeBuffer
      ? FENCE_POLICIES.map((fence) => ({ ...storeBuffer, fence }))
      : [undefined];
    const pipelines = buffers.map((buffer) => new Pipeline(CORES[core], undefined, memory, buffer));
    return {
      study: new Study(board, board.program?.entry, pipelines, memory),
      chosen: pipelines[buffers.findIndex((buffer) => buffer?.fence === storeBuffer?.fence)],
    };
  }
}
