// Makes a region's blocks fewer and longer.

import { Op } from '../isa/instructions';
import { PAGE_BITS } from '../memory/layout';
import type { Block, Source, Step } from './blocks';

/** On both ways of a branch together. */
const MAX_CHOSEN_STEPS = 4;
/** A branch that goes one way more than this many times as often as the other is easily predicted. */
const MAX_BIAS = 5;

function countArrivals(blocks: readonly Block[]): Map<Block, number> {
  const arrivals = new Map<Block, number>([[blocks[0], 1]]);
  for (const { successors } of blocks) {
    for (const successor of successors) arrivals.set(successor, (arrivals.get(successor) ?? 0) + 1);
  }
  return arrivals;
}

function mergeChains(blocks: Block[]): Block[] {
  const arrivals = countArrivals(blocks);
  const merged = new Set<Block>();
  for (const block of blocks) {
    while (!merged.has(block) && block.end.kind === 'next') {
      const [next] = block.successors;
      if (arrivals.get(next) !== 1 || next.steps.length === 0) break;
      block.steps.push(...next.steps);
      block.end = next.end;
      block.successors = next.successors;
      merged.add(next);
    }
  }
  return blocks.filter((block) => !merged.has(block));
}

/** It can do nothing but set a register. */
const isHarmless = ({ instruction: { op } }: Step): boolean =>
  (op >= Op.Addi && op <= Op.Remu) || (op >= Op.Lui && op <= Op.Jal);

/**
 * RISC-V has no conditional move, so compilers branch round an instruction or two, and the host
 * mispredicts that. Here both ways are worked out, and one is chosen. Gives the blocks taken in.
 */
function absorbWays(block: Block, arrivals: Map<Block, number>, source: Source): Block[] {
  const [taken, notTaken] = block.successors;
  const visits = [source.visitsOf(taken.pc), source.visitsOf(notTaken.pc)];
  if (Math.max(...visits) > MAX_BIAS * Math.min(...visits)) return [];
  const branch = block.steps[block.steps.length - 1];
  const isBeside = ({ pc, row }: Step): boolean =>
    pc >>> PAGE_BITS === branch.pc >>> PAGE_BITS && row?.start === branch.row?.start;
  const isShort = (way: Block): boolean =>
    way.end.kind === 'next' &&
    arrivals.get(way) === 1 &&
    way.steps.every((step) => isHarmless(step) && isBeside(step));
  const [join, other] = block.successors.map((way) => (isShort(way) ? way.successors[0] : way));
  const ways = block.successors.filter((way) => way !== join);
  const steps = ways.flatMap((way) => way.steps);
  if (join !== other || steps.length === 0 || steps.length > MAX_CHOSEN_STEPS) return [];
  for (const way of ways) for (const step of way.steps) step.onlyIfTaken = way === taken;
  block.steps.push(...steps);
  block.end = { kind: 'next' };
  block.successors = [join];
  return ways;
}

/** The first block stays the first. */
export function simplify(single: Block[], source: Source): Block[] {
  const blocks = mergeChains(single);
  const arrivals = countArrivals(blocks);
  const absorbed = new Set(
    blocks.flatMap((block) =>
      block.end.kind === 'branch' ? absorbWays(block, arrivals, source) : [],
    ),
  );
  return absorbed.size === 0 ? blocks : mergeChains(blocks.filter((block) => !absorbed.has(block)));
}
