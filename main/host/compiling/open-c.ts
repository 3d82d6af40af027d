// The one way in which a C source becomes a program.

import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { builtInBoard, DEFAULT_BOARD } from '../../core/boards/built-in';
import type { BoardDescription } from '../../core/boards/description';
import { UserError } from '../../core/user-error';
import { startOf, type Diagnostic } from '../../toolchain/assembler/diagnostics';
import { namingFile } from '../../toolchain/load';
import { decodeText, printable } from '../../toolchain/text';
import { openBoardFile } from '../boards/open-board';
import { readRegularFile } from '../files/read';
import {
  linkedFile,
  openProgram,
  type ChoiceOptions,
  type OpenedProgram,
  type ProgramFile,
} from '../programs';
import { buildWithKit } from './kit-build';
import { buildWithMake, hasMakefile } from './make-build';

const MAX_FILES = 500;

export const isCSource = (name: string): boolean => /\.c$/i.test(name);

export interface CompiledProgram extends OpenedProgram {
  /** The user's texts that it was built from, by file. */
  readonly sources: ReadonlyMap<string, string>;
  readonly diagnostics: readonly Diagnostic[];
}

const textOf = (path: string): string => namingFile(path, () => decodeText(readRegularFile(path)));

/** A folder from `rvboard new` says which board it is for. */
async function boardOfProject(folder: string): Promise<BoardDescription | undefined> {
  const name = /^BOARD *\??= *([\w.-]+)/m.exec(textOf(join(folder, 'board.mk')))?.[1];
  return name === undefined ? undefined : (builtInBoard(name) ?? openBoardFile(join(folder, name)));
}

function filesIn(folder: string, wanted: RegExp): string[] {
  const paths = readdirSync(folder)
    .filter((name) => wanted.test(name))
    .map((name) => join(folder, name));
  if (paths.length > MAX_FILES)
    throw new UserError(
      `${printable(folder)}: it has more than ${MAX_FILES} sources and headers. Build it with make.`,
    );
  return paths.filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
}

/** A file from a browser has no folder. */
function headersBeside(files: readonly ProgramFile[]): string[] {
  const paths = files.map(({ name, path }) => path ?? name).filter((path) => isAbsolute(path));
  return [...new Set(paths.map((path) => dirname(path)))].flatMap((folder) =>
    filesIn(folder, /\.h$/),
  );
}

const notLinked = (main: string, name: string): Diagnostic => ({
  ...startOf(main),
  severity: 'warning',
  message: `the Makefile chooses the sources, so ${printable(name)} is linked only if that names it`,
});

/** With `make`, the user has agreed to run the folder's Makefile, if it has one. */
export async function openC(
  file: ProgramFile,
  { make, link = [], inMemory, ...options }: ChoiceOptions & { readonly make?: boolean },
): Promise<CompiledProgram> {
  const { name, path } = file;
  if (options.files !== undefined)
    throw new UserError(
      `${printable(name)}: a compiler cannot be kept to the folder that --files names. Compile it first, and give the ELF file.`,
    );
  const folder = path === undefined ? undefined : dirname(path);
  const isProject = folder !== undefined && existsSync(join(folder, 'board.mk'));
  const byMake = make && folder !== undefined && hasMakefile(folder);
  const projectBoard = isProject ? await boardOfProject(folder) : undefined;
  const board = options.board ?? projectBoard;

  const linked = link.map(linkedFile);
  const beside = folder ? filesIn(folder, isProject || byMake ? /\.[chS]$/ : /\.h$/) : [];
  const sources = new Map<string, string>();
  for (const other of [...beside, ...(byMake ? [] : headersBeside(linked))]) {
    const edited = byMake ? undefined : inMemory?.(other);
    sources.set(other, edited ? decodeText(edited) : textOf(other));
  }
  const main = path ?? name;
  if (!byMake)
    for (const source of [file, ...linked])
      sources.set(
        source.path ?? source.name,
        namingFile(source.name, () => decodeText(source.bytes)),
      );

  const kitBoard = board ?? DEFAULT_BOARD;
  const { elf, diagnostics } = byMake
    ? await buildWithMake(
        folder,
        sources,
        linked.map(({ name }) => notLinked(main, name)),
        projectBoard?.picture && kitBoard.picture && kitBoard,
      )
    : await buildWithKit(main, sources, { board: kitBoard, folder, isProject });
  const program = openProgram(
    { name, path, bytes: elf },
    { ...options, board: byMake ? board : kitBoard },
  );
  // Without the start-up code's lines, a restart pauses at main.
  const lines = program.image.lines
    .filter((entry) => basename(entry.file) !== 'start.S')
    .map((entry) => (path || basename(entry.file) !== name ? entry : { ...entry, file: name }));
  return {
    ...program,
    image: { ...program.image, lines },
    inputs: [...program.inputs, ...sources.keys()],
    ...{ sources, diagnostics },
  };
}
