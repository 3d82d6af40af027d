// "Flash over UART": does to an emulated board what a person would do to a real one.

import type { Board } from '../core/board';
import { Switch } from '../core/devices/controls';
import type { BoardInput } from '../core/inputs';
import { BIOS_BASE } from '../core/memory-map';
import { CLOCK_HZ } from '../core/models';
import type { ProgramImage } from '../core/program';
import { UserError } from '../core/user-error';
import { createSender, flashModeFor, type Sender } from '../serial/flash';
import { biosIsIntact, loaderRefusal } from './loader';

export type FlashPhase = 'switch' | 'reset' | 'send' | 'start' | 'done' | 'failed' | 'cancelled';

export interface FlashStatus {
  readonly phase: FlashPhase;
  /** In bytes. */
  readonly sent: number;
  readonly total: number;
  readonly message: string;
}

/** Long enough to see a switch move. */
const PHASE_TIME = CLOCK_HZ * 0.3;
/** For the loader to draw its screen, or to hand over to the program. */
const LOADER_TIME = CLOCK_HZ * 0.05;
/** How late it may hear an answer. */
const LISTEN_TIME = CLOCK_HZ * 0.002;

export class BoardFlasher {
  /** Poll by this board time. */
  nextPollTime = 0;
  private phase: FlashPhase = 'switch';
  private message = '';
  private readonly sender: Sender;

  /** Throws a `UserError`, with the board untouched, if the program cannot be flashed. */
  constructor(
    private readonly board: Board,
    image: ProgramImage,
    private readonly apply: (input: BoardInput) => void,
  ) {
    const { baud } = board.line.state;
    this.sender = createSender(image, flashModeFor(board.options.board, baud), {
      baud,
      write: (bytes) => apply({ type: 'serial', bytes }),
    });
    if (board.controls.isOn(Switch.SlowClock))
      throw new UserError('Turn SW1 off first: on the slow clock the loader cannot keep up.');
    this.setSwitch(Switch.Loader, true);
    this.enter('switch', 'Turning SW3 on', PHASE_TIME);
  }

  get status(): FlashStatus {
    const { phase, message, sender } = this;
    return { phase, message, sent: sender.sent, total: sender.total };
  }

  get finished(): boolean {
    return this.nextPollTime === Infinity;
  }

  /**
   * Takes what the board has sent, and gives back the part that a program sent, not the loader. It
   * leaves the board alone, so a probe may call it.
   */
  hear(bytes: Uint8Array): Uint8Array {
    return this.phase === 'send' ? this.sender.hear(bytes) : bytes;
  }

  /** Call it between slices of the run. Polls before `nextPollTime` do nothing. */
  poll(): void {
    if (this.board.time < this.nextPollTime) return;
    if (this.phase === 'switch') this.holdReset();
    else if (this.phase === 'reset') this.releaseReset();
    else if (this.phase === 'send') this.send();
    else this.checkStart();
  }

  /** The old program starts again, unless part of it was overwritten; the loader then says so. */
  cancel(): void {
    if (this.finished || this.phase === 'start') return;
    this.apply({ type: 'discardSerial' });
    this.setSwitch(Switch.Loader, false);
    if (this.phase !== 'switch') {
      this.setSwitch(Switch.Reset, false);
      this.apply({ type: 'reset' });
    }
    this.enter('cancelled', 'Flashing was cancelled.', Infinity);
  }

  private holdReset(): void {
    const { board } = this;
    this.setSwitch(Switch.Reset, true);
    this.apply({ type: 'discardSerial' });
    // A real board would have its FPGA programmed again.
    if (!biosIsIntact(board))
      this.apply({ type: 'setMemory', address: BIOS_BASE, bytes: board.options.bios });
    this.enter('reset', 'Resetting with SW0', PHASE_TIME);
  }

  private releaseReset(): void {
    this.setSwitch(Switch.Reset, false);
    this.enter('send', 'Sending', LOADER_TIME);
  }

  private send(): void {
    const { board, sender } = this;
    const { controls } = board;
    const moved =
      !controls.isOn(Switch.Loader) ||
      controls.isOn(Switch.Reset) ||
      controls.isOn(Switch.SlowClock);
    if (moved) return this.fail('a switch was moved');
    sender.poll(board.time / CLOCK_HZ);
    if (sender.state === 'failed') return this.fail(sender.failure);
    if (sender.state === 'done') {
      this.setSwitch(Switch.Loader, false);
      return this.enter('start', 'Starting', LOADER_TIME);
    }
    this.nextPollTime = board.time + LISTEN_TIME;
  }

  private checkStart(): void {
    if (loaderRefusal(this.board)) this.fail('the loader refused the program');
    else this.enter('done', `Flashed ${this.sender.total} bytes.`, Infinity);
  }

  /** The board stays in its loader, whose screen tells the same story. */
  private fail(reason: string): void {
    const refusal = loaderRefusal(this.board);
    this.sender.cancel();
    this.enter('failed', `Flashing failed: ${reason}${refusal ? ` (${refusal})` : ''}.`, Infinity);
  }

  private enter(phase: FlashPhase, message: string, duration: number): void {
    this.phase = phase;
    this.message = message;
    this.nextPollTime = this.board.time + duration;
  }

  private setSwitch(index: number, on: boolean): void {
    if (this.board.controls.isOn(index) !== on)
      this.apply({ type: 'control', control: 'switch', index, on });
  }
}
