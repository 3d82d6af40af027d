// Why a file could not be read or written, in words.

import { UserError } from '../../core/user-error';
import { printable } from '../../toolchain/text';

export const IS_FOLDER = 'it is a folder, not a file';

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EISDIR: IS_FOLDER,
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would be larger than the disk or `ulimit -f` allows',
  EIO: 'the disk reports a fault',
  EBUSY: 'another program is using it',
  EPIPE: 'nothing reads it any more',
  ELOOP: 'its links go round in a circle',
  ENAMETOOLONG: 'the name is too long',
  ERR_INVALID_ARG_VALUE: 'no file can have that name',
};

/** The system's name for an error, such as ENOENT. */
export const errorCode = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

export const fileErrorCause = (error: unknown): string =>
  CAUSES[errorCode(error)] ?? printable((error as Error).message);

export const cannotWrite = (path: string, error: unknown): UserError =>
  new UserError(`${printable(path)}: cannot write it: ${fileErrorCause(error)}.`);

/** Turns a system's error into a `UserError` that gives its cause alone. */
export function inWords<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof UserError ? error : new UserError(fileErrorCause(error));
  }
}
