import { Board } from '../core/board';
import type { Extension } from '../core/isa/instructions';
import type { BoardName, EngineName } from '../core/models';
import { biosImage } from './bios';
import { tuneV8 } from './tune-v8';

/** What a user chose. Whatever is absent takes its default. */
export interface BoardChoices {
  readonly board?: BoardName;
  readonly engine?: EngineName;
  /** Positions by switch number. */
  readonly switch?: Readonly<Record<number, boolean>>;
  readonly baud?: number;
  readonly ext?: readonly Extension[];
  readonly strict?: boolean;
}

/** A board that has just been powered on, with our BIOS. */
export function createBoard(choices: BoardChoices): Board {
  const board = new Board({
    board: choices.board ?? 'extended',
    engine: choices.engine ?? 'jit',
    bios: biosImage(),
    baud: choices.baud,
    extensions: choices.ext,
    strict: choices.strict,
    beforeTranslating: tuneV8,
  });
  for (const [index, on] of Object.entries(choices.switch ?? {})) {
    board.apply({ type: 'control', control: 'switch', index: Number(index), on });
  }
  return board;
}
