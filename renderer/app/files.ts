// Picking and saving files: the system's dialogs on the desktop, uploads and downloads in a browser.

import type { FileKind, FileReference, NamedBytes } from '../../main/host/protocol';
import { MAX_FILE_BYTES } from '../../main/host/protocol/wire';
import { ask, desktop } from './connection';

export async function referTo(file: File): Promise<FileReference> {
  const path = desktop?.pathOf(file);
  if (path) return { path };
  if (file.size > MAX_FILE_BYTES)
    throw new Error(
      `${file.name}: the file is too large: the limit is ${MAX_FILE_BYTES >> 20} MiB.`,
    );
  const content = await file.arrayBuffer().catch(() => {
    throw new Error(`${file.name}: it cannot be read. Is it a folder?`);
  });
  return { name: file.name, bytes: new Uint8Array(content) };
}

/** Undefined if the user cancels. */
export async function pickFile(kind: FileKind): Promise<FileReference | undefined> {
  if (desktop) {
    const path = await ask('pickFile', kind);
    return path === null ? undefined : { path };
  }
  const input = Object.assign(document.createElement('input'), {
    type: 'file',
    accept: { state: '.rvstate', board: '.json', program: '', any: '' }[kind],
  });
  await new Promise((resolve) => {
    input.onchange = input.oncancel = resolve;
    input.click();
  });
  const file = input.files?.[0];
  return file && referTo(file);
}

/** Gives the path on the desktop, null if the user cancels, and undefined for a download. */
export async function saveFile(file: NamedBytes): Promise<string | null | undefined> {
  if (desktop) return ask('saveAs', file);
  const href = URL.createObjectURL(new Blob([new Uint8Array(file.bytes)]));
  Object.assign(document.createElement('a'), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  return undefined;
}

/** One dialog after another, until one is cancelled. */
export async function saveFiles(files: readonly NamedBytes[]): Promise<void> {
  for (const file of files) if ((await saveFile(file)) === null) return;
}
