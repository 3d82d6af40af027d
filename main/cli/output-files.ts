import { closeSync, fstatSync, openSync, statSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { UserError } from '../core/user-error';
import { fileErrorCause } from '../host/programs';
import { printable } from '../toolchain/text';

export interface OutputFile {
  write(text: string): void;
  close(): void;
}

/** The same for two names of one file. Devices such as /dev/null have none. */
export function identityOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return resolve(path);
  }
}

export function checkOutputs(paths: readonly string[], sources: readonly string[]): void {
  const inputs = new Set(sources.map(identityOf));
  const outputs = new Set<string>();
  for (const output of paths) {
    const identity = identityOf(output);
    if (identity === undefined) continue;
    if (inputs.has(identity))
      throw new UserError(`${printable(output)}: the output would overwrite the source.`);
    if (outputs.has(identity))
      throw new UserError(`${printable(output)}: two outputs cannot go to one file.`);
    outputs.add(identity);
  }
}

export function writing<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new UserError(`${printable(path)}: cannot write it: ${fileErrorCause(error)}.`);
  }
}

function openOutput(path: string): OutputFile {
  const descriptor = writing(path, () => openSync(path, 'a'));
  let holdsOld = fstatSync(descriptor).isFile();
  return {
    write: (text) =>
      writing(path, () => {
        if (holdsOld) writeFileSync(path, '');
        holdsOld = false;
        writeFileSync(descriptor, text);
      }),
    close: () => closeSync(descriptor),
  };
}

/** Opened before a run, so that a wrong path costs no waiting, but emptied only at the first write. */
export function openOutputs(
  paths: (string | undefined)[],
  source: string | undefined,
): (OutputFile | undefined)[] {
  checkOutputs(
    paths.filter((path) => path !== undefined),
    source === undefined ? [] : [source],
  );
  return paths.map((path) => (path === undefined ? undefined : openOutput(path)));
}
