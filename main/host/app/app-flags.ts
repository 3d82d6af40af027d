import type { BoardDescription } from '../../core/boards/description';
import type { BoardChoices } from '../boards/create-board';
import type { OpenOptions } from '../programs';

/** What the command line asks of the app. It is small, as it must fit into a process's arguments. */
export interface AppFlags
  extends
    Omit<BoardChoices, 'board' | 'strict' | 'fileService'>,
    Pick<OpenOptions, 'files' | 'origin' | 'force' | 'kernel' | 'arguments'> {
  /** A name, or the absolute path of a board file. */
  readonly board?: string;
  readonly link?: readonly string[];
}

/** Undefined for a board from a browser, whose file has no path. */
export const settingFor = ({ name, file }: BoardDescription): string | undefined =>
  file ? file.path : name;

export const appFlagsOf = ({
  board,
  ...others
}: Omit<AppFlags, 'board'> & Pick<BoardChoices, 'board'>): AppFlags =>
  board ? { ...others, board: settingFor(board) } : others;
