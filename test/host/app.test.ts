import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { USUAL_BUFFER, USUAL_POLICIES } from '../../main/core/pipeline/memory-setup';
import { QUEUE_SIZE } from '../../main/core/wires/serial-port';
import { COMMANDS } from '../../main/host/protocol';
import { typed } from '../support/client';
import { attach, collect, eventually, noise } from '../support/serial';
import { scratchFolder, testWith } from '../support/tools';
import { served } from '../support/served';

const source = (text: string) => ({ document: typed(text) });

test('the idle game sends no frames', async () => {
  const { client } = await served();
  await eventually(() =>
    expect([client.screen(), client.view.speed]).toEqual([
      expect.stringContaining('Player 1'),
      expect.anything(),
    ]),
  );
  const { frames, view } = client;
  const { speed } = view;
  await sleep(700);
  // The speed is sampled once a second, and a busy computer does change it.
  expect(client.frames - frames).toBe(view.speed === speed ? 0 : 1);
});

test('answers fit the protocol', async () => {
  const { client } = await served();
  const document = source('li a0, 1; 1: j 1b').document;
  await client.ask('inspect', true);
  const cache = { sets: 4, ways: 2, lineBytes: 16, ...USUAL_POLICIES };
  const memory = { dcache: cache, icache: cache, storeBuffer: { depth: 2, ...USUAL_BUFFER } };
  const questions = {
    hello: undefined,
    listPorts: undefined,
    check: document,
    export: { document, format: 'hex' },
    evaluate: 'mark + 4',
    disassemble: { address: 0x4000_0000, count: 8 },
    pipeline: { core: 'btb', forwarding: false, predictor: 'one-bit', memory },
    caches: { core: 'lite', memory },
  };
  for (const [command, input] of Object.entries(questions) as [keyof typeof questions, never][]) {
    expect(
      COMMANDS[command].output.safeParse(await client.ask(command, input)).error,
    ).toBeUndefined();
  }
});

test('a window that stops drawing holds a flood back, and can still pause', async () => {
  const { client } = await served();
  await client.ask('setPreferences', { speed: 'full' });
  client.acknowledges = false;
  await client.ask('open', source("li a7, 11; 1: li a0, 'x'; ecall; addi s0, s0, 1; j 1b"));
  // It is held once it has filled the UART's queue and the window's share, and prints no more.
  let printed = 0;
  await eventually(async () => {
    const before = printed;
    printed = await client.ask('evaluate', 's0');
    expect(printed).toBeGreaterThan(QUEUE_SIZE + (17 << 10));
    expect(printed).toBe(before);
  });
  await client.ask('pause');
  expect(client.terminalBytes).toBeLessThanOrEqual(16 << 10);
  client.acknowledges = true;
  await client.ask('frameDone');
  await eventually(() =>
    expect([client.view.run.state, client.terminalBytes]).toEqual([
      'paused',
      client.view.line.sent - 1,
    ]),
  );
  expect(client.terminalBytes).toBeGreaterThan(16 << 10);
  expect(client.terminalBytes).toBeLessThan(1 << 20);
});

test('the bridge echoes every byte, and the terminal sees them too', async () => {
  const { client } = await served(['echo']);
  await client.ask('setPreferences', { speed: 'full', endpoint: 'tcp:0' });
  const socket = attach(client.last('serial')!.status!.text);
  const heard = collect(socket);
  const bytes = noise(300_000);
  socket.write(bytes);
  await eventually(() =>
    expect([heard.bytes().length, client.terminalBytes]).toEqual([bytes.length, bytes.length]),
  );
  expect(heard.bytes().equals(bytes)).toBe(true);
});

testWith(['gdb-multiarch'], 'GDB attaches to the app, which runs on when it leaves', async () => {
  const { client } = await served();
  await client.ask('gdb', 0);
  const { address } = await eventually(() => client.view.gdb ?? expect.fail());
  const gdb = spawnSync(
    'gdb-multiarch',
    [
      '-nx',
      '-batch',
      '-ex',
      `target remote ${address}`,
      '-ex',
      'p/x $s0',
      '-ex',
      'set *(char *)0x200007ff = 126',
      '-ex',
      'detach',
    ],
    { encoding: 'utf8' },
  );
  expect(gdb.stdout).toContain('$1 = 0x10000000');
  await eventually(() =>
    expect([client.screen().at(-1), client.view.run.state, client.view.gdb?.attached]).toEqual([
      '~',
      'running',
      false,
    ]),
  );
});

describe('stored files', () => {
  test('those of format 1 open whole', async () => {
    const home = scratchFolder();
    cpSync('test/host/fixtures/format-1', home, { recursive: true });
    const { client } = await served([], home);
    const panels = [
      { size: 55, panels: ['editor', 'debugger', 'memory', 'pipeline'] },
      { size: 45, panels: ['terminal', 'console', 'problems'] },
    ];
    const parts = [
      { size: 40, panels: ['board'] },
      { size: 60, parts: panels },
    ];
    expect(client.last('settings')!.settings).toMatchObject({
      board: 'original',
      engine: 'interpreter',
      extensions: ['abs'],
      speed: 'full',
      baud: 19_200,
      endpoint: 'tcp:0',
      terminal: { localEcho: true, hexView: true, enterSends: 'crlf', lineFeedReturns: false },
      workspace: {
        preset: 'board',
        arrangements: { board: { size: 100, parts } },
        front: { board: ['memory', 'console'] },
      },
      zoom: 1.2,
      recentFiles: ['/programs/blink.s'],
      window: { x: 10, y: 20, width: 1300, height: 800, maximized: true },
    });
    expect(client.drafts.map(({ document }) => document.text)).toEqual(['# Grüße\nnop\n']);
    expect(client.notices()).toEqual([]);
  });

  test.each([
    ['{"version": 1, "board": "exten', /is damaged: it is not JSON/],
    ['{"version": 1, "zoom": "large"}', /is damaged at "zoom"/],
    ['{"version": 2}', /is from a newer rvboard/],
  ])('%s is set aside, not overwritten', async (content, message) => {
    const home = scratchFolder();
    writeFileSync(join(home, 'settings.json'), content);
    const { client, server } = await served([], home);
    await client.ask('setPreferences', { speed: 'full' });
    await server.stop();
    const aside = readdirSync(home).find((name) => name.includes('set-aside'))!;
    expect([client.notices(), readFileSync(join(home, aside), 'utf8')]).toEqual([
      [expect.stringMatching(message)],
      content,
    ]);
    expect(JSON.parse(readFileSync(join(home, 'settings.json'), 'utf8'))).toMatchObject({
      version: 1,
      speed: 'full',
    });
  });

  test('two apps with the same draft lose none of each other’s edits', async () => {
    const home = scratchFolder();
    cpSync('test/host/fixtures/format-1', home, { recursive: true });
    const [first, second, third] = [
      await served([], home),
      await served([], home),
      await served([], home),
    ];
    const [draft] = first.client.drafts;
    for (const [{ client, server }, text] of [
      [first, 'one'],
      [second, 'two'],
    ] as const) {
      await client.ask('keepDraft', { ...draft, document: { ...draft.document, text } });
      await server.stop();
    }
    await third.client.ask('dropDraft', draft.id);
    expect((await third.connect()).drafts.map(({ document }) => document.text)).toEqual([
      'one',
      'two',
    ]);
  });

  test('a flag holds for one run, and is not remembered', async () => {
    const { client, server, home } = await served(['--board', 'original', '--switch', '2=0']);
    await eventually(() =>
      expect([client.view.line?.baud, client.view.switches]).toEqual([9600, 0]),
    );
    await client.ask('setPreferences', { zoom: 2 });
    await server.stop();
    expect(JSON.parse(readFileSync(join(home, 'settings.json'), 'utf8'))).toMatchObject({
      board: 'extended',
      zoom: 2,
    });
  });
});
