// The files that a running program may use: those in the one folder that `--files` names.

import * as fs from 'node:fs';
import { isAbsolute, sep } from 'node:path';
import { Errno, type FileRequest, type FileService } from '../../core/calls/file-service';
import { MAX_FILE_SIZE } from '../../core/calls/files';
import { UserError } from '../../core/user-error';
import { printable } from '../../toolchain/text';
import { ConfinedFolder } from './confined-folder';
import { errorCode } from './errors';
import { writeAll } from './write';

const NOTHING = new Uint8Array(0);
const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_EXCL, O_TRUNC } = fs.constants;
/** A pipe must not make rvboard wait, nor a link that appears late lead outside. Windows has neither flag. */
const CAUTIOUS = fs.constants.O_NONBLOCK | fs.constants.O_NOFOLLOW;

const failure = (code: keyof typeof Errno): Error => Object.assign(new Error(code), { code });
const nameOf = (bytes: string): string => Buffer.from(bytes, 'latin1').toString();

function withFile<T>(path: string, flags: number, use: (file: number, size: number) => T): T {
  const file = fs.openSync(path, flags | CAUTIOUS);
  try {
    const stats = fs.fstatSync(file);
    if (!stats.isFile()) throw failure(stats.isDirectory() ? 'EISDIR' : 'EACCES');
    if (stats.size > MAX_FILE_SIZE) throw failure('EFBIG');
    return use(file, stats.size);
  } finally {
    fs.closeSync(file);
  }
}

function locate(folder: ConfinedFolder, bytes: string): string {
  const name = nameOf(bytes);
  // Not `join`, which would cancel a link against a `..` that follows it.
  const path = folder.admit(isAbsolute(name) ? name : folder.path + sep + name);
  if (path === folder.path) throw failure('EISDIR');
  return path;
}

function perform(folder: ConfinedFolder, request: FileRequest): number | Uint8Array {
  if (request.kind === 'folder') return new TextEncoder().encode(folder.path);
  const path = locate(folder, request.path);
  switch (request.kind) {
    case 'open': {
      const { reads, writes, creates, truncates, exclusive } = request;
      const access = writes ? (reads ? O_RDWR : O_WRONLY) : O_RDONLY;
      const making = creates ? O_CREAT | (exclusive ? O_EXCL : 0) : 0;
      return withFile(path, access | making | (writes && truncates ? O_TRUNC : 0), () => 0);
    }
    case 'read':
      return withFile(path, O_RDONLY, (file, size) => {
        const { length, position } = request;
        const bytes = new Uint8Array(Math.max(0, Math.min(length, size - position)));
        return bytes.subarray(0, fs.readSync(file, bytes, { position }));
      });
    case 'write':
      return withFile(path, O_WRONLY, (file, size) => {
        const { bytes } = request;
        const start = request.position === 'end' ? size : request.position;
        if (start + bytes.length > MAX_FILE_SIZE) throw failure('EFBIG');
        writeAll(file, bytes, start);
        return start + bytes.length;
      });
    case 'size':
      return withFile(path, O_RDONLY, (_, size) => size);
    case 'remove':
      fs.unlinkSync(path);
      return 0;
    case 'rename':
      fs.renameSync(path, locate(folder, request.to));
      return 0;
  }
}

/** `chosenFolder` is asked each time. `wayOut` says how a user chooses one. */
export function programFiles(
  chosenFolder: () => string | undefined,
  wayOut = 'name a folder for its files with --files DIR',
): FileService {
  return (request) => {
    try {
      const folder = chosenFolder();
      if (folder === undefined) throw new UserError(wayOut);
      const result = perform(new ConfinedFolder(folder), request);
      return typeof result === 'number'
        ? { value: result, bytes: NOTHING }
        : { value: result.length, bytes: result };
    } catch (error) {
      if (!(error instanceof UserError)) {
        const known: Partial<Record<string, number>> = { ...Errno, EPERM: Errno.EACCES };
        return { value: -(known[errorCode(error)] ?? Errno.EIO), bytes: NOTHING };
      }
      const what = 'path' in request ? printable(nameOf(request.path)) : 'its folder';
      const refusal = `the program could not use ${what}: ${error.message.replace(/\.$/, '')}`;
      return { value: -Errno.EACCES, bytes: NOTHING, refusal };
    }
  };
}
