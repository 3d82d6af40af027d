// SiFive's test finisher. The low half of a store to its first word is a command.

import { STATELESS, type DeviceType } from './device';

const FinisherCommand = { Fail: 0x3333, Pass: 0x5555, Reset: 0x7777 } as const;

export const FINISHER: DeviceType = {
  ...STATELESS,
  summary: 'Store 0x5555 to exit with 0, code << 16 | 0x3333 to exit with a code, 0x7777 to reset',
  size: () => 0x1000,
  registers: () => [],
  node: (_options, { self }) => ({
    name: 'test',
    properties: { compatible: ['sifive,test1', 'sifive,test0', 'syscon'] },
    atRoot: Object.entries({ poweroff: FinisherCommand.Pass, reboot: FinisherCommand.Reset }).map(
      ([name, value]) => ({
        name,
        properties: { compatible: `syscon-${name}`, regmap: self, offset: 0, value },
      }),
    ),
  }),
  create: (wiring, state) => ({
    state,
    write: (position, _size, value) => {
      const command = position === 0 ? value & 0xffff : 0;
      if (command === FinisherCommand.Pass) wiring.exit(0);
      if (command === FinisherCommand.Fail) wiring.exit(value >>> 16);
      if (command === FinisherCommand.Reset) wiring.reset();
    },
  }),
};
