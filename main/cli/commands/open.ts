import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { appFlagsOf } from '../../host/app/app-flags';
import { isPipe } from '../../host/files/read';
import { checkFile } from '../check-file';
import { CannotStart, Interrupted } from '../electron/child';
import { hasDisplay, runDesktop } from '../electron/desktop';
import type { BoardFlags } from '../flags/board-flags';
import { say } from '../say';
import { serveApp } from '../serve-app';
import { exitCodeFor } from '../signals';

function openBrowser(url: string): void {
  const opener: Partial<Record<NodeJS.Platform, string[]>> = {
    darwin: ['open'],
    win32: ['rundll32', 'url.dll,FileProtocolHandler'],
  };
  const [command, ...args] = opener[process.platform] ?? ['xdg-open'];
  // The URL is printed as well, so a failure here needs no message.
  if (hasDisplay() && process.stdout.isTTY)
    spawn(command, [...args, url], { stdio: 'ignore', detached: true })
      .on('error', () => undefined)
      .unref();
}

export default async function open(
  file: string | undefined,
  { sandbox, ...flags }: BoardFlags & { sandbox?: boolean },
): Promise<number> {
  await checkFile(file, flags);
  const named = [file, flags.board?.file?.path, flags.kernel?.initrd, ...(flags.link ?? [])];
  if (named.some((path) => path !== undefined && isPipe(path))) {
    say('A pipe cannot be handed on to the desktop app, so open this in a browser instead:');
    return serveApp(file, flags, 0, openBrowser);
  }
  // An app that is running already may have another current folder.
  const link = flags.link?.map((path) => resolve(path));
  try {
    return await runDesktop({ file, choices: appFlagsOf({ ...flags, link }) }, sandbox !== false);
  } catch (error) {
    if (error instanceof Interrupted) return exitCodeFor(error.signal);
    if (!(error instanceof CannotStart)) throw error;
    const next = error.advice ? `.\n${error.advice}\nFor now,` : ', so';
    say(`Electron cannot start (${error.message})${next} open this in a browser instead:`);
  }
  return serveApp(file, flags, 0, openBrowser);
}
