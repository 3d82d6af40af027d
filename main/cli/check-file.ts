import { unlessRefused } from '../core/user-error';
import { STATE_EXTENSION } from '../debug/saved/machine-file';
import { BoardChoice } from '../host/app/board-choice';
import { isCSource } from '../host/compiling/open-c';
import { findProgram, openProgram } from '../host/programs';
import { SettingsStore } from '../host/storage/settings-store';
import { storageFolder } from '../host/storage/storage-folder';
import { openOptions, type BoardFlags } from './flags/board-flags';
import { say } from './say';

/** A bad file is bad usage, and is better told in the terminal, in full, than in a new window. */
export async function checkFile(name: string | undefined, flags: BoardFlags): Promise<void> {
  if (name === undefined || name.endsWith(STATE_EXTENSION)) return;
  const file = findProgram(name);
  // C takes long to compile, and is what the window is there to mend.
  if (isCSource(name) || unlessRefused(() => openProgram(file, openOptions(flags)))) return;

  // It may still fit the board and the extensions that the app remembers.
  const settings = new SettingsStore(storageFolder(), {}, say).value;
  const boards = new BoardChoice();
  await boards.start(settings.board);
  const remembered = { board: boards.forProgram(name), ext: settings.extensions };
  openProgram(file, openOptions({ ...remembered, ...flags }));
}
