// A short loop is written out several times over. The copies share one test of the fuel, one sum of
// their clocks, and the checks of the addresses that they step through. If the loop counts its
// trips, they are one block, with no branch between them and each register written back once.

import { Op } from '../isa/instructions';
import type { Block, Countdown, Source, Step } from './blocks';
import { setOf } from './registers';
import { isLoop, type Item, type Loop } from './structure';

const MAX_COPIES = 4;
/** Of all the copies together. */
const MAX_STEPS = 48;
const MAX_COUNTED_STEPS = 128;
/** Trips that a loop must make, on average, for each copy. */
const TRIPS_PER_COPY = 3;

const copyOf = (steps: readonly Step[]): Step[] => steps.map((step) => ({ ...step }));

function copiesFor({ headers, members }: Loop, source: Source, maxSteps: number): number {
  let [steps, exits, visits] = [0, 0, 0];
  for (const block of members) {
    if (block.end.kind !== 'next' && block.end.kind !== 'branch') return 1;
    // Each of these makes more code than a whole loop should.
    if (block.steps.some(({ instruction }) => instruction.float)) return 1;
    steps += block.steps.length;
    visits = Math.max(visits, source.visitsOf(block.pc));
    for (const next of block.successors) if (!members.has(next)) exits += source.visitsOf(next.pc);
  }
  const trips = headers.length === 1 ? visits / Math.max(exits, 1) : 0;
  return Math.floor(Math.min(MAX_COPIES, maxSteps / steps, trips / TRIPS_PER_COPY));
}

/** Each copy's way back to the top leads into the next copy. */
function chainCopies({ headers: [header], members }: Loop, count: number): Block[] {
  const copy = (block: Block): [Block, Block] => [block, { ...block, steps: copyOf(block.steps) }];
  const copies = Array.from({ length: count - 1 }, () => new Map([...members].map(copy)));
  const rounds = [new Map([...members].map((block) => [block, block])), ...copies];
  rounds.forEach((round, index) => {
    const following = rounds[(index + 1) % count];
    for (const block of round.values()) {
      block.successors = block.successors.map(
        (next) => (next === header ? following : round).get(next) ?? next,
      );
    }
  });
  return copies.flatMap((round) => [...round.values()]);
}

/** What some steps add to a register; NaN if they do anything else to it. */
function strideOf(steps: readonly Step[], register: number): number {
  const writes = register === 0 ? [] : steps.filter(({ rd }) => rd === register);
  const adds = writes.every(
    ({ instruction, rs1, onlyIfTaken }) =>
      instruction.op === Op.Addi && rs1 === register && onlyIfTaken === undefined,
  );
  return adds ? writes.reduce((sum, { imm }) => sum + imm, 0) : NaN;
}

/** If the header's branch is the loop's only one: the steps that lead from it back to the header. */
function wayBack({ headers: [header], members }: Loop): Step[] | undefined {
  const inside = header.successors.filter((next) => members.has(next));
  if (header.end.kind !== 'branch' || inside.length !== 1) return undefined;
  const steps: Step[] = [];
  for (let [block] = inside; block !== header; [block] = block.successors) {
    if (block.end.kind !== 'next') return undefined;
    steps.push(...block.steps);
  }
  return steps;
}

/** For a loop that goes on while one register has not caught up with another. */
function countdownOf({ headers: [header], members }: Loop, back: Step[]): Countdown | undefined {
  const { instruction, rs1, rs2 } = header.steps[header.steps.length - 1];
  const gain = (steps: Step[]): number => strideOf(steps, rs1) - strideOf(steps, rs2);
  const [before, after] = [gain(header.steps), gain(back)];
  const stride = before + after;
  if (!stride || before * after < 0) return undefined;
  const takenStays = members.has(header.successors[0]);
  const { op } = instruction;
  if (op === (takenStays ? Op.Bne : Op.Beq))
    return stride > 0
      ? { behind: rs1, ahead: rs2, stride }
      : { behind: rs2, ahead: rs1, stride: -stride };
  // With only one of them moving, neither can wrap round before they meet.
  const oneMoves = [rs1, rs2].some(
    (each) => ![...header.steps, ...back].some(({ rd }) => setOf(rd) & setOf(each)),
  );
  if (stride < 0 || !oneMoves) return undefined;
  if (op === (takenStays ? Op.Blt : Op.Bge))
    return { behind: rs1, ahead: rs2, stride, stopsAt: 'i32.ge_s' };
  if (op === (takenStays ? Op.Bltu : Op.Bgeu))
    return { behind: rs1, ahead: rs2, stride, stopsAt: 'i32.ge_u' };
  return undefined;
}

/** The header then only chooses between many trips at once and, near the end, one. */
function joinCopies(header: Block, back: Step[], countdown: Countdown, count: number): Block[] {
  const one = { ...header };
  const further = Array.from({ length: count - 1 }, () => copyOf([...back, ...one.steps]));
  const many = { ...header, steps: [...copyOf(one.steps), ...further.flat()] };
  header.end = { kind: 'countdown', ...countdown, trips: count };
  header.successors = [one, many];
  header.steps = [];
  return [one, many];
}

/** Gives the blocks that it has added. */
export function unrollLoops(items: readonly Item[], source: Source): Block[] {
  return items.filter(isLoop).flatMap((loop) => {
    if (loop.body.some(isLoop)) return unrollLoops(loop.body, source);
    const joined = copiesFor(loop, source, MAX_COUNTED_STEPS);
    const back = joined > 1 && wayBack(loop);
    const countdown = back && countdownOf(loop, back);
    if (countdown) return joinCopies(loop.headers[0], back, countdown, joined);
    const chained = copiesFor(loop, source, MAX_STEPS);
    return chained > 1 ? chainCopies(loop, chained) : [];
  });
}
