import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, test, type TestFunction } from 'vitest';
import { missingTools, toolsAreRequired } from './path';

/** A test that needs programs from outside: skipped by name without them, or failed under CI. */
export function testWith(tools: string[], name: string, body: TestFunction, timeout?: number) {
  const missing = missingTools(tools);
  if (!missing) test(name, body, timeout);
  else if (!toolsAreRequired) test.skip(`${name} (needs ${missing}, on Linux)`, body);
  else
    test(name, () => {
      throw new Error(`${missing} must be installed when CI=true`);
    });
}

/** An empty folder that is removed when the running test ends. */
export function scratchFolder() {
  // The temporary folder is behind a link on macOS, and may have a short name on Windows.
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'rvboard-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** A scratch folder with these files in it. */
export function folderWith(files: Record<string, string | Uint8Array>) {
  const folder = scratchFolder();
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
  return folder;
}

export const scratchFile = (name: string, contents: string | Uint8Array) =>
  join(folderWith({ [name]: contents }), name);
