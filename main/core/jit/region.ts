// A region is what one WebAssembly function covers: all that has been seen to run, and can be reached
// from a root without following calls, except those to small leaves, which are copied in.

import { Op } from '../isa/instructions';
import { Register } from '../isa/registers';
import type { Block, BlockEnd, Source, Step } from './blocks';
import { simplify } from './simplify';

/** V8's optimiser takes more than linear time. */
const MAX_STEPS = 1500;
const MAX_SWITCHES = 4;
export const MAX_LIKELY_CALLEES = 4;
const MAX_LEAF_STEPS = 48;
/** For a call that is made on fewer than one in `RARE` ways through the region. */
const MAX_RARE_LEAF_STEPS = 8;
const RARE = 16;
/** In bytes. A `switch` becomes a table with an entry for every instruction's place between its targets. */
const MAX_SWITCH_SPAN = 16 << 10;

const NEXT: BlockEnd = { kind: 'next' };
const UNSEEN: BlockEnd = { kind: 'unseen' };
const UNTRANSLATED: BlockEnd = { kind: 'untranslated' };

const after = ({ pc, length }: Step): number => (pc + length) | 0;
const isLink = (register: number): boolean => register === Register.Ra || register === Register.T0;
const isReturn = ({ instruction, rd, rs1, imm }: Step, link: number): boolean =>
  instruction.op === Op.Jalr && rd === 0 && rs1 === link && imm === 0;

/** The call that an inlined leaf returns to. */
interface Inlining {
  readonly link: number;
  readonly returnTo: number;
  readonly blocks: Map<number, Block>;
}

/** A leaf that keeps its link register is sure to return to its caller, which it must not run into. */
function isSmallLeaf(source: Source, entry: number, call: Step, maxSteps: number): boolean {
  const link = call.rd;
  const seen = new Set([entry]);
  for (const pc of seen) {
    const step = source.stepAt(pc);
    if (!step || step.rd === link || pc === after(call) || seen.size > maxSteps) return false;
    if (isReturn(step, link)) continue;
    const { format } = step.instruction;
    if (format === 'jalr' || (format === 'jal' && step.rd !== 0)) return false;
    if (format === 'branch') {
      for (const next of [(pc + step.imm) | 0, after(step)])
        if (source.visitsOf(next) > 0) seen.add(next);
    } else seen.add(format === 'jal' ? (pc + step.imm) | 0 : after(step));
  }
  return true;
}

const emptyBlock = (pc: number, end: BlockEnd): Block => ({ pc, steps: [], end, successors: [] });

/** Builds a block for each instruction; `simplify` then joins them. */
class Explorer {
  readonly blocks: Block[] = [];
  private readonly own = new Map<number, Block>();
  private readonly inlinings: (Inlining | undefined)[] = [];
  /** Blocks that only lead out of the region. */
  private readonly stubs: { stub: Block; from: Block; inlining?: Inlining }[] = [];

  constructor(
    private readonly source: Source,
    private readonly root: number,
  ) {
    this.blockAt(root);
    for (let index = 0; index < this.blocks.length; index++) {
      const block = this.blocks[index];
      const step = source.stepAt(block.pc);
      if (step && index >= MAX_STEPS) block.end = { kind: 'leave', target: block.pc };
      else if (step) this.fill(block, step, this.inlinings[index]);
    }
    for (const { stub, from, inlining } of this.stubs) {
      const reached = stub.end === UNSEEN && (inlining?.blocks ?? this.own).get(stub.pc);
      if (reached) from.successors[from.successors.indexOf(stub)] = reached;
      else this.blocks.push(stub);
    }
  }

  private blockAt(pc: number, inlining?: Inlining): Block {
    const known = inlining?.blocks ?? this.own;
    let block = known.get(pc);
    if (!block) {
      block = emptyBlock(pc, UNTRANSLATED);
      known.set(pc, block);
      this.blocks.push(block);
      this.inlinings.push(inlining);
    }
    return block;
  }

  /**
   * A jump back past the root is left to the region of its target. So each loop is translated from
   * its top, and a region that begins within one holds no more than the rest of that trip.
   */
  private follow(from: Block, pc: number, inlining?: Inlining): Block {
    const { source, root } = this;
    const isSeen = source.visitsOf(pc) > 0;
    const passesRoot = pc >>> 0 < root >>> 0 && from.pc >>> 0 >= root >>> 0;
    const isTailCall = from.end === NEXT && pc !== root && source.isFunction(pc);
    if (isSeen && (inlining || !(passesRoot || isTailCall))) return this.blockAt(pc, inlining);
    const stub = emptyBlock(pc, isSeen ? { kind: 'leave', target: pc } : UNSEEN);
    this.stubs.push({ stub, from, inlining });
    return stub;
  }

  private fill(block: Block, step: Step, inlining?: Inlining): void {
    const { pc, instruction, rd, imm } = step;
    block.steps.push(step);
    block.end = NEXT;
    if (instruction.format === 'branch') {
      block.end = { kind: 'branch' };
      block.successors = [(pc + imm) | 0, after(step)].map((way) =>
        this.follow(block, way, inlining),
      );
    } else if (instruction.op === Op.System && instruction.format === 'none') {
      block.end = { kind: 'changeMode' };
    } else if (instruction.op === Op.Jal) {
      this.jumpTo(block, step, (pc + imm) | 0, inlining);
    } else if (inlining && isReturn(step, inlining.link)) {
      block.successors = [this.blockAt(inlining.returnTo)];
    } else if (instruction.op === Op.Jalr) {
      if (rd === 0) this.jumpIndirectly(block, step);
      else this.callIndirectly(block, step);
    } else {
      // `call` and `tail` are an auipc and a jalr, whose target is as fixed as a jal's.
      const next =
        instruction.op === Op.Auipc && rd !== 0 && !inlining
          ? this.source.stepAt(after(step))
          : undefined;
      const target =
        next?.instruction.op === Op.Jalr && next.rs1 === rd
          ? (pc + (imm << 12) + next.imm) & ~1
          : 1;
      if (next && !(target & this.source.misaligned) && target !== next.pc) {
        block.steps.push(next);
        this.jumpTo(block, next, target);
      } else {
        block.successors = [this.blockAt(after(step), inlining)];
      }
    }
  }

  private jumpTo(block: Block, step: Step, target: number, inlining?: Inlining): void {
    if (step.rd === 0) {
      block.successors = [this.follow(block, target, inlining)];
    } else if (this.canInline(step, target)) {
      block.successors = [this.inline(step, target)];
    } else {
      block.end = { kind: 'call', target };
      block.successors = [this.follow(block, after(step))];
    }
  }

  private canInline(call: Step, entry: number): boolean {
    const { source, root } = this;
    const isRare = source.visitsOf(after(call)) * RARE < source.visitsOf(root);
    return isSmallLeaf(source, entry, call, isRare ? MAX_RARE_LEAF_STEPS : MAX_LEAF_STEPS);
  }

  private inline(call: Step, entry: number): Block {
    return this.blockAt(entry, { link: call.rd, returnTo: after(call), blocks: new Map() });
  }

  private callIndirectly(block: Block, step: Step): void {
    const seen = [...(this.source.targetsOf(step.pc) ?? [])];
    const likely = seen.length <= MAX_LIKELY_CALLEES ? seen : [];
    if (likely.length > 0 && likely.every((entry) => this.canInline(step, entry))) {
      block.end = { kind: 'switch' };
      block.successors = likely.map((entry) => this.inline(step, entry));
    } else {
      block.end = { kind: 'call', likely };
      block.successors = [this.follow(block, after(step))];
    }
  }

  private jumpIndirectly(block: Block, { pc, rs1 }: Step): void {
    const seen = isLink(rs1) ? undefined : this.source.targetsOf(pc);
    const targets = [...(seen ?? [])];
    if (!seen || Math.max(...targets) - Math.min(...targets) > MAX_SWITCH_SPAN) {
      block.end = { kind: isLink(rs1) ? 'return' : 'leave' };
      return;
    }
    block.end = { kind: 'switch' };
    block.successors = targets.map((target) => this.blockAt(target));
  }
}

/**
 * In threaded code each handler jumps to all the others. Through one shared switch that is a plain
 * loop, with few edges. Gives undefined if they lie too far apart.
 */
function shareSwitches(switches: Block[]): Block | undefined {
  // A jump could reach itself through the shared switch, and that has to halt.
  const cases = [...new Set(switches.flatMap(({ successors }) => successors))].filter(
    ({ end }) => end.kind !== 'switch',
  );
  const places = [...cases, ...switches].map(({ pc }) => pc);
  if (Math.max(...places) - Math.min(...places) > MAX_SWITCH_SPAN) return undefined;
  const [{ pc, steps }] = switches;
  const shared: Block = {
    pc,
    steps: [{ ...steps[0], rs1: 0 }],
    end: { kind: 'sharedSwitch' },
    successors: cases,
  };
  for (const block of switches)
    Object.assign(block, { end: { kind: 'toSharedSwitch' }, successors: [shared] });
  return shared;
}

/** The root's block comes first. */
export function findRegion(source: Source, root: number): Block[] {
  const { blocks } = new Explorer(source, root);
  const switches = blocks.filter(({ end, steps }) => end.kind === 'switch' && steps[0].rd === 0);
  if (switches.filter(({ successors }) => successors.length > 0).length <= MAX_SWITCHES)
    return simplify(blocks, source);
  // A handler that does not fit would become the root of another region just as large.
  const shared = blocks.length <= MAX_STEPS ? shareSwitches(switches) : undefined;
  if (shared) return simplify([...blocks, shared], source);
  for (const { pc } of switches) source.giveUpOn(pc);
  return findRegion(source, root);
}
