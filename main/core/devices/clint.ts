// The core-local interruptor.
//
//   0x0000  msip      bit 0 is the software interrupt
//   0x4000  mtimecmp  64 bits; all ones after reset, so the timer starts quiet
//   0xBFF8  mtime     64 bits; counts CPU clocks, and can be set
//
// The timer interrupt is pending while mtime >= mtimecmp. mtime's wrap at 2^64 does not lower it.

import { counterHalf } from '../counter';
import { ClintRegister } from '../memory-map';
import type { Device } from '../memory/bus';

export class ClintState {
  msip = 0;
  mtimecmp = 0xffff_ffff_ffff_ffffn;
  /** What writes to mtime have added to the CPU's count. */
  mtimeOffset = 0n;
}

const shiftFor = (position: number): bigint => BigInt(8 * (position & 7));

const withByte = (register: bigint, position: number, value: number): bigint =>
  (register & ~(0xffn << shiftFor(position))) | (BigInt(value) << shiftFor(position));

export class Clint implements Device {
  state = new ClintState();
  /** The CPU's count from which the timer interrupt is pending. */
  timerCycle = Infinity;

  constructor(private readonly cycles: () => number) {}

  mtimeHalf(high: boolean): number {
    return counterHalf(this.cycles(), this.state.mtimeOffset, high);
  }

  peek(position: number): number {
    const register = position & ~7;
    if (register === ClintRegister.Mtimecmp)
      return Number((this.state.mtimecmp >> shiftFor(position)) & 0xffn);
    if (register === ClintRegister.Mtime)
      return (this.mtimeHalf((position & 4) !== 0) >> (8 * (position & 3))) & 0xff;
    return position === ClintRegister.Msip ? this.state.msip : 0;
  }

  read(position: number): number {
    return this.peek(position);
  }

  write(position: number, value: number): void {
    const { state } = this;
    const register = position & ~7;
    if (position === ClintRegister.Msip) state.msip = value & 1;
    if (register === ClintRegister.Mtimecmp)
      state.mtimecmp = withByte(state.mtimecmp, position, value);
    if (register === ClintRegister.Mtime) {
      const count = BigInt(this.cycles());
      state.mtimeOffset =
        withByte(BigInt.asUintN(64, count + state.mtimeOffset), position, value) - count;
    }
    this.publish();
  }

  reset(): void {
    this.state = new ClintState();
    this.publish();
  }

  publish(): void {
    const cycle = Number(this.state.mtimecmp - this.state.mtimeOffset);
    this.timerCycle = cycle > Number.MAX_SAFE_INTEGER ? Infinity : cycle;
  }
}
