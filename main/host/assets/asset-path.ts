import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

let folder: string | undefined;

/** This code runs from main/host/assets in tests and from dist once built, so the depth differs. */
function findFolder(): string {
  for (let at = import.meta.dirname; at !== dirname(at); at = dirname(at)) {
    const candidate = join(at, 'board-assets');
    if (existsSync(candidate)) return candidate;
  }
  throw new Error(`board-assets is missing from the installation at ${import.meta.dirname}`);
}

/** The path of a file or a folder in board-assets. */
export function assetPath(...parts: string[]): string {
  return join((folder ??= findFolder()), ...parts);
}
