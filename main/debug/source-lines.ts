// Lines of source, and the addresses at which they begin.

import { nearestSymbol, type ProgramImage } from '../core/program';
import { sourceMapOf, unlessDamaged } from './stack/source-map';

export interface SourceLine {
  readonly file: string;
  readonly line: number;
}

export const sameLine = (a?: SourceLine, b?: SourceLine): boolean =>
  a !== undefined && a.line === b?.line && a.file === b.file;

/** A file may be named by the end of its path. */
function namesFile(name: string, path: string): boolean {
  return `/${path}`.replaceAll('\\', '/').endsWith(`/${name.replaceAll('\\', '/')}`);
}

function firstLineOf<T extends SourceLine>(places: readonly T[]): T[] {
  const first = places.reduce((least, { line }) => Math.min(least, line), Infinity);
  return places.filter(({ line }) => line === first);
}

/** Where a line begins, or else the next line that has code: once in each function that has it. */
export function addressesOfLine(program: ProgramImage | undefined, source: SourceLine): number[] {
  if (!program) return [];
  const exact = program.lines.some(({ file }) => file === source.file);
  const isLater = ({ file, line }: SourceLine): boolean =>
    line >= source.line && (exact ? file === source.file : namesFile(source.file, file));
  const rows = firstLineOf(program.lines.filter(isLater));
  // A line that only calls an inlined function has no code under its own name.
  const map = program.dwarf && rows.length > 0 && sourceMapOf(program);
  const calls = map ? unlessDamaged(() => map.inlinedCallsNear(rows[0].address), []) : [];
  const statements = rows.filter(({ midStatement }) => !midStatement);
  const places = [...(statements.length > 0 ? statements : rows), ...calls.filter(isLater)];
  const starts = new Map<string | undefined, number>();
  for (const { address } of firstLineOf(places).sort((a, b) => a.address - b.address)) {
    const owner = nearestSymbol(program, address)?.name;
    if (!starts.has(owner)) starts.set(owner, address);
  }
  return [...starts.values()];
}
