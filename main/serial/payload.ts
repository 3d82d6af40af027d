// Turns a program into the file that the BIOS loader takes, or says why it cannot.

import { hex } from '../core/hex';
import { BLOCK_RAM_SIZE, blockAt, DDR2_BASE, SERIALRAM_BASE } from '../core/memory-map';
import { MODELS } from '../core/models';
import type { ProgramImage, Segment } from '../core/program';
import { UserError } from '../core/user-error';
import { describeSize } from '../toolchain/limits';
import { writeElf } from '../toolchain/outputs';
import { alignUp, fitProblem, storedSections } from '../toolchain/segments';
import { LONG_BLOCK_SIZE } from './xmodem-protocol';

export type FlashMode = 'raw' | 'xmodem';

/** These two are the BIOS's. It keeps a file at `STAGE` until the file is whole. */
export const MAX_ELF_SIZE = 16 << 20;
export const STAGE = DDR2_BASE + 0x2e8_0000;

const blockOf = (address: number): string | undefined => blockAt('extended', address)?.name;

function refuse(reason: string): never {
  throw new UserError(`This program cannot be flashed: ${reason}.`);
}

function rawPayload(image: ProgramImage): Uint8Array {
  const flat = new Uint8Array(BLOCK_RAM_SIZE);
  let length = 0;
  for (const { address, bytes } of storedSections(image)) {
    const offset = address % BLOCK_RAM_SIZE;
    if (blockOf(address) !== 'SERIALRAM')
      refuse(
        `raw bytes go only to the 2 KiB of SERIALRAM, and it has ${describeSize(bytes.length)} at ${hex(address)}. That needs XMODEM and the extended board`,
      );
    flat.set(bytes, offset);
    length = Math.max(length, offset + bytes.length);
  }
  if (image.entry !== SERIALRAM_BASE)
    refuse(
      `raw bytes start at ${hex(SERIALRAM_BASE)}, and its entry is ${hex(image.entry)}. Put the entry first`,
    );
  if ((flat[0] & 3) !== 3) refuse('it does not begin with an instruction');
  return flat.slice(0, alignUp(length, 4));
}

function overlapsStage({ address, bytes }: Segment, fileSize: number): boolean {
  const start = DDR2_BASE + (address % MODELS.extended.ddr2Size);
  const stageEnd = STAGE + fileSize + LONG_BLOCK_SIZE;
  return blockOf(address) === 'DDR2' && start < stageEnd && start + bytes.length > STAGE;
}

function elfPayload(image: ProgramImage): Uint8Array {
  const file = writeElf({ ...image, symbols: [], lines: [] });
  if (file.length > MAX_ELF_SIZE)
    refuse(
      `it is ${describeSize(file.length)}, and the loader takes ${describeSize(MAX_ELF_SIZE)}`,
    );
  if (storedSections(image).some((section) => overlapsStage(section, file.length)))
    refuse(`it has code or data just above ${hex(STAGE)}, where the loader keeps the file`);
  return file;
}

/** A flat binary for `raw`; else an ELF file without symbols, which can start anywhere. */
export function makePayload(image: ProgramImage, mode: FlashMode): Uint8Array {
  const extents = image.segments.map(({ address, bytes }) => ({ address, size: bytes.length }));
  const stored = storedSections(image).filter(({ bytes }) => bytes.length > 0);
  if (stored.length === 0) refuse('it is empty');
  if ([image.entry, ...stored.map(({ address }) => address)].some((at) => blockOf(at) === 'BIOS'))
    refuse('it would overwrite the BIOS, which is the loader. Open it instead');
  const problem = fitProblem(extents, 'extended');
  if (problem) refuse(problem);
  return mode === 'raw' ? rawPayload(image) : elfPayload(image);
}
