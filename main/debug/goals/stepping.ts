// Steps that know about calls. They need no debug information: they watch the jumps go by.

import { Register } from '../../core/isa/registers';
import { lineAt, type LineEntry } from '../../core/program';
import { DONE, type DebugStop } from '../stops';
import { proceed } from './forward';
import type { Task } from './goal';
import type { Runner } from './runner';

const JAL = 0x6f;
const JALR = 0x67;
const MRET = 0x3020_0073;
/** A call that lasts longer is left to run at full speed, and its end is known by `sp`. */
const STEPS_TO_FOLLOW_A_CALL = 20_000;

type Flow = 'plain' | 'call' | 'return' | 'jump' | 'exception' | 'interrupt' | 'mret';

function flowOf(word: number): Flow {
  const opcode = word & 0x7f;
  if (word === MRET) return 'mret';
  if (opcode !== JAL && opcode !== JALR) return 'plain';
  if (((word >> 7) & 31) !== 0) return 'call';
  if (opcode === JAL) return 'plain';
  const base = (word >> 15) & 31;
  return base === Register.Ra || base === Register.T0 ? 'return' : 'jump';
}

interface Moved {
  readonly flow: Flow;
  /** Where the instruction was. */
  readonly from: number;
  readonly stop?: DebugStop;
}

function* stepOnce(runner: Runner): Task<Moved> {
  const { state, bus, csrs } = runner.board;
  const { pc: from, instret, steps } = state;
  const word = bus.fetch(from) ?? 0;
  const stop = yield* proceed(runner, steps + 1);
  if (state.instret !== instret) return { flow: flowOf(word), from, stop };
  return { flow: csrs.state.mcause < 0 ? 'interrupt' : 'exception', from, stop };
}

/** What the callee must come back to: an address, or for a trap any `mret`. */
const wayBack = ({ flow, from }: Moved): number | 'mret' =>
  flow === 'call' ? (from + 4) >>> 0 : 'mret';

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
    if (count > STEPS_TO_FOLLOW_A_CALL && home !== 'mret') return yield* runHome(runner, home, sp);
    const moved = yield* stepOnce(runner);
    if (moved.stop) return moved.stop;
    if (goesDeeper(moved)) open.push(wayBack(moved));
    else if (moved.flow !== 'plain') {
      const closed = open.lastIndexOf(moved.flow === 'mret' ? 'mret' : state.pc);
      if (closed >= 0) open.length = closed;
    }
  }
  return undefined;
}

function* runHome(runner: Runner, address: number, sp: number): Task<DebugStop | undefined> {
  const { state, registers } = runner.board;
  runner.arm({ user: true, address });
  let stop: DebugStop | undefined;
  do stop = yield* proceed(runner);
  while (!stop && (state.pc !== address || registers[Register.Sp] >>> 0 < sp));
  runner.arm({ user: true });
  return stop;
}

/** Steps in the present frame until `arrived`. Only callees that `enters` picks are stepped into. */
function* stepUntil(
  runner: Runner,
  arrived: (flow: Flow) => boolean,
  enters: () => boolean = () => false,
): Task<DebugStop> {
  for (;;) {
    const moved = yield* stepOnce(runner);
    if (moved.stop) return moved.stop;
    if (goesDeeper(moved)) {
      if (moved.flow !== 'interrupt' && enters()) return DONE;
      const stop = yield* finishCallee(runner, moved);
      if (stop) return stop;
    }
    // After an interrupt, the instruction that was to be stepped is still to come.
    if (moved.flow !== 'interrupt' && arrived(moved.flow)) return DONE;
  }
}

export function stepOverCall(runner: Runner): Task<DebugStop> {
  return stepUntil(runner, () => true);
}

export function stepOut(runner: Runner): Task<DebugStop> {
  return stepUntil(runner, (flow) => flow === 'return' || flow === 'mret');
}

/** Like other debuggers, it goes into a function from a line only if that has lines too. */
export function stepLine(runner: Runner, into: boolean): Task<DebugStop> {
  const { program, state } = runner.board;
  const here = (): LineEntry | undefined => program && lineAt(program, state.pc);
  const start = here();
  const leftLine = (): boolean => here()?.line !== start?.line || here()?.file !== start?.file;
  return stepUntil(
    runner,
    (flow) => !start || flow === 'return' || leftLine(),
    () => into && (!start || here() !== undefined),
  );
}
