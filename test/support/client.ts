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
import { decodeMessage, encodeMessage } from '../../main/host/protocol/wire';
import { screenText } from '../../main/core/screen';

/** A window with no screen: it speaks the protocol to `rvboard serve`. */
export async function connectTo(url: string, onMessage: (message: HostMessage) => void = () => {}) {
  const socket = new WebSocket(url.replace('http', 'ws').replace('/?', '/socket?'), {
    origin: new URL(url).origin,
  });
  const waiting = new Map<number, (message: HostMessage) => void>();
  let lastId = 0;
  const ask = <Name extends CommandName>(command: Name, input?: Input<Name>) =>
    new Promise<Output<Name>>((resolve, reject) => {
      waiting.set(++lastId, (answer) =>
        answer.type === 'refusal'
          ? reject(new Error(answer.message))
          : resolve((answer as { output: never }).output),
      );
      socket.send(encodeMessage({ id: lastId, command, input }));
    });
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
    if (message.type === 'reply' || message.type === 'refusal') {
      waiting.get(message.id)?.(message);
      waiting.delete(message.id);
    } else if (message.type === 'frame') {
      Object.assign(client.view, message.changes);
      client.frames++;
      client.terminalBytes += message.terminal?.length ?? 0;
      if (client.acknowledges) void ask('frameDone');
    } else client.events.push(message);
  });
  await once(socket, 'open');
  return Object.assign(client, await ask('hello'));
}

export type Client = Awaited<ReturnType<typeof connectTo>>;
