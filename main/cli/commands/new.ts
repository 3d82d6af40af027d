import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_BOARD } from '../../core/boards/built-in';
import type { BoardDescription } from '../../core/boards/description';
import { UserError } from '../../core/user-error';
import { assetPath } from '../../host/assets/asset-path';
import { cannotWrite, fileErrorCause } from '../../host/files/errors';
import { writeFiles } from '../../host/files/write';
import { filesFor } from '../../toolchain/c-project';
import { printable } from '../../toolchain/text';
import type { BoardFlags } from '../flags/board-flags';

/** A folder that holds only these still counts as empty. */
const HARMLESS = new Set(['.git', '.DS_Store']);

function makeEmptyFolder(folder: string): void {
  if (existsSync(folder) && !statSync(folder).isDirectory())
    throw new UserError('it is a file; give a new or empty folder');
  mkdirSync(folder, { recursive: true });
  if (readdirSync(folder).some((name) => !HARMLESS.has(name)))
    throw new UserError('the folder is not empty; give a new or empty one');
}

/** Not a plain copy: the files of an installation may be read-only. */
function copyKit(folder: string, board: BoardDescription): void {
  const names = readdirSync(assetPath('c-kit'), { recursive: true, encoding: 'utf8' });
  const folders = names.filter((name) => statSync(assetPath('c-kit', name)).isDirectory());
  const kit = Object.fromEntries(
    names
      .filter((name) => !folders.includes(name))
      .map((name) => [name, readFileSync(assetPath('c-kit', name), 'utf8')]),
  );
  const files = Object.entries({ ...kit, ...filesFor(board, kit['board.mk']) });
  try {
    for (const name of folders) mkdirSync(join(folder, name), { recursive: true });
    writeFiles(files.map(([name, data]) => ({ path: join(folder, name), data })));
  } catch (error) {
    // Or a second try would find the folder not empty.
    for (const name of folders) rmSync(join(folder, name), { recursive: true, force: true });
    throw error instanceof UserError ? error : cannotWrite(folder, error);
  }
}

export default function newProject(folder: string, { board = DEFAULT_BOARD }: BoardFlags): number {
  const shown = printable(folder);
  try {
    makeEmptyFolder(folder);
  } catch (error) {
    throw new UserError(`${shown}: ${fileErrorCause(error)}.`);
  }
  copyKit(folder, board);
  process.stdout.write(
    `Made a C project in ${shown}. Edit main.c, and run it there with: make run\n` +
      'It needs make, gcc-riscv64-unknown-elf and picolibc-riscv64-unknown-elf.\n',
  );
  return 0;
}
