// What a board's memory holds at power-on, and once a program has been opened on it.

import { biosBlock, blockAt, positionIn } from './boards/blocks';
import type { BoardDescription } from './boards/description';
import { startProcess } from './calls/process-start';
import { boardTree } from './device-tree/board-tree';
import { flatten } from './device-tree/flatten';
import { freePlace } from './device-tree/placement';
import { Register } from './isa/registers';
import type { Bus } from './memory/bus';
import type { ProgramImage, Segment } from './program';

/** Gives the bytes for a region's `image`. */
export type Firmware = (image: string) => Uint8Array;

interface Machine {
  readonly bus: Bus;
  readonly description: BoardDescription;
  readonly registers: Int32Array;
}

/** The words at the start of the SBI firmware that the board fills in. */
const SbiWord = { KernelEntry: 4, MemoryEnd: 8 } as const;

export function writeFirmware(bus: Bus, board: BoardDescription, firmware: Firmware): void {
  for (const { base, image } of board.memory) if (image) bus.writeBytes(base, firmware(image));
}

/** An image that covers the BIOS's first byte takes its place. */
export function replacesBios(board: BoardDescription, { segments }: ProgramImage): boolean {
  const bios = biosBlock(board);
  return segments.some(
    ({ address, bytes }) =>
      bios &&
      bytes.length > 0 &&
      blockAt(board, address) === bios &&
      positionIn(bios, address) === 0,
  );
}

/** `blank` says that all memory but the firmware's is zeros, which then need not be written. */
export function writeProgram(
  bus: Bus,
  board: BoardDescription,
  image: ProgramImage,
  blank: boolean,
): void {
  const bios = biosBlock(board);
  if (bios && replacesBios(board, image)) bus.writeBytes(bios.base, new Uint8Array(bios.size));
  else if (board.bios) bus.store(board.bios.entryWord, 4, image.entry);
  for (const { address, bytes, kind } of image.segments) {
    const memory = bus.blockAt(address)?.memory;
    // A page that is never touched costs the host nothing.
    if (memory && (kind !== 'zero' || !blank || memory.image)) bus.writeBytes(address, bytes);
  }
}

/** Undefined on a board that gives none, and beside a program that leaves no room for it. */
export function deviceTreeFor(board: BoardDescription, image: ProgramImage): Segment | undefined {
  if (!board.deviceTree) return undefined;
  const bytes = flatten(boardTree(board, image.kernel));
  const address = freePlace(board, image, board.deviceTree.address, bytes.length);
  return address === undefined ? undefined : { address, bytes };
}

/** Does what a board's boot ROM would for a program: its device tree, and a kernel's firmware. */
export function handOver(
  { bus, description, registers }: Machine,
  image: ProgramImage,
  firmware: Firmware,
): void {
  if (description.process) startProcess({ bus, registers }, description.process, image);
  const tree = deviceTreeFor(description, image);
  if (tree) {
    bus.writeBytes(tree.address, tree.bytes);
    registers[Register.A1] = tree.address;
  }
  const sbi = image.kernel && description.kernels;
  const ram = sbi && bus.blockAt(sbi.base);
  if (!sbi || !ram) return;
  bus.writeBytes(sbi.base, firmware(sbi.image));
  bus.store(sbi.base + SbiWord.KernelEntry, 4, image.entry);
  bus.store(sbi.base + SbiWord.MemoryEnd, 4, ram.base + ram.size);
}

/** Whether firmware runs before the program's first instruction. */
export const startsInFirmware = (board: BoardDescription, image: ProgramImage): boolean =>
  image.kernel !== undefined || (board.bios !== undefined && !replacesBios(board, image));

/** Where the CPU begins after a reset. */
export function resetAddress(
  { reset, link, kernels }: BoardDescription,
  program?: ProgramImage,
): number {
  if (program?.kernel && kernels) return kernels.base;
  return reset === 'entry' ? (program?.entry ?? link.code[0]) : reset;
}
