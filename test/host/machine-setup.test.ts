// What becomes of the board and its program when the user asks for something else.

import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { typed } from '../support/client';
import { eventually } from '../support/serial';
import { served } from '../support/served';
import { folderWith, scratchFolder } from '../support/tools';

const source = (text: string) => ({ document: typed(text) });

test('a restored state with an extension outlasts a change of preferences', async () => {
  const { client } = await served();
  await client.ask('open', source('.option arch, +c\nli s0, 7\n1: j 1b'));
  await eventually(async () => expect(await client.ask('evaluate', 's0')).toBe(7));
  await client.ask('restoreState', { name: 'a.rvstate', bytes: await client.ask('saveState') });
  await client.ask('setPreferences', { zoom: 2, speed: 'full' });
  expect(await client.ask('evaluate', 's0')).toBe(7);
});

test('a flash that is refused leaves the running program alone', async () => {
  const { client } = await served();
  await client.ask('open', source('li s0, 7\n1: j 1b'));
  await eventually(async () => expect(await client.ask('evaluate', 's0')).toBe(7));
  await expect(client.ask('flash', source('li a7, 6\necall'))).rejects.toThrow('has no loader');
  expect(await client.ask('evaluate', 's0')).toBe(7);
  expect(client.last('board')?.board.name).toBe('extended');
});

test('a file that is being sent does not reach the next run', async () => {
  const { client } = await served();
  await client.ask('open', source('li a7, 12\n1: ecall\naddi s0, s0, 1\nj 1b'));
  const sent = client.ask('sendFile', { name: 'a.txt', bytes: Buffer.alloc(100_000, 'x\n') });
  await eventually(async () => expect(await client.ask('evaluate', 's0')).toBeGreaterThan(0));
  await client.ask('restartProgram', { paused: false });
  await sent;
  await client.ask('console', 'sleep 0.01');
  // One byte may be on the wire already.
  expect(await client.ask('evaluate', 's0')).toBeLessThanOrEqual(1);
});

test('a folder does not hide the example of its name', async () => {
  const home = scratchFolder();
  mkdirSync(join(home, 'echo'));
  const { client } = await served(['echo'], home);
  expect(client.last('program')?.program?.file).toMatch(/examples.echo\.s$/);
});

test('a switch that the board lacks is told of', async () => {
  const { client } = await served(['--switch', '9=1']);
  expect(client.notices()).toEqual([expect.stringContaining('SWITCH_0 to SWITCH_3')]);
});

test('a file on the command line is judged for the board that the app remembers', async () => {
  const home = folderWith({
    'settings.json': JSON.stringify({ version: 1, board: 'virt', extensions: ['abs'] }),
    'a.s': 'li t0, PLIC_BASE\nabs a0, t0\nj .',
  });
  const { client } = await served(['a.s'], home);
  expect(client.last('board')?.board.name).toBe('virt');
  expect(client.last('program')?.program?.name).toBe('a.s');
});

test.skipIf(process.platform === 'win32')(
  'pipes are read once, and outlast a restart',
  async () => {
    const home = scratchFolder();
    execFileSync('mkfifo', ['a', 'b'], { cwd: home });
    void writeFile(join(home, 'a'), 'main: call f\nj .');
    void writeFile(join(home, 'b'), '.globl f\nf: auipc s0, 0\nsrli s0, s0, 24\nret');
    const { client } = await served(['a', '--link', 'b', '--origin', '0x10000000'], home);
    await client.ask('restartProgram', { paused: false });
    await eventually(async () => expect(await client.ask('evaluate', 's0')).toBe(0x10));
    expect(client.last('document')?.document).not.toHaveProperty('path');
    expect(client.last('settings')?.settings.recentFiles).toEqual([]);
  },
);

test('what a restored state or a flag sets holds for the run, and is not stored', async () => {
  const slow = await served(['--baud', '9600']);
  const bytes = await slow.client.ask('saveState');
  const home = folderWith({ 'settings.json': JSON.stringify({ version: 1, baud: 19_200 }) });
  const { client, server } = await served(['--ext', 'c'], home);
  await client.ask('restoreState', { name: 'a.rvstate', bytes });
  await client.ask('setPreferences', { extensions: ['c', 'abs'] });
  expect(client.last('settings')?.settings).toMatchObject({ baud: 9600, extensions: ['c', 'abs'] });
  await server.stop();
  expect(JSON.parse(readFileSync(join(home, 'settings.json'), 'utf8'))).toMatchObject({
    baud: 19_200,
    extensions: ['abs'],
  });
});

test('the window is told which extensions the CPU has on', async () => {
  const { client } = await served();
  await client.ask('open', source('.option arch, +c\nj .'));
  expect(client.last('board')?.board.isa).toBe('RV32IMC');
  await client.ask('open', source('j .'));
  expect(client.last('board')?.board.isa).toBe('RV32IM');
});
