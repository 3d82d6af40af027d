// The plainest serial port, one word: a store sends its low byte, and a load takes the next byte
// that has arrived, or gives -1.

import { bytesOf, STATELESS, WHOLE_WORD, type DeviceType } from './device';

export const CONSOLE: DeviceType = {
  ...STATELESS,
  summary: 'A store sends a byte; a load gives the next one, or -1',
  size: () => 4,
  readsPort: true,
  registers: () => [],
  create: ({ port }, state) => ({
    state,
    peek: (position, size) =>
      bytesOf(port.received.length > 0 ? port.received.at(0) : -1, position, size),
    afterRead: (position) => {
      if (position === 0 && port.received.length > 0) port.take();
    },
    write: (position, _size, value) => {
      if (position === 0) port.send(value & 0xff);
    },
    get steady() {
      return port.received.length === 0 ? WHOLE_WORD : undefined;
    },
  }),
};
