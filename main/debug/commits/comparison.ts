// Follows the commit log of a user's CPU, one instruction at a time, up to the first difference.

import type { Board } from '../../core/board';
import type { Ending } from '../../core/cpu/state';
import { hex } from '../../core/hex';
import { holdsAddress, type ProgramImage } from '../../core/program';
import { UserError } from '../../core/user-error';
import { LastStores, type Operands } from './clues';
import type { Commit } from './commit';
import { differenceBetween, placeDifference } from './differences';
import { EXAMPLE, valueOf, type LoggedCommit, type LogReader } from './log-reader';
import { Outside } from './outside';
import { watchCommits } from './watch';

const SHOWN_BEFORE = 8;

export interface Difference {
  readonly cause: string;
  readonly logged: LoggedCommit;
  /** Absent if rvboard stopped instead. */
  readonly own?: Commit;
  /** Where rvboard was. */
  readonly pc: number;
  readonly before: readonly LoggedCommit[];
  /** Of `own`; if the two are at different places, of the instruction that led there. */
  readonly operands?: Operands;
  /** If `own` is a load from memory. */
  readonly lastStore?: LoggedCommit | 'none';
}

export type Verdict = { readonly matched: number } & (
  | { readonly kind: 'differs'; readonly difference: Difference }
  | { readonly kind: 'logEnded'; readonly pc: number }
  /** `rest` is the first line that was left. */
  | { readonly kind: 'programEnded'; readonly rest?: number }
);

export class Comparison {
  private readonly outside: Outside;
  private readonly before: LoggedCommit[] = [];
  /** What the log's own start-up code, such as Spike's at 0x1000, has left in registers. */
  private readonly startWrites: Record<string, string> = {};
  private readonly stores = new LastStores();
  private lastOperands?: Operands;
  private begun = false;
  private matched = 0;
  /** Where the next instruction lies, unless it traps. */
  private nextPc: number;
  private outcome?: Verdict | UserError;

  /** It halts the board when it has an outcome. */
  constructor(
    private readonly board: Board,
    private readonly program: ProgramImage,
    private readonly log: LogReader,
  ) {
    this.outside = new Outside(board, log);
    this.nextPc = board.state.pc;
    this.begun = log.peek()?.pc === board.state.pc;
    if (!this.begun) this.skipLogsStart();
    this.beginAtEntry();
    watchCommits(board, (commit, operands) => {
      if (this.outcome) return;
      try {
        this.outcome = this.begun ? this.follow(commit, operands) : this.beginAtEntry();
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        this.outcome = error;
      }
      if (this.outcome) board.apply({ type: 'halt' });
    });
  }

  /** Once the run is over; `ending` is the program's own, if it had one. A bad log is thrown. */
  verdict(ending: Ending | null): Verdict {
    const { outcome, matched, log, board } = this;
    if (outcome instanceof UserError) throw outcome;
    if (outcome?.kind === 'differs' || (outcome && ending?.kind !== 'exit')) return outcome;
    const next = log.take();
    const { pc } = board.state;
    // A simulation goes on for a while after the store that ends it, or spins where rvboard halts.
    const cause =
      ending?.kind === 'error'
        ? `the log goes on, where rvboard stops: ${ending.message.replace(/\.$/, '')}`
        : next && ending?.kind === 'halt' && placeDifference(next, pc);
    if (next && cause) return this.differs(cause, next);
    return { kind: 'programEnded', matched, rest: next?.line };
  }

  private skipLogsStart(): void {
    const { log, program } = this;
    const first = log.peek();
    for (let next = first; next && !holdsAddress(program.segments, next.pc); next = log.peek())
      Object.assign(this.startWrites, log.take()?.writes);
    if (log.peek() ?? log.take()) return;
    throw new UserError(
      first
        ? `${log.placeOf(first.line)}: the log begins at ${hex(first.pc)}, and never comes to the ` +
            `program, which begins at ${hex(program.entry)}. Give the --board or the --origin of your system.`
        : `${log.placeOf(1)}: no line of it is a commit, such as: ${EXAMPLE}. With Spike, give --log-commits.`,
    );
  }

  /** Until then, the board runs its BIOS. */
  private beginAtEntry(): undefined {
    if (this.begun || this.board.state.pc !== this.program.entry) return;
    this.begun = true;
    this.nextPc = this.program.entry;
    for (const [name, digits] of Object.entries(this.startWrites)) this.outside.write(name, digits);
  }

  private follow(retired: Commit, operands: Operands): Verdict | undefined {
    const { log, matched } = this;
    if (retired.pc !== this.nextPc) this.skipTrappedLine();
    const logged = log.take();
    if (!logged) return { kind: 'logEnded', matched, pc: retired.pc };
    const own = logged.pc === retired.pc ? this.outside.adopt(retired, logged) : retired;
    const cause = differenceBetween(logged, own);
    if (cause) return this.differs(cause, logged, own, operands);
    this.matched++;
    this.lastOperands = operands;
    this.stores.note(logged);
    if (this.before.push(logged) > SHOWN_BEFORE) this.before.shift();
    this.nextPc = this.board.state.pc;
    this.outside.prepare();
    return undefined;
  }

  /** Spike has no line for an instruction that traps, but many test benches do. */
  private skipTrappedLine(): void {
    const next = this.log.peek();
    if (next?.pc === this.nextPc && !next.store && Object.keys(next.writes).length === 0)
      this.log.take();
  }

  private differs(cause: string, logged: LoggedCommit, own?: Commit, read?: Operands): Verdict {
    const { matched, before, board } = this;
    const pc = own?.pc ?? board.state.pc;
    const operands = logged.pc === pc ? read : this.lastOperands;
    const isSameLoad =
      own?.load !== undefined &&
      logged.word === own.word &&
      (logged.load ?? own.load).endsWith(own.load);
    const isFromMemory =
      isSameLoad && logged.pc === pc && board.memory.offsetOf(valueOf(own.load)) >= 0;
    const lastStore = isFromMemory ? this.stores.to(own.load) : undefined;
    const difference = { cause, logged, own, pc, before, operands, lastStore };
    return { kind: 'differs', matched, difference };
  }
}
