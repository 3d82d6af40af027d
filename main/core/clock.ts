import type { CpuState } from './cpu/state';
import { CLOCK_HZ, SLOW_CLOCK_HZ } from './models';

export class ClockState {
  /** Board time and the CPU's count at the last moment when the two were tied together. */
  baseTime = 0;
  baseCycles = 0;
  slow = false;
}

/**
 * Board time: periods of the 50 MHz oscillator since the board was made. It follows the CPU's
 * count of clocks, but goes on through a reset, and at 10,000,000 a clock on the slow clock.
 */
export class Clock {
  state = new ClockState();

  constructor(private readonly cpu: CpuState) {}

  get now(): number {
    return this.state.baseTime + (this.cpu.cycles - this.state.baseCycles) * this.period;
  }

  /** The CPU's count at its first clock at or after a time. */
  cycleAt(time: number): number {
    return this.cpu.cycles + Math.max(1, Math.ceil((time - this.now) / this.period));
  }

  /** When the CPU's count will be this, if the clock stays as it is. */
  timeAt(cycle: number): number {
    return this.now + (cycle - this.cpu.cycles) * this.period;
  }

  /** Ties the CPU's present count to a time. */
  setNow(time: number): void {
    this.state.baseTime = time;
    this.state.baseCycles = this.cpu.cycles;
  }

  setSlow(slow: boolean): void {
    this.setNow(this.now);
    this.state.slow = slow;
  }

  private get period(): number {
    return this.state.slow ? CLOCK_HZ / SLOW_CLOCK_HZ : 1;
  }
}
