import { Sender } from './sender';

const PROGRESS_SECONDS = 0.02;
/** For the last byte to be stored, before anybody turns SW3 off. */
const REST_SECONDS = 0.1;

/** Nothing confirms raw bytes, so progress is worked out from the speed of the line. */
export class RawSender extends Sender {
  private startedAt = 0;

  protected advance(now: number): void {
    if (this.state === 'waiting') {
      this.state = 'sending';
      this.startedAt = now;
      this.heard = [];
      this.line.write(this.payload);
    }
    const elapsed = now - this.startedAt;
    this.sent = Math.min(this.total, Math.floor(elapsed / this.wireTime(1)));
    this.deadline = now + PROGRESS_SECONDS;
    if (this.refused) this.fail('the loader refused the program');
    else if (elapsed >= this.wireTime(this.total) + REST_SECONDS) this.state = 'done';
  }
}
