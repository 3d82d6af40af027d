import { Op } from '../isa/instructions';
import { isAccess, type AccessGroups } from './access-groups';
import { Accesses } from './accesses';
import { pushResult } from './arithmetic';
import type { Step } from './blocks';
import { Choices } from './choices';
import { Divisions } from './divisions';
import { Floats, usesFloats } from './floats';
import type { FunctionBuilder } from './function-builder';
import { setOf, type RegisterSet } from './registers';
import { fencesAddresses, TrapCsrs, usesTrapCsr } from './trap-csrs';

/** Writes what instructions do to registers and memory, and counts them. Where they lead is left out. */
export class StepWriter {
  private readonly accesses: Accesses;
  private readonly choices: Choices;
  private readonly divisions: Divisions;
  private readonly floats: Floats;
  private readonly trapCsrs: TrapCsrs;

  constructor(
    private readonly builder: FunctionBuilder,
    groups: AccessGroups,
  ) {
    this.accesses = new Accesses(builder, groups);
    this.choices = new Choices(builder);
    this.divisions = new Divisions(builder);
    this.floats = new Floats(builder);
    this.trapCsrs = new TrapCsrs(builder);
  }

  /** Each register that is not `deferred` goes to memory after the last of these that writes it. */
  write(steps: readonly Step[], deferred: RegisterSet, before?: (index: number) => void): void {
    const firstFloat = steps.find(usesFloats);
    const lastWrites: number[] = [];
    steps.forEach(({ rd }, index) => (lastWrites[rd] = index));
    steps.forEach((step, index) => {
      before?.(index);
      if (step === firstFloat) this.floats.checkEnabled(step);
      if (step.onlyIfTaken === undefined) {
        this.divisions.lookAhead(steps, index);
        this.writeOne(step);
        if (steps.at(index + 1)?.onlyIfTaken !== undefined)
          this.choices.begin(step, steps.slice(index + 1));
      } else this.choices.write(step);
      if (lastWrites[step.rd] === index) this.builder.registers.store(setOf(step.rd) & ~deferred);
    });
  }

  private writeOne(step: Step): void {
    const { op } = step.instruction;
    let dataTicks = 0;
    if (isAccess(step)) dataTicks = this.accesses.write(step);
    else if (op === Op.Float) this.floats.write(step);
    else if (op === Op.System && fencesAddresses(step)) this.trapCsrs.checkFence(step);
    else if (op === Op.System && usesTrapCsr(step)) this.trapCsrs.write(step);
    // Reading a counter can trap, even into x0.
    else if ((step.rd !== 0 || op === Op.System) && op !== Op.Fence) {
      if (!this.divisions.push(step)) pushResult(this.builder, step);
      this.builder.registers.assign(step.rd);
    }
    this.builder.count(this.builder.fetchTicks(step) + dataTicks);
  }
}
