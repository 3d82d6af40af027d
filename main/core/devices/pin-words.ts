// LEDs, buttons and switches as home-made systems have them: a word each, with number 0 in bit 0.

import { bytesOf, STATELESS, WHOLE_WORD, withBytes, type DeviceType, type Pins } from './device';

const pinWord = (
  kind: keyof Pins,
  usual: number,
  max: number,
): Omit<DeviceType, 'summary' | 'create'> => ({
  ...STATELESS,
  options: { count: { default: usual, allowed: { max }, summary: 'How many the window draws' } },
  size: () => 4,
  single: true,
  pins: ({ count }) => ({ [kind]: count }),
  registers: () => [],
});

export const LEDS: DeviceType = {
  ...pinWord('leds', 8, 32),
  summary: 'A bit for each LED',
  create: ({ leds }, state) => ({
    state,
    steady: WHOLE_WORD,
    peek: (position, size) => bytesOf(leds.state.value, position, size),
    write: (position, size, value) => leds.set(withBytes(leds.state.value, position, size, value)),
  }),
};

const inputs = (kind: 'buttons' | 'switches', usual: number, summary: string): DeviceType => ({
  ...pinWord(kind, usual, 16),
  summary,
  measures: ({ count }) => [
    ['N', count, `How many ${kind} there are`],
    ['SIZE', 4, 'Bytes'],
  ],
  create: ({ controls }, state) => ({
    state,
    steady: WHOLE_WORD,
    peek: (position, size) => bytesOf(controls.state[kind], position, size),
  }),
});

export const BUTTONS = inputs('buttons', 5, 'A bit for each button that is down');
export const SWITCHES = inputs('switches', 8, 'A bit for each switch that is on');
