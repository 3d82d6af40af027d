// Course files and programs of several sources, as the window's host handles them.

import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { typed } from '../support/client';
import { eventually } from '../support/serial';
import { scratchFolder } from '../support/tools';
import { served } from '../support/served';

const MAIN = '_start: call answer\nmv s0, a0\n1: j 1b\n';
const answering = (value: number) => `.globl answer\nanswer: li a0, ${value}\nret\n`;

test('a course’s text is checked and run for its own board, and the setting stays', async () => {
  const { client } = await served();
  const document = typed('.data\nv: .word 6:2\n.text\nlw s0, v\n1: j 1b');
  const checked = await client.ask('check', document);
  expect(checked).toMatchObject({ board: 'rars', dialect: 'rars', diagnostics: [] });
  const words = checked.words.map(({ name }) => name);
  expect([words.includes('.end_macro'), words.includes('IO_LEDS')]).toEqual([true, false]);

  await client.ask('open', { document });
  await eventually(async () => expect(await client.ask('evaluate', 's0')).toBe(6));
  expect(client.notices()).toEqual([expect.stringContaining('it runs on the rars board')]);
  expect([client.last('board')?.board.name, client.last('settings')?.settings.board]).toEqual([
    'rars',
    'extended',
  ]);
  expect(await client.ask('check', typed('li t0, IO_LEDS', 'other.s'))).toMatchObject({
    board: 'extended',
    diagnostics: [],
  });
  expect((await client.ask('check', typed(''))).diagnostics).toMatchObject([
    { message: 'the file is empty.' },
  ]);
});

test('--link holds for its program, whose parts run with their unsaved edits', async () => {
  const folder = scratchFolder();
  const [main, lib] = [join(folder, 'main.s'), join(folder, 'lib.s')];
  writeFileSync(main, MAIN);
  writeFileSync(lib, answering(4));
  const { client } = await served([main, '--link', lib]);
  await eventually(async () => expect(await client.ask('evaluate', 's0')).toBe(4));

  const document = { ...typed(answering(5), 'lib.s'), path: lib };
  await client.ask('keepDraft', { id: randomUUID(), document, savedText: answering(4) });
  expect(await client.ask('check', document)).toMatchObject({
    main,
    links: [lib],
    diagnostics: [],
  });
  await client.ask('open', { document });
  await eventually(async () => expect(await client.ask('evaluate', 's0')).toBe(5));
  await expect(client.ask('open', { document: typed(MAIN) })).rejects.toThrow(
    "'answer' is not defined",
  );
});

test('a file from a browser can be linked, imported and unlinked', async () => {
  const { client } = await served();
  const file = { name: 'lib.s', bytes: Buffer.from(answering(7)) };
  await client.ask('link', { main: 'test.s', file });
  await client.ask('open', { document: typed(`.import lib.s\n${MAIN}`) });
  await eventually(async () => expect(await client.ask('evaluate', 's0')).toBe(7));
  expect(await client.ask('readSource', 'lib.s')).toEqual(typed(answering(7), 'lib.s'));

  await client.ask('unlink', { main: 'test.s', name: 'lib.s' });
  expect(await client.ask('check', typed(MAIN))).toMatchObject({
    links: [],
    diagnostics: [{ severity: 'error' }],
  });
  const binary = { name: 'a.bin', bytes: new Uint8Array([0x13, 0, 0, 0]) };
  await expect(client.ask('link', { main: 'test.s', file: binary })).rejects.toThrow(
    'a.bin: it is not assembly',
  );
  await expect(
    client.ask('link', { main: 'test.s', file: { path: join(scratchFolder(), 'a.s') } }),
  ).rejects.toThrow('open it with Open first');
});
