// A program that turns paging on may be linked at virtual addresses, where the board has no memory.
// It is loaded and started by its physical ones. Its symbols and lines keep the virtual ones.

import { blockAt } from '../../../core/boards/blocks';
import type { BoardDescription } from '../../../core/boards/description';
import { hex } from '../../../core/hex';
import type { SectionKind } from '../../../core/program';

interface Placed<Part> {
  readonly parts: Part[];
  readonly entry: number;
}

interface Mapping {
  readonly address: number;
  readonly loadAddress: number;
  readonly memorySize: number;
}

export function inMemory<Part extends { address: number; kind: SectionKind }>(
  linked: Placed<Part>,
  mappings: readonly Mapping[],
  board: BoardDescription,
  kernelOrigin: number | undefined,
  notes: string[],
): Placed<Part> {
  const isMemory = (address: number): boolean => blockAt(board, address)?.memory !== undefined;
  const physical = (virtual: number): number => {
    const home = mappings.find(({ address, memorySize }) => (virtual - address) >>> 0 < memorySize);
    return home && !isMemory(virtual) ? (virtual - home.address + home.loadAddress) >>> 0 : virtual;
  };
  // The parts that have bytes are at their physical addresses already.
  const parts = linked.parts.map((part) =>
    part.kind === 'zero' ? { ...part, address: physical(part.address) } : part,
  );
  const entry = physical(linked.entry);
  if (kernelOrigin === undefined || parts.length === 0 || isMemory(entry)) return { parts, entry };

  const lowest = parts.reduce((low, { address }) => Math.min(low, address), Infinity);
  const moved = (address: number): number => (address - lowest + kernelOrigin) >>> 0;
  notes.push(
    `there is no memory at ${hex(lowest)}, so it is loaded at ${hex(kernelOrigin)}, as a flat kernel is`,
  );
  return {
    parts: parts.map((part) => ({ ...part, address: moved(part.address) })),
    entry: moved(entry),
  };
}
