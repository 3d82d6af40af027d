// The other end of a serial line: ptys, sockets and real programs.

import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants, existsSync, openSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import type { Duplex } from 'node:stream';
import { onTestFinished, vi } from 'vitest';
import { DescriptorStream } from '../../main/serial/descriptor-stream';
import { CLI } from './cli';
import { seededRandom } from './random';
import { scratchFolder } from './tools';

/** Retries an assertion until it holds. */
export const eventually = <T>(check: () => T) =>
  vi.waitFor(check, { timeout: 60_000, interval: 10 });

/** Every byte value, in an order that shows a lost or repeated stretch. */
export function noise(length: number, seed = 1) {
  const random = seededRandom(seed);
  return Buffer.alloc(length).map((_, at) => (at < 256 ? at : random.below(256))) as Buffer;
}

export function collect(source: { on(event: 'data', listener: (bytes: Buffer) => void): unknown }) {
  const pieces: Buffer[] = [];
  source.on('data', (bytes) => pieces.push(Buffer.from(bytes)));
  return {
    bytes: () => Buffer.concat(pieces),
    text: () => Buffer.concat(pieces).toString('latin1'),
  };
}

/** A program that is stopped when the test ends. */
export function launch(command: string, args: string[], options: SpawnOptions = {}) {
  const child = spawn(command, args, options);
  const exit = once(child, 'close').then(([code]) => code as number | null);
  const stop = () => (child.kill(), exit);
  onTestFinished(async () => void (await stop()));
  child.stdin?.on('error', () => undefined);
  const nothing = { on: () => undefined };
  const [out, err] = [child.stdout, child.stderr].map((stream) => collect(stream ?? nothing));
  return { child, exit, stop, out, err };
}

/** Two ptys joined like a null-modem cable. Stopping socat unplugs both. */
export async function nullModem(folder: string) {
  const ends = ['board', 'user'].map((name) => join(folder, name));
  const socat = launch(
    'socat',
    ends.map((end) => `pty,rawer,link=${end}`),
  );
  await vi.waitUntil(() => ends.every((end) => existsSync(end)), { timeout: 60_000, interval: 10 });
  return { board: ends[0], user: ends[1], unplug: socat.stop };
}

/** Attaches to a path or to `127.0.0.1:PORT`. Nothing is read until somebody listens. */
export function attach(address: string): Duplex {
  const port = /^127\.0\.0\.1:(\d+)$/.exec(address)?.[1];
  let client: Duplex;
  if (port) {
    client = connect({ host: '127.0.0.1', port: Number(port), noDelay: true });
  } else {
    const descriptor = openSync(
      address,
      constants.O_RDWR | constants.O_NOCTTY | constants.O_NONBLOCK,
    );
    client = new DescriptorStream(descriptor).once('close', () => closeSync(descriptor));
  }
  onTestFinished(() => void client.destroy());
  return client.on('error', () => undefined);
}

/** Starts `rvboard run` on an endpoint, and gives the address at which a client finds it. */
export async function serveBoard(kind: 'pty' | 'tcp' | 'device', args: string[]) {
  const cable = kind === 'device' ? await nullModem(scratchFolder()) : undefined;
  const endpoint = cable?.board ?? (kind === 'tcp' ? 'tcp:0' : 'pty');
  const board = launch(process.execPath, [CLI, 'run', ...args, '--serial', endpoint]);
  const announced = () => /^serial: (\S+)/m.exec(board.err.text())?.[1];
  const address = await vi.waitUntil(announced, { timeout: 60_000, interval: 10 });
  return { ...board, address: cable?.user ?? address, unplug: cable?.unplug };
}
