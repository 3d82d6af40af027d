// What the assembler and the file formats share about the pieces of an image.

import { hex } from '../core/hex';
import { blockAt } from '../core/memory-map';
import type { BoardName } from '../core/models';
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

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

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
      `The program is spread from ${hex(start)} to ${hex(end - 1)}, too far for a flat binary. Use ELF.`,
    );
  const flat = new Uint8Array(end - start);
  for (const { address, bytes } of sections) flat.set(bytes, address - start);
  return flat;
}

function extentProblem({ address, size }: Extent, board: BoardName): string | undefined {
  const block = blockAt(board, address);
  const what = `${describeSize(size)} at ${hex(address)}`;
  if (!block) return `${what} would lie where the ${board} board has no memory`;
  if (!block.ram) return `${what} would lie in ${block.name}, which is a device`;
  if (block.name === 'BIOS' && address >= block.size)
    return `${what} would lie in a mirror of the BIOS`;
  if ((address % block.size) + size <= block.size) return undefined;
  const room = `${block.name}, which holds ${describeSize(block.size)} on the ${board} board`;
  return size > block.size
    ? `${what} do not fit in ${room}`
    : `${what} would wrap round in ${room}`;
}

function overlapProblem(extents: readonly Extent[], board: BoardName): string | undefined {
  const cells = extents
    .map((extent) => {
      const block = blockAt(board, extent.address);
      return { ...extent, block: block?.name ?? '', offset: extent.address % (block?.size ?? 1) };
    })
    .sort((a, b) => a.block.localeCompare(b.block) || a.offset - b.offset);
  for (let at = 1; at < cells.length; at++) {
    const [low, high] = [cells[at - 1], cells[at]];
    if (low.block !== high.block || low.offset + low.size <= high.offset) continue;
    const mirrored = high.address - low.address !== high.offset - low.offset;
    const cause = mirrored ? `, since ${low.block} repeats through its window` : '';
    return `the parts at ${hex(low.address)} and ${hex(high.address)} would overwrite each other${cause}`;
  }
  return undefined;
}

/** Why these parts cannot all be in the board's memory, if they cannot. */
export function fitProblem(extents: readonly Extent[], board: BoardName): string | undefined {
  let problem: string | undefined;
  for (const extent of extents) problem ??= extentProblem(extent, board);
  problem ??= overlapProblem(extents, board);
  if (problem && board === 'original' && !fitProblem(extents, 'extended'))
    return `${problem} (it fits the extended board)`;
  return problem;
}
