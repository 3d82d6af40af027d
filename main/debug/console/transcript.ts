import type { Debugger } from '../debugger';

const CAPACITY = 1 << 20;

/** What the board has sent, by board time, so that `expect uart` follows a rewind. */
export class Transcript {
  private readonly bytes = Buffer.alloc(CAPACITY);
  private readonly times = new Float64Array(CAPACITY);
  private length = 0;
  /** Bytes up to here have been matched already. */
  private used = 0;

  constructor(private readonly target: Debugger) {
    target.listeners.add({
      transmitted: (byte) => this.add(byte),
      stopped: () => (this.used = Math.min(this.used, this.sentByNow())),
      branched: () => (this.length = this.sentByNow()),
      restarted: () => (this.length = this.used = 0),
    });
  }

  /** What has been sent since the last match. */
  get fresh(): Buffer {
    return this.bytes.subarray(this.used, this.sentByNow());
  }

  consumeThrough(text: Buffer): void {
    this.used += this.fresh.indexOf(text) + text.length;
  }

  private add(byte: number): void {
    if (this.length === CAPACITY) {
      this.length = CAPACITY / 2;
      this.bytes.copyWithin(0, this.length);
      this.times.copyWithin(0, this.length);
      this.used = Math.max(0, this.used - this.length);
    }
    this.bytes[this.length] = byte;
    this.times[this.length++] = this.target.board.time;
  }

  private sentByNow(): number {
    const now = this.target.board.time;
    let [low, high] = [0, this.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.times[middle] <= now) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
