// What going backwards costs: the time of one step back, and the speed lost to recording.

import { basename } from 'node:path';
import { Debugger } from '../../main/debug/debugger';
import type { Goal } from '../../main/debug/goals/goal';
import { createBoard } from '../../main/host/boards/create-board';
import { openProgram } from '../../main/host/programs';

const INSTRUCTIONS = 1e9;
/** A step back is slowest just before a snapshot is due, so it is tried at many distances. */
const STEPS_BACK = 10;
const BETWEEN_STEPS_BACK = 97_000_003;
/** Two boards take turns of so many instructions, so that a busy host slows both alike. */
const TURN = 50e6;

export function millisecondsFor(target: Debugger, goal: Goal) {
  const began = performance.now();
  target.resume(goal);
  while (target.running) target.advance();
  return performance.now() - began;
}

function loaded(elf: string, record: boolean) {
  const target = new Debugger(createBoard({}), { record });
  target.load(openProgram(elf).image);
  return target;
}

function slowestStepBack(elf: string) {
  const target = loaded(elf, true);
  const { state } = target.board;
  millisecondsFor(target, { kind: 'instruction', count: INSTRUCTIONS });
  if (state.steps !== INSTRUCTIONS) throw new Error(`${elf} ends before a billion instructions`);
  let slowest = 0;
  for (let tries = 0; tries < STEPS_BACK && !state.ending; tries++) {
    // As at a real stop, there is a breakpoint here.
    const { id } = target.breakpoints.add(state.pc);
    const before: number = state.steps;
    slowest = Math.max(slowest, millisecondsFor(target, { kind: 'back' }));
    if (state.steps !== before - 1) throw new Error(`${elf}: a step back missed`);
    target.breakpoints.remove(id);
    millisecondsFor(target, { kind: 'instruction', count: BETWEEN_STEPS_BACK });
  }
  return slowest;
}

/** Over the whole of the program. */
function costOfRecording(elf: string) {
  const [recorded, plain] = [loaded(elf, true), loaded(elf, false)];
  let [recordedTime, plainTime] = [0, 0];
  while (!plain.board.state.ending) {
    recordedTime += millisecondsFor(recorded, { kind: 'instruction', count: TURN });
    plainTime += millisecondsFor(plain, { kind: 'instruction', count: TURN });
  }
  return 1 - plainTime / recordedTime;
}

/** The programs must end, after more than a billion instructions. */
export const measureHistory = (elfs: readonly string[]) =>
  elfs.map((elf) => ({
    name: basename(elf).split('-')[0],
    stepBackMilliseconds: slowestStepBack(elf),
    recordingCost: costOfRecording(elf),
  }));
