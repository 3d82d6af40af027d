// The address space of a description, as one sorted list.

import { deviceTypeOf, optionsOf } from '../devices/device-types';
import type { BoardDescription, DeviceRow, MemoryRegion } from './description';

/** A region of memory or a device, at one of its addresses. */
export interface Block {
  readonly name: string;
  readonly summary: string;
  readonly base: number;
  readonly size: number;
  /** It answers from `base` for this many bytes, repeating if that is more than its size. */
  readonly span: number;
  /** Differs from `base` in a region's alias. */
  readonly home: number;
  /** Present if a program can be loaded into it. */
  readonly memory?: MemoryRegion;
  readonly device?: DeviceRow;
}

function blocksOfRegion(memory: MemoryRegion): Block[] {
  const { name, base, size, span = size, alias, readOnly } = memory;
  const { summary = readOnly ? 'Read-only memory' : 'Memory' } = memory;
  const block = { name, summary, base, size, span, home: base, memory };
  return alias ? [block, { ...block, ...alias }] : [block];
}

function blockOfDevice(device: DeviceRow): Block {
  const { name, base } = device;
  const { summary, size: sizeWith, isMemory } = deviceTypeOf(device);
  const size = sizeWith(optionsOf(device));
  const memory = isMemory ? { name, base, size } : undefined;
  return { name, summary, base, size, span: device.span ?? size, home: base, memory, device };
}

const known = new WeakMap<BoardDescription, readonly Block[]>();

export function blocksOf(board: BoardDescription): readonly Block[] {
  const blocks =
    known.get(board) ??
    [...board.memory.flatMap(blocksOfRegion), ...board.devices.map(blockOfDevice)].sort(
      (a, b) => a.base - b.base,
    );
  known.set(board, blocks);
  return blocks;
}

export const holds = ({ base, span }: Block, address: number): boolean =>
  (address - base) >>> 0 < span;

export const blockAt = (board: BoardDescription, address: number): Block | undefined =>
  blocksOf(board).find((block) => holds(block, address));

/** How far into its block an address is, whichever repetition it lies in. */
export function positionIn({ base, size }: Block, address: number): number {
  const distance = (address - base) >>> 0;
  // A remainder is slow, and most addresses are in no mirror.
  return distance < size ? distance : distance % size;
}

/** The block that holds the board's BIOS. */
export const biosBlock = (board: BoardDescription): Block | undefined =>
  board.bios && blockAt(board, board.bios.entryWord);
