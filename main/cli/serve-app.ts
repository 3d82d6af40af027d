import { once } from 'node:events';
import { UserError } from '../core/user-error';
import { appFlagsOf } from '../host/app/app-flags';
import { AppHost } from '../host/app/app-host';
import { WebShell } from '../web/server';
import type { BoardFlags } from './flags/board-flags';
import { SIGNALS } from './signals';
import { addressLimit } from './start/address-space';

/** With fewer addresses V8 ends the process as the board's thread starts, and nothing can catch that. */
const LEAST_ADDRESS_KIB = 1_500_000;

/** Serves the app until the process is told to end. */
export async function serveApp(
  file: string | undefined,
  flags: BoardFlags,
  port: number,
  onListening?: (url: string) => void,
): Promise<number> {
  const limit = addressLimit();
  if (limit < LEAST_ADDRESS_KIB)
    throw new UserError(
      `The app cannot start under ulimit -v ${limit}: it needs at least ${LEAST_ADDRESS_KIB}. Start it from a shell with a higher limit, or use rvboard run, which needs less.`,
    );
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
