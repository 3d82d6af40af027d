// What the window shows as an average over host time.

import type { Board } from '../../core/board';
import { SLOW_CLOCK_HZ } from '../../core/clock';
import type { View } from '../protocol';

const DUTY_STEPS = 512;

/** The share of each frame for which each LED was lit. */
export class LedMeter {
  private last?: { readonly time: number; readonly litTime: number[]; readonly duty: number[] };

  constructor(private readonly board: Board) {}

  read(still: boolean): number[] {
    const { last } = this;
    const { time, leds } = this.board;
    if (!still && last?.time === time) return last.duty;
    const litTime = leds.litTime();
    const duty = litTime.map((lit, led) => {
      if (still || !last || time < last.time) return (leds.state.value >> led) & 1;
      const share = (lit - last.litTime[led]) / (time - last.time);
      return Math.round(Math.min(1, Math.max(0, share)) * DUTY_STEPS) / DUTY_STEPS;
    });
    this.last = { time, litTime, duty };
    return duty;
  }
}

const SAMPLE_MILLISECONDS = 1000;
/** Smaller changes are the measurement's own jitter, and showing them would cost a frame each. */
const JITTER = 0.03;

const differs = (a: number, b: number): boolean => Math.abs(a - b) > JITTER * Math.max(a, b);

export class SpeedMeter {
  private shown: View['speed'] = null;
  private sample?: { readonly at: number; readonly time: number; readonly steps: number };

  constructor(private readonly board: Board) {}

  restart(): void {
    this.sample = undefined;
    this.shown = null;
  }

  read(): View['speed'] {
    return this.board.clock.state.slow
      ? { hertz: SLOW_CLOCK_HZ, instructionsPerSecond: 0 }
      : this.shown;
  }

  /** Call it right after a slice: at any other moment, board time is behind by part of a rest. */
  measure(): void {
    const { time, state, clock } = this.board;
    const { sample, shown } = this;
    const at = performance.now();
    if (clock.state.slow) return this.restart();
    if (sample && at - sample.at < SAMPLE_MILLISECONDS) return;
    this.sample = { at, time, steps: state.steps };
    if (!sample) return;

    const seconds = (at - sample.at) / 1000;
    const measured = (time - sample.time) / seconds;
    const lastDigit = measured < 1e6 ? 100 : 1e5;
    const hertz = Math.round(measured / lastDigit) * lastDigit;
    const instructionsPerSecond = (state.steps - sample.steps) / seconds;
    const closerToRealTime =
      shown && Math.abs(hertz - clock.hertz) < Math.abs(shown.hertz - clock.hertz);
    if (
      !shown ||
      closerToRealTime ||
      differs(hertz, shown.hertz) ||
      differs(instructionsPerSecond, shown.instructionsPerSecond)
    ) {
      this.shown = { hertz, instructionsPerSecond };
    }
  }
}
