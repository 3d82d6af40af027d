// Finds the loads and stores that can share one check: those whose addresses lie a short, fixed way
// from that of an access which is always made before them.

import { accessSize } from '../isa/formats';
import { Op } from '../isa/instructions';
import { OPEN_PAGE_MARGIN, PAGE_SIZE, Target, type FastWindow } from '../memory/layout';
import type { Block, Step } from './blocks';
import type { Machine } from './machine';
import { forEachOf, setOf, writtenIn, type RegisterSet } from './registers';
import { isLoop, type Item } from './structure';

export const isAccess = ({ instruction: { format, op } }: Step): boolean =>
  format === 'load' || format === 'store' || (op >= Op.Atomic && op <= Op.Fsd);
export const isStore = ({ instruction: { format } }: Step): boolean =>
  format === 'store' ||
  format === 'floatStore' ||
  format === 'storeConditional' ||
  format === 'amo';
export const sizeOf = ({ instruction }: Step): number => accessSize(instruction.match);

/** Stands for whichever page an access in paged code goes to. */
const ANY_PAGE: FastWindow = {
  target: Target.FirstWindow,
  base: 0,
  size: PAGE_SIZE,
  offset: 0,
  slow: false,
  readOnly: false,
};

export interface Group {
  /** The access that makes the check. */
  readonly first: Step;
  readonly place: Place;
  readonly window: FastWindow;
  /** The innermost that it begins in, and its last member there. Those share one address. */
  readonly loop?: Item;
  last: Step;
  /** The `plus` of its base register. */
  readonly plus: number;
  /** The first and the last byte, counted from the `Unknown` that the addresses share. */
  low: number;
  high: number;
  stores: boolean;
}

export interface Member {
  readonly group: Group;
  /** Of its first byte, counted as `low` is. */
  readonly at: number;
  /** It lies in another loop than the group's first. */
  readonly isApart: boolean;
}

/** A value that is known only when the code runs. */
interface Unknown {
  group?: Group;
  /** Its sums with others, and its shifts by numbers. */
  derived?: Map<Unknown | number, Unknown>;
}

interface Value {
  readonly unknown: Unknown;
  readonly plus: number;
}

/** A block, with the nearest place that every way to it passes. */
interface Place {
  readonly above?: Place;
  readonly depth: number;
}

interface Knowledge {
  place: Place;
  /** By register. */
  readonly values: (Value | undefined)[];
}

function commonPlace(a: Place, b: Place): Place {
  while (a !== b) {
    if (a.depth > b.depth) a = a.above ?? b;
    else b = b.above ?? a;
  }
  return a;
}

function derive(unknown: Unknown, by: Unknown | number): Unknown {
  const known = unknown.derived?.get(by);
  if (known) return known;
  const derived = {};
  (unknown.derived ??= new Map()).set(by, derived);
  return derived;
}

export class AccessGroups {
  /** An access that is not here reads its page's whole row. */
  readonly members = new Map<Step, Member>();
  private readonly zero: Unknown = {};
  private readonly nothing: Value = { unknown: this.zero, plus: 0 };
  private readonly onEntry = new Map<Item, Knowledge>();
  /** Base registers of the block's accesses that were found not to fit the fast path. */
  private ungrouped: RegisterSet = 0;
  private loop?: Item;
  private readonly loopAt = new Map<Block, Item>();

  constructor(
    items: readonly Item[],
    private readonly machine: Machine,
  ) {
    this.onEntry.set(items[0], { place: { depth: 0 }, values: [] });
    this.walk(items);
  }

  private walk(items: readonly Item[]): void {
    for (const loop of items.filter(isLoop))
      for (const header of loop.headers) this.loopAt.set(header, loop);
    for (const item of items) {
      const known = this.onEntry.get(item) ?? { place: { depth: 0 }, values: [] };
      if (!isLoop(item)) {
        this.walkBlock(item, known);
        continue;
      }
      const { values, place } = known;
      forEachOf(writtenIn(item), (register) => (values[register] = undefined));
      for (const header of item.headers) this.onEntry.set(header, { place, values: [...values] });
      const outer = this.loop;
      this.loop = item;
      this.walk(item.body);
      this.loop = outer;
    }
  }

  private walkBlock(block: Block, { values, place: above }: Knowledge): void {
    const place = { above, depth: above.depth + 1 };
    this.ungrouped = 0;
    for (const step of block.steps) {
      values[0] = this.nothing;
      if (isAccess(step)) this.join(step, valueOf(values, step.rs1), place);
      values[step.rd] = this.resultOf(step, values);
    }
    if (block.end.kind === 'call') values.length = 0;
    // An edge back to the top of a loop comes too late to count, and has been allowed for.
    for (const next of block.successors) {
      const item = this.loopAt.get(next) ?? next;
      const known = this.onEntry.get(item);
      if (!known) {
        this.onEntry.set(item, { place, values: values.slice() });
        continue;
      }
      known.place = commonPlace(known.place, place);
      known.values.forEach((value, register) => {
        const other = values[register];
        if (value?.unknown !== other?.unknown || value?.plus !== other?.plus)
          known.values[register] = undefined;
      });
    }
  }

  private resultOf(step: Step, values: Knowledge['values']): Value | undefined {
    const { instruction, rs1, rs2, imm } = step;
    const { op } = instruction;
    if (step.onlyIfTaken !== undefined) return undefined;
    if (op === Op.Lui) return { unknown: this.zero, plus: imm << 12 };
    if (op === Op.Auipc) return { unknown: this.zero, plus: (step.pc + (imm << 12)) | 0 };
    if (op !== Op.Addi && op !== Op.Slli && op !== Op.Add) return undefined;
    const a = valueOf(values, rs1);
    if (op === Op.Addi) return { unknown: a.unknown, plus: (a.plus + imm) | 0 };
    if (op === Op.Slli) return { unknown: derive(a.unknown, imm), plus: a.plus << imm };
    const b = valueOf(values, rs2);
    return { unknown: derive(a.unknown, b.unknown), plus: (a.plus + b.plus) | 0 };
  }

  private join(step: Step, base: Value, place: Place): void {
    const { loop } = this;
    const { paged } = this.machine;
    const window = this.expectedWindow(step);
    if (!window) {
      this.ungrouped |= setOf(step.rs1);
      return;
    }
    const at = base.plus + step.imm;
    const high = at + sizeOf(step) - 1;
    let { group } = base.unknown;
    // A stack frame that lies across two pages would fail again for each of its words in turn.
    if (paged && this.ungrouped & setOf(step.rs1)) group = undefined;
    const fits =
      group?.window === window &&
      Math.max(group.high, high) - Math.min(group.low, at) <= OPEN_PAGE_MARGIN &&
      // A pointer that steps on would soon take its group across the end of a page.
      (group.plus === base.plus || !(paged || this.machine.hasFailed(group.first))) &&
      (group.place === place || this.reachesOn(group, step, place));
    if (!group || !fits)
      group = {
        first: step,
        last: step,
        loop,
        place,
        window,
        plus: base.plus,
        low: at,
        high,
        stores: false,
      };
    group.low = Math.min(group.low, at);
    group.high = Math.max(group.high, high);
    group.stores ||= isStore(step);
    base.unknown.group = group;
    if (group.loop === loop) group.last = step;
    this.members.set(step, { group, at, isApart: group.loop !== loop });
  }

  /** Whether a check in an earlier block can stand for this step, which may never follow it. */
  private reachesOn(group: Group, step: Step, place: Place): boolean {
    return (
      (!this.machine.paged || group.loop === this.loop) &&
      (group.stores || !isStore(step)) &&
      !this.machine.hasFailed(group.first) &&
      commonPlace(group.place, place) === group.place
    );
  }

  private expectedWindow(step: Step): FastWindow | undefined {
    const { machine } = this;
    if (step.instruction.op === Op.Atomic) return undefined;
    const targets = machine.targetsOfAccess(step);
    if (machine.paged) return targets & Target.Elsewhere ? undefined : ANY_PAGE;
    return machine.ram.windows.find(({ target }) => target.valueOf() === targets);
  }
}

function valueOf(values: Knowledge['values'], register: number): Value {
  return (values[register] ??= { unknown: {}, plus: 0 });
}
