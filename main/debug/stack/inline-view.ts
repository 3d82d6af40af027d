// Which of the functions that are inlined at the PC the user is in. No instruction enters one, so
// this is the debugger's choice and no part of the board.

import type { Board } from '../../core/board';
import type { Breakpoints } from '../breakpoints';
import { sameLine, type SourceLine } from '../source-lines';
import type { DebugStop } from '../stops';
import { begunLevels, levelsAt } from './position';

export class InlineView {
  private chosen?: { readonly steps: number; readonly pc: number; readonly depth: number };

  constructor(
    private readonly board: Board,
    private readonly breakpoints: Breakpoints,
  ) {}

  /** 1 for the real function, and one more for each inlined one. */
  get depth(): number {
    const { program, state } = this.board;
    const { chosen } = this;
    return chosen?.steps === state.steps && chosen.pc === state.pc
      ? chosen.depth
      : begunLevels(program, state.pc);
  }

  /** The line to mark. */
  get source(): SourceLine | undefined {
    return levelsAt(this.board.program, this.board.state.pc).at(this.depth - 1)?.source;
  }

  /** Goes into a function that is about to begin, if there is one. With `from`, only from that line. */
  enter(from?: SourceLine): boolean {
    const { depth, board } = this;
    if (depth >= levelsAt(board.program, board.state.pc).length) return false;
    if (from && !sameLine(this.source, from)) return false;
    this.choose(depth + 1);
    return true;
  }

  /** A stop that is about a line or an instruction shows the function that has it. */
  stopped(stop: DebugStop): void {
    const { program, state } = this.board;
    if (!program?.dwarf) return;
    const levels = levelsAt(program, state.pc);
    if (stop.kind === 'writer' || stop.kind === 'error') return this.choose(levels.length);
    const wanted = stop.kind === 'breakpoint' && this.breakpoints.at(state.pc)?.source?.line;
    if (!wanted) return;
    const distances = levels.map(({ source }) =>
      source && source.line >= wanted ? source.line : Infinity,
    );
    this.choose(
      Math.max(begunLevels(program, state.pc), distances.indexOf(Math.min(...distances)) + 1),
    );
  }

  private choose(depth: number): void {
    const { steps, pc } = this.board.state;
    this.chosen = { steps, pc, depth };
  }
}
