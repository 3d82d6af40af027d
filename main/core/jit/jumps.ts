// Calls, returns, and jumps to the address in a register.

import type { Block, Step } from './blocks';
import { Exit, Parameter } from './convention';
import type { FunctionBuilder, Pc } from './function-builder';
import { MAX_LIKELY_CALLEES } from './region';
import { Hint, Type, type Label } from './wasm/code';

/** No code begins at an odd address, so this entry of a table always leads to the dispatcher. */
const ANY_CALLEE = 1;

/** V8 may give any step's value a slot on the stack, so a long function counts as several calls. */
const STEPS_PER_DEPTH = 64;

/** With more, a `switch` is a table, for which a call's callees could lie too far apart. */
const MAX_COMPARED_CASES = MAX_LIKELY_CALLEES;

export class Jumps {
  /** The guest address behind each entry of the module's table. */
  readonly callees: number[] = [];
  private readonly root: number;
  private readonly frameSize: number;
  /** A local: where a computed jump goes. */
  private readonly target: number;

  /** `ownIndex` is that of the function itself, in its module. */
  constructor(
    private readonly builder: FunctionBuilder,
    blocks: readonly Block[],
    private readonly ownIndex: number,
  ) {
    this.root = blocks[0].pc;
    this.frameSize = Math.ceil(
      blocks.reduce((sum, { steps }) => sum + steps.length, 0) / STEPS_PER_DEPTH,
    );
    this.target = builder.code.newLocal(Type.I32);
  }

  /** With `check`, a jump that must trap or halt is left to the interpreter. */
  computeTarget({ pc, rs1, imm }: Step, check: boolean): void {
    const { code } = this.builder;
    this.builder.registers.push(rs1);
    code.i32(imm).op('i32.add').set(this.target);
    if (!check) return;
    // An odd target is legal, but rare enough to leave to the interpreter as well.
    code.get(this.target).i32(this.builder.machine.misaligned).op('i32.and');
    this.builder.exitIf(pc, Exit.Untranslated);
    code.get(this.target).i32(pc).op('i32.eq');
    this.builder.exitIf(pc, Exit.Untranslated);
  }

  writeReturn(): void {
    this.builder.code.get(this.target);
    this.builder.pushFuel();
    this.builder.code.op('return');
  }

  /** With no target, it goes to the computed one. */
  writeLeave(target: number | undefined): void {
    this.call(target, true);
  }

  /** Goes on if the callee comes `back`. One that is `likely` is spared the dispatcher. */
  writeCall(target: number | undefined, likely: readonly number[], back: number): void {
    const { builder } = this;
    const { code } = builder;
    const done: Label = {};
    code.block(done);
    for (const callee of likely) {
      code.get(this.target).i32(callee).op('i32.eq').if();
      this.call(callee);
      code.set(Parameter.Fuel).set(this.target).br(done).op('end');
    }
    this.call(target);
    code.set(Parameter.Fuel).set(this.target).op('end');
    code.get(this.target).i32(back).op('i32.ne').ifUnlikely();
    code.get(this.target).get(Parameter.Fuel).op('return').op('end');
    builder.fuelOwed = 0;
    builder.registers.cached = 0;
  }

  /** `pc` is the jump's own, for a target that is none of the cases. */
  writeSwitch(cases: readonly Block[], pc: Pc, goTo: (block: Block) => void): void {
    const { builder } = this;
    const { code } = builder;
    const unknown: Label = {};
    const labels = new Map(cases.map((block) => [block.pc, { block }]));
    code.block(unknown);
    for (const label of [...labels.values()].reverse()) code.block(label);
    if (labels.size > MAX_COMPARED_CASES) this.chooseByTable(labels, unknown);
    else this.chooseByComparing(labels, unknown);
    for (const { block } of labels.values()) {
      code.op('end');
      builder.aside(() => goTo(block));
    }
    code.op('end');
    builder.exit(pc, Exit.Mispredicted);
  }

  private chooseByComparing(labels: Map<number, Label>, unknown: Label): void {
    const { code } = this.builder;
    [...labels].forEach(([pc, label], index) => {
      code.get(this.target).i32(pc).op('i32.eq');
      if (index === labels.size - 1) code.hint(Hint.Likely);
      code.brIf(label);
    });
    code.br(unknown);
  }

  private chooseByTable(labels: Map<number, Label>, unknown: Label): void {
    const { code, machine } = this.builder;
    const unit = machine.misaligned + 1;
    const lowest = Math.min(...labels.keys());
    const length = (Math.max(...labels.keys()) - lowest) / unit + 1;
    // Rotating puts a misaligned target far beyond the table.
    code.get(this.target).i32(lowest).op('i32.sub').i32(Math.log2(unit)).op('i32.rotr');
    code.brTable(
      Array.from({ length }, (_, index) => labels.get(lowest + unit * index) ?? unknown),
      unknown,
    );
  }

  private call(target: number | undefined, last = false): void {
    const { callees } = this;
    const { code } = this.builder;
    if (target === undefined) code.get(this.target);
    else code.i32(target);
    this.builder.pushFuel();
    code.get(Parameter.Depth);
    if (!last) code.i32(this.frameSize).op('i32.sub');
    if (target === this.root) {
      code.call(this.ownIndex, last);
      return;
    }
    const callee = target ?? ANY_CALLEE;
    if (!callees.includes(callee)) callees.push(callee);
    code.i32(callees.indexOf(callee)).callIndirect(0, last);
  }
}
