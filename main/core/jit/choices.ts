// The steps on either way of a branch that `simplify` has taken into one block.

import { pushResult } from './arithmetic';
import type { Step } from './blocks';
import { Parameter, TICK } from './convention';
import type { FunctionBuilder } from './function-builder';
import { Type } from './wasm/code';

export class Choices {
  private isTaken?: number;

  constructor(private readonly builder: FunctionBuilder) {}

  /** Works the branch out, and counts whichever of the `following` steps will take effect. */
  begin(branch: Step, following: readonly Step[]): void {
    const { builder } = this;
    const { code } = builder;
    const isTaken = (this.isTaken ??= code.newLocal(Type.I32));
    pushResult(builder, branch);
    code.set(isTaken).get(Parameter.Fuel);
    const end = following.findIndex(({ onlyIfTaken }) => onlyIfTaken === undefined);
    const chosen = end < 0 ? following : following.slice(0, end);
    for (const way of [true, false]) {
      const steps = chosen.filter(({ onlyIfTaken }) => onlyIfTaken === way);
      code.i64(steps.reduce((sum, step) => sum + 1 - builder.fetchTicks(step) * TICK, 0));
    }
    code.get(isTaken).op('select').op('i64.add').set(Parameter.Fuel);
  }

  write(step: Step): void {
    const { builder, isTaken = 0 } = this;
    const { code, registers } = builder;
    if (step.rd === 0) return;
    if (!step.onlyIfTaken) registers.push(step.rd);
    pushResult(builder, step);
    if (step.onlyIfTaken) registers.push(step.rd);
    code.get(isTaken).op('select');
    registers.assign(step.rd);
  }
}
