import type { Board } from '../../core/board';
import type { Stop } from '../../core/cpu/state';
import type { BoardInput } from '../../core/inputs';
import { isEnding } from '../stops';

interface Entry {
  readonly time: number;
  /** A halt or an error takes no time, so the time alone cannot say whether it came first. */
  readonly afterEnding: boolean;
  readonly input: BoardInput;
}

/** A generous guess at an entry's small objects. */
const OVERHEAD = 300;

const entryBytes = ({ input }: Entry): number =>
  OVERHEAD + ('bytes' in input ? input.bytes.length : 0);

/**
 * The inputs that a board has had, and its place among them. Whenever the board rests at a time,
 * it has had every input of that time.
 */
export class InputLog {
  bytes = 0;
  /** Counted from the first input ever logged. */
  applied = 0;
  private forgotten = 0;
  private entries: Entry[] = [];

  constructor(private readonly board: Board) {}

  /** Takes the place of all the inputs that lay ahead. */
  add(input: BoardInput): void {
    const { board } = this;
    this.drop(this.applied - this.forgotten, Infinity);
    const entry: Entry = {
      time: board.time,
      afterEnding: board.state.ending !== null,
      input: 'bytes' in input ? { ...input, bytes: new Uint8Array(input.bytes) } : input,
    };
    this.entries.push(entry);
    this.bytes += entryBytes(entry);
    this.applied++;
  }

  forgetBefore(count: number): void {
    this.drop(0, count - this.forgotten);
    this.forgotten = count;
  }

  /** Like `Board.run`, but it also comes back at the next input. */
  replay(until: number, lastStep: number, turns?: number): Stop | undefined {
    const stop = this.board.run(Math.min(until, this.next?.time ?? Infinity), lastStep, turns);
    const ending = this.catchUp() ?? stop;
    return isEnding(ending) && !this.board.state.ending ? undefined : ending;
  }

  /** Applies the inputs that are due, and returns an ending that had to come before them. */
  catchUp(): Stop | undefined {
    const { board } = this;
    let ending: Stop | undefined;
    for (let entry = this.next; entry && entry.time <= board.time; entry = this.next) {
      if (entry.afterEnding && !board.state.ending) ending = board.run(board.time + 1);
      board.apply(entry.input);
      this.applied++;
    }
    return ending;
  }

  /** The same inputs for another board, which has had `applied` of them. */
  copyFor(other: Board, applied: number): InputLog {
    const copy = new InputLog(other);
    copy.entries = this.entries.slice(applied - this.forgotten);
    return copy;
  }

  private get next(): Entry | undefined {
    return this.entries.at(this.applied - this.forgotten);
  }

  private drop(start: number, count: number): void {
    for (const entry of this.entries.splice(start, count)) this.bytes -= entryBytes(entry);
  }
}
