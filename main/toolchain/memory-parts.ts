// A system with a ROM and a RAM needs a file for each, so this parts a program by the board's memories.

import { blocksOf, positionIn } from '../core/boards/blocks';
import type { BoardDescription } from '../core/boards/description';
import type { ProgramImage } from '../core/program';
import { UserError } from '../core/user-error';
import { storedSections, type SectionSegment } from './segments';
import { quote } from './text';

const WORD_BYTES = 4;

/** The stored bytes that lie in one memory, through any of its mirrors. */
function piecesIn(
  image: ProgramImage,
  board: BoardDescription,
  name: string,
): { section: SectionSegment; position: number }[] {
  const blocks = blocksOf(board).filter((block) => block.name === name);
  return storedSections(image).flatMap((section) =>
    blocks.flatMap((block) => {
      const address = Math.max(section.address, block.base);
      const end = Math.min(section.address + section.bytes.length, block.base + block.span);
      if (address >= end) return [];
      const bytes = section.bytes.subarray(address - section.address, end - section.address);
      return { section: { ...section, address, bytes }, position: positionIn(block, address) };
    }),
  );
}

const memoryNames = (board: BoardDescription): string[] => [
  ...new Set(blocksOf(board).flatMap(({ name, memory }) => (memory ? name : []))),
];

/** The names of those that hold any of the program's stored bytes. */
export const memoriesUsed = (image: ProgramImage, board: BoardDescription): string[] =>
  memoryNames(board).filter((name) => piecesIn(image, board, name).length > 0);

/** What one memory holds of a program, from that memory's first byte on, and a word at least. */
export function partIn(image: ProgramImage, board: BoardDescription, wanted: string): ProgramImage {
  const block = blocksOf(board).find(
    ({ name, memory }) => memory && name.toLowerCase() === wanted.toLowerCase(),
  );
  if (!block)
    throw new UserError(
      `The ${board.name} board has no memory ${quote(wanted)}; it has ${memoryNames(board).join(', ')}.`,
    );
  const pieces = piecesIn(image, board, block.name);
  const first = pieces.at(0);
  const base = first ? first.section.address - first.position : block.base;
  const segments = pieces.map(({ section, position }) => ({
    ...section,
    address: base + position,
  }));
  const gap = first ? first.position : WORD_BYTES;
  const padding = gap > 0 ? [{ address: base, bytes: new Uint8Array(gap) }] : [];
  return { ...image, segments: [...padding, ...segments] };
}
