// Finds Electron's runtime, which its package downloads on first use.

import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { printable } from '../../toolchain/text';
import { say } from '../say';
import { CannotStart, causeOf, Interrupted, supervise } from './child';
import type { DownloadReport } from './download-reporter';

const PROXY_VARIABLES = ['HTTPS_PROXY', 'https_proxy', 'HTTP_PROXY', 'http_proxy'];
const NOT_ALLOWED = /EACCES|EPERM|EROFS|permission denied|access is denied/i;
const MEGABYTE = 1e6;

/** As the package's own `index.js` finds it. Requiring that would start the download unseen. */
export function installedRuntime(packageFolder: string): string | undefined {
  const pathFile = join(packageFolder, 'path.txt');
  const name = existsSync(pathFile) ? readFileSync(pathFile, 'utf8') : '';
  const { ELECTRON_OVERRIDE_DIST_PATH: override } = process.env;
  if (override) return join(override, name || 'electron');
  const path = join(packageFolder, 'dist', name);
  return name && existsSync(path) ? path : undefined;
}

/** One line that is redrawn on a terminal; elsewhere, a line for every ten megabytes. */
class Progress {
  private step = -1;

  show(received: number, total: number | null): void {
    const { isTTY } = process.stderr;
    const step = received === total ? Infinity : Math.floor(received / MEGABYTE / (isTTY ? 1 : 10));
    if (step === this.step) return;
    this.step = step;
    const megabytes = (bytes: number): string => (bytes / MEGABYTE).toFixed(0);
    const text = total
      ? `${megabytes(received)} of ${megabytes(total)} MB (${Math.floor((100 * received) / total)}%)`
      : `${megabytes(received)} MB`;
    process.stderr.write(isTTY ? `\r  ${text}\x1b[K` : `  ${text}\n`);
  }

  end(): void {
    if (process.stderr.isTTY && this.step >= 0) process.stderr.write('\n');
  }
}

async function download(packageFolder: string): Promise<void> {
  const script = join(packageFolder, 'install.js');
  const proxy = PROXY_VARIABLES.find((name) => process.env[name]);
  // An installer that is interrupted leaves its half of a file behind.
  const scratch = mkdtempSync(join(tmpdir(), 'rvboard-electron-'));
  const installer = supervise(
    process.execPath,
    ['--require', join(import.meta.dirname, 'download.cjs'), script],
    {
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      env: {
        ...process.env,
        ...(proxy && { ELECTRON_GET_USE_PROXY: 'true' }),
        ELECTRON_GET_NO_PROGRESS: 'true',
        NODE_NO_WARNINGS: '1',
        TMPDIR: scratch,
        TEMP: scratch,
      },
    },
  );
  say('Downloading Electron, once only. Ctrl+C quits.');
  const progress = new Progress();
  let failure: string | undefined;
  installer.child.on('message', (report: DownloadReport) => {
    if ('failure' in report) failure = printable(report.failure);
    else progress.show(report.received, report.total);
  });
  const ending = await installer.ending;
  progress.end();
  rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  if (ending.interruption) throw new Interrupted(ending.interruption);
  if (ending.code === 0) return;
  const route = proxy ? `${proxy} names a proxy.` : 'Behind a proxy, set HTTPS_PROXY.';
  const advice =
    !failure && NOT_ALLOWED.test(ending.stderr)
      ? `Whoever owns ${packageFolder} can download it with: node "${script}"`
      : `The next start tries again. ${route} ELECTRON_MIRROR names another source.`;
  throw new CannotStart(`its download failed: ${failure ?? causeOf(ending)}`, advice);
}

function findPackage(): string {
  try {
    return dirname(createRequire(join(import.meta.dirname, 'cli.cjs')).resolve('electron'));
  } catch {
    throw new CannotStart('the package electron is not installed');
  }
}

export async function obtainRuntime(): Promise<string> {
  const packageFolder = findPackage();
  if (!installedRuntime(packageFolder)) await download(packageFolder);
  const runtime = installedRuntime(packageFolder);
  if (!runtime) throw new CannotStart(`its download left no program in ${packageFolder}`);
  return runtime;
}
