// The served app, with a client in place of the window: idling, and a soak.

import { mkdirSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { connectTo, type Client } from '../support/client';
import { startServer } from '../support/serve';
import { buildWorkload } from './engines';
import { cpuSeconds, median, printTable, residentMegabytes } from './measure';

const IDLE_SECONDS = 20;
const SOAK_MINUTES = 10;

async function withServer(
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

async function until(what: string, holds: () => unknown) {
  for (const deadline = performance.now() + 30_000; !holds(); await sleep(5)) {
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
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

async function echoThroughBridge(client: Client, round: number) {
  await client.ask('open', { example: 'echo' });
  await client.ask('setPreferences', { endpoint: 'tcp:0' });
  const socket = connect(Number(client.last('serial')!.status!.text.split(':')[1]), '127.0.0.1');
  const sent = Buffer.from(Uint8Array.from({ length: 50_000 }, (_, at) => at * 31 + round));
  const heard: Buffer[] = [];
  socket.on('data', (bytes) => heard.push(bytes)).write(sent);
  await until('the echo', () => Buffer.concat(heard).length >= sent.length);
  if (!Buffer.concat(heard).equals(sent)) throw new Error('The echo differs from what was sent.');
  socket.destroy();
  await client.ask('setPreferences', { endpoint: null });
}

async function runAndRewind(client: Client, elf: string) {
  await client.ask('open', { name: 'workload.elf', bytes: readFileSync(elf) });
  await sleep(1200);
  await client.ask('pause');
  await client.ask('inspect', true);
  await until('a pause', () => !client.view.run.going && client.view.inspection);
  const { start, end } = client.view.inspection!.history;
  const middle = Math.round((start + end) / 2);
  await client.ask('seek', middle);
  await until('the rewind', () => Math.abs(client.view.inspection!.time - middle) < 100);
  await client.ask('console', 'back 3');
  await client.ask('pipeline', { core: 'btb', forwarding: true, predictor: null });
  await client.ask('stopPipeline');
  await client.ask('inspect', false);
  await client.ask('setButton', { index: 0, on: true });
  await client.ask('setButton', { index: 0, on: false });
  await client.ask('resume', 'run');
  await sleep(300);
}

/** Any refusal, error notice, wrong byte or missed state ends it with an error. */
export const soak = (folder: string) =>
  withServer(join(folder, 'soak'), async ({ url, pid }) => {
    const elfs = ['memory', 'calls', 'switch'].map((name) => buildWorkload(folder, name));
    const samples: number[][] = Array.from({ length: SOAK_MINUTES }, () => []);
    const began = performance.now();
    const minute = () => Math.floor((performance.now() - began) / 60_000);
    for (let round = 0; minute() < SOAK_MINUTES; round++) {
      const client = await connectTo(url);
      await client.ask('setPreferences', { speed: 'full' });
      await echoThroughBridge(client, round);
      await runAndRewind(client, elfs[round % elfs.length]);
      await client.ask('flash', { example: 'tic-tac-toe' });
      await until('the flashed game', () => client.screen().includes('Player 1 to move'));
      const trouble = client.events.find(
        (event) =>
          (event.type === 'notice' && event.severity !== 'info') ||
          (event.type === 'worker' && event.failure),
      );
      if (trouble) throw new Error(`The app reported ${JSON.stringify(trouble)}`);
      client.socket.close();
      samples[Math.min(minute(), SOAK_MINUTES - 1)].push(residentMegabytes(pid));
    }
    printTable(
      'Soak: full speed, serial traffic, loading, flashing, rewinding and reconnecting, with no error',
      [
        ['minute', 'rounds', 'median MB', 'most MB', 'median, of minute 2'],
        ...samples.map((sizes, at) => [
          at + 1,
          sizes.length,
          median(sizes).toFixed(0),
          Math.max(...sizes).toFixed(0),
          (median(sizes) / median(samples[1])).toFixed(2),
        ]),
      ],
    );
  });
