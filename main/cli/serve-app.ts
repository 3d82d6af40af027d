import { once } from 'node:events';
import { AppHost } from '../host/app/app-host';
import { WebShell } from '../web/server';
import type { BoardFlags } from './options';
import { SIGNALS } from './signals';

/** Serves the app until the process is told to end. */
export async function serveApp(
  file: string | undefined,
  flags: BoardFlags,
  port: number,
  onListening?: (url: string) => void,
): Promise<number> {
  const host = new AppHost(flags);
  const shell = new WebShell(host);
  try {
    await host.start(file);
    const url = await shell.listen(port);
    process.stdout.write(`${url}\n`);
    onListening?.(url);
    await Promise.race(SIGNALS.map((signal) => once(process, signal)));
    return 0;
  } finally {
    shell.close();
    await host.close();
  }
}
