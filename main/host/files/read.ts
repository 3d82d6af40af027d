// Reads a user's files. Each `UserError` gives the cause alone; `namingFile` adds the path.

import { closeSync, constants, fstatSync, openSync, readSync, statSync } from 'node:fs';
import type { Stats } from 'node:fs';
import { resolve } from 'node:path';
import { UserError } from '../../core/user-error';
import { describeSize, LIMITS } from '../../toolchain/limits';
import { inWords, IS_FOLDER } from './errors';

export interface SizeLimit {
  readonly bytes: number;
  /** What is said of a file that is larger. */
  readonly refusal: string;
}

export const sizeLimit = (bytes: number): SizeLimit => ({
  bytes,
  refusal: `the file is too large: the limit is ${describeSize(bytes)}`,
});

const PIECE_BYTES = 64 << 10;

function withOpen<T>(path: string, flags: number, use: (descriptor: number) => T): T {
  const descriptor = openSync(path, flags);
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** The size that the system gives is only a first guess: a pipe has none, and a file may grow. */
function readToEnd(descriptor: number, limit: SizeLimit): Uint8Array {
  const stats = fstatSync(descriptor);
  if (stats.isDirectory()) throw new UserError(IS_FOLDER);
  if (stats.size > limit.bytes) throw new UserError(limit.refusal);
  let bytes = Buffer.allocUnsafeSlow(stats.size + 1);
  for (let length = 0; ;) {
    const count = readSync(descriptor, bytes, length, bytes.length - length, null);
    if (count === 0) return bytes.subarray(0, length);
    length += count;
    if (length > limit.bytes) throw new UserError(limit.refusal);
    if (length === bytes.length)
      bytes = Buffer.concat([bytes], Math.min(2 * length + PIECE_BYTES, limit.bytes + 1));
  }
}

function checkRegular(stats: Stats): void {
  if (stats.isDirectory()) throw new UserError(IS_FOLDER);
  if (!stats.isFile()) throw new UserError('it is not a plain file');
}

/** Merely opening a device can disturb it, and opening a pipe can wait for ever. */
function withRegular<T>(path: string, use: (descriptor: number) => T): T {
  return inWords(() => {
    checkRegular(statSync(path));
    return withOpen(path, constants.O_RDONLY | constants.O_NONBLOCK, use);
  });
}

export function isPipe(path: string): boolean {
  try {
    return statSync(path).isFIFO();
  } catch {
    // Whoever reads it tells why it cannot be read.
    return false;
  }
}

/** A pipe gives its bytes once, but a program is read for each board that it is tried or started on. */
const drained = new Map<string, Uint8Array>();

/** For what the user named, which may be a pipe or a device too. */
export function readFile(path: string, limit = sizeLimit(LIMITS.fileBytes)): Uint8Array {
  const read = (): Uint8Array =>
    inWords(() => withOpen(path, constants.O_RDONLY, (descriptor) => readToEnd(descriptor, limit)));
  if (!isPipe(path)) return read();
  const bytes = drained.get(resolve(path)) ?? read();
  drained.set(resolve(path), bytes);
  return bytes;
}

/** For what another file named, or what must not keep us waiting. */
export const readRegularFile = (path: string, limit = sizeLimit(LIMITS.fileBytes)): Uint8Array =>
  withRegular(path, (descriptor) => readToEnd(descriptor, limit));

/** Enough of a regular file to tell its kind by. */
export function readBeginning(path: string): Uint8Array {
  const bytes = Buffer.alloc(PIECE_BYTES);
  return withRegular(path, (descriptor) => bytes.subarray(0, readSync(descriptor, bytes)));
}

/** For a file of any length, or a pipe. Each piece is overwritten by the next. */
export function* readPieces(path: string): Generator<Uint8Array> {
  const descriptor = inWords(() => openSync(path, constants.O_RDONLY));
  const bytes = Buffer.allocUnsafeSlow(PIECE_BYTES);
  try {
    for (let count; (count = inWords(() => readSync(descriptor, bytes))) > 0;)
      yield bytes.subarray(0, count);
  } finally {
    closeSync(descriptor);
  }
}
