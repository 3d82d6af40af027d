import { Sender, type SenderLine } from './sender';
import { frameBlock, LONG_BLOCK_SIZE, SHORT_BLOCK_SIZE, Xmodem } from './xmodem-protocol';

/** The loader speaks at least every 3.25 s, so each of these spans several of its tries. */
const INVITATION_SECONDS = 15;
const ANSWER_SECONDS = 10;
const MAX_TRIES = 10;
const MAX_SILENCES = 2;
/** An answer counts once this many byte times of silence show that no copy of it follows. */
const SETTLE_BYTES = 2.5;
/** An invitation stands alone, unlike a C in some running program's text. */
const INVITATION_SETTLE_SECONDS = 0.03;

export class XmodemSender extends Sender {
  private number = 0;
  private frame: Uint8Array = new Uint8Array();
  /** How much of the payload `frame` carries: 0 when it ends the file. */
  private carried = 0;
  private blockSize = LONG_BLOCK_SIZE;
  private tries = 0;
  private silences = 0;
  private giveUpAt?: number;
  private settledAt = Infinity;
  private news = false;

  /** `installSeconds` is how long the loader may need to put the whole file in its place. */
  constructor(
    payload: Uint8Array,
    line: SenderLine,
    private readonly installSeconds: number,
  ) {
    super(payload, line);
  }

  override hear(bytes: Uint8Array): Uint8Array {
    this.news ||= bytes.length > 0;
    // The program's own output follows the last ACK, so that one is not left to settle.
    const ending = this.state === 'sending' && this.carried === 0;
    const lastAck = ending ? bytes.indexOf(Xmodem.Ack) : -1;
    if (lastAck >= 0) this.state = 'done';
    return super.hear(bytes.subarray(lastAck + 1));
  }

  override cancel(): void {
    if (this.state === 'sending') this.giveUp('it was cancelled');
    else super.cancel();
  }

  protected advance(now: number): void {
    const waiting = this.state === 'waiting';
    this.giveUpAt ??= now + INVITATION_SECONDS;
    if (this.news)
      this.settledAt =
        now + this.wireTime(SETTLE_BYTES) + (waiting ? INVITATION_SETTLE_SECONDS : 0);
    this.news = false;

    if (now >= this.settledAt) this.takeAnswer(now);
    else if (now >= this.giveUpAt) this.timeOut(now);
    this.deadline = Math.min(this.settledAt, this.giveUpAt);
  }

  /** Anything else is a damaged answer, and the loader will ask again. */
  private takeAnswer(now: number): void {
    const { heard, refused } = this;
    this.heard = [];
    this.settledAt = Infinity;
    const invited = heard.at(-1) === Xmodem.Invite;
    if (this.state === 'waiting') {
      if (invited) this.sendNext(now);
    } else if (refused) {
      this.fail('the loader refused the program');
    } else if (invited && this.number > 1) {
      this.giveUp('the loader started again in the middle of the file');
    } else if (invited || heard.includes(Xmodem.Nak)) {
      this.sendAgain(now);
    } else if (heard.includes(Xmodem.Ack)) {
      this.sent += this.carried;
      this.sendNext(now);
    }
  }

  private timeOut(now: number): void {
    if (this.state === 'waiting')
      this.fail('no loader answered. Turn SW3 on and reset the board, and check the baud rate');
    else if (++this.silences < MAX_SILENCES) this.sendAgain(now);
    else if (this.carried === 0) this.giveUp('the loader did not confirm the end of the file');
    else this.giveUp(`the loader stopped answering at block ${this.number}`);
  }

  private sendNext(now: number): void {
    const data = this.payload.subarray(this.sent, this.sent + this.blockSize);
    this.state = 'sending';
    this.number++;
    this.carried = data.length;
    this.frame = data.length > 0 ? frameBlock(this.number, data) : Uint8Array.of(Xmodem.EndOfFile);
    this.tries = 0;
    this.silences = 0;
    this.send(now);
  }

  private sendAgain(now: number): void {
    // Short blocks get through a noisy line. This one keeps its size, as it may have arrived.
    this.blockSize = SHORT_BLOCK_SIZE;
    if (this.tries < MAX_TRIES) this.send(now);
    else this.giveUp(`block ${this.number} was damaged ${MAX_TRIES} times. Check the line`);
  }

  private send(now: number): void {
    const patience = ANSWER_SECONDS + (this.carried === 0 ? this.installSeconds : 0);
    this.tries++;
    this.giveUpAt = now + this.wireTime(this.frame.length) + patience;
    this.line.write(this.frame);
  }

  private giveUp(reason: string): void {
    this.line.write(Uint8Array.of(Xmodem.Cancel, Xmodem.Cancel, Xmodem.Cancel));
    this.fail(reason);
  }
}
