import { expect, test } from 'vitest';
import { typed, type Client } from '../support/client';
import { eventually } from '../support/serial';
import { served } from '../support/served';

const source = (text: string) => ({ document: typed(text) });

test.each<[string, (client: Client) => Promise<unknown>]>([
  ['a step back', (client) => client.ask('resume', 'back')],
  ['a seek to before it', (client) => client.ask('seek', 0)],
  ['another board', (client) => client.ask('setPreferences', { board: 'original' })],
  ['another engine', (client) => client.ask('setPreferences', { engine: 'interpreter' })],
  ['a reset', (client) => client.ask('reset')],
  ['the Cancel button', (client) => client.ask('cancelFlash')],
  [
    'SW0',
    async (client) => {
      await client.ask('setSwitch', { index: 0, on: true });
      await eventually(() => expect(client.view.flash).toBeNull());
      await client.ask('setSwitch', { index: 0, on: false });
    },
  ],
])('a flash that is ended by %s says so, and later programs run', async (_, interrupt) => {
  const { client } = await served();
  const flashed = client.ask('flash', source('j .\n.fill 500000, 1, 1'));
  await eventually(() => expect(client.view.flash?.sent).toBeGreaterThan(0));
  await interrupt(client);
  await flashed;
  expect(client.notices()).toContainEqual(
    expect.stringMatching(/^Flashing (was cancelled|failed)/),
  );
  await client.ask('resume', 'back');
  await eventually(() => expect(client.view.flash).toBeNull());
  await client.ask('open', source("li t0, CHARRAM_BASE; li t1, '@'; sb t1, 0(t0); j ."));
  await client.ask('resume', 'run');
  await eventually(() => expect(client.screen().trim()).toBe('@'));
});

test('a board with no loader says so', async () => {
  const { client } = await served(['--board', 'virt']);
  await expect(client.ask('flash', source('j .'))).rejects.toThrow('has no loader to flash');
});
