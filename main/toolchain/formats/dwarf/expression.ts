// DWARF's stack machine, which says where a variable is or works out its value.

import { Register } from '../../../core/isa/registers';
import { ByteReader, OutOfBytes } from '../bytes';
import type { Entry, Unit } from './entries';
import { bitsOf, bytesOf } from './forms';
import { ADDRESS, arithmetic, converted, fromBits, scalarOf, toBits, type Typed } from './scalars';

/** Thrown where the value is no longer to be had. */
export class OptimisedOut extends Error {}

export type Place =
  | { readonly address: number }
  | { readonly register: number }
  | { readonly bytes: Uint8Array }
  /** A pointer that the compiler did away with, to a variable that it kept. */
  | { readonly pointsTo: Entry; readonly offset: number };

/** A stretch of a variable. Without a place it is optimised out. */
export interface Piece {
  readonly bits: number;
  readonly place?: Place;
  /** Bits to pass over at the place. */
  readonly skip?: number;
}

/** Each may throw `OptimisedOut`. */
export interface Machine {
  register(number: number): bigint;
  memory(address: number, length: number): Uint8Array;
  frameBase(): number;
  frameAddress(): number;
  /** What the function was given in a register, or for a parameter. */
  onEntry(what: number | Entry): bigint;
}

// prettier-ignore
const Op = { // laid out by family
  Address: 0x03, AddressIndex: 0xa1, ConstIndex: 0xa2, Const1: 0x08, Const8Signed: 0x0f,
  Const: 0x10, ConstSigned: 0x11, Literal: 0x30, Deref: 0x06, DerefSize: 0x94,
  Dup: 0x12, Drop: 0x13, Over: 0x14, Pick: 0x15, Swap: 0x16, Rotate: 0x17,
  Abs: 0x19, Negate: 0x1f, Not: 0x20, PlusConst: 0x23, Branch: 0x28, Skip: 0x2f, Nop: 0x96,
  Register: 0x50, Based: 0x70, AnyRegister: 0x90, FrameBased: 0x91, AnyBased: 0x92, FrameAddress: 0x9c,
  Piece: 0x93, BitPiece: 0x9d, ImplicitValue: 0x9e, StackValue: 0x9f, ImplicitPointer: 0xa0,
  EntryValue: 0xa3, TypedConst: 0xa4, TypedRegister: 0xa5, TypedDeref: 0xa6, Convert: 0xa8, Reinterpret: 0xa9,
  ThreadLocal: 0x9b, Uninitialised: 0xf0, ParameterValue: 0xfa,
} as const;
// prettier-ignore
const GNU_OPS: Partial<Record<number, number>> = { // what gcc writes for these before DWARF 5
  0xe0: Op.ThreadLocal, 0xf2: Op.ImplicitPointer, 0xf3: Op.EntryValue, 0xf4: Op.TypedConst,
  0xf5: Op.TypedRegister, 0xf6: Op.TypedDeref, 0xf7: Op.Convert, 0xf9: Op.Reinterpret,
};
// prettier-ignore
const OPERATORS: Partial<Record<number, string>> = { // laid out by family
  0x1a: '&', 0x21: '|', 0x27: '^', 0x24: '<<', 0x25: '>>>', 0x26: '>>',
  0x22: '+', 0x1c: '-', 0x1e: '*', 0x1b: '/', 0x1d: '%',
  0x29: '==', 0x2e: '!=', 0x2a: '>=', 0x2b: '>', 0x2c: '<=', 0x2d: '<',
};
const MAX_OPERATIONS = 2000;

/** The register that an expression names and nothing more. */
export function registerIn(expression: Uint8Array): number | undefined {
  const [op, operand] = expression;
  if (op === Op.AnyRegister || op === Op.TypedRegister || GNU_OPS[op] === Op.TypedRegister)
    return operand;
  return op >= Op.Register && op < Op.Based ? op - Op.Register : undefined;
}

class Evaluation {
  private readonly pieces: Piece[] = [];
  private stack: Typed[] = [];
  private place?: Place;
  /** Something that the present piece needs is gone. Its other operations are only passed over. */
  private lost = false;

  constructor(
    private readonly code: ByteReader,
    private readonly unit: Unit,
    private readonly machine: Machine,
  ) {}

  run(): Piece[] {
    for (let count = 0; !this.code.done; count++) {
      if (count > MAX_OPERATIONS) throw new OutOfBytes();
      const op = this.code.u8();
      this.execute(GNU_OPS[op] ?? op);
    }
    if (this.pieces.length === 0) this.endPiece(Infinity);
    return this.pieces;
  }

  private push(value: number | bigint): void {
    this.stack.push(fromBits(BigInt(value), ADDRESS));
  }

  private peek(depth: number): Typed {
    const item = this.stack.at(-1 - depth);
    if (!item) throw new OutOfBytes();
    return item;
  }

  private pop(): Typed {
    const item = this.peek(0);
    this.stack.pop();
    return item;
  }

  private popAddress(): number {
    return Number(BigInt.asUintN(32, toBits(this.pop())));
  }

  private ask(question: (machine: Machine) => number | bigint): bigint {
    try {
      if (!this.lost) return BigInt(question(this.machine));
    } catch (error) {
      if (!(error instanceof OptimisedOut)) throw error;
      this.lost = true;
    }
    return 1n;
  }

  private load(size: number): bigint {
    const address = this.popAddress();
    return this.ask((machine) => bitsOf(machine.memory(address, size)));
  }

  private readType(): Typed['type'] {
    const offset = this.code.leb128();
    return offset === 0 ? ADDRESS : scalarOf(this.unit.entryAt(offset));
  }

  private endPiece(bits: number, skip = 0): void {
    const place =
      this.place ?? (this.stack.length > 0 ? { address: this.popAddress() } : undefined);
    this.pieces.push({ bits, skip, place: this.lost ? undefined : place });
    [this.stack, this.place, this.lost] = [[], undefined, false];
  }

  private pushBased(register: number): void {
    this.push(this.ask((machine) => machine.register(register)) + this.code.bigLeb128(true));
  }

  private pushEntryValue(expression: Uint8Array): void {
    const register = registerIn(expression);
    if (register === undefined) this.lost = true;
    const bits = this.ask((machine) => machine.onEntry(register ?? 0));
    const typed = (GNU_OPS[expression[0]] ?? expression[0]) === Op.TypedRegister;
    const type = typed
      ? scalarOf(this.unit.entryAt(new ByteReader(expression, 2).leb128()))
      : ADDRESS;
    this.stack.push(fromBits(bits, type));
  }

  private jump(taken: boolean): void {
    const distance = (this.code.u16() << 16) >> 16;
    if (taken && !this.lost) this.code.at += distance;
    if (this.code.at < 0) throw new OutOfBytes();
  }

  private execute(op: number): unknown {
    const { code, unit, stack } = this;
    const operator = OPERATORS[op];
    if (operator) {
      const [right, left] = [this.pop(), this.pop()];
      const result = arithmetic(operator, left, right);
      this.lost ||= !result;
      return stack.push(result ?? left);
    }
    if (op >= Op.Const1 && op <= Op.Const8Signed) {
      const size = 1 << ((op - Op.Const1) >> 1);
      const bits = bitsOf(code.take(size));
      return this.push(op & 1 ? BigInt.asIntN(8 * size, bits) : bits);
    }
    if (op >= Op.Literal && op < Op.Register) return this.push(op - Op.Literal);
    if (op >= Op.Register && op < Op.Based) return (this.place = { register: op - Op.Register });
    if (op >= Op.Based && op < Op.AnyRegister) return this.pushBased(op - Op.Based);
    switch (op) {
      case Op.Address:
        return this.push(code.u32());
      case Op.AddressIndex:
      case Op.ConstIndex:
        return this.push(unit.addressAt(code.leb128()));
      case Op.Const:
      case Op.ConstSigned:
        return this.push(code.bigLeb128(op === Op.ConstSigned));
      case Op.Deref:
      case Op.DerefSize:
        return this.push(this.load(op === Op.Deref ? 4 : code.u8()));
      case Op.Dup:
      case Op.Over:
      case Op.Pick:
        return stack.push(this.peek(op === Op.Pick ? code.u8() : Number(op === Op.Over)));
      case Op.Drop:
        return this.pop();
      case Op.Swap:
        return stack.push(this.pop(), this.pop());
      case Op.Rotate: {
        const [top, second, third] = [this.pop(), this.pop(), this.pop()];
        return stack.push(top, third, second);
      }
      case Op.Abs:
      case Op.Negate: {
        const item = this.pop();
        const signed = item.type === ADDRESS ? BigInt.asIntN(32, toBits(item)) : item.value;
        const value = op === Op.Abs && signed >= 0 ? signed : -signed;
        return stack.push(converted({ ...item, value }, item.type));
      }
      case Op.Not: {
        const item = this.pop();
        return stack.push(fromBits(~toBits(item), item.type));
      }
      case Op.PlusConst: {
        const item = this.pop();
        return stack.push(fromBits(toBits(item) + code.bigLeb128(), item.type));
      }
      case Op.Branch:
      case Op.Skip:
        return this.jump(op === Op.Skip || toBits(this.pop()) !== 0n);
      case Op.Nop:
      case Op.Uninitialised:
        return undefined;
      case Op.AnyRegister:
        return (this.place = { register: code.leb128() });
      case Op.AnyBased:
        return this.pushBased(code.leb128());
      case Op.FrameBased:
        return this.push(this.ask((machine) => machine.frameBase()) + code.bigLeb128(true));
      case Op.FrameAddress:
        return this.push(this.ask((machine) => machine.frameAddress()));
      case Op.ThreadLocal:
        return this.push(toBits(this.pop()) + this.ask((it) => it.register(Register.Tp)));
      case Op.Piece:
        return this.endPiece(8 * code.leb128());
      case Op.BitPiece:
        return this.endPiece(code.leb128(), code.leb128());
      case Op.ImplicitValue:
        return (this.place = { bytes: code.take(code.leb128()) });
      case Op.StackValue: {
        const item = this.pop();
        return (this.place = { bytes: bytesOf(toBits(item), Math.max(8, item.type.size)) });
      }
      case Op.ImplicitPointer:
        return (this.place = {
          pointsTo: unit.info.entryAt(code.u32()),
          offset: code.leb128(true),
        });
      case Op.EntryValue:
        return this.pushEntryValue(code.take(code.leb128()));
      case Op.ParameterValue: {
        const parameter = unit.entryAt(code.u32());
        return this.push(this.ask((machine) => machine.onEntry(parameter)));
      }
      case Op.TypedConst: {
        const type = this.readType();
        return stack.push(fromBits(bitsOf(code.take(code.u8())), type));
      }
      case Op.TypedRegister: {
        const register = code.leb128();
        const bits = this.ask((machine) => machine.register(register));
        return stack.push(fromBits(bits, this.readType()));
      }
      case Op.TypedDeref:
        return stack.push(fromBits(this.load(code.u8()), this.readType()));
      case Op.Convert:
        return stack.push(converted(this.pop(), this.readType()));
      case Op.Reinterpret:
        return stack.push(fromBits(toBits(this.pop()), this.readType()));
      default:
        // The length of an unknown operation is unknown too.
        code.at = code.bytes.length;
        return (this.lost = true);
    }
  }
}

/** Where the parts of a variable are, from its lowest bit up. */
export const locate = (expression: Uint8Array, unit: Unit, machine: Machine): Piece[] =>
  new Evaluation(new ByteReader(expression), unit, machine).run();

/** For an expression that gives a number, and not a place. */
export function compute(expression: Uint8Array, unit: Unit, machine: Machine): bigint {
  const [{ place }] = locate(
    Uint8Array.of(...expression.subarray(0, MAX_OPERATIONS), Op.StackValue),
    unit,
    machine,
  );
  if (place && 'bytes' in place) return bitsOf(place.bytes);
  throw new OptimisedOut();
}
