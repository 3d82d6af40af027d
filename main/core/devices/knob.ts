// The rotary knob, behind a counter. Pushing it is one of the buttons.

import { bytesOf, WHOLE_WORD, withBytes, type Device, type DeviceType } from './device';
import type { KnobFace } from './faces';

interface KnobState {
  position: number;
}

class Knob implements Device<KnobState>, KnobFace {
  readonly faces = { knob: this };
  readonly steady = WHOLE_WORD;

  constructor(public state: KnobState) {}

  get position(): number {
    return this.state.position;
  }

  peek(position: number, size: number): number {
    return bytesOf(this.state.position, position, size);
  }

  write(position: number, size: number, value: number): void {
    this.state.position = withBytes(this.state.position, position, size, value);
  }

  turn(detents: number): void {
    this.state.position = (this.state.position + detents) | 0;
  }
}

export const KNOB: DeviceType<KnobState> = {
  summary: 'A knob that turns',
  size: () => 4,
  single: true,
  face: 'knob',
  registers: () => [['POSITION', 0, 'Signed word: counts detents, clockwise upwards']],
  initial: () => ({ position: 0 }),
  schema: ({ z, word }) => z.object({ position: word }),
  create: (_wiring, state) => new Knob(state),
};
