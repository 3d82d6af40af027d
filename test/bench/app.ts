// The served app, with a client in place of the window.

import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { connectTo } from '../support/client';
import { startServer } from '../support/serve';
import { cpuSeconds, printTable } from './measure';

const IDLE_SECONDS = 20;

export async function withServer(
  home: string,
  work: (server: Awaited<ReturnType<typeof startServer>>) => Promise<void>,
) {
  mkdirSync(home);
  const server = await startServer(home);
  try {
    await work(server);
    if (server.stderr()) throw new Error(`The server complained: ${server.stderr()}`);
  } finally {
    await server.stop();
  }
}

export const idle = (folder: string) =>
  withServer(join(folder, 'idle'), async ({ url, pid }) => {
    const client = await connectTo(url);
    const look = async () => ({
      cycles: await client.ask('evaluate', 'cycle'),
      at: performance.now(),
      cpu: cpuSeconds(pid),
      frames: client.frames,
    });
    await sleep(5000);
    const before = await look();
    await sleep(IDLE_SECONDS * 1000);
    const after = await look();
    const seconds = (after.at - before.at) / 1000;
    printTable(`The idle game at real time, over ${IDLE_SECONDS} s`, [
      ['MHz', 'of 50 MHz', '% of one core', 'frames sent'],
      [
        ((after.cycles - before.cycles) / seconds / 1e6).toFixed(2),
        ((after.cycles - before.cycles) / seconds / 50e6).toFixed(4),
        ((100 * (after.cpu - before.cpu)) / seconds).toFixed(1),
        after.frames - before.frames,
      ],
    ]);
  });
