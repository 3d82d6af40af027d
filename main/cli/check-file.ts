import { STATE_EXTENSION } from '../debug/saved/machine-file';
import { isCSource } from '../host/compiling/open-c';
import { findProgram, openProgram } from '../host/programs';
import { openOptions, type BoardFlags } from './flags/board-flags';

/** A bad file is bad usage, and is better told in the terminal, in full, than in a new window. */
export function checkFile(file: string | undefined, flags: BoardFlags): void {
  // C takes long to compile, and is what the window is there to mend.
  if (file !== undefined && isCSource(file)) findProgram(file);
  else if (file !== undefined && !file.endsWith(STATE_EXTENSION))
    openProgram(file, openOptions(flags));
}
