// What is at the other end of the board's serial line: this terminal, or a `--serial` endpoint.

import type { Debugger } from '../../debug/debugger';
import type { BridgeStatus } from '../../serial/endpoint';
import type { ByteStream } from './headless-run';
import { say } from '../say';
import { QUIT_KEY_NAME, StdioStream, type QuitReason } from './stdio-stream';

export interface FarEnd {
  readonly stream: ByteStream;
  /** Lets bytes in, once somebody listens to `stream`. */
  begin(quit: (reason: QuitReason) => void): Promise<void> | void;
  /** Hands over the last output, however long its reader takes. */
  deliver(): Promise<void> | void;
  /** Ends `deliver`, now or when it is called. */
  giveUp(): void;
  close(): Promise<void> | void;
}

/** How long the last output waits for a reader, while none is attached. */
const READER_MILLISECONDS = 2000;
/** A shorter wait is not worth a message. */
const NOTICE_MILLISECONDS = 1000;

function terminal(target: Debugger): FarEnd {
  const stream = new StdioStream();
  return {
    stream,
    begin(quit) {
      stream.on('end', () => target.input({ type: 'endOfInput' }));
      stream.on('quit', quit);
      if (stream.interactive) say(`The UART is on this terminal. ${QUIT_KEY_NAME} quits.`);
      return stream.open();
    },
    // Node empties stdout by itself before it ends.
    deliver: () => undefined,
    giveUp: () => undefined,
    close: () => stream.close(),
  };
}

const announce = (status: BridgeStatus): void =>
  say(status.state === 'open' ? `serial: ${status.address}` : status.message);

async function endpoint(text: string, baud: number): Promise<FarEnd> {
  const { openEndpoint, parseEndpoint } = await import('../../serial/endpoint');
  const bridge = await openEndpoint(parseEndpoint(text), { baud });
  const givenUp = new AbortController();
  bridge.pause();
  bridge.on('status', announce);
  return {
    stream: bridge,
    begin() {
      announce(bridge.status);
      bridge.resume();
    },
    async deliver() {
      // A reader that leaves is noticed only behind all that it has sent.
      bridge.removeAllListeners('data').resume();
      const notice = setTimeout(
        () => say('The run is over; waiting for the last output to be read. Ctrl-C gives up.'),
        NOTICE_MILLISECONDS,
      );
      await bridge.flush(READER_MILLISECONDS, givenUp.signal);
      clearTimeout(notice);
    },
    giveUp: () => givenUp.abort(),
    async close() {
      await bridge.close();
      const { dropped } = bridge;
      if (dropped > 0)
        say(`warning: ${dropped} ${dropped === 1 ? 'byte' : 'bytes'} of output reached no reader.`);
    },
  };
}

export const openFarEnd = (target: Debugger, serial?: string): Promise<FarEnd> | FarEnd =>
  serial === undefined ? terminal(target) : endpoint(serial, target.board.line.state.baud);
