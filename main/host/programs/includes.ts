// What `.include` and `.incbin` may read.

import { describeSize, LIMITS } from '../../toolchain/limits';
import type { ConfinedFolder } from '../files/confined-folder';
import { inWords } from '../files/errors';
import { readRegularFile } from '../files/read';

const TOO_MUCH = `the included files together are larger than the limit of ${describeSize(LIMITS.fileBytes)}`;

/** The assembler's `readFile`, for one assembly: it keeps count of what it has read. */
export function includeReader(
  folder: ConfinedFolder | undefined,
  check?: (path: string) => void,
  inMemory?: (path: string) => Uint8Array | undefined,
): (path: string) => Uint8Array {
  let room: number = LIMITS.fileBytes;
  return (path) => {
    const kept = inMemory?.(path);
    if (kept) return kept;
    const allowed = folder ? inWords(() => folder.admit(path)) : path;
    check?.(allowed);
    const bytes = readRegularFile(allowed, { bytes: room, refusal: TOO_MUCH });
    room -= bytes.length;
    return bytes;
  };
}
