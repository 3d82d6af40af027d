// `save` and `restore` by path, as `rvboard debug` has them.

import { open, readFile, stat } from 'node:fs/promises';
import writeFileAtomic from 'write-file-atomic';
import { UserError } from '../core/user-error';
import type { Debugger } from '../debug/debugger';
import { beginsLikeState, checkStateSize } from '../debug/saved/container';
import { readMachine, restoreMachine, saveMachine } from '../debug/saved/machine-file';
import { fileErrorCause } from '../host/programs';
import { printable } from '../toolchain/text';

async function naming<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw new UserError(`${printable(path)}: ${fileErrorCause(error)}.`);
  }
}

async function sizeOfFile(path: string): Promise<number> {
  const stats = await stat(path);
  if (!stats.isFile()) throw new UserError('it is not a plain file');
  return stats.size;
}

/** A slip such as `save game.s` must not cost the user a source file. */
async function checkReplaceable(path: string): Promise<void> {
  const exists = await stat(path).then(Boolean, () => false);
  if (!exists || (await sizeOfFile(path)) === 0) return;
  const file = await open(path);
  const { buffer } = await file.read().finally(() => file.close());
  if (!beginsLikeState(buffer))
    throw new UserError('it is there already and is not a saved state, so it was left alone');
}

export async function saveToFile(target: Debugger, path: string): Promise<void> {
  const bytes = await saveMachine(target);
  await naming(path, async () => {
    await checkReplaceable(path);
    await writeFileAtomic(path, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  });
}

export async function restoreFromFile(before: Debugger, path: string): Promise<Debugger> {
  const bytes = await naming(path, async () => {
    checkStateSize(await sizeOfFile(path));
    return readFile(path);
  });
  return restoreMachine(await readMachine(bytes, path), before);
}
