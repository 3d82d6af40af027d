import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, test, type TestFunction } from 'vitest';
import { findOnPath } from './path';

/** A test that needs programs from outside: skipped by name without them, or failed under CI. */
export function testWith(tools: string[], name: string, body: TestFunction, timeout?: number) {
  const missing = tools.filter((tool) => !findOnPath(tool)).join(', ');
  if (!missing) test(name, body, timeout);
  else if (process.env.CI !== 'true') test.skip(`${name} (needs ${missing})`, body);
  else
    test(name, () => {
      throw new Error(`${missing} must be installed when CI=true`);
    });
}

/** An empty folder that is removed when the running test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'rvboard-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
