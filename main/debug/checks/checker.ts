// Runs the checks for the classic mistakes beside a board, and warns of each mistake once.

import type { Board } from '../../core/board';
import type { Tracer } from '../../core/cpu/engine';
import type { BoardInput } from '../../core/inputs';
import { decode } from '../../core/isa/encoding';
import { Register } from '../../core/isa/registers';
import { decodeAt, flowOf } from '../flow';
import { Convention, type Mistake } from './convention';
import { Strides, type StrideMistake } from './strides';
import { describeMistake } from './wording';

/**
 * `always` follows every instruction. `assembly` is for the window, where a program that polls for
 * ever has to stay cheap: it follows what our assembler made, for a while after anything happens.
 */
export type CheckMode = 'always' | 'assembly';

/** In instructions. Following them keeps the CPU in the interpreter. */
const FOLLOWED_AT_START = 2_000_000;
const FOLLOWED_AFTER_EVENT = 100_000;
/** After these, what it knows of the calls may no longer be true. */
const EDITS: BoardInput['type'][] = ['setRegister', 'setPc', 'setMemory'];
const MAX_WARNINGS = 100;
const MAX_NESTED_TRAPS = 8;

interface Interrupted {
  readonly convention: Convention;
  readonly pc: number;
  readonly sp: number;
}

export class Checker {
  private readonly values = new Int32Array(32);
  private readonly told = new Set<string>();
  private convention = this.fresh();
  private strides = new Strides();
  private interrupted: Interrupted[] = [];
  private nextPc = -1;
  /** The step at which it last saw the board. */
  private steps = -1;
  private left = FOLLOWED_AT_START;

  constructor(
    private readonly board: Board,
    private readonly mode: CheckMode,
    private readonly warn: (message: string) => void,
  ) {}

  /** A new program, or a reset. */
  restart(): void {
    this.told.clear();
    this.left = FOLLOWED_AT_START;
    this.steps = -1;
  }

  /** An input or a step, after which the program may do something new. */
  renew(): void {
    this.left = Math.max(this.left, FOLLOWED_AFTER_EVENT);
  }

  noteInput(input: BoardInput, startsNewFuture: boolean): void {
    if (input.type === 'reset') this.restart();
    if (startsNewFuture || EDITS.includes(input.type)) this.steps = -1;
    this.renew();
  }

  /** Lets the board run, and follows it if it is to. What it has seen before need not come here. */
  during<T>(run: (lastStep: number) => T): T {
    const { cpu, state, registers, program } = this.board;
    if (this.mode === 'assembly' && (this.left <= 0 || !program?.source)) return run(Infinity);
    if (state.steps !== this.steps) {
      [this.convention, this.interrupted, this.nextPc] = [this.fresh(), [], state.pc];
      this.strides = new Strides();
    }
    const start = state.steps;
    this.values.set(registers);
    cpu.batchTracers.add(this.tracer);
    const result = run(this.mode === 'always' ? Infinity : start + this.left);
    cpu.batchTracers.delete(this.tracer);
    if (state.ending?.kind === 'halt') this.followHalt();
    this.left -= state.steps - start;
    this.steps = state.steps;
    return result;
  }

  private readonly tracer: Tracer = (pc, word, nextPc, _a, _b, result) => {
    const { values, interrupted } = this;
    const decoded = decode(word, this.board.extensions);
    if (!decoded) return;
    // A trap handler has calls of its own, which are nothing to the code that it interrupts.
    if (pc !== this.nextPc) {
      const depth = interrupted.push({
        convention: this.convention,
        pc: this.nextPc,
        sp: values[Register.Sp],
      });
      if (depth > MAX_NESTED_TRAPS) interrupted.shift();
      this.convention = this.fresh();
    }
    this.nextPc = nextPc;
    this.convention.retired(pc, decoded, nextPc);
    const stride = this.strides.retired(pc, decoded, values);
    if (stride) this.report(stride);
    if (decoded.rd !== 0) values[decoded.rd] = result;
    const { name, format } = decoded.instruction;
    if (format !== 'none') return;
    if (name === 'ecall') values.set(this.board.registers);
    if (flowOf(decoded) === 'trapReturn') this.leaveTrap(nextPc);
  };

  /** A `ret` to its own address halts the CPU, and never retires. Under recursion the first is right. */
  private followHalt(): void {
    const { pc } = this.board.state;
    const decoded = decodeAt(this.board, pc);
    if (!decoded || flowOf(decoded) !== 'return' || this.values[decoded.rs1] >>> 0 !== pc) return;
    for (let turn = 0; turn < 2; turn++) this.convention.retired(pc, decoded, pc);
  }

  private leaveTrap(pc: number): void {
    const before = this.interrupted.pop();
    const isSame = before && (pc - before.pc) >>> 0 <= 4 && before.sp === this.values[Register.Sp];
    this.convention = isSame ? before.convention : this.fresh();
  }

  private fresh(): Convention {
    return new Convention(this.values, (mistake) => this.report(mistake));
  }

  private report(mistake: Mistake | StrideMistake): void {
    const key = `${mistake.kind} ${mistake.at}`;
    if (this.told.has(key) || this.told.size >= MAX_WARNINGS) return;
    this.told.add(key);
    this.warn(describeMistake(this.board.program, mistake));
  }
}
