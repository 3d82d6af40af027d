import { once } from 'node:events';
import WebSocket from 'ws';
import type {
  AppEvent,
  CommandName,
  HostMessage,
  Input,
  Output,
  View,
} from '../../main/host/protocol';
import { Caller } from '../../main/host/protocol/caller';
import { decodeMessage, encodeMessage } from '../../main/host/protocol/wire';
import { screenText } from '../../main/core/screen';

/** A window with no screen: it speaks the protocol to `rvboard serve`. */
export async function connectTo(url: string, onMessage: (message: HostMessage) => void = () => {}) {
  const socket = new WebSocket(url.replace('http', 'ws').replace('/?', '/socket?'), {
    origin: new URL(url).origin,
  });
  const caller = new Caller<CommandName, AppEvent>(
    (call) => socket.send(encodeMessage(call)),
    (event) => {
      if (event.type !== 'frame') return void client.events.push(event);
      Object.assign(client.view, event.changes);
      client.frames++;
      client.terminalBytes += event.terminal?.length ?? 0;
      if (client.acknowledges) void ask('frameDone');
    },
  );
  const ask = <Name extends CommandName>(command: Name, input?: Input<Name>) =>
    caller.ask<Output<Name>>(command, input);
  const client = {
    socket,
    ask,
    view: {} as View,
    frames: 0,
    terminalBytes: 0,
    /** Off makes it a window that has stopped drawing. */
    acknowledges: true,
    events: [] as AppEvent[],
    screen: () => screenText(client.view.screen ?? new Uint8Array()).join('\n'),
    notices: () => client.events.flatMap((event) => (event.type === 'notice' ? [event.text] : [])),
    last: <Type extends AppEvent['type']>(type: Type) =>
      client.events.findLast((event) => event.type === type) as
        Extract<AppEvent, { type: Type }> | undefined,
  };
  socket.on('error', () => undefined);
  socket.on('message', (data: Buffer) => {
    const message = decodeMessage(data) as HostMessage;
    onMessage(message);
    caller.receive(message);
  });
  await once(socket, 'open');
  return Object.assign(client, await ask('hello'));
}

export type Client = Awaited<ReturnType<typeof connectTo>>;

/** Text in the editor that was never saved. */
export const typed = (text: string, name = 'test.s') => ({ name, bundled: false, text });
