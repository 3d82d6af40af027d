// The LED matrix and the direction pad of Ripes. Its switches are the plain ones.

import { bytesOf, STATELESS, type DeviceType, type Named } from './device';

const MAX_LEDS_A_SIDE = 512;
const DIRECTIONS = ['up', 'down', 'left', 'right'];

export const LED_MATRIX: DeviceType = {
  ...STATELESS,
  summary: 'A word of 0x00RRGGBB for each LED, row by row',
  options: {
    width: { default: 35, allowed: { max: MAX_LEDS_A_SIDE }, summary: 'LEDs in a row' },
    height: { default: 25, allowed: { max: MAX_LEDS_A_SIDE }, summary: 'Rows' },
  },
  size: ({ width, height }) => 4 * width * height,
  isMemory: true,
  face: 'ledMatrix',
  registers: () => [],
  measures: ({ width, height }) => [
    ['WIDTH', width, 'LEDs in a row'],
    ['HEIGHT', height, 'Rows of LEDs'],
    ['SIZE', 4 * width * height, 'Bytes'],
  ],
  create: ({ base }, state, { width, height }) => ({
    state,
    faces: { video: { raster: () => ({ address: base, width, height, bits: 24 }) } },
  }),
};

const directions = (suffix: string, summary: (direction: string) => string): Named[] =>
  DIRECTIONS.map((name, index) => [name.toUpperCase() + suffix, 4 * index, summary(name)]);

export const D_PAD: DeviceType = {
  ...STATELESS,
  summary: 'A word for each of buttons 0 to 3: up, down, left and right',
  size: () => 4 * DIRECTIONS.length,
  single: true,
  pins: () => ({ buttons: DIRECTIONS.length }),
  registers: () => directions('', (name) => `Word: 1 while ${name} is pressed`),
  measures: () => [
    ...directions('_OFFSET', (name) => `Where ${name} lies in it`),
    ['SIZE', 4 * DIRECTIONS.length, 'Bytes'],
  ],
  create: ({ controls }, state) => ({
    state,
    peek: (position, size) =>
      bytesOf((controls.state.buttons >> (position >> 2)) & 1, position, size),
  }),
};
