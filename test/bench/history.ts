// What going backwards costs: the time of one step back, and the speed lost to recording.

import { basename } from 'node:path';
import { Debugger } from '../../main/debug/debugger';
import type { Goal } from '../../main/debug/goals/goal';
import { createBoard } from '../../main/host/create-board';
import { openProgram } from '../../main/host/programs';

export interface HistoryFigures {
  /** The slowest of the single steps back. */
  readonly stepBackMilliseconds: number;
  /** The share of full speed that recording takes, from 0 to 1. */
  readonly recordingCost: number;
}

const INSTRUCTIONS = 1e9;
/** The two boards take turns, so that a busy moment of the host slows both alike. */
const TURNS = 20;
/** A step back is slowest just before a snapshot is due, so it is tried at many distances. */
const STEPS_BACK = 10;
const BETWEEN_STEPS_BACK = 97_000_003;

function millisecondsFor(target: Debugger, goal: Goal) {
  const began = performance.now();
  target.resume(goal);
  while (target.running) target.advance();
  return performance.now() - began;
}

function measure(elf: string): HistoryFigures {
  const { image } = openProgram(elf);
  const [plain, recorded] = [false, true].map((record) => {
    const target = new Debugger(createBoard({}), { record });
    target.load(image);
    return target;
  });

  let [plainTime, recordedTime] = [0, 0];
  for (let turn = 0; turn < TURNS; turn++) {
    const goal: Goal = { kind: 'instruction', count: INSTRUCTIONS / TURNS };
    plainTime += millisecondsFor(plain, goal);
    recordedTime += millisecondsFor(recorded, goal);
  }
  const { state } = recorded.board;
  if (state.steps !== INSTRUCTIONS) throw new Error(`${elf} ends before a billion instructions`);

  let stepBackMilliseconds = 0;
  for (let tries = 0; tries < STEPS_BACK && !state.ending; tries++) {
    // As at a real stop, there is a breakpoint here.
    const { id } = recorded.breakpoints.add(state.pc);
    const before: number = state.steps;
    const milliseconds = millisecondsFor(recorded, { kind: 'back' });
    if (state.steps !== before - 1) throw new Error(`${elf}: a step back missed`);
    recorded.breakpoints.remove(id);
    stepBackMilliseconds = Math.max(stepBackMilliseconds, milliseconds);
    millisecondsFor(recorded, { kind: 'instruction', count: BETWEEN_STEPS_BACK });
  }
  return { stepBackMilliseconds, recordingCost: 1 - plainTime / recordedTime };
}

/** The worst of each figure, and each program's own. They must run a billion instructions. */
export function measureHistory(elfs: readonly string[]) {
  const programs = elfs.map((elf) => ({ name: basename(elf, '.elf'), ...measure(elf) }));
  return {
    stepBackMilliseconds: Math.max(...programs.map((each) => each.stepBackMilliseconds)),
    recordingCost: Math.max(...programs.map((each) => each.recordingCost)),
    programs,
  };
}
