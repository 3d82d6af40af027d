// Five buttons and four slide switches.
//
// A mouse or a script can click faster than any finger, so button changes wait in one queue, in
// order, until each press and each release has lasted 20 ms. Releases of different buttons are kept
// 20 ms apart too, since programs act on them. Contacts do not bounce.

import { CLOCK_HZ } from '../models';

export const BUTTON_COUNT = 5;
export const SWITCH_COUNT = 4;
export const Switch = { Reset: 0, SlowClock: 1, Text: 2, Loader: 3 } as const;
export const SHORTEST_PRESS = CLOCK_HZ / 50;

export interface ControlChange {
  readonly control: 'button' | 'switch';
  readonly index: number;
  readonly on: boolean;
}

export class ControlsState {
  /** One bit for each, as the program sees them. */
  buttons = 0;
  switches = 1 << Switch.Text;
  /** When each button may next change, and when any may next be released. */
  buttonFreeAt: number[] = Array<number>(BUTTON_COUNT).fill(0);
  releaseFreeAt = 0;
  queue: readonly ControlChange[] = [];
  /** Soonest first. */
  scheduled: readonly { readonly time: number; readonly change: ControlChange }[] = [];
}

const withBit = (bits: number, index: number, on: boolean): number =>
  on ? bits | (1 << index) : bits & ~(1 << index);

export class Controls {
  state = new ControlsState();

  constructor(private readonly onChange: () => void) {}

  isOn(index: number): boolean {
    return (this.state.switches & (1 << index)) !== 0;
  }

  change(change: ControlChange): void {
    const { state } = this;
    if (change.control === 'button') {
      state.queue = [...state.queue, change];
      return;
    }
    state.switches = withBit(state.switches, change.index, change.on);
    this.onChange();
  }

  schedule(time: number, change: ControlChange): void {
    this.state.scheduled = [...this.state.scheduled, { time, change }].sort(
      (a, b) => a.time - b.time,
    );
  }

  get nextEventTime(): number {
    const { queue, scheduled } = this.state;
    return Math.min(
      queue.length > 0 ? this.earliest(queue[0]) : Infinity,
      scheduled.length > 0 ? scheduled[0].time : Infinity,
    );
  }

  advance(now: number): void {
    const { state } = this;
    while (state.scheduled.length > 0 && state.scheduled[0].time <= now) {
      const [{ change }, ...later] = state.scheduled;
      state.scheduled = later;
      this.change(change);
    }
    while (state.queue.length > 0 && this.earliest(state.queue[0]) <= now) {
      const [{ index, on }, ...later] = state.queue;
      state.queue = later;
      const buttons = withBit(state.buttons, index, on);
      if (buttons === state.buttons) continue;
      state.buttons = buttons;
      state.buttonFreeAt = state.buttonFreeAt.with(index, now + SHORTEST_PRESS);
      if (!on) state.releaseFreeAt = now + SHORTEST_PRESS;
      this.onChange();
    }
  }

  private earliest({ index, on }: ControlChange): number {
    if (this.isOn(Switch.SlowClock)) return 0;
    return Math.max(this.state.buttonFreeAt[index], on ? 0 : this.state.releaseFreeAt);
  }
}
