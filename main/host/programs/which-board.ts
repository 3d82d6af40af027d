// Which board a program runs on when the user has named none. What ran on the default board still
// runs there. What that would refuse, or could only stop on, goes to the board that it was plainly
// written for, with a note.
//
// A message that names `--board NAME` gets a button in the window which makes that switch.

import { BUILT_IN_BOARDS, DEFAULT_BOARD } from '../../core/boards/built-in';
import type { BoardDescription } from '../../core/boards/description';
import { lookalikeFor } from '../../core/cpu/privileged-code';
import { symbolNamed } from '../../core/program';
import type { UserError } from '../../core/user-error';
import { viewOf } from '../../toolchain/formats/bytes';
import { AssemblyError } from '../../toolchain/load';
import { storedSections } from '../../toolchain/segments';
import { printable } from '../../toolchain/text';
import { boardForExample } from './examples';
import { isLinuxImage, KERNEL_BOARD } from './kernel';
import { withLinkHints } from './link-hint';
import { findProgram, linkedFile, openOnBoard } from './open';
import type { OpenedProgram, OpenOptions, ProgramFile } from './open';
import { attempt, isProgram, type Choice, type Opener } from './opening';
import { asProcess } from './process-choice';
import { afterAssembly, afterAssemblyError } from './textbook-choice';
import { trialOf, type Trial } from './trial';

/** How far above a board's usual address a program may be linked, and still be meant for it. */
const LINK_RANGE = 64 << 20;

function moved(file: ProgramFile, program: OpenedProgram, why: string): OpenedProgram {
  const boardNote = `${printable(file.name)}: note: it runs on the ${program.board.name} board, since ${why}`;
  return { ...program, boardNote, notes: [boardNote, ...program.notes] };
}

/** The board that has the privileged instructions which the code holds. */
function boardForCode({ image, board }: OpenedProgram): BoardDescription | undefined {
  for (const { bytes } of storedSections(image).filter(({ kind }) => kind === 'code')) {
    const view = viewOf(bytes);
    for (let at = 0; at + 4 <= bytes.length; at += 2) {
      const other = lookalikeFor(board, view.getInt32(at, true));
      if (other) return other;
    }
  }
  return undefined;
}

/**
 * It moves only if it stops early on, and gets further there. An ISA test tries such instructions
 * on purpose and hides the trap, so it moves if its verdict is bad here and is not there.
 */
function afterPrivilegedCode(open: Opener, usual: OpenedProgram, board: BoardDescription): Choice {
  const isTest = symbolNamed(usual.image, 'tohost') !== undefined;
  const fails = ({ outcome, exitCode }: Trial): boolean =>
    outcome === 'fails' || (isTest && Boolean(exitCode));
  const here = trialOf(usual);
  // Only a course's file has RARS's traps, and it may read its input before it sets them up.
  const willFail = board.dialect !== undefined && here.outcome === 'open';
  const other = fails(here) || willFail ? attempt(() => open(board)) : undefined;
  if (!other || !isProgram(other)) return { program: usual };
  const there = trialOf(other);
  if (fails(there) && (isTest || there.steps <= here.steps)) return { program: usual };
  const why = board.dialect ? 'it uses user traps' : `${usual.board.name} has only machine mode`;
  return { program: other, why };
}

function afterRefusal(open: Opener, refusal: UserError): Choice {
  // Only a board without boot code takes a program wherever it is linked.
  for (const board of BUILT_IN_BOARDS.filter(({ reset }) => reset === 'entry')) {
    const program = attempt(() => open(board));
    if (!isProgram(program) || program.format !== 'elf') continue;
    if (board.link.code.some((origin) => (program.image.entry - origin) >>> 0 < LINK_RANGE))
      return { program, why: `it is linked for that, and does not fit ${DEFAULT_BOARD.name}` };
  }
  throw refusal;
}

function choose(open: Opener, { name }: ProgramFile, { origin, dialect }: OpenOptions): Choice {
  // These flags say that a source is meant for this board.
  const mayBeTextbook = origin === undefined && dialect === undefined;
  const usual = attempt(() => open(DEFAULT_BOARD));
  if (usual instanceof AssemblyError) {
    if (mayBeTextbook) return afterAssemblyError(open, usual, name);
    throw usual;
  }
  if (!isProgram(usual)) return afterRefusal(open, usual);
  const privileged = boardForCode(usual);
  if (privileged) return afterPrivilegedCode(open, usual, privileged);
  if (usual.format === 'elf') return asProcess(open, usual);
  return usual.assembly && mayBeTextbook ? afterAssembly(open, usual, name) : { program: usual };
}

export interface ChoiceOptions extends OpenOptions {
  /** An example that does not run on `board` goes to its own, instead of being refused. */
  readonly examplesMayMove?: boolean;
}

function openOnRightBoard(
  file: ProgramFile,
  { examplesMayMove, ...options }: ChoiceOptions,
): OpenedProgram {
  // Each is read once, though it may be tried on several boards.
  const link = options.link?.map(linkedFile);
  const open: Opener = (board, more = []) =>
    openOnBoard(file, {
      ...options,
      link,
      board,
      extensions: [...(options.extensions ?? []), ...more],
    });
  const { example } = file;
  if (options.kernel) return open(options.board ?? KERNEL_BOARD);
  if (isLinuxImage(file.bytes)) {
    const linux = openOnRightBoard(file, { ...options, kernel: {} });
    return options.board ? linux : moved(file, linux, 'it is a Linux kernel');
  }
  if (example && (examplesMayMove || !options.board))
    return open(boardForExample(example, options.board));
  if (options.board) return open(options.board);
  const { program, why } = choose(open, file, options);
  return why === undefined ? program : moved(file, program, why);
}

/** Messages name the file as it was given; line entries name it so that it can be opened. */
export function openProgram(
  source: string | ProgramFile,
  options: ChoiceOptions = {},
): OpenedProgram {
  const file = typeof source === 'string' ? findProgram(source) : source;
  try {
    return openOnRightBoard(file, options);
  } catch (error) {
    // With --files, a source may learn nothing of its neighbours.
    const mayLookAround = file.path !== undefined && options.files === undefined;
    throw error instanceof AssemblyError && mayLookAround ? withLinkHints(error, file.name) : error;
  }
}
