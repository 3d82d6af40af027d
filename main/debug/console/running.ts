// The commands that move the board through time, and those that say where it is to stop.

import { hex } from '../../core/hex';
import { misalignment } from '../../core/isa/extensions';
import { describeAddress, describeCode, describeLine, lineAt } from '../../core/program';
import { UserError } from '../../core/user-error';
import { quote } from '../../toolchain/text';
import { MAX_WATCH_LENGTH, type Breakpoint, type Watch } from '../breakpoints';
import type { Debugger } from '../debugger';
import type { Goal } from '../goals/goal';
import { mayHoldCode } from '../instructions';
import { addressesOfLine } from '../source-lines';
import { isEnding, type DebugStop } from '../stops';
import type { Call, Command } from './command';
import { addressOf, countOf, durationOf, sizeOfSymbol, valueOf } from './values';

const MAX_COUNT = 1e15;

/** Runs to a goal in passing: a board that was running freely goes on afterwards. */
export async function reachInPassing(
  target: Debugger,
  goal: Goal,
  look: (stop: DebugStop) => void,
): Promise<void> {
  const wasRunning = target.goal?.kind === 'run';
  const stop = await target.reach(goal);
  try {
    look(stop);
  } finally {
    if (wasRunning && (stop.kind === 'done' || isEnding(stop))) target.resume({ kind: 'run' });
  }
}

const moves = (
  name: string,
  syntax: string,
  summary: string,
  goal: (call: Call) => Goal,
): Command => ({
  name,
  syntax,
  summary,
  slow: async (call) => {
    await call.target.reach(goal(call));
    call.print(call.target.describeStop());
  },
});

const count = ({ words: [text = '1'] }: Call): number => countOf(text, 'COUNT', MAX_COUNT);

function showBreakpoint({ target, print }: Call, { id, addresses, source }: Breakpoint): void {
  const places = addresses.map((address) => describeCode(target.board.program, address));
  print(
    `Breakpoint ${id} set at ${places.join(', ') || `${source?.file}:${source?.line}, no code`}`,
  );
}

function showWatch({ target, print }: Call, { id, address, length, kind }: Watch): void {
  const place = describeAddress(target.board.program, address);
  print(`Watchpoint ${id} set on ${kind} of ${length} byte${length > 1 ? 's' : ''} at ${place}`);
}

function listAll(call: Call): void {
  const { code, watches, empty } = call.target.breakpoints;
  if (empty) call.print('No breakpoints or watchpoints.');
  for (const breakpoint of code) showBreakpoint(call, breakpoint);
  for (const watch of watches) showWatch(call, watch);
}

function addBreakpoint(call: Call): void {
  const { board, breakpoints } = call.target;
  const [place] = call.words;
  const [, file, line] = /^(.+):(\d+)$/.exec(place) ?? [];
  if (file) {
    const source = { file, line: Number(line) };
    if (addressesOfLine(board.program, source).length === 0)
      throw new UserError(`The program has no code from line ${line} of ${quote(file)} or below.`);
    return showBreakpoint(call, breakpoints.add(source));
  }
  const address = board.description.paging ? valueOf(board, place) >>> 0 : addressOf(board, place);
  const { program } = board;
  const main =
    program && /^\d+$/.test(place)
      ? (lineAt(program, board.state.pc) ?? program.lines.at(0))
      : undefined;
  const asLine = main
    ? ` For that line, write ${describeLine({ ...main, line: Number(place) })}.`
    : '';
  if (!mayHoldCode(board, address))
    throw new UserError(
      `No instruction can be at ${hex(address)}: it must be in RAM, at a multiple of ${misalignment(board) + 1}.${asLine}`,
    );
  showBreakpoint(call, breakpoints.add(address));
}

function addWatch(call: Call): void {
  const { target, words, flags } = call;
  const address = addressOf(target.board, words[0]);
  const length = words[1]
    ? countOf(words[1], 'LENGTH', MAX_WATCH_LENGTH)
    : (sizeOfSymbol(target.board, words[0]) ?? 4);
  const kind = '-a' in flags ? 'access' : '-r' in flags ? 'read' : 'write';
  showWatch(call, target.breakpoints.watch({ address, length, kind }));
}

function remove({ target: { breakpoints }, words: [id] }: Call): void {
  if (id === undefined) breakpoints.clear();
  else if (!breakpoints.remove(countOf(id, 'ID', MAX_COUNT)))
    throw new UserError(`There is no breakpoint or watchpoint ${id}; 'bp' lists them.`);
}

export const RUNNING_COMMANDS: readonly Command[] = [
  moves('n', '[COUNT]', 'execute one instruction, or COUNT', (call) => ({
    kind: 'instruction',
    count: count(call),
  })),
  moves('s', '', 'execute one instruction, or the whole of a call', () => ({ kind: 'overCall' })),
  moves('c', '', 'continue', () => ({ kind: 'continue' })),
  moves('sleep', 'SECONDS', 'run for so much board time', ({ target, words }) => ({
    kind: 'until',
    time: target.board.time + durationOf(target.board, words[0]),
  })),
  moves('into', '', 'step a source line, into calls', () => ({ kind: 'into' })),
  moves('over', '', 'step a source line, over calls', () => ({ kind: 'over' })),
  moves('out', '', 'run until this function has returned', () => ({ kind: 'out' })),
  moves('back', '[COUNT]', 'go back one instruction, or COUNT', (call) => ({
    kind: 'back',
    count: count(call),
  })),
  moves('rc', '', 'run back to the last breakpoint or watchpoint', () => ({ kind: 'runBack' })),
  {
    name: 'bp',
    syntax: '[LABEL|ADDR|FILE:LINE]',
    summary: 'set a breakpoint, or list them and the watchpoints',
    atOnce: (call) => (call.words.length > 0 ? addBreakpoint(call) : listAll(call)),
  },
  {
    name: 'watch',
    syntax: 'ADDR [LENGTH] [-r] [-a]',
    summary: 'stop at a write; with -r a read, with -a either',
    atOnce: addWatch,
  },
  {
    name: 'delete',
    syntax: '[ID]',
    summary: 'delete a breakpoint or watchpoint, or all',
    atOnce: remove,
  },
];
