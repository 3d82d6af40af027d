import { dirname, resolve } from 'node:path';
import { hasMakefile } from '../host/compiling/make-build';
import { isCSource, openC } from '../host/compiling/open-c';
import { findProgram, openProgram, type OpenedProgram } from '../host/programs';
import { formatDiagnostic } from '../toolchain/assembler/diagnostics';
import { printable } from '../toolchain/text';
import { openOptions, type BoardFlags } from './flags/board-flags';
import { say } from './say';

/** Opens the program that a command names, and compiles it first if it is C. */
export async function openNamed(file: string, flags: BoardFlags): Promise<OpenedProgram> {
  const note = (text: string): void => say(`${printable(file)}: note: ${text}`);
  if (!isCSource(file)) {
    if (flags.make) note('it is not C, so --make does nothing');
    return openProgram(file, openOptions(flags));
  }
  const source = findProgram(file);
  const canMake = hasMakefile(dirname(resolve(file)));
  if (canMake && !flags.make) note("its folder's Makefile is run only with --make");
  if (!canMake && flags.make) note('its folder has no Makefile, so --make does nothing');
  const program = await openC(source, { ...openOptions(flags), make: flags.make });
  return { ...program, notes: [...program.diagnostics.map(formatDiagnostic), ...program.notes] };
}
