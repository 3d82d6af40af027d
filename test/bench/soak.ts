// The served app, put through everything again and again, with a client in place of the window.

import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { connectTo, typed, type Client } from '../support/client';
import { withServer } from './app';
import { median, printTable, residentMegabytes } from './measure';
import { buildWorkload } from './programs';

const SOAK_MINUTES = 10;
const OTHER_BOARDS = ['original', 'thinpad', 'flat', 'rars', 'ripes', 'venus'] as const;

async function until(what: string, holds: () => unknown) {
  for (const deadline = performance.now() + 30_000; !(await holds()); await sleep(5)) {
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
  }
}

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
  const choice = { core: 'btb', forwarding: true, predictor: null } as const;
  await client.ask('pipeline', choice);
  await client.ask('stopPipeline');
  await client.ask('datapath', { choice, clocks: 1 });
  await client.ask('caches', { core: 'cached', memory: {} });
  await client.ask('stopCaches');
  await client.ask('inspect', false);
  await client.ask('setButton', { index: 0, on: true });
  await client.ask('setButton', { index: 0, on: false });
  await client.ask('resume', 'run');
  await sleep(300);
}

/** Colour, the LCD, the knob and the keyboard. */
async function useTheKit(client: Client) {
  await client.ask('open', { example: 'breakout' });
  await until(
    'colour and the LCD',
    () => client.view.picture && client.view.lcd?.text.join('').trim(),
  );
  await client.ask('turnKnob', 5);
  await client.ask('open', { example: 'editor' });
  await until('the keyboard', () => client.view.keyboardInUse);
  for (const key of ['KeyQ', 'KeyZ', 'KeyQ'])
    for (const down of [true, false]) await client.ask('setKey', { key, down });
  await until('the typed text', () => client.screen().includes('qzq'));
}

/** Paging and the timer on `virt`, through a saved state. */
async function runAKernel(client: Client) {
  await client.ask('setPreferences', { board: 'virt' });
  await client.ask('open', { example: 'two-processes' });
  await until('the end of the processes', () => client.view.run.state === 'exit');
  await client.ask('console', 'back 2000');
  await until('a pause', () => client.view.run.state === 'paused');
  await client.ask('restoreState', {
    name: 'kernel.rvstate',
    bytes: await client.ask('saveState'),
  });
  await client.ask('resume', 'run');
  await until('the end of the restored processes', () => client.view.run.state === 'exit');
}

async function addUp(client: Client, board: (typeof OTHER_BOARDS)[number], round: number) {
  await client.ask('setPreferences', { board });
  const lines = [
    'main: li s1, 5000',
    `li s2, ${round}`,
    'again: addi s2, s2, 3',
    'addi s1, s1, -1',
  ];
  await client.ask('open', {
    document: typed([...lines, 'bnez s1, again', 'end: j end'].join('\n')),
  });
  await until(
    `the sum on ${board}`,
    async () => (await client.ask('evaluate', 's2')) === 15_000 + round,
  );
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
      await client.ask('setPreferences', { speed: 'full', board: 'extended' });
      await echoThroughBridge(client, round);
      await runAndRewind(client, elfs[round % elfs.length]);
      await client.ask('flash', { example: 'tic-tac-toe' });
      await until('the flashed game', () => client.screen().includes('Player 1 to move'));
      await useTheKit(client);
      await runAKernel(client);
      await addUp(client, OTHER_BOARDS[round % OTHER_BOARDS.length], round);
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
      'Soak: full speed, serial traffic, flashing, rewinding, the devices and the other boards, with no error',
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
