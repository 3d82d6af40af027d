// A quotient and its remainder, as each digit of a number needs, take one division between them.

import { Op, type Instruction } from '../isa/instructions';
import { pushFormula } from './arithmetic';
import type { Step } from './blocks';
import type { FunctionBuilder } from './function-builder';
import { setOf } from './registers';
import { Type } from './wasm/code';

const PARTNERS = new Map([
  [Op.Div, Op.Rem],
  [Op.Rem, Op.Div],
  [Op.Divu, Op.Remu],
  [Op.Remu, Op.Divu],
]);

export class Divisions {
  private pair?: { readonly first: Step; readonly second: Step; readonly divides: Instruction };
  private quotient?: number;

  constructor(private readonly builder: FunctionBuilder) {}

  /** Call it before each step. */
  lookAhead(steps: readonly Step[], index: number): void {
    const first = steps[index];
    const { instruction, rs1, rs2 } = first;
    const partner = PARTNERS.get(instruction.op);
    if (this.pair || !partner || first.rd === 0) return;
    for (const step of steps.slice(index)) {
      if (step.onlyIfTaken !== undefined) return;
      if (
        step.instruction.op === partner &&
        step.rs1 === rs1 &&
        step.rs2 === rs2 &&
        step.rd !== 0
      ) {
        this.pair = {
          first,
          second: step,
          divides: isRemainder(first) ? step.instruction : instruction,
        };
        return;
      }
      if (setOf(step.rd) & (setOf(rs1) | setOf(rs2))) return;
    }
  }

  /** Leaves the step's result on the stack, if it is one of a pair. */
  push(step: Step): boolean {
    const { pair } = this;
    if (step !== pair?.first && step !== pair?.second) return false;
    const { code, registers } = this.builder;
    const [pushA, pushB] = [step.rs1, step.rs2].map((each) => () => registers.push(each));
    const quotient = (this.quotient ??= code.newLocal(Type.I32));
    if (step === pair.first) {
      registers.load(setOf(step.rs1) | setOf(step.rs2));
      pushFormula(code, pair.divides, pushA, pushB);
      code.set(quotient);
    } else this.pair = undefined;
    // This also gives the remainders that RISC-V has for a zero divisor and for overflow.
    if (isRemainder(step)) pushA();
    code.get(quotient);
    if (isRemainder(step)) {
      pushB();
      code.op('i32.mul').op('i32.sub');
    }
    return true;
  }
}

const isRemainder = ({ instruction: { op } }: Step): boolean => op === Op.Rem || op === Op.Remu;
