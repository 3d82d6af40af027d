// Builds with a folder's own Makefile. That runs whatever the file says, so the user must have agreed.

import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { BoardDescription } from '../../core/boards/description';
import { UserError } from '../../core/user-error';
import { formatDiagnostic, type Diagnostic } from '../../toolchain/assembler/diagnostics';
import { namingFile } from '../../toolchain/load';
import { printable } from '../../toolchain/text';
import { readFile } from '../files/read';
import type { Built } from './kit-build';
import { diagnosticsIn, failureOf } from './messages';
import { runTool } from './run-tool';

export const hasMakefile = (folder: string): boolean =>
  ['GNUmakefile', 'makefile', 'Makefile'].some((name) => existsSync(join(folder, name)));

function newestElf(folder: string): string | undefined {
  const age = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return [folder, join(folder, 'build')]
    .filter((place) => statSync(place, { throwIfNoEntry: false })?.isDirectory())
    .flatMap((place) => readdirSync(place).map((name) => join(place, name)))
    .filter((path) => path.endsWith('.elf'))
    .sort((a, b) => age(a) - age(b))
    .at(-1);
}

/**
 * The `warnings` are told even if it fails. `kitBoard` is for the kit's own Makefile, which serves
 * both Spartan-3A boards.
 */
export async function buildWithMake(
  folder: string,
  texts: ReadonlyMap<string, string>,
  warnings: readonly Diagnostic[],
  kitBoard?: BoardDescription,
): Promise<Built> {
  const shown = printable(folder);
  const result = await runTool('make', kitBoard ? [`BOARD=${kitBoard.name}`] : [], folder);
  if (!result)
    throw new UserError('make is not installed. Install it, or build without the Makefile.');
  const found = diagnosticsIn(
    result.output,
    (name) => resolve(folder, name),
    texts,
    result.output.includes('clang') ? 'byte' : 'display',
  );
  const diagnostics = [...warnings, ...found];
  const title = [...warnings.map(formatDiagnostic), `make failed in ${shown}:`].join('\n');
  if (!result.succeeded) throw failureOf(title, result.output, diagnostics);
  const path = newestElf(folder);
  if (!path)
    throw new UserError(
      `make left no .elf file in ${shown} or its build folder. Open what it built.`,
    );
  return { elf: namingFile(path, () => readFile(path)), diagnostics };
}
