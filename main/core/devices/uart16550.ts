// A 16550 UART, with its registers one byte apart.
//
//   0  RBR / THR (DLL while LCR bit 7 is set)     4  MCR, with loopback in bit 4
//   1  IER       (DLM while LCR bit 7 is set)     5  LSR
//   2  IIR / FCR                                  6  MSR
//   3  LCR                                        7  SCR
//
// Unlike the chip:
// - The divisor and the frame format are stored and change nothing. LCR cannot send a break.
// - Each FIFO holds 1 MiB, even when switched off, so there are no overruns.
// - A break shows in LSR when it arrives, not when its zero byte reaches the head of the FIFO.
// - THRE is not delayed after a lone byte in FIFO mode.
// - Outside loopback, CTS, DSR and DCD are always on.

import { UartRegister } from '../memory-map';
import type { Device, DeviceView } from '../memory/bus';
import { ByteQueue } from './byte-queue';
import { BREAK, FRAME_BITS } from './serial-line';

export const FIFO_SIZE = 1 << 20;

const Ier = { Received: 1, ThrEmpty: 2, LineStatus: 4, ModemStatus: 8 } as const;
const Iir = {
  ModemStatus: 0,
  None: 1,
  ThrEmpty: 2,
  Received: 4,
  LineStatus: 6,
  Timeout: 12,
  FifosOn: 0xc0,
} as const;
const Fcr = { Enable: 1, ClearReceiver: 2, ClearTransmitter: 4, Trigger: 0xc0 } as const;
const Lsr = {
  DataReady: 1,
  FramingError: 8,
  Break: 0x10,
  ThrEmpty: 0x20,
  Idle: 0x40,
  FifoError: 0x80,
} as const;
const LCR_DIVISOR_LATCH = 0x80;
const MCR_LOOPBACK = 0x10;
const MSR_CONNECTED = 0xb0;
const MSR_RING = 0x40;
const TRIGGER_LEVELS = [1, 4, 8, 14];
const TIMEOUT_FRAMES = 4;

/** The chip's pins. */
interface UartLine {
  now(): number;
  bitTime(): number;
  sending(): boolean;
  startSending(): void;
}

export class UartState {
  ier = 0;
  fcr = 0;
  lcr = 0;
  mcr = 0;
  scr = 0;
  divisorLow = 0;
  divisorHigh = 0;
  lineErrors = 0;
  modemChanges = 0;
  thrEmptyPending = false;
  /** When the receiver's time-out last began to count. */
  receiverUsedAt = 0;
  /** A program has read from the receiver, so its bytes are no longer dropped for room. */
  listening = false;
}

export class Uart16550 implements Device {
  state = new UartState();
  readonly received = new ByteQueue();
  readonly unsent = new ByteQueue();

  constructor(
    private readonly view: DeviceView,
    private readonly line: UartLine,
  ) {}

  get interrupting(): boolean {
    return this.state.ier !== 0 && this.interruptCause() !== Iir.None;
  }

  get canReceive(): boolean {
    return !this.state.listening || this.received.length < FIFO_SIZE;
  }

  get loopback(): boolean {
    return (this.state.mcr & MCR_LOOPBACK) !== 0;
  }

  /** When bytes that are too few for the trigger level interrupt after all. */
  get timeoutTime(): number {
    const { length } = this.received;
    if (length === 0 || length >= this.triggerLevel) return Infinity;
    return this.state.receiverUsedAt + TIMEOUT_FRAMES * FRAME_BITS * this.line.bitTime();
  }

  /** Without the program's doing anything more. */
  mayInterrupt(moreInput: boolean): boolean {
    const { ier } = this.state;
    const sends = (ier & Ier.ThrEmpty) !== 0 && this.unsent.length > 0;
    const hears = (ier & (Ier.Received | Ier.LineStatus)) !== 0;
    return this.interrupting || sends || (hears && (moreInput || this.received.length > 0));
  }

  peek(position: number): number {
    const { state } = this;
    switch (position) {
      case UartRegister.Data:
        if (this.divisorLatched) return state.divisorLow;
        return this.received.length > 0 ? this.received.at(0) : 0;
      case UartRegister.Ier:
        return this.divisorLatched ? state.divisorHigh : state.ier;
      case UartRegister.Iir:
        return this.interruptCause() | (state.fcr & Fcr.Enable ? Iir.FifosOn : 0);
      case UartRegister.Lcr:
        return state.lcr;
      case UartRegister.Mcr:
        return state.mcr;
      case UartRegister.Lsr: {
        const transmitter =
          this.unsent.length > 0 ? 0 : Lsr.ThrEmpty | (this.line.sending() ? 0 : Lsr.Idle);
        const errors =
          state.lineErrors | (state.lineErrors && state.fcr & Fcr.Enable ? Lsr.FifoError : 0);
        return (this.received.length > 0 ? Lsr.DataReady : 0) | errors | transmitter;
      }
      case UartRegister.Msr:
        return this.modemInputs() | state.modemChanges;
      default:
        return state.scr;
    }
  }

  read(position: number): number {
    const { state } = this;
    const value = this.peek(position);
    if (position === UartRegister.Data && !this.divisorLatched) this.take();
    if (position === UartRegister.Iir && (value & 0xf) === Iir.ThrEmpty)
      state.thrEmptyPending = false;
    if (position === UartRegister.Lsr) state.lineErrors = 0;
    if (position === UartRegister.Msr) state.modemChanges = 0;
    return value;
  }

  write(position: number, value: number): void {
    const { state } = this;
    switch (position) {
      case UartRegister.Data:
        if (this.divisorLatched) state.divisorLow = value;
        else this.send(value);
        break;
      case UartRegister.Ier:
        if (this.divisorLatched) state.divisorHigh = value;
        else this.enableInterrupts(value & 0xf);
        break;
      case UartRegister.Iir:
        this.controlFifos(value);
        break;
      case UartRegister.Lcr:
        state.lcr = value;
        break;
      case UartRegister.Mcr:
        this.controlModem(value & 0x1f);
        break;
      case UartRegister.Scr:
        state.scr = value;
        break;
    }
  }

  take(): number {
    this.state.listening = true;
    this.state.receiverUsedAt = this.line.now();
    return this.received.length > 0 ? this.received.shift() : 0;
  }

  send(byte: number): void {
    this.unsent.push(byte);
    this.state.thrEmptyPending = false;
    this.line.startSending();
  }

  receive(value: number): void {
    if (value === BREAK) this.state.lineErrors |= Lsr.Break | Lsr.FramingError;
    // Once the time-out has come, only a read ends it.
    if (this.line.now() < this.timeoutTime) this.state.receiverUsedAt = this.line.now();
    if (this.received.length >= FIFO_SIZE) this.received.shift();
    this.received.push(value === BREAK ? 0 : value);
  }

  nextToSend(): number | undefined {
    if (this.unsent.length === 0) return undefined;
    if (this.unsent.length === 1) this.state.thrEmptyPending = true;
    return this.unsent.shift();
  }

  reset(): void {
    this.state = new UartState();
    this.received.clear();
    this.unsent.clear();
  }

  /** Programs spin on LSR, so the engines may read it directly while that would clear no error. */
  publish(): void {
    this.view.bytes[UartRegister.Lsr] = this.peek(UartRegister.Lsr);
    this.view.expose(UartRegister.Lsr, this.state.lineErrors ? 0 : UartRegister.Lsr + 1);
  }

  private get divisorLatched(): boolean {
    return (this.state.lcr & LCR_DIVISOR_LATCH) !== 0;
  }

  private get triggerLevel(): number {
    return TRIGGER_LEVELS[this.state.fcr >> 6];
  }

  private interruptCause(): number {
    const { ier, lineErrors, thrEmptyPending, modemChanges } = this.state;
    if (ier & Ier.LineStatus && lineErrors) return Iir.LineStatus;
    if (ier & Ier.Received && this.received.length >= this.triggerLevel) return Iir.Received;
    if (ier & Ier.Received && this.timeoutTime <= this.line.now()) return Iir.Timeout;
    if (ier & Ier.ThrEmpty && thrEmptyPending) return Iir.ThrEmpty;
    return ier & Ier.ModemStatus && modemChanges ? Iir.ModemStatus : Iir.None;
  }

  private enableInterrupts(ier: number): void {
    if (ier & ~this.state.ier & Ier.ThrEmpty) this.state.thrEmptyPending = this.unsent.length === 0;
    this.state.ier = ier;
  }

  private controlFifos(value: number): void {
    const { state } = this;
    // The other bits count only together with Enable, and changing Enable empties both FIFOs.
    const fcr = value & Fcr.Enable ? value : 0;
    const switched = ((fcr ^ state.fcr) & Fcr.Enable) !== 0;
    if (switched || fcr & Fcr.ClearReceiver) this.received.clear();
    if (switched || fcr & Fcr.ClearTransmitter) {
      this.unsent.clear();
      state.thrEmptyPending = true;
    }
    state.fcr = fcr & (Fcr.Enable | Fcr.Trigger);
  }

  private controlModem(mcr: number): void {
    const before = this.modemInputs();
    this.state.mcr = mcr;
    const after = this.modemInputs();
    // The ring input counts only when it falls.
    this.state.modemChanges |= ((before ^ after) & ~(after & MSR_RING)) >> 4;
  }

  /** In loopback, RTS, DTR, OUT1 and OUT2 come back as CTS, DSR, RI and DCD. */
  private modemInputs(): number {
    const { mcr } = this.state;
    return this.loopback ? ((mcr & 2) << 3) | ((mcr & 1) << 5) | ((mcr & 0xc) << 4) : MSR_CONNECTED;
  }
}
