import { Board } from '../../core/board';
import { DEFAULT_BOARD } from '../../core/boards/built-in';
import type { BoardDescription } from '../../core/boards/description';
import type { FileService } from '../../core/calls/file-service';
import { pinsOf } from '../../core/devices/device-types';
import type { Extension } from '../../core/isa/instructions';
import type { EngineName } from '../../core/choices';
import { UserError } from '../../core/user-error';
import { programFiles } from '../files/program-files';
import { firmwareImage } from './firmware';
import { tuneV8 } from './tune-v8';

/** What a user chose. Whatever is absent takes its default. */
export interface BoardChoices {
  readonly board?: BoardDescription;
  readonly engine?: EngineName;
  /** Positions by switch number. */
  readonly switch?: Readonly<Record<number, boolean>>;
  readonly baud?: number;
  readonly ext?: readonly Extension[];
  readonly strict?: boolean;
  /** The only folder whose files the program may use. */
  readonly files?: string;
  /** In its place, where the folder can change while the board runs. */
  readonly fileService?: FileService;
}

/** What an opened program needs. */
export const choicesOf = (program: {
  board: BoardDescription;
  extensions: readonly Extension[];
}): BoardChoices => ({ board: program.board, ext: program.extensions });

function checkSwitch(board: BoardDescription, index: number): void {
  const { switches } = pinsOf(board);
  if (index < switches) return;
  const has = switches > 0 ? `switches 0 to ${switches - 1}` : 'no switches';
  throw new UserError(`There is no switch ${index}: the ${board.name} board has ${has}.`);
}

/** A board that has just been powered on, with our firmware. */
export function createBoard(choices: BoardChoices): Board {
  const description = choices.board ?? DEFAULT_BOARD;
  const board = new Board({
    description,
    engine: choices.engine ?? 'jit',
    firmware: firmwareImage,
    baud: choices.baud,
    extensions: choices.ext,
    strict: choices.strict,
    files: choices.fileService ?? programFiles(() => choices.files),
    beforeTranslating: tuneV8,
  });
  for (const [key, on] of Object.entries(choices.switch ?? {})) {
    const index = Number(key);
    checkSwitch(description, index);
    board.apply({ type: 'control', control: 'switch', index, on });
  }
  return board;
}
