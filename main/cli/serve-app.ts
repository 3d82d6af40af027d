import { once } from 'node:events';
import { appFlagsOf } from '../host/app/app-flags';
import { AppHost } from '../host/app/app-host';
import { WebShell } from '../web/server';
import type { BoardFlags } from './flags/board-flags';
import { SIGNALS } from './signals';

/** Serves the app until the process is told to end. */
export async function serveApp(
  file: string | undefined,
  flags: BoardFlags,
  port: number,
  onListening?: (url: string) => void,
): Promise<number> {
  const host = new AppHost(appFlagsOf(flags));
  const shell = new WebShell(host);
  try {
    await host.start(file);
    const url = await shell.listen(port);
    // Whoever reads the URL may end us at once.
    const told = Promise.race(SIGNALS.map((signal) => once(process, signal)));
    process.stdout.write(`${url}\n`);
    onListening?.(url);
    await told;
    return 0;
  } finally {
    shell.close();
    await host.close();
  }
}
