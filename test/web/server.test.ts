import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { request, type OutgoingHttpHeaders } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLOSE_REPLACED, encodeMessage, MAX_MESSAGE_BYTES } from '../../main/host/protocol/wire';
import { served } from '../support/served';
import { rvboard } from '../support/cli';
import { eventually } from '../support/serial';
import { scratchFolder } from '../support/tools';

const UPGRADE = {
  connection: 'Upgrade',
  upgrade: 'websocket',
  'sec-websocket-version': '13',
  'sec-websocket-key': 'AAAAAAAAAAAAAAAAAAAAAA==',
};

/** Always to the test's own server, whatever the headers claim. */
function statusOf(url: string, path: string, headers: OutgoingHttpHeaders = {}, method = 'GET') {
  return new Promise<number | undefined>((resolve, reject) => {
    request({ host: '127.0.0.1', port: new URL(url).port, path, headers, method, agent: false })
      .on('response', (response) => resolve(response.resume().statusCode))
      .on('upgrade', (response, socket) => (socket.destroy(), resolve(response.statusCode)))
      .on('error', reject)
      .end();
  });
}

test('a wrong token, Origin, Host or path is refused, and the window is not disturbed', async () => {
  const { server, client } = await served();
  const { search, origin, port } = new URL(server.url);
  const page = await fetch(server.url);
  expect([page.status, page.headers.get('content-security-policy')]).toEqual([
    200,
    expect.stringContaining("default-src 'none'"),
  ]);

  const cases: [number, string, OutgoingHttpHeaders?, string?][] = [
    [403, '/'],
    [403, '/index.html'],
    [403, `/${search.slice(0, -1)}é`.replace('é', '%C3%A9')],
    [403, `/${search}`, { host: `rebound.invalid:${port}` }],
    [403, `/${search}`, { origin: 'http://other.invalid' }],
    [405, `/${search}`, {}, 'POST'],
    [404, `/../cli.cjs${search}`],
    [404, `/%2e%2e%2fcli.cjs${search}`],
    [404, `/..\\..\\package.json${search}`],
    [404, `//${search}`],
    [403, '/socket?token=wrong', { ...UPGRADE, origin }],
    [403, `/socket${search}`, UPGRADE],
    [403, `/socket${search}`, { ...UPGRADE, origin: 'null' }],
    [403, `/socket${search}`, { ...UPGRADE, origin, host: `rebound.invalid:${port}` }],
  ];
  for (const [status, ...parts] of cases)
    expect([parts, await statusOf(server.url, ...parts)]).toEqual([parts, status]);
  expect(await client.ask('evaluate', '1+1')).toBe(2);
});

test('malformed and oversized messages are refused, and the board carries on', async () => {
  const { client, connect } = await served();
  const garbage = [
    'text',
    Buffer.alloc(0),
    Buffer.from('\0\0\0\x02{]'),
    encodeMessage(null),
    encodeMessage({ id: 0, input: { $bytes: [0, 1e9] } }),
  ];
  for (const message of garbage) client.socket.send(message);
  const wrong = [
    ['constructor'],
    ['load', {}],
    ['setButton', { index: -1, on: true }],
    ['viewMemory', { address: 0, length: 1e9 }],
    ['send', 'text'],
    ['dropDraft', '../settings'],
  ];
  for (const [command, input] of wrong)
    await expect(client.ask(command as never, input as never)).rejects.toThrow(/malformed/);
  expect(client.notices()).toContain('A malformed message was refused.');

  client.socket.send(Buffer.alloc(MAX_MESSAGE_BYTES + 1));
  expect((await once(client.socket, 'close'))[0]).toBeOneOf([1009, 1006]);
  const next = await connect();
  await eventually(() =>
    expect([next.screen(), next.view.run.state]).toEqual([
      expect.stringContaining('Player 1'),
      'running',
    ]),
  );
});

test('a second window takes over from the first', async () => {
  const { client, connect } = await served();
  const closed = once(client.socket, 'close');
  const second = await connect();
  expect([(await closed)[0], await second.ask('evaluate', '3')]).toEqual([CLOSE_REPLACED, 3]);
});

test('a browser reaches only the file that was named, and reads only beside it', async () => {
  const home = scratchFolder();
  const [program, beside, secret, link] = [
    'project/main.s',
    'project/part.s',
    'secret.s',
    'project/link.s',
  ].map((name) => join(home, name));
  mkdirSync(join(home, 'project'));
  writeFileSync(program, '.include "part.s"');
  for (const path of [beside, secret]) writeFileSync(path, '1: j 1b');
  // Windows lets few users make links.
  const links = process.platform === 'win32' ? [] : [link];
  for (const path of links) symlinkSync(secret, path);
  const { client, connect } = await served([program], home);
  const document = { name: 'main.s', path: program, bundled: false, text: '.incbin "../secret.s"' };

  expect((await client.ask('readSource', beside)).text).toBe('1: j 1b');
  for (const path of [secret, ...links])
    await expect(client.ask('readSource', path)).rejects.toThrow(/in a browser/);
  await expect(client.ask('open', { document })).rejects.toThrow(/in a browser/);
  for (const command of ['open', 'flash', 'sendFile', 'restoreState'] as const)
    await expect(client.ask(command, { path: secret })).rejects.toThrow(/Open first/);
  expect(
    await client.ask('saveAs', { name: join(home, 'new'), bytes: Buffer.from('x') }),
  ).toBeNull();
  await client.ask('console', `save ${join(home, 'new')}`);
  await client.ask('keepDraft', {
    id: randomUUID(),
    savedText: '',
    document: { ...document, path: secret },
  });
  const next = await connect();
  for (const path of [secret, beside])
    await expect(
      next.ask('saveDocument', { path, text: '', savedText: '1: j 1b' }),
    ).rejects.toThrow(/Open first/);
  expect([readFileSync(secret, 'utf8'), existsSync(join(home, 'new'))]).toEqual(['1: j 1b', false]);
});

test('a port that is taken, or a bad file, is bad usage', async () => {
  const { server } = await served();
  expect(rvboard(['serve', 'missing.s'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('missing.s'),
  });
  expect(rvboard(['serve', '--port', new URL(server.url).port])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('in use'),
  });
});
