import { AccessGroups } from './access-groups';
import { pushEndsEarly, pushResult } from './arithmetic';
import type { Block, Source } from './blocks';
import { Exit, Parameter, TICK } from './convention';
import { usesFloats } from './floats';
import { FunctionBuilder, type Pc } from './function-builder';
import { Jumps } from './jumps';
import type { Machine } from './machine';
import { MappingChecks } from './mapping-checks';
import { planLoop, type LoopPlan, type RegisterSet } from './registers';
import { StepWriter } from './step-writer';
import { isLoop, structure, type Item, type Loop } from './structure';
import { SystemCalls } from './system-calls';
import { unrollLoops } from './unroll';
import { Type, type Code, type Label } from './wasm/code';

interface OpenLoop extends LoopPlan {
  readonly loop: Loop;
  readonly top: Label;
}

/** Turns a region into one WebAssembly function. */
export class RegionWriter {
  readonly code: Code;
  /** The guest address behind each entry of the module's table. */
  readonly callees: readonly number[];
  readonly importsFloats: boolean;

  private readonly builder: FunctionBuilder;
  private readonly mappings: MappingChecks;
  private readonly steps: StepWriter;
  private readonly jumps: Jumps;
  /** Locals: the address of the jump that led to a shared switch, and the header to enter a loop at. */
  private readonly jumpPc: number;
  private readonly header: number;
  private readonly openLoops: OpenLoop[] = [];
  /** What a forward edge to a block branches to: the block, or the loop that it heads. */
  private readonly itemOf = new Map<Block, Item>();
  /** Blocks that check the fuel. Every cycle and every way back from a call has one. */
  private readonly checkpoints = new Set<Block>();
  private readonly longestRuns = new Map<Block, number>();
  /** What all the edges into a block or loop so far agree on. */
  private readonly fuelOwedAt = new Map<Block, number>();
  private readonly cachedAt = new Map<Item, RegisterSet>();

  constructor(
    region: readonly Block[],
    private readonly machine: Machine & Source,
  ) {
    const [root] = region;
    const plain = structure(root);
    const [first] = root.steps;
    const blocks = [...region, ...unrollLoops(plain, machine)];
    const items = blocks.length === region.length ? plain : structure(root);
    this.builder = new FunctionBuilder(machine);
    this.code = this.builder.code;
    this.mappings = new MappingChecks(this.builder, blocks, first);
    this.importsFloats = blocks.some(({ steps }) => steps.some(usesFloats));
    this.steps = new StepWriter(this.builder, new AccessGroups(items, machine));
    this.jumps = new Jumps(this.builder, blocks, Number(this.importsFloats));
    this.callees = this.jumps.callees;
    this.jumpPc = this.code.newLocal(Type.I32);
    this.header = this.code.newLocal(Type.I32);
    this.checkpoints.add(root);
    this.survey(items);

    if (blocks.some(({ end }) => end.kind === 'call')) {
      this.code.get(Parameter.Depth).i32(0).op('i32.lt_s');
      this.builder.exitIf(root.pc, Exit.Exhausted);
    }
    this.mappings.checkRoot();
    this.writeItems(items, () => this.jump(root));
    this.code.op('unreachable');
  }

  private survey(items: readonly Item[]): void {
    for (const item of items) {
      if (isLoop(item)) {
        this.survey(item.body);
        for (const header of item.headers) {
          this.itemOf.set(header, item);
          this.checkpoints.add(header);
        }
      } else if (item.end.kind === 'call') {
        this.checkpoints.add(item.successors[0]);
      }
    }
  }

  /** The most ticks that can pass from the start of a block to the next checkpoint. */
  private longestRun(block: Block): number {
    let ticks = this.longestRuns.get(block);
    if (ticks !== undefined) return ticks;
    ticks = 0;
    for (const next of block.successors)
      if (!this.checkpoints.has(next)) ticks = Math.max(ticks, this.longestRun(next));
    for (const step of block.steps)
      ticks +=
        this.builder.fetchTicks(step) +
        this.machine.timetable.slowDataTicks(step.instruction.timing);
    this.longestRuns.set(block, ticks);
    return ticks;
  }

  /** Each item follows the end of a `block` that it labels, so anything before it can branch to it. */
  private writeItems(items: readonly Item[], enter: () => void): void {
    for (const item of items.toReversed()) this.code.block(item);
    enter();
    for (const item of items) {
      this.code.op('end');
      this.builder.registers.cached = this.cachedAt.get(item) ?? 0;
      this.builder.registers.stale = this.deferred;
      if (isLoop(item)) this.writeLoop(item);
      else this.writeBlock(item);
    }
  }

  private writeLoop(loop: Loop): void {
    const { code } = this;
    const { cached, deferred } = planLoop(loop, this.openLoops.at(-1));
    const open = { cached, deferred, loop, top: {} };
    this.builder.registers.load(open.cached);
    for (const header of loop.headers) this.cachedAt.set(header, open.cached);
    this.openLoops.push(open);
    code.loop(open.top);
    this.writeItems(loop.body, () => {
      if (loop.headers.length === 1) code.br(loop.headers[0]);
      else code.get(this.header).brTable(loop.headers.slice(1), loop.headers[0]);
    });
    code.op('end');
    this.openLoops.pop();
  }

  private get deferred(): RegisterSet {
    return this.openLoops.at(-1)?.deferred ?? 0;
  }

  private writeBlock(block: Block): void {
    const { code, builder } = this;
    builder.fuelOwed = this.fuelOwedOnEntry(block);
    if (this.checkpoints.has(block)) {
      code.get(Parameter.Fuel).i64(0).op('i64.lt_s');
      builder.exitIf(this.pcOf(block, block.pc), Exit.Exhausted);
    }
    if (block.end.kind !== 'sharedSwitch') this.writeSteps(block);
    this.writeEnd(block);
  }

  private writeSteps(block: Block): void {
    const { steps, end } = block;
    // A switch's own jump counts only once it is known to be one of its cases.
    const switches = end.kind === 'switch' || end.kind === 'toSharedSwitch';
    const jumpsAnywhere =
      end.kind === 'return' ||
      ((end.kind === 'call' || end.kind === 'leave') && end.target === undefined);
    const last = steps.length - 1;
    const prepare = (index: number): void => {
      this.mappings.check(block, index);
      if (index === last && (switches || jumpsAnywhere))
        this.jumps.computeTarget(steps[last], jumpsAnywhere);
    };
    const leavesLast = switches || end.kind === 'changeMode';
    this.steps.write(leavesLast ? steps.slice(0, last) : steps, this.deferred, prepare);
    if (leavesLast) prepare(last);
  }

  private pcOf({ end }: Block, pc: number): Pc {
    return end.kind === 'sharedSwitch' ? { local: this.jumpPc } : pc;
  }

  private writeEnd(block: Block): void {
    const { code, builder } = this;
    const { end, successors, steps } = block;
    const last = steps[steps.length - 1];
    switch (end.kind) {
      case 'next':
        return this.jump(successors[0]);
      case 'branch':
        pushResult(builder, last);
        return this.writeBranch(successors);
      case 'countdown':
        pushEndsEarly(builder, end, end.trips);
        return this.writeBranch(successors);
      case 'toSharedSwitch':
        code.i32(last.pc).set(this.jumpPc);
        return this.jump(successors[0]);
      case 'switch':
      case 'sharedSwitch':
        return this.jumps.writeSwitch(successors, this.pcOf(block, last.pc), (next) => {
          this.steps.write([last], this.deferred);
          this.jump(next);
        });
      case 'changeMode':
        return new SystemCalls(builder).write(last);
      case 'untranslated':
        return builder.exit(block.pc, Exit.Untranslated);
      case 'unseen':
        return builder.exit(block.pc, Exit.Unseen);
      case 'return':
        return this.jumps.writeReturn();
      case 'leave':
        return this.jumps.writeLeave(end.target);
      case 'call':
        this.jumps.writeCall(end.target, end.likely ?? [], successors[0].pc);
        return this.jump(successors[0]);
    }
  }

  /**
   * Every edge into a checkpoint subtracts, in advance, the most that can be spent before the next
   * one. The test there is then only whether the local has gone below 0.
   */
  private fuelOwedOnEntry(block: Block): number {
    if (this.checkpoints.has(block)) return this.longestRun(block) * TICK;
    if (!this.fuelOwedAt.has(block)) this.fuelOwedAt.set(block, this.builder.fuelOwed);
    return this.fuelOwedAt.get(block) ?? 0;
  }

  private jump(to: Block): void {
    this.code.br(this.prepareEdge(to));
  }

  /** Takes the condition from the stack. */
  private writeBranch([taken, notTaken]: readonly Block[]): void {
    // Getting ready on both paths is cheaper than a second jump, but not on every trip for the last.
    if (this.openLoops.at(-1)?.loop.members.has(taken) ?? true) {
      this.code.brIf(this.prepareEdge(taken));
    } else {
      this.code.if();
      this.builder.aside(() => this.jump(taken));
      this.code.op('end');
    }
    this.jump(notTaken);
  }

  private prepareEdge(to: Block): Label {
    const { registers } = this.builder;
    const item = this.itemOf.get(to) ?? to;
    const around = this.openLoops.findLast(({ loop }) => loop.members.has(to));
    registers.store(~(around?.deferred ?? 0));
    this.builder.owe(this.fuelOwedOnEntry(to));
    if (isLoop(item) && item.headers.length > 1) {
      // The first header is the table's default.
      this.code.i32(item.headers.indexOf(to) - 1).set(this.header);
    }
    const again = this.openLoops.find(({ loop }) => loop === item);
    if (again) registers.load(again.cached);
    else this.cachedAt.set(item, (this.cachedAt.get(item) ?? -1) & registers.cached);
    return again?.top ?? item;
  }
}
