// Compiles C with the kit. It works on copies in a temporary folder, so unsaved text can be built
// and the user's folder is left alone. A #line at the top of each copy names the original.

import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import type { BoardDescription } from '../../core/boards/description';
import { UserError } from '../../core/user-error';
import type { Diagnostic } from '../../toolchain/assembler/diagnostics';
import { boardMapHeader, compilerFlagsFor } from '../../toolchain/c-project';
import { printable } from '../../toolchain/text';
import { assetPath } from '../assets/asset-path';
import { findCompiler } from './compilers';
import { diagnosticsIn, failureOf } from './messages';
import { runTool } from './run-tool';

export interface Built {
  readonly elf: Uint8Array;
  readonly diagnostics: readonly Diagnostic[];
}

/** Not optimised, so that every line can be stepped and every variable seen. */
const FLAGS = ['-O0', '-g', '-Wall', '-ffunction-sections', '-Wl,--gc-sections'];
const SMALL_LIBC_HEADERS = [
  'assert',
  'stdio',
  'stdlib',
  'string',
  'time',
  'unistd',
  'sys/time',
  'sys/times',
];
const SMALL_LIBC_NOTE =
  "this compiler has no picolibc, so the program gets rvboard's small C library, which has little beyond printf, strings and malloc";

const isSource = (name: string): boolean => /\.[cSs]$/.test(name);

/** To a compiler, a name that ends in `.C` means C++. */
const copyNameOf = (file: string): string => basename(file).replace(/\.C$/, '.C.c');

/** By name: where each file comes from, and its text. */
type Files = Map<string, { readonly file: string; readonly text: string }>;

const assetsIn = (folder: string): Files =>
  new Map(
    readdirSync(assetPath(folder))
      .filter((name) => /\.([chS]|ld)$/.test(name))
      .map((name) => {
        const file = assetPath(folder, name);
        return [name, { file, text: readFileSync(file, 'utf8') }];
      }),
  );

const MAP = 'board-map.h';
const mapOf = (board: BoardDescription): { file: string; text: string } => ({
  file: MAP,
  text: boardMapHeader(board),
});

function kitFor(board: BoardDescription, hasPicolibc: boolean): Files {
  const files = assetsIn('c-kit');
  files.delete('main.c');
  files.set(MAP, mapOf(board));
  if (hasPicolibc) return files;
  files.delete('posix.c');
  for (const header of SMALL_LIBC_HEADERS)
    files.set(`${header}.h`, { file: `${header}.h`, text: '#include <small-libc.h>\n' });
  return new Map([...files, ...assetsIn('small-libc')]);
}

/** By the folder that they come from, since names may repeat. That of `main` is first. */
function byFolder(main: string, texts: ReadonlyMap<string, string>): Map<string, Files> {
  const folders = new Map<string, Files>([[dirname(main), new Map()]]);
  for (const [file, text] of texts) {
    const files: Files = folders.get(dirname(file)) ?? (new Map() as Files);
    folders.set(dirname(file), files.set(copyNameOf(file), { file, text }));
  }
  return folders;
}

function copy(files: Files, folder: string): void {
  for (const [name, { file, text }] of files) {
    const origin = /\.[chS]$/.test(name) ? `#line 1 ${JSON.stringify(file)}\n` : '';
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), origin + text);
  }
}

/**
 * `texts` are the user's sources and headers, by file, and `main` is one of them. In a project that
 * has its own copy of the kit, that copy is used.
 */
export async function buildWithKit(
  main: string,
  texts: ReadonlyMap<string, string>,
  { board, folder, isProject }: { board: BoardDescription; folder?: string; isProject: boolean },
): Promise<Built> {
  const { command, flags, libraries, hasPicolibc } = await findCompiler();
  const [[, own], ...others] = byFolder(main, texts);
  const linked = others.map(([from, files], at) => ({ from, files, place: `linked${at + 1}` }));
  const kit = kitFor(board, hasPicolibc);
  if (isProject) {
    if (!hasPicolibc) own.delete('posix.c');
    for (const name of own.keys()) if (name !== MAP) kit.delete(name);
    // The board may be another than the one that the project was made for.
    own.set(MAP, mapOf(board));
  }
  const work = realpathSync(mkdtempSync(join(tmpdir(), 'rvboard-c-')));
  try {
    const copies: Files = new Map(
      [{ place: 'kit', files: kit }, { place: 'own', files: own }, ...linked].flatMap(
        ({ place, files }) => [...files].map(([name, file]) => [join(place, name), file] as const),
      ),
    );
    copy(copies, work);
    const sources = [...copies.keys()].filter(isSource);
    const ownScript = isProject && folder && join(folder, 'board.ld');
    const script = ownScript && existsSync(ownScript) ? ownScript : join('kit', 'board.ld');
    const args = [
      ...[...flags, ...compilerFlagsFor(board), ...FLAGS, '-I', 'kit'],
      ...['-iquote', 'own'],
      ...(folder ? ['-iquote', folder] : []),
      // Last, so that what lies beside a linked source hides no header of the kit or the library.
      ...linked
        .flatMap(({ place, from }) => (isAbsolute(from) ? [place, from] : [place]))
        .flatMap((place) => ['-idirafter', place]),
      ...['-T', script, ...sources, ...libraries, '-o', 'program.elf'],
    ];
    const result = await runTool(command, args, work);
    if (!result) throw new UserError(`${command} could not be started.`);
    // A linker may name the copy.
    const original = (name: string): string => {
      const path = resolve(work, name);
      if (!path.startsWith(work)) return path;
      const copied = copies.get(relative(work, path));
      return (copied ?? own.get(basename(name)) ?? kit.get(basename(name)))?.file ?? path;
    };
    const diagnostics = diagnosticsIn(result.output, original, texts, 'byte');
    if (result.succeeded) return { elf: readFileSync(join(work, 'program.elf')), diagnostics };
    const blame = (severity: Diagnostic['severity'], message: string): number =>
      diagnostics.push({ file: main, line: 1, column: 1, endColumn: 1, severity, message });
    if (/undefined (reference to `|symbol: )main\b/.test(result.output)) {
      diagnostics.length = 0;
      blame('error', 'there is no function main, where a C program starts');
    } else if (
      !hasPicolibc &&
      /undefined|undeclared|implicit|not found|No such file/.test(result.output)
    )
      blame('note', SMALL_LIBC_NOTE);
    const advice = /invalid linker name|ld\.lld.*(doesn't exist|not found)/.test(result.output)
      ? ' It needs its linker: install lld.'
      : '';
    throw failureOf(
      `${printable(main)}: ${command} could not build it.${advice}`,
      result.output,
      diagnostics,
    );
  } finally {
    rmSync(work, { recursive: true, force: true, maxRetries: 3 });
  }
}
