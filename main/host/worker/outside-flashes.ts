import type { Board } from '../../core/board';
import type { ProgramImage } from '../../core/program';
import { isInLoader } from '../flashing/loader-status';

function stillHolds({ bus, memory, description }: Board, program: ProgramImage): boolean {
  const entry = description.bios && memory.peekNumber(description.bios.entryWord, 4);
  const code = program.segments.filter(({ kind = 'code' }) => kind === 'code');
  return (
    entry === program.entry &&
    code.every(({ address, bytes }) => !Buffer.compare(bytes, bus.peekBytes(address, bytes.length)))
  );
}

/** Notices when the loader starts a program from a sender such as `sx`, which the window never saw. */
export class OutsideFlashes {
  /** The count of received bytes when the board came into its loader, while it is there. */
  private receivedBefore?: number;

  constructor(private readonly board: Board) {}

  /** Call it after each slice. It is true once, and the lines of the old program are then void. */
  hasReplacedProgram(): boolean {
    const { board, receivedBefore } = this;
    const { rxCount } = board.line.state;
    this.receivedBefore = isInLoader(board) ? (receivedBefore ?? rxCount) : undefined;
    const hasLeft = receivedBefore !== undefined && this.receivedBefore === undefined;
    return (
      hasLeft && rxCount > receivedBefore && !!board.program && !stillHolds(board, board.program)
    );
  }
}
