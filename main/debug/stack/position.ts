// Where in the source an address is, when functions are inlined there.

import { lineAt, type ProgramImage } from '../../core/program';
import type { Entry } from '../../toolchain/formats/dwarf/entries';
import { rangesOf } from '../../toolchain/formats/dwarf/lists';
import type { SourceLine } from '../source-lines';
import { sourceMapOf, unlessDamaged } from './source-map';

/** A function that an address is in, and the line that it has come to. */
export interface Level {
  /** Absent without DWARF. */
  readonly function?: Entry;
  readonly source?: SourceLine;
}

/** The real function first, and then each that is inlined in the one before. Never empty. */
export function levelsAt(program: ProgramImage | undefined, pc: number): Level[] {
  const entry = program && lineAt(program, pc);
  const source = entry && { file: entry.file, line: entry.line };
  if (!program?.dwarf) return [{ source }];
  const map = sourceMapOf(program);
  const levels = unlessDamaged(
    () =>
      map.functionsAt(pc).map((each, index, all) => ({
        function: each,
        source: index + 1 < all.length ? map.callLineOf(all[index + 1]) : source,
      })),
    [],
  );
  return levels.length > 0 ? levels : [{ source }];
}

/** The optimiser may have cut a function into several stretches; this is the start of the first. */
export const beginsAt = ({ function: entry }: Level, pc: number): boolean =>
  entry !== undefined && rangesOf(entry).find(({ start, end }) => start < end)?.start === pc;

/**
 * How many of the levels have begun. The first instruction of an inlined function is also where
 * its caller is about to call it, and like GDB we show that until the user steps in.
 */
export function begunLevels(program: ProgramImage | undefined, pc: number): number {
  const [before, here] = [levelsAt(program, pc - 1), levelsAt(program, pc)];
  const first = here.findIndex((level, at) => at > 0 && level.function !== before[at]?.function);
  return first < 0 ? here.length : first;
}
