import { expect, onTestFinished } from 'vitest';
import { hostMessage } from '../../main/host/protocol';
import { connectTo } from './client';
import { startServer } from './serve';
import { scratchFolder } from './tools';

/** A served app with a client, which checks every message against the protocol. */
export async function served(args: string[] = [], home = scratchFolder()) {
  const server = await startServer(home, args);
  const misfits: unknown[] = [];
  const connect = () =>
    connectTo(
      server.url,
      (message) => hostMessage.safeParse(message).success || misfits.push(message),
    );
  onTestFinished(async () => {
    await server.stop();
    expect([misfits, server.stderr()]).toEqual([[], '']);
  });
  return { server, home, connect, client: await connect() };
}
