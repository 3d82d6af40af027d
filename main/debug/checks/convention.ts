// Finds breaches of the calling convention that do harm, in one thread of calls and returns.
//
// Assembly often has conventions of its own: a global in s8, a result in t0, a temporary that is
// known to outlive a call. So a changed register is a mistake only if it held a value of the caller's.

import type { Decoded } from '../../core/isa/encoding';
import { Register, REGISTER_NAMES } from '../../core/isa/registers';

const { Ra, Sp, Fp, A0, A1, A2, A7 } = Register;
/** A `jal` that is used as a jump never returns, so the oldest calls are forgotten. */
const MAX_DEPTH = 20_000;

const isSaved = (register: number): boolean =>
  REGISTER_NAMES[register].startsWith('s') && register !== Sp;
/** `gp` and `tp` are for everybody, and a0 and a1 bring results. */
const isChecked = (register: number): boolean => register > 4 && register !== A0 && register !== A1;

/** Each names the instruction that did the damage as `at`, and the function that it was in. */
export type Mistake = { readonly at: number; readonly function?: number } & (
  | { readonly kind: 'raNotSaved'; readonly ret: number; readonly target: number }
  | {
      readonly kind: 'runsInto';
      readonly entry: number;
      readonly ret: number;
      readonly target: number;
    }
  | { readonly kind: 'raOverwritten'; readonly ret: number; readonly saved: number }
  | { readonly kind: 'raFromElsewhere'; readonly saved: number; readonly distance: number }
  | { readonly kind: 'sp'; readonly ret: number; readonly distance: number }
  | {
      readonly kind: 'register';
      readonly register: number;
      readonly call: number;
      readonly read?: number;
    }
);

type RegisterMistake = Mistake & { readonly kind: 'register' };

/** What was known of a register before a call first changed it. */
interface Change {
  readonly register: number;
  readonly value: number;
  readonly owner?: Activation;
  readonly wasUnread: boolean;
  readonly at: number;
  readonly function?: number;
  /** The callee read it first, as it would an argument. */
  readonly wasRead: boolean;
}

class Activation {
  readonly changes = new Map<number, Change>();
  /** Registers that it has read, and has stored on the stack, before changing them: a bit each. */
  read = 0;
  stored = 0;
  savedRa?: { readonly address: number; readonly at: number; overwrittenAt?: number };
  /** Where `ra` last came from, if that was the stack. */
  loadedRa?: { readonly address: number; readonly at: number };
  firstCall?: number;
  /** Its last call, unless it has set `ra` since. */
  callInRa?: { readonly at: number; readonly home: number };
  /** It came to a function without a call or a jump, while `ra` held `home` from a call of its own. */
  ranInto?: { readonly at: number; readonly entry: number; readonly home: number };
  spChangedAt = 0;
  /** It has set `sp` afresh, as start-up code and schedulers do. */
  hasSwitchedStacks = false;
  /** A callee came back with another `sp`, which is not this one's fault. */
  spIsExcused = false;

  constructor(
    /** Absent for the code that was running when the checks began. */
    readonly call?: {
      readonly at: number;
      readonly entry: number;
      readonly home: number;
      readonly sp: number;
    },
  ) {}
}

export class Convention {
  private stack = [new Activation()];
  private top = this.stack[0];
  /** Who last wrote each register, and which of those values nobody has read: a bit each. */
  private readonly owners = Array<Activation | undefined>(32).fill(undefined);
  private unread = 0;
  /** What a call has destroyed, to be told if the activation that lost it reads it. */
  private readonly lost = Array<{ by: Activation; mistake: RegisterMistake } | undefined>(32).fill(
    undefined,
  );
  private readonly raSlots = new Map<number, Activation>();
  private readonly functions = new Set<number>();

  constructor(
    /** The registers before the instruction that is being told. */
    private readonly values: Int32Array,
    private readonly report: (mistake: Mistake) => void,
  ) {}

  retired(pc: number, decoded: Decoded, nextPc: number): void {
    const { instruction, rd, rs1, rs2, imm, length } = decoded;
    const { format } = instruction;
    const address = (this.values[rs1] + imm) >>> 0;
    if (format !== 'csrImmediate') this.reads(rs1, pc);
    if (format === 'store') this.stores(rs2, address, rs1 === Sp, pc);
    else this.reads(rs2, pc);

    const jumps = format === 'jal' || format === 'jalr';
    if (jumps && rd === Ra) this.calls(pc, pc + length, nextPc);
    else if (format === 'jalr' && rd === 0) this.jumps(pc, rs1, nextPc);
    else if (rd === Ra)
      this.setsRa(format === 'load' && rs1 === Sp ? { address, at: pc } : undefined);
    else if (rd === Sp)
      this.movesSp(pc, format !== 'load' && (rs1 === Sp || rs1 === Fp || rs2 === Sp || rs2 === Fp));
    else if (isChecked(rd)) this.writes(rd, pc);
    if (!jumps && nextPc === pc + length && this.functions.has(nextPc)) this.runsInto(pc, nextPc);
  }

  private runsInto(at: number, entry: number): void {
    const { top } = this;
    if (top.callInRa && entry !== top.call?.entry)
      top.ranInto = { at, entry, home: top.callInRa.home };
  }

  private reads(register: number, pc: number): void {
    const { top } = this;
    const lost = this.lost[register];
    if (lost?.by === top) this.report({ ...lost.mistake, read: pc });
    top.read |= 1 << register;
    this.unread &= ~(1 << register);
  }

  /** To put a register on the stack is not yet to use it. */
  private stores(register: number, address: number, onStack: boolean, pc: number): void {
    const { top, raSlots } = this;
    const victim = raSlots.get(address - (address & 3))?.savedRa;
    if (victim) victim.overwrittenAt ??= pc;
    if (register === Ra && this.values[Ra] >>> 0 === top.call?.home) {
      if (top.savedRa) raSlots.delete(top.savedRa.address);
      top.savedRa = { address, at: pc };
      raSlots.set(address, top);
    }
    if (!onStack) return this.reads(register, pc);
    this.unread &= ~(1 << register);
    if (!top.changes.has(register)) top.stored |= 1 << register;
  }

  private writes(register: number, pc: number): void {
    const { top, owners } = this;
    const bit = 1 << register;
    if (top.call && !top.changes.has(register))
      top.changes.set(register, {
        register,
        value: this.values[register],
        owner: owners[register],
        wasUnread: (this.unread & bit) !== 0,
        at: pc,
        function: top.call.entry,
        wasRead: ((top.read | top.stored) & bit) !== 0,
      });
    owners[register] = top;
    this.lost[register] = undefined;
    this.unread |= bit;
  }

  private setsRa(load: Activation['loadedRa']): void {
    this.top.loadedRa = load;
    this.top.callInRa = undefined;
  }

  private movesSp(pc: number, isRelative: boolean): void {
    this.top.spChangedAt = pc;
    this.top.hasSwitchedStacks ||= !isRelative;
  }

  private calls(at: number, home: number, entry: number): void {
    this.top.firstCall ??= at;
    this.top.loadedRa = undefined;
    this.top.callInRa = { at, home };
    // A call to the next instruction is a way to read the PC.
    if (entry === home) return;
    this.functions.add(entry);
    this.top = new Activation({ at, entry, home, sp: this.values[Sp] });
    if (this.stack.push(this.top) < MAX_DEPTH) return;
    this.stack = [new Activation(), ...this.stack.slice(MAX_DEPTH / 2)];
    this.raSlots.clear();
  }

  private jumps(pc: number, through: number, target: number): void {
    const { top } = this;
    const returnsToItself = through === Ra && target === top.callInRa?.home;
    if (target === top.call?.home && !returnsToItself) return this.returns(pc, top.call);
    if (through !== Ra) return;
    const leavesSeveral = !returnsToItself && this.stack.some(({ call }) => call?.home === target);
    const mistake = leavesSeveral ? undefined : this.wrongReturn(pc, target);
    if (mistake) this.report(mistake);
    // It has left several calls at once, or gone to another stack. Nothing is known of that place.
    this.stack = [new Activation()];
    this.top = this.stack[0];
    this.raSlots.clear();
  }

  private wrongReturn(ret: number, target: number): Mistake | undefined {
    const { call, savedRa, loadedRa, firstCall, callInRa, hasSwitchedStacks, spIsExcused } =
      this.top;
    const where = { function: call?.entry };
    const { ranInto } = this.top;
    if (ranInto?.home === target)
      return { kind: 'runsInto', at: ranInto.at, entry: ranInto.entry, ret, target };
    if (savedRa && loadedRa && !hasSwitchedStacks && !spIsExcused) {
      const { at: saved, overwrittenAt } = savedRa;
      const distance = loadedRa.address - savedRa.address;
      if (distance !== 0)
        return { kind: 'raFromElsewhere', ...where, at: loadedRa.at, saved, distance };
      if (overwrittenAt !== undefined)
        return { kind: 'raOverwritten', ...where, at: overwrittenAt, ret, saved };
    }
    const savedTooLate = call && loadedRa && !savedRa && !hasSwitchedStacks;
    if (firstCall === undefined || (target !== callInRa?.home && !savedTooLate)) return undefined;
    return {
      kind: 'raNotSaved',
      ...where,
      at: (savedRa && callInRa?.at) ?? firstCall,
      ret,
      target,
    };
  }

  private returns(ret: number, call: NonNullable<Activation['call']>): void {
    const callee = this.top;
    this.stack.pop();
    const caller = (this.top = this.stack[this.stack.length - 1]);
    if (callee.savedRa) this.raSlots.delete(callee.savedRa.address);

    const distance = (this.values[Sp] - call.sp) | 0;
    if (distance !== 0 && !callee.spIsExcused && !callee.hasSwitchedStacks)
      this.report({ kind: 'sp', at: callee.spChangedAt, function: call.entry, ret, distance });
    caller.spIsExcused ||= distance !== 0;

    for (const change of callee.changes.values()) {
      const { register } = change;
      if (this.values[register] === change.value) {
        this.owners[register] = change.owner;
        this.unread &= ~(1 << register);
        continue;
      }
      const wasStored = isSaved(register) && (callee.stored & (1 << register)) !== 0;
      if (!callee.hasSwitchedStacks) this.judge(change, call.at, wasStored);
      if (caller.call && !caller.changes.has(register)) caller.changes.set(register, change);
    }
  }

  /** A register has come back changed from the call at `call`, which the top activation made. */
  private judge(change: Change, call: number, wasStored: boolean): void {
    const { register, owner, wasRead, wasUnread } = change;
    const { top, stack } = this;
    const isArgument =
      register >= A2 && register <= A7 && owner !== undefined && owner === stack.at(-2);
    const mistake: RegisterMistake = {
      kind: 'register',
      at: change.at,
      function: change.function,
      register,
      call,
    };
    // The callee went on from the caller's value, as with a cursor that they share.
    const isGlobal = isSaved(register) && wasRead;
    if (wasStored || (isSaved(register) && owner === top && wasUnread && !wasRead))
      this.report(mistake);
    else if ((owner === top || isArgument) && !isGlobal) this.lost[register] = { by: top, mistake };
  }
}
