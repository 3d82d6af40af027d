// Steps that know about calls. They watch the jumps go by, and need DWARF only for inlined calls.

import { Register } from '../../core/isa/registers';
import { lineAt } from '../../core/program';
import { sameLine } from '../source-lines';
import type { InlineView } from '../stack/inline-view';
import { beginsAt, begunLevels, levelsAt, type Level } from '../stack/position';
import { DONE, type DebugStop } from '../stops';
import { proceed } from './forward';
import { decodeAt, exitsFrom, flowOf, type Flow } from '../flow';
import type { Task } from './goal';
import type { Runner } from './runner';

/** Going singly is slow, so after this many steps the board is left to run to a breakpoint. */
const STEPS_TO_FOLLOW_A_CALL = 10_000;
const STEPS_TO_FOLLOW_A_LOOP = 2000;

/** Where a step of some kind goes on. */
interface Region {
  readonly holds: (pc: number) => boolean;
  readonly endsAtReturn?: boolean;
  /** Whether to stop in the callee that has just been entered. */
  readonly enters?: () => boolean;
}

interface Moved {
  readonly flow: Flow;
  /** The address after the instruction. */
  readonly next: number;
  readonly stop?: DebugStop;
}

function* stepOnce(runner: Runner): Task<Moved> {
  const { state, traps } = runner.board;
  const { pc, instret, steps } = state;
  const decoded = decodeAt(runner.board, pc);
  const next = (pc + (decoded?.length ?? 4)) >>> 0;
  const stop = yield* proceed(runner, steps + 1);
  if (state.instret !== instret) return { flow: decoded ? flowOf(decoded) : 'plain', next, stop };
  return { flow: traps.lastCause < 0 ? 'interrupt' : 'exception', next, stop };
}

/** What the callee must come back to: an address, or for a trap any return from one. */
const wayBack = ({ flow, next }: Moved): number | 'trapReturn' =>
  flow === 'call' ? next : 'trapReturn';

const goesDeeper = ({ flow }: Moved): boolean =>
  flow === 'call' || flow === 'exception' || flow === 'interrupt';

/** Runs the call or the trap that has just been entered to its end. */
function* finishCallee(runner: Runner, entry: Moved): Task<DebugStop | undefined> {
  const { state, registers } = runner.board;
  const home = wayBack(entry);
  const sp = registers[Register.Sp] >>> 0;
  // A call to the next instruction is a way to read the PC.
  const open = state.pc === home ? [] : [home];
  for (let count = 0; open.length > 0; count++) {
    // Under recursion, deeper calls come back to the same address with a lower stack pointer.
    if (count > STEPS_TO_FOLLOW_A_CALL && home !== 'trapReturn')
      return yield* runTo(runner, [home], () => registers[Register.Sp] >>> 0 >= sp);
    const moved = yield* stepOnce(runner);
    if (moved.stop) return moved.stop;
    if (goesDeeper(moved)) open.push(wayBack(moved));
    else if (moved.flow !== 'plain') {
      const closed = open.lastIndexOf(moved.flow === 'trapReturn' ? 'trapReturn' : state.pc);
      if (closed >= 0) open.length = closed;
    }
  }
  return undefined;
}

function* runTo(
  runner: Runner,
  addresses: readonly number[],
  counts = (): boolean => true,
): Task<DebugStop | undefined> {
  const { state } = runner.board;
  let stop: DebugStop | undefined;
  runner.arm({ user: true, addresses });
  while (!stop && !(addresses.includes(state.pc) && counts())) stop = yield* proceed(runner);
  runner.arm({ user: true });
  return stop;
}

/** Makes at least one step, and goes on in the present frame until it is out of the region. */
function* leave(runner: Runner, { holds, endsAtReturn, enters }: Region): Task<DebugStop> {
  const { state } = runner.board;
  for (let count = 1; ; count++) {
    const moved = yield* stepOnce(runner);
    const { flow } = moved;
    if (moved.stop) return moved.stop;
    if (goesDeeper(moved)) {
      if (flow !== 'interrupt' && enters?.()) return DONE;
      const stop = yield* finishCallee(runner, moved);
      if (stop) return stop;
    }
    // The instruction that was to be stepped is still to come.
    if (flow === 'interrupt') continue;
    if (endsAtReturn && (flow === 'return' || flow === 'trapReturn')) return DONE;
    if (count % STEPS_TO_FOLLOW_A_LOOP === 0) {
      const stop = yield* runTo(runner, exitsFrom(runner.board, state.pc, holds));
      if (stop) return stop;
    }
    if (!holds(state.pc)) return DONE;
  }
}

export function stepOverCall(runner: Runner): Task<DebugStop> {
  return leave(runner, { holds: () => false });
}

export function stepRange(runner: Runner, start: number, end: number): Task<DebugStop> {
  return leave(runner, { holds: (pc) => pc >= start && pc < end, enters: () => true });
}

/** Whether an address is in the innermost function of `start`, or in one that is inlined in that. */
const isWithin = (here: readonly Level[], start: readonly Level[]): boolean =>
  start.every((level, index) => level.function === here[index]?.function);

export function stepOut(runner: Runner, { depth }: InlineView): Task<DebugStop> {
  const { program, state } = runner.board;
  const start = levelsAt(program, state.pc).slice(0, depth);
  const isInlined = program !== undefined && start.length > 1;
  return leave(runner, {
    holds: (pc) =>
      !isInlined ||
      isWithin(levelsAt(program, pc), start) ||
      lineAt(program, pc)?.midStatement === true,
    endsAtReturn: true,
  });
}

/** Like other debuggers, it goes into a function from a line only if that has lines too. */
function stepLine(runner: Runner, depth: number, into: boolean): Task<DebugStop> {
  const { program, state } = runner.board;
  const start = levelsAt(program, state.pc).slice(0, depth);
  const last = start.length - 1;
  const { source } = start[last];
  return leave(runner, {
    holds: (pc) => {
      const row = program && lineAt(program, pc);
      if (!row || !source) return false;
      const here = levelsAt(program, pc);
      if (row.midStatement && !here.slice(1).some((level) => beginsAt(level, pc))) return true;
      if (!isWithin(here, start)) return false;
      if (into && here.length > start.length) return false;
      // The middle of an inlined function is no place to end a step over it.
      return sameLine(here[last].source, source) || begunLevels(program, pc) > start.length;
    },
    endsAtReturn: true,
    enters: () => into && (!source || (program && lineAt(program, state.pc)) !== undefined),
  });
}

export const stepOver = (runner: Runner, { depth }: InlineView): Task<DebugStop> =>
  stepLine(runner, depth, false);

export function* stepInto(runner: Runner, inlined: InlineView): Task<DebugStop> {
  if (inlined.enter()) return DONE;
  const { source, depth } = inlined;
  const stop = yield* stepLine(runner, depth, true);
  if (stop === DONE && source) inlined.enter(source);
  return stop;
}
