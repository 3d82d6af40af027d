// Each example under "Inside the CPU" shows what its hint promises.

import { expect, test } from 'vitest';
import { CORES } from '../../main/core/pipeline/cores';
import {
  FENCE_POLICIES,
  USUAL_BUFFER,
  USUAL_POLICIES,
  type MemorySetup,
} from '../../main/core/pipeline/memory-setup';
import { MemorySystem } from '../../main/core/pipeline/memory-system';
import { Pipeline } from '../../main/core/pipeline/pipeline';
import { Study } from '../../main/core/pipeline/study';
import { createBoard } from '../../main/host/boards/create-board';
import { openProgram } from '../../main/host/programs';
import { describeStudy } from '../../main/host/worker/studies/pipeline-report';
import { benchBoard } from '../support/bench-board';

const DCACHE = { ...USUAL_POLICIES, sets: 16, ways: 2, lineBytes: 16 };

function lesson(name: string, setup: MemorySetup = {}) {
  const { image } = openProgram(name);
  const board = createBoard({ ext: ['abs'] });
  const memory = new MemorySystem(board, setup);
  const pipeline = new Pipeline(CORES.lite, 6, memory);
  const study = new Study(board, image.entry, [pipeline], memory);
  board.load(image);
  board.cpu.batchTracers.add(study.tracer);
  expect(board.run(1e8)).toEqual({ kind: 'halt' });
  return { ...describeStudy(study, ['lite'], pipeline), ...pipeline.counts, memory };
}

test('columns miss four times as often as rows, and longer lines help only the rows', () => {
  const worst = (lineBytes: number) =>
    [
      ...lesson('matrix-walk', {
        dcache: { ...DCACHE, lineBytes },
      }).memory.dcache!.missesAt.values(),
    ]
      .sort((a, b) => b - a)
      .slice(0, 2);
  expect([worst(16), worst(64)]).toEqual([
    [4096, 1024],
    [4096, 256],
  ]);
});

test('four ways end the conflicts of three arrays', () => {
  const conflicts = (ways: number) =>
    lesson('cache-conflict', { dcache: { ...DCACHE, ways } }).memory.dcache!.counts.conflict;
  expect([conflicts(2), conflicts(4)]).toEqual([3 * 192, 0]);
});

test('the long loop fits in 32 sets', () => {
  const again = (sets: number) => {
    const { counts } = lesson('long-loop', { icache: { ...DCACHE, ways: 1, sets } }).memory.icache!;
    return counts.misses - counts.compulsory;
  };
  expect(again(16)).toBeGreaterThan(400);
  expect(again(32)).toBeLessThan(3);
});

test('each fence policy has a cost of its own', () => {
  const [drain, loads, stores, stack] = FENCE_POLICIES.map(
    (fence) => lesson('fences', { storeBuffer: { depth: 4, ...USUAL_BUFFER, fence } }).stalls.fence,
  );
  expect([drain, loads, stores, stack]).toEqual([2400, 1600, 0, 800]);
});

test('changed code runs as changed, and is warned of', () => {
  const bench = benchBoard({}, 'changed-code');
  bench.run(0.01);
  expect(bench.screen()).toContain('It answered 1, and then 2');
  expect(lesson('changed-code').warnings).toHaveLength(1);
});

test('the hazards are all in the last of the diagram', () => {
  const { rows } = lesson('hazards');
  const all = JSON.stringify(rows);
  for (const sign of ['is forwarded from EX', 'loaded by', 'predicted not taken'])
    expect(all).toContain(sign);
});

test('the abs example ends in its loop, and the routines show what abs saves', () => {
  const { rows, routines } = lesson('absolute-value');
  expect(rows.map(({ text }) => text)).toContain('abs t0, t0');
  const [slow, quick] = routines;
  expect([slow.title, quick.title]).toEqual(['with_branch', 'with_abs']);
  expect(quick.clocks.map((clocks, at) => clocks < 0.85 * slow.clocks[at])).toEqual([true, true]);
  const bench = benchBoard({ ext: ['abs'] }, 'absolute-value');
  bench.run(0.01);
  expect(bench.screen()).toMatch(/takes +1882 [^]*takes +1530 /);
});
