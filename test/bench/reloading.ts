// Code that has been replaced again and again at one address, beside code that has not.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Debugger } from '../../main/debug/debugger';
import { createBoard } from '../../main/host/boards/create-board';
import { openProgram } from '../../main/host/programs';
import { CLI } from '../support/cli';
import { millisecondsFor } from './history';
import { inTurn, printTable } from './measure';

const ROUNDS = 5;
const TIMES = 20;
const LONG_TRIPS = 1e9;
/** In instructions. */
const [TO_REWIND, TO_TIME] = [1e6, 1e9];

/** Each program differs in one immediate, and only the last runs long. */
function monitor(folder: string, programs: number) {
  const file = join(folder, `monitor-${programs}.s`);
  writeFileSync(
    file,
    `_start: li s0, ${programs}; la s1, program
     next: sb s0, 3(s1); fence.i; li a1, 5000; addi s0, s0, -1; bnez s0, 1f; li a1, ${LONG_TRIPS}
     1: jalr s1; bnez s0, next; li a0, 0; li a7, 93; ecall
     program: addi a0, a0, 0; xor a2, a2, a0; addi a1, a1, -1; bnez a1, program; ret\n`,
  );
  return file;
}

/** Each rewind goes back past the loading of the second of two programs. */
function secondsAfterRewinds(file: string, rewinds: number) {
  const target = new Debugger(createBoard({}), { record: true });
  target.load(openProgram(file).image);
  const { time } = target.board;
  for (let round = 0; round < rewinds; round++) {
    millisecondsFor(target, { kind: 'instruction', count: TO_REWIND });
    millisecondsFor(target, { kind: 'seek', time });
    if (target.board.time !== time) throw new Error('A rewind missed.');
  }
  return millisecondsFor(target, { kind: 'instruction', count: TO_TIME }) / 1000;
}

export function reloading(folder: string) {
  const [once, often] = inTurn(
    [1, TIMES].map((programs) => [process.execPath, CLI, 'run', monitor(folder, programs)]),
    ROUNDS,
  );
  const file = monitor(folder, 2);
  const runs = Array.from({ length: ROUNDS }, () =>
    [0, TIMES].map((rewinds) => secondsAfterRewinds(file, rewinds)),
  );
  const [fresh, rewound] = [0, 1].map((index) => Math.min(...runs.map((run) => run[index])));
  const row = (what: string, plain: number, replaced: number) => [
    what,
    ...[plain, replaced, plain / replaced].map((each) => each.toFixed(2)),
  ];
  printTable('Code that is replaced', [
    ['', 'without, s', 'with, s', 'of its speed'],
    row(`the last of ${TIMES} programs`, once.seconds, often.seconds),
    row(`after ${TIMES} rewinds`, fresh, rewound),
  ]);
}
