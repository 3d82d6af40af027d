// Takes an ELF file's debug information out of it, unread.

import type { DebugSections } from '../../../core/program';
import { LIMITS } from '../../limits';
import { ByteReader, OutOfBytes } from '../bytes';
import { DEBUG_SECTIONS } from '../dwarf/constants';
import { SectionFlag } from './constants';

const PACKED_HEADER = 12;

/** Unpacks a zlib stream. Undefined if it is damaged, or holds more than `maxBytes`. */
export type Inflate = (packed: Uint8Array, maxBytes: number) => Uint8Array | undefined;

type Section = Record<'flags' | 'address' | 'offset' | 'size', number> & { name: string };

/** They are copies, so that they do not keep the whole file alive. */
export function debugSectionsOf(
  file: Uint8Array,
  sections: readonly Section[],
  inflate?: Inflate,
): DebugSections {
  let room: number = LIMITS.fileBytes;
  const found = DEBUG_SECTIONS.flatMap(
    (wanted) => sections.find(({ name }) => name === wanted) ?? [],
  );
  return Object.fromEntries(
    found.map(({ name, flags, address, offset, size }) => {
      const stored = new ByteReader(file, offset).take(size);
      const bytes =
        flags & SectionFlag.Packed ? inflate?.(stored.subarray(PACKED_HEADER), room) : stored;
      if (!bytes || (room -= bytes.length) <= 0) throw new OutOfBytes();
      return [name, { address, bytes: new Uint8Array(bytes) }];
    }),
  );
}

/** Whether they hold more than the lines that our own assembler writes. */
export const describesSource = (sections: DebugSections): boolean =>
  ['.debug_str', '.debug_frame', '.eh_frame'].some((name) => name in sections);
