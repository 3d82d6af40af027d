// What the assembler and the file formats share about the pieces of an image.

import { blockAt, positionIn, type Block } from '../core/boards/blocks';
import type { BoardDescription } from '../core/boards/description';
import { hex } from '../core/hex';
import type { ProgramImage, SectionKind, Segment } from '../core/program';
import { UserError } from '../core/user-error';
import { describeSize, LIMITS } from './limits';

/** A segment that remembers the section it came from, so that it can be written out as one. */
export interface SectionSegment extends Segment {
  readonly name: string;
  readonly kind: SectionKind;
}

export interface Extent {
  readonly address: number;
  readonly size: number;
}

export const byAddress = (a: { address: number }, b: { address: number }): number =>
  a.address - b.address;

export const alignUp = (value: number, alignment: number): number =>
  Math.ceil(value / alignment) * alignment;

const isSection = (segment: Segment): segment is SectionSegment => 'kind' in segment;

/** In order of address. Bytes of which nothing is known may be code. */
export function sectionsOf(image: ProgramImage): SectionSegment[] {
  return image.segments
    .map((segment, index): SectionSegment => {
      if (isSection(segment)) return segment;
      return { ...segment, name: index === 0 ? '.text' : `.text.${index}`, kind: 'code' };
    })
    .sort(byAddress);
}

/** The sections whose bytes a file must hold. */
export const storedSections = (image: ProgramImage): SectionSegment[] =>
  sectionsOf(image).filter(({ kind }) => kind !== 'zero');

/** The image from its lowest address on, with gaps as zeros and without a final `.bss`. */
export function flatBinary(image: ProgramImage): Uint8Array {
  const sections = storedSections(image);
  if (sections.length === 0) return new Uint8Array();
  const start = sections[0].address;
  const end = sections.reduce(
    (top, { address, bytes }) => Math.max(top, address + bytes.length),
    0,
  );
  if (end - start > LIMITS.programBytes)
    throw new UserError(
      `The program is spread from ${hex(start)} to ${hex(end - 1)}, too far for a file without addresses. Write ELF, or a file for each memory with --memory NAME.`,
    );
  const flat = new Uint8Array(end - start);
  for (const { address, bytes } of sections) flat.set(bytes, address - start);
  return flat;
}

function extentProblem({ address, size }: Extent, board: BoardDescription): string | undefined {
  const block = blockAt(board, address);
  const what = `${describeSize(size)} at ${hex(address)}`;
  if (!block) return `${what} would lie where the ${board.name} board has no memory`;
  if (!block.memory) return `${what} would lie in ${block.name}, which is a device`;
  if (block.memory.image && block.memory.readOnly)
    return `${what} would lie in ${block.name}, which is firmware`;
  if (block.memory.image && address >= block.base + block.size)
    return `${what} would lie in a mirror of the ${block.name}`;
  const rest = size - (block.size - positionIn(block, address));
  if (rest <= 0) return undefined;
  const repeats = block.span > block.size;
  // It may run on into a region that follows without a gap.
  const next = { address: address + size - rest, size: rest };
  if (!repeats && next.address < 2 ** 32 && !extentProblem(next, board)) return undefined;
  const room = `${block.name}, which holds ${describeSize(block.size)} on the ${board.name} board`;
  return size > block.size || !repeats
    ? `${what} do not fit in ${room}`
    : `${what} would wrap round in ${room}`;
}

function overlapProblem(extents: readonly Extent[], board: BoardDescription): string | undefined {
  const cells = extents
    .map((extent) => {
      const block = blockAt(board, extent.address);
      return {
        ...extent,
        block: block?.name ?? '',
        home: block?.home ?? -1,
        offset: block ? positionIn(block, extent.address) : 0,
      };
    })
    .sort((a, b) => a.home - b.home || a.offset - b.offset);
  for (let at = 1; at < cells.length; at++) {
    const [low, high] = [cells[at - 1], cells[at]];
    if (low.block !== high.block || low.offset + low.size <= high.offset) continue;
    const mirrored = high.address - low.address !== high.offset - low.offset;
    const cause = mirrored ? `, since ${low.block} repeats through its window` : '';
    return `parts at ${hex(low.address)} and ${hex(high.address)} would overwrite each other${cause}`;
  }
  return undefined;
}

/** Why these parts cannot all be in the board's memory, if they cannot. */
export function fitProblem(
  extents: readonly Extent[],
  board: BoardDescription,
): string | undefined {
  let problem: string | undefined;
  for (const extent of extents) problem ??= extentProblem(extent, board);
  problem ??= overlapProblem(extents, board);
  const { fuller } = board;
  if (problem && fuller && !fitProblem(extents, fuller))
    return `${problem} (it fits the ${fuller.name} board)`;
  return problem;
}

/** Where a program of no fixed address goes. `sizeAt` gives the room that it would take there. */
export function chooseOrigin(
  board: BoardDescription,
  sizeAt: (origin: number) => number,
): { origin: number; note?: string } {
  const { code } = board.link;
  const fits = (origin: number): boolean => {
    const block = blockAt(board, origin);
    return block !== undefined && positionIn(block, origin) + sizeAt(origin) <= block.size;
  };
  const origin = code.find((place, index) => index === code.length - 1 || fits(place)) ?? 0;
  const [first, chosen]: (Block | undefined)[] = [blockAt(board, code[0]), blockAt(board, origin)];
  if (!first || !chosen || first === chosen) return { origin };
  const why = `takes ${describeSize(sizeAt(origin))}, more than ${first.name}'s ${describeSize(first.size)}`;
  const slower = chosen.memory?.slow ? ', which is slower' : '';
  return { origin, note: `${why}, so it goes in ${chosen.name} at ${hex(origin)}${slower}` };
}
