/** How an engine's run ended. */
export const enum Outcome {
  Deadline,
  /** The next instruction is one for the `CarefulPath`. */
  NeedsCare,
  /** The last instruction led to a breakpoint. */
  Breakpoint,
  /** The last instruction jumped to code that is translated, or ought to be. */
  Hot,
  /** The page table has no row yet for what the next instruction needs. */
  Miss,
}

/**
 * Executes the instructions that only touch registers and RAM. Whatever can trap, reach a device
 * or stop the CPU is left to the `CarefulPath`, so both engines do those things the same way.
 */
export interface Engine {
  /** Runs up to the first instruction boundary at or after this value of `cycles`. */
  run(deadline: number): Outcome;
  setBreakpoints(addresses: ReadonlySet<number>): void;
  /** Called at a reset, after which other code may come. */
  reset?(): void;
  /** Memory has been put back as it was, which is not the program's doing. */
  restored?(): void;
}

/**
 * Told of each instruction once it has retired. `a` and `b` are rs1 and rs2 as it read them, and
 * the `word` of a compressed one is its 16 bits. `result` is what it left in rd, if it has one.
 */
export type Tracer = (
  pc: number,
  word: number,
  nextPc: number,
  a: number,
  b: number,
  result: number,
) => void;
