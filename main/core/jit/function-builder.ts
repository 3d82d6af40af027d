import { Control } from '../memory/layout';
import type { Step } from './blocks';
import { Parameter, TICK, TRANSLATED, type Exit } from './convention';
import type { Machine } from './machine';
import { Registers } from './registers';
import { Code } from './wasm/code';

/** Known now, or held in a local when the code runs. */
export type Pc = number | { readonly local: number };

/** The function being written, and what is known at the point that it has reached. */
export class FunctionBuilder {
  readonly code = new Code(TRANSLATED.parameters.length);
  readonly registers = new Registers(this.code);
  /** What must be added to the fuel local to make it true. Straight-line code only changes this. */
  fuelOwed = 0;

  constructor(readonly machine: Machine) {}

  fetchTicks({ instruction, pc }: Step): number {
    return this.machine.timetable.fetchTicks(instruction.timing, this.machine.isSlow(pc));
  }

  count(ticks: number): void {
    this.fuelOwed += 1 - ticks * TICK;
  }

  /** Changes the fuel local so that `fuelOwed` has the given value. */
  owe(amount: number): void {
    if (amount === this.fuelOwed) return;
    this.code
      .get(Parameter.Fuel)
      .i64(this.fuelOwed - amount)
      .op('i64.add')
      .set(Parameter.Fuel);
    this.fuelOwed = amount;
  }

  pushFuel(): void {
    this.code.get(Parameter.Fuel);
    if (this.fuelOwed !== 0) this.code.i64(this.fuelOwed).op('i64.add');
  }

  /** Writes code that is off the main path, and so changes nothing that is known on it. */
  aside(write: () => void): void {
    const { fuelOwed } = this;
    const { cached, stale } = this.registers;
    write();
    this.fuelOwed = fuelOwed;
    this.registers.cached = cached;
    this.registers.stale = stale;
  }

  /** Stops before the instruction at `pc`, with the whole state in memory. */
  exit(pc: Pc, exit: Exit): void {
    this.registers.store(this.registers.stale);
    this.code.i32(0);
    if (typeof pc === 'number') this.code.i32(pc);
    else this.code.get(pc.local);
    this.code.memory('i32.store', Control.ExitPc).i32(exit);
    this.pushFuel();
    this.code.op('return');
  }

  /** Does so if the value on the stack is not 0. */
  exitIf(pc: Pc, exit: Exit): void {
    this.code.ifUnlikely();
    this.aside(() => this.exit(pc, exit));
    this.code.op('end');
  }
}
