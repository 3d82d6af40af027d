// The code that boards hold at power-on. Each image is a source in board-assets/bios.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BUILT_IN_BOARDS, DEFAULT_BOARD } from '../../core/boards/built-in';
import type { BoardDescription } from '../../core/boards/description';
import type { ProgramImage } from '../../core/program';
import { flatBinary } from '../../toolchain/segments';
import { assetPath } from '../assets/asset-path';
import { findProgram, openOnBoard } from '../programs/open';

/** No program may be put where read-only firmware is, so that is assembled for a board without any. */
const unprogrammed = (board: BoardDescription): BoardDescription => ({
  ...board,
  memory: board.memory.map((region) => ({ ...region, image: undefined })),
});

/** By name, with the fullest board that has it. */
const IMAGES = new Map(
  BUILT_IN_BOARDS.flatMap((board) =>
    [...board.memory, ...(board.kernels ? [board.kernels] : [])].flatMap(({ image, base }) =>
      image ? [[image, { board: unprogrammed(board.fuller ?? board), origin: base }] as const] : [],
    ),
  ),
);

export const FIRMWARE_NAMES = [...IMAGES.keys()];

/** The build leaves each beside the bundles, since assembling one would be a tenth of a short run. */
export const builtFirmware = (name: string): string => `${name}.bin`;

const images: Partial<Record<string, Uint8Array>> = {};

function firmwareProgram(name: string): ProgramImage {
  return openOnBoard(findProgram(assetPath('bios', `${name}.s`)), {
    board: DEFAULT_BOARD,
    ...IMAGES.get(name),
    dialect: 'gnu',
  }).image;
}

export function firmwareImage(name: string): Uint8Array {
  const built = join(import.meta.dirname, builtFirmware(name));
  return (images[name] ??= existsSync(built)
    ? new Uint8Array(readFileSync(built))
    : flatBinary(firmwareProgram(name)));
}
