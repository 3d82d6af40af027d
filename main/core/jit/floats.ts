// Floating point. WebAssembly rounds to nearest and keeps no flags, so its result serves when that is
// the rounding mode, `fflags` says "inexact" already, and the result shows that no other flag is due.
// That is nearly always. Otherwise the exact routines of `core/float` are called.
//
// The f registers stay in memory. A single lies in the low word of its register, under all ones.

import { encode } from '../isa/encoding';
import { FloatOp, Op } from '../isa/instructions';
import { Rounding } from '../isa/rounding';
import { Control, Layout } from '../memory/layout';
import type { Step } from './blocks';
import { Exit } from './convention';
import type { FunctionBuilder } from './function-builder';
import { setOf } from './registers';
import { Type, type Code, type Opcode } from './wasm/code';

/** The index of `FloatUnit.executeWord` in a module that imports it. */
const EXECUTE_WORD = 0;
const SIGN = 1 << 31;
const SMALLEST_NORMAL = { single: 2 ** -126, double: 2 ** -1022 };
/** Halfway between the largest single and 2^128: what is less rounds to a finite one. */
const SINGLE_OVERFLOW = 2 ** 128 - 2 ** 103;
/** What rounding loses of a smaller product may be too small for a double. */
const SMALLEST_PRODUCT = 2 ** -960;
/** Cuts a double into two halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;
/** The bits of a double that a single lacks, and their value halfway between two singles. */
const SURPLUS_BITS = 2 ** 29 - 1;
const HALFWAY = 2 ** 28;

const LOCALS = ['a', 'b', 'c', 'r', 'p', 's', 't', 'u', 'v', 'w'] as const;
type Local = (typeof LOCALS)[number];

const isLocal = (token: string): token is Local => LOCALS.includes(token as Local);

export const usesFloats = ({ instruction: { op } }: Step): boolean => op >= Op.Flw;
export const floatRegister = (register: number): number => Layout.FloatRegisters + 8 * register;

const ARITHMETIC: Partial<Record<FloatOp, string>> = {
  [FloatOp.Add]: 'a b add',
  [FloatOp.Subtract]: 'a b sub',
  [FloatOp.Multiply]: 'a b mul',
  [FloatOp.Divide]: 'a b div',
  [FloatOp.SquareRoot]: 'a sqrt',
  [FloatOp.Resize]: 'a',
};
/** When a result of 0 is exact, and so raises no underflow. */
const EXACT_ZERO: Partial<Record<FloatOp, string>> = {
  [FloatOp.Multiply]: 'a 0 eq b 0 eq i32.or r 0 eq i32.and',
  [FloatOp.Divide]: 'a 0 eq r 0 eq i32.and',
};
const COMPARISONS: Partial<Record<FloatOp, string>> = {
  [FloatOp.Equal]: 'a b eq',
  [FloatOp.Less]: 'a b lt',
  [FloatOp.LessOrEqual]: 'a b le',
};

/**
 * a * b + c in `r`, from Dekker's product (p, and w for what it lost) and Knuth's two-sum (s, and u).
 * Rounding twice can only go wrong if what was lost, v, is itself inexact and has very few bits.
 */
const FUSED_DOUBLE = `
  a b mul =p
  a ${SPLITTER} mul =t t t a sub sub =t   b ${SPLITTER} mul =u u u b sub sub =u
  t u mul p sub t b u sub mul add a t sub u mul add a t sub b u sub mul add =w
  p c add =s   s p sub =t   p s t sub sub c t sub add =u
  u w add =v   s v add =r
  v i64.reinterpret_f64 i32.wrap_i64 i32.eqz i32.eqz u 0 eq i32.or w 0 eq i32.or
  p abs ${SMALLEST_PRODUCT} gt a 0 eq i32.or b 0 eq i32.or i32.and`;

/** Singles are worked out as doubles: for these operations, rounding twice gives the same result. */
export class Floats {
  private readonly code: Code;
  private readonly locals: Partial<Record<Local, number>> = {};

  constructor(private readonly builder: FunctionBuilder) {
    this.code = builder.code;
  }

  /** Leaves the function unless floating point is on, and marked as changed. */
  checkEnabled({ pc }: Step): void {
    this.code.i32(0).memory('i32.load', Control.FloatMode).i32(0).op('i32.lt_s');
    this.builder.exitIf(pc, Exit.Untranslated);
  }

  write(step: Step): void {
    const { code, builder } = this;
    const { op, double } = step.instruction.float ?? { op: FloatOp.Classify, double: false };
    builder.registers.load(setOf(step.rs1));
    const quick = this.writeQuick(step, op, double);
    if (quick) {
      code.op('i32.eqz').ifUnlikely(Type.I32);
      this.callExact(step);
      code.op('else');
      quick();
      code.op('end');
    } else this.callExact(step);
    if (step.rd === 0) code.op('drop');
    else builder.registers.assign(step.rd);
  }

  private callExact(step: Step): void {
    this.code.i32(encode(step.instruction, step));
    this.builder.registers.push(step.rs1);
    this.code.call(EXECUTE_WORD);
  }

  /**
   * Leaves on the stack whether the quick way is right this time, and gives the function that
   * finishes it with the value for rd. Gives nothing if there is no quick way.
   */
  private writeQuick(step: Step, op: FloatOp, double: boolean): (() => unknown) | undefined {
    const { code } = this;
    const toRegister = (): void => this.storeResult(step.frd, double);
    switch (op) {
      case FloatOp.ToBits:
        code.i32(1);
        return () => code.i32(0).memory('i32.load', floatRegister(step.frs1));
      case FloatOp.FromBits:
        code.i32(1);
        return () => this.storeBits(step.frd, false, () => this.builder.registers.push(step.rs1));
      case FloatOp.CopySign:
      case FloatOp.CopyOppositeSign:
      case FloatOp.XorSign:
        return this.injectSign(step, op, double);
      case FloatOp.Minimum:
      case FloatOp.Maximum:
        this.loadOperands(double, step.frs1, step.frs2);
        this.formula(`a b ${op === FloatOp.Minimum ? 'min' : 'max'} =r r r eq i32.and`);
        return toRegister;
      case FloatOp.Equal:
      case FloatOp.Less:
      case FloatOp.LessOrEqual:
        this.loadOperands(double, step.frs1, step.frs2);
        this.formula('a a eq i32.and b b eq i32.and');
        return () => this.formula(COMPARISONS[op] ?? '');
      case FloatOp.Classify:
        return undefined;
      case FloatOp.ToSigned:
      case FloatOp.ToUnsigned:
        return this.toInteger(step, op === FloatOp.ToSigned, double);
      default:
        return this.calculate(step, op, double) ? toRegister : undefined;
    }
  }

  /** Leaves the result in `r`, and on the stack whether it serves. */
  private calculate(step: Step, op: FloatOp, double: boolean): boolean {
    const { code } = this;
    const fromInteger = op === FloatOp.FromSigned || op === FloatOp.FromUnsigned;
    const rm: Rounding = step.rm;
    if (rm !== Rounding.Dynamic && rm !== Rounding.NearestEven) return false;
    if (fromInteger) {
      this.builder.registers.push(step.rs1);
      this.formula(`f64.convert_i32_${op === FloatOp.FromSigned ? 's' : 'u'} =r`);
      if (double) code.i32(1);
      else this.pushIsQuick();
      return true;
    }
    if (op === FloatOp.Resize && double) {
      this.loadOperands(false, step.frs1);
      this.formula('a =r a a eq i32.and');
      return true;
    }

    const formula = ARITHMETIC[op];
    const sources = [step.frs1, step.frs2, step.frs3];
    const count = !formula ? 3 : formula.includes(' b ') ? 2 : 1;
    this.loadOperands(double || op === FloatOp.Resize, ...sources.slice(0, count));
    if (formula) this.formula(`${formula} =r`);
    else this.fuse(op, double);
    const smallest = SMALLEST_NORMAL[double ? 'double' : 'single'];
    // A fused double of 0 may have the wrong sign, and one that underflowed looks the same.
    const zero = EXACT_ZERO[op] ?? (formula || !double ? 'r 0 eq' : undefined);
    this.formula(`r abs ${smallest} gt r abs ${double ? Infinity : SINGLE_OVERFLOW} lt i32.and`);
    if (zero) this.formula(`${zero} i32.or`);
    code.op('i32.and');
    this.pushIsQuick();
    code.op('i32.and');
    return true;
  }

  private fuse(op: FloatOp, double: boolean): void {
    if (op === FloatOp.NegatedMultiplyAdd || op === FloatOp.NegatedMultiplySubtract)
      this.formula('a neg =a');
    if (op === FloatOp.NegatedMultiplyAdd || op === FloatOp.MultiplySubtract)
      this.formula('c neg =c');
    if (double) return this.formula(`${FUSED_DOUBLE} i32.and`);
    // The product is exact. The sum rounds wrongly only if it lands halfway between two singles.
    this.formula('a b mul c add =r r i64.reinterpret_f64 i32.wrap_i64');
    this.code.i32(SURPLUS_BITS).op('i32.and').i32(HALFWAY).op('i32.ne').op('i32.and');
  }

  private toInteger(step: Step, signed: boolean, double: boolean): (() => unknown) | undefined {
    const rm: Rounding = step.rm;
    const truncates = rm === Rounding.TowardZero;
    if (!truncates && rm !== Rounding.Dynamic && rm !== Rounding.NearestEven) return undefined;
    const [min, max] = signed ? [-(2 ** 31), 2 ** 31 - 1] : [0, 2 ** 32 - 1];
    this.loadOperands(double, step.frs1);
    this.formula(`${min} a le i32.and a ${max} le i32.and`);
    this.pushIsQuick();
    this.code.op('i32.and');
    return () =>
      this.formula(`a ${truncates ? '' : 'nearest'} i32.trunc_f64_${signed ? 's' : 'u'}`);
  }

  private injectSign({ frd, frs1, frs2 }: Step, op: FloatOp, double: boolean): () => void {
    const { code } = this;
    const top = (register: number): Code =>
      code.i32(0).memory('i32.load', floatRegister(register) + (double ? 4 : 0));
    this.pushAreBoxed(double, [frs1, frs2]);
    return () =>
      this.storeBits(frd, double && frs1, () => {
        top(frs1);
        if (op !== FloatOp.XorSign) code.i32(~SIGN).op('i32.and');
        top(frs2);
        if (op === FloatOp.CopyOppositeSign) code.i32(-1).op('i32.xor');
        code.i32(SIGN).op('i32.and').op('i32.xor');
      });
  }

  /** Stores a single's bits; or a double's top word, with the low word of the register `lowFrom`. */
  private storeBits(register: number, lowFrom: number | false, pushTop: () => unknown): void {
    const { code } = this;
    code.i32(0);
    if (lowFrom === false) {
      pushTop();
      code.op('i64.extend_i32_u').i64(-(2 ** 32));
    } else {
      code.i32(0).memory('i32.load', floatRegister(lowFrom)).op('i64.extend_i32_u');
      pushTop();
      code.op('i64.extend_i32_u').i64(32).op('i64.shl');
    }
    code.op('i64.or').memory('i64.store', floatRegister(register)).i32(0);
  }

  private storeResult(register: number, double: boolean): void {
    if (!double)
      return this.storeBits(register, false, () =>
        this.formula('r f32.demote_f64 i32.reinterpret_f32'),
      );
    this.code.i32(0).get(this.local('r')).memory('f64.store', floatRegister(register)).i32(0);
  }

  /** Into `a`, `b` and `c`. Leaves on the stack whether they are what they should be. */
  private loadOperands(double: boolean, ...registers: number[]): void {
    const { code } = this;
    registers.forEach((register, index) => {
      code.i32(0).memory(double ? 'f64.load' : 'f32.load', floatRegister(register));
      if (!double) code.op('f64.promote_f32');
      code.set(this.local(LOCALS[index]));
    });
    this.pushAreBoxed(double, registers);
  }

  private pushAreBoxed(double: boolean, registers: readonly number[]): void {
    const { code } = this;
    code.i32(double ? 1 : -1);
    if (double) return;
    for (const register of new Set(registers))
      code
        .i32(0)
        .memory('i32.load', floatRegister(register) + 4)
        .op('i32.and');
    code.i32(-1).op('i32.eq');
  }

  private pushIsQuick(): void {
    this.code.i32(0).memory('i32.load', Control.FloatIsQuick);
  }

  /** In stack order: locals, `=local` to set one, doubles, and opcodes, which are f64's unless they say. */
  private formula(text: string): void {
    const { code } = this;
    for (const token of text.split(/\s+/).filter(Boolean)) {
      const target = token.slice(1);
      if (isLocal(token)) code.get(this.local(token));
      else if (token[0] === '=' && isLocal(target)) code.set(this.local(target));
      else if (!Number.isNaN(Number(token))) code.f64(Number(token));
      else code.op((token.includes('.') ? token : `f64.${token}`) as Opcode);
    }
  }

  private local(name: Local): number {
    return (this.locals[name] ??= this.code.newLocal(Type.F64));
  }
}
