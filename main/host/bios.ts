import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BIOS_BASE } from '../core/memory-map';
import type { ProgramImage } from '../core/program';
import { flatBinary } from '../toolchain/segments';
import { assetPath } from './assets';
import { openProgram } from './programs';

/** The build leaves it beside the bundles, since assembling it would be a tenth of a short run. */
export const BUILT_BIOS = 'bios.bin';

let program: ProgramImage | undefined;
let bytes: Uint8Array | undefined;

/** With its symbols. */
export function biosProgram(): ProgramImage {
  return (program ??= openProgram(assetPath('bios', 'bios.s'), {
    origin: BIOS_BASE,
    dialect: 'gnu',
  }).image);
}

export function biosImage(): Uint8Array {
  const built = join(import.meta.dirname, BUILT_BIOS);
  return (bytes ??= existsSync(built)
    ? new Uint8Array(readFileSync(built))
    : flatBinary(biosProgram()));
}
