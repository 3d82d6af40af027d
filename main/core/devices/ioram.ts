// IORAM: eight bytes of pins.
//
//   0-1  BTN0-4 in bits 7-11, SW0-3 in bits 12-15   read
//   2    LED0-7                                     read, write
//   4    the last byte received                     read
//   5    VALID in bit 1, ERR in bit 0               read
//
// VALID falls at a start bit and rises with the byte. ERR is set by a break and cleared by reset.
// This follows the 2017 report; its published VHDL swaps the two bits.

import { IoRegister } from '../memory-map';
import type { Device, DeviceView } from '../memory/bus';

export const LED_COUNT = 8;
const VALID = 2;
const ERR = 1;

export class IoRamState {
  leds = 0;
  received = 0;
  status = 0;
  /** How long each LED had been lit, in all, when the LEDs last changed. */
  litTime: readonly number[] = Array<number>(LED_COUNT).fill(0);
  ledsChangedAt = 0;
}

export class IoRam implements Device {
  state = new IoRamState();

  constructor(
    private readonly view: DeviceView,
    private readonly now: () => number,
    private readonly onLeds: (leds: number) => void,
  ) {
    view.expose(0, view.bytes.length);
  }

  peek(position: number): number {
    return this.view.bytes[position];
  }

  read(position: number): number {
    return this.peek(position);
  }

  write(position: number, value: number): void {
    const { state } = this;
    if (position !== IoRegister.Leds || value === state.leds) return;
    state.litTime = this.litTime();
    state.ledsChangedAt = this.now();
    state.leds = value;
    this.publish();
    this.onLeds(value);
  }

  /** How long each LED has been lit so far. The change over a frame gives its brightness. */
  litTime(): number[] {
    const { litTime, leds, ledsChangedAt } = this.state;
    const since = this.now() - ledsChangedAt;
    return litTime.map((time, led) => (leds & (1 << led) ? time + since : time));
  }

  setInputs(buttons: number, switches: number): void {
    const pins = (buttons << 7) | (switches << 12);
    this.view.bytes[IoRegister.Inputs] = pins;
    this.view.bytes[IoRegister.Inputs + 1] = pins >> 8;
  }

  startBit(): void {
    this.state.status &= ~VALID;
    this.publish();
  }

  receive(byte: number): void {
    this.state.received = byte;
    this.state.status |= VALID;
    this.publish();
  }

  framingError(): void {
    this.state.status |= ERR;
    this.publish();
  }

  reset(): void {
    this.write(IoRegister.Leds, 0);
    this.state.received = 0;
    this.state.status = 0;
    this.publish();
  }

  publish(): void {
    const { bytes } = this.view;
    bytes[IoRegister.Leds] = this.state.leds;
    bytes[IoRegister.Received] = this.state.received;
    bytes[IoRegister.ReceiverStatus] = this.state.status;
  }
}
