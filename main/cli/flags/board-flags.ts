import { InvalidArgumentError, Option, type Command } from 'commander';
import { BOARD_NAMES, DEFAULT_BOARD } from '../../core/boards/built-in';
import { extensionsOf, type BoardDescription } from '../../core/boards/description';
import { OPTIONAL_EXTENSIONS, type Extension } from '../../core/isa/instructions';
import { ENGINE_NAMES, MAX_BAUD, MIN_BAUD, type EngineName } from '../../core/choices';
import { openBoard } from '../../host/boards/open-board';
import { ConfinedFolder } from '../../host/files/confined-folder';
import type { OpenOptions } from '../../host/programs';
import { say } from '../say';

/** The flags of every command that makes a board. One that was not given is absent. */
export interface BoardFlags {
  board?: BoardDescription;
  engine?: EngineName;
  /** Positions by switch number. */
  switch?: Record<number, boolean>;
  baud?: number;
  ext?: Extension[];
  /** Absolute, so that it can be handed to a desktop app that runs elsewhere. */
  files?: string;
  link?: string[];
  origin?: number;
  force?: boolean;
  /** The user agrees to run the Makefile beside a C source. */
  make?: boolean;
  dialect?: OpenOptions['dialect'];
  kernel?: OpenOptions['kernel'];
  arguments?: string[];
}

export function openOptions(flags: BoardFlags): OpenOptions {
  const { board, ext: extensions, files, link, origin, force, dialect, kernel } = flags;
  return {
    board,
    extensions,
    files,
    link,
    origin,
    force,
    dialect,
    kernel,
    arguments: flags.arguments,
  };
}

/** A parser for a whole number, written as 1000000, 1_000_000, 1e6 or 0xF4240. */
export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text.replaceAll('_', ''));
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

function addSwitch(text: string, earlier: BoardFlags['switch']): BoardFlags['switch'] {
  const match = /^(\d\d?)=([01])$/.exec(text);
  if (!match) throw new InvalidArgumentError('Give a switch’s number and 0 or 1, as in 3=1.');
  return { ...earlier, [match[1]]: match[2] === '1' };
}

function addExtension(text: string, earlier: Extension[] = []): Extension[] {
  const extension = OPTIONAL_EXTENSIONS.find((name) => name === text);
  if (!extension)
    throw new InvalidArgumentError(`Allowed choices are ${OPTIONAL_EXTENSIONS.join(', ')}.`);
  return [...earlier, extension];
}

export const boardOption = (): Option =>
  new Option(
    '--board <name|file>',
    `${BOARD_NAMES.join(', ')}, or a JSON file (default: ${DEFAULT_BOARD.name}, or the program’s own)`,
  );

/** Turns the name into a description. A parser could not, as reading a board file must be awaited. */
export async function resolveBoardOption(command: Command): Promise<void> {
  const { board: name, ext = [] } = command.opts<{ board?: string; ext?: Extension[] }>();
  if (name === undefined) return;
  const board = await openBoard(name);
  command.setOptionValue('board', board);
  // No refusal, since a script may give the same flags for every board.
  for (const lacking of ext.filter((each) => !extensionsOf(board, ext).includes(each)))
    say(`warning: --ext ${lacking} does nothing, since the ${board.name} board cannot have it`);
}

export const baudOption = (): Option =>
  new Option('--baud <n>', 'line speed (default: the board’s own)').argParser(
    wholeNumber(MIN_BAUD, MAX_BAUD),
  );

export const extensionOption = (): Option =>
  new Option(
    '--ext <name>',
    `turn on one of ${OPTIONAL_EXTENSIONS.join(', ')}; may be repeated`,
  ).argParser(addExtension);

export const filesOption = (): Option =>
  new Option(
    '--files <dir>',
    'the only folder that a program may include or open files in',
  ).argParser((path) => new ConfinedFolder(path).path);

export const linkOption = (): Option =>
  new Option('--link <file>', 'build another source with it; may be repeated').argParser(
    (path, earlier: string[] | undefined) => [...(earlier ?? []), path],
  );

export const makeOption = (): Option =>
  new Option('--make', 'build a C source by running the Makefile in its folder');

export const originOption = (): Option =>
  new Option('--origin <address>', 'where a source, a flat binary or a memory file lies').argParser(
    wholeNumber(0, 0xffff_ffff),
  );

export function withBoardFlags(command: Command): Command {
  return command
    .addOption(boardOption())
    .addOption(
      new Option('--engine <name>', 'how to execute; jit unless given').choices(ENGINE_NAMES),
    )
    .option('--switch <n=0|1>', 'set a slide switch; may be repeated', addSwitch)
    .addOption(baudOption())
    .addOption(extensionOption())
    .option('--force', 'run a file whatever extensions it is marked with')
    .addOption(filesOption())
    .addOption(linkOption())
    .addOption(originOption());
}
