// What the window is told of the program on the board.

import type { ProgramImage } from '../../core/program';
import { unlessRefused } from '../../core/user-error';
import type { ProgramInfo } from '../protocol';
import type { FileAccess } from './file-access';

/** A kernel names thousands. */
const MAX_SOURCES = 100;

/** Its variables, or else its constants. */
function dataAddressOf({ segments, symbols }: ProgramImage): number | undefined {
  for (const kind of ['data', 'zero', 'constant']) {
    const segment = segments.find((each) => each.kind === kind && each.bytes.length > 0);
    if (segment) return segment.address;
  }
  return symbols.find(({ kind }) => kind === 'data')?.address;
}

function sourcesOnDisk({ lines }: ProgramImage, files: FileAccess): ProgramInfo['sources'] {
  const names = [...new Set(lines.map(({ file }) => file))].slice(0, MAX_SOURCES);
  return names.flatMap((file) => {
    // A library's sources are usually not on this computer.
    return unlessRefused(() => ({ file, text: files.readText(file) })) ?? [];
  });
}

/** `built` has the texts by file, if it was built here. */
export function contentsOf(
  image: ProgramImage,
  files: FileAccess,
  built?: ReadonlyMap<string, string>,
): Omit<ProgramInfo, 'name' | 'hint' | 'file'> {
  return {
    sources: built
      ? [...built].map(([file, text]) => ({ file, text }))
      : sourcesOnDisk(image, files),
    fromSource: built !== undefined,
    dataAddress: dataAddressOf(image),
  };
}
