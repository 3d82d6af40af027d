// A C value in a paused program. It is read only when it is asked for, and only that part of it.

import { toUtf8 } from '../../core/encodings';
import { ByteReader, OutOfBytes } from '../../toolchain/formats/bytes';
import { Attribute, Tag } from '../../toolchain/formats/dwarf/constants';
import type { Entry } from '../../toolchain/formats/dwarf/entries';
import {
  compute,
  locate,
  OptimisedOut,
  type Piece,
  type Place,
} from '../../toolchain/formats/dwarf/expression';
import { bitsOf, bytesOf } from '../../toolchain/formats/dwarf/forms';
import { expressionAt } from '../../toolchain/formats/dwarf/lists';
import { fromBits, type Scalar } from '../../toolchain/formats/dwarf/scalars';
import type { FrameMachine } from './frame-machine';
import { pointerTo, typeOf, type BoundReader, type CType } from './types';

const whole = (place?: Place): Piece[] => [{ bits: Infinity, place }];

function piecesOf(variable: Entry, machine: FrameMachine): Piece[] {
  const expression = expressionAt(variable, Attribute.Location, machine.pc);
  if (expression) return locate(expression, variable.unit, machine);
  const constant = variable.has(Attribute.Location)
    ? variable
    : variable.holderOf(Attribute.ConstValue);
  const value = constant.field(Attribute.ConstValue)?.value;
  if (value === undefined) return whole();
  const text = constant.rawText(Attribute.ConstValue);
  if (typeof value === 'object') return whole({ bytes: value });
  return whole({ bytes: text === undefined ? bytesOf(BigInt(value), 16) : toUtf8(text) });
}

/** The length of an array may be a constant, an expression or a hidden variable. */
const boundsIn =
  (machine: FrameMachine): BoundReader =>
  (subrange, attribute) => {
    const [expression, variable] = [subrange.bytes(attribute), subrange.reference(attribute)];
    try {
      if (expression) return Number(BigInt.asIntN(32, compute(expression, subrange.unit, machine)));
      if (!variable) return subrange.number(attribute);
      const type = typeOf(variable.type, () => undefined);
      return type.kind === 'scalar'
        ? Number(new Value(type, machine, piecesOf(variable, machine)).read(type.scalar))
        : undefined;
    } catch (error) {
      if (error instanceof OptimisedOut) return undefined;
      throw error;
    }
  };

/** In bits. Before DWARF 4 a bit field is counted down from the top of its word. */
function offsetOf(member: Entry, type: CType): number {
  const expression = member.bytes(Attribute.MemberLocation);
  const bytes = expression
    ? new ByteReader(expression, 1).leb128()
    : (member.number(Attribute.MemberLocation) ?? 0);
  const written = member.bytes(Attribute.BitOffset);
  const fromTop = written
    ? Number(BigInt.asIntN(32, bitsOf(written)))
    : member.number(Attribute.BitOffset);
  if (fromTop === undefined) return member.number(Attribute.DataBitOffset) ?? 8 * bytes;
  const word = member.number(Attribute.ByteSize) ?? type.size;
  return 8 * (bytes + word) - fromTop - (member.number(Attribute.BitSize) ?? 0);
}

export class Value {
  constructor(
    readonly type: CType,
    readonly machine: FrameMachine,
    private readonly pieces: readonly Piece[],
    /** Its place among the pieces, in bits. */
    private readonly offset = 0,
    /** Given for a bit field. */
    private readonly width?: number,
  ) {}

  static of(variable: Entry, machine: FrameMachine): Value {
    return new Value(
      typeOf(variable.type, boundsIn(machine)),
      machine,
      piecesOf(variable, machine),
    );
  }

  /** Nothing of it is left. */
  get isGone(): boolean {
    return this.pieces.every(({ place }) => !place);
  }

  /** Undefined unless all of it is in memory, in one piece. */
  get address(): number | undefined {
    const { place, start } = this.onlyPart() ?? {};
    if (!place || !('address' in place) || start === undefined || this.width) return undefined;
    return (place.address + start / 8) >>> 0;
  }

  /** Undefined unless all of it is in one register. */
  get register(): number | undefined {
    const place = this.onlyPart()?.place;
    return place && 'register' in place ? place.register : undefined;
  }

  /** Of a pointer that was optimised away: the variable that it would point to. */
  get impliedTarget(): Value | undefined {
    const { type, machine } = this;
    const place = this.onlyPart()?.place;
    if (!place || !('pointsTo' in place) || type.kind !== 'pointer') return undefined;
    return new Value(type.target, machine, piecesOf(place.pointsTo, machine), 8 * place.offset);
  }

  /** Throws `OptimisedOut` or `Unreadable`. */
  read(scalar: Scalar, at = 0): bigint | number {
    const width = this.width ?? 8 * scalar.size;
    if (width < 1 || width > 8 * scalar.size) throw new OutOfBytes();
    let [bits, done] = [0n, 0];
    for (const { place, start, length } of this.parts(this.offset + 8 * at, width)) {
      bits |= BigInt.asUintN(length, this.bitsAt(place, start, length)) << BigInt(done);
      done += length;
    }
    if (done < width) throw new OptimisedOut();
    return fromBits(scalar.encoding === 'signed' ? BigInt.asIntN(width, bits) : bits, scalar).value;
  }

  /** Of an array, or of what a pointer points to. Undefined for any other type. */
  element(index: number): Value | undefined {
    const { type, machine } = this;
    if (type.kind === 'array') return this.part(type.element, 8 * index * type.element.size);
    if (type.kind !== 'pointer') return undefined;
    const distance = index * type.target.size;
    const implied = this.impliedTarget;
    if (implied) return implied.part(type.target, 8 * distance);
    const address = (Number(this.read(type.scalar)) + distance) >>> 0;
    return new Value(type.target, machine, whole({ address }));
  }

  /** A member without a name is a structure or a union whose members count as this one's. */
  *members(): Iterable<[name: string | undefined, value: Value]> {
    if (this.type.kind !== 'struct') return;
    for (const member of this.type.entry.children) {
      if (member.tag !== Tag.Member) continue;
      const type = typeOf(member.type, boundsIn(this.machine));
      yield [
        member.name,
        this.part(type, offsetOf(member, type), member.number(Attribute.BitSize)),
      ];
    }
  }

  /** `&value`; undefined if it is not in memory. */
  pointer(): Value | undefined {
    const { address, type, machine } = this;
    if (address === undefined) return undefined;
    return new Value(pointerTo(type), machine, whole({ bytes: bytesOf(BigInt(address), 4) }));
  }

  private part(type: CType, offset: number, width?: number): Value {
    if (!Number.isSafeInteger(this.offset + offset)) throw new OutOfBytes();
    return new Value(type, this.machine, this.pieces, this.offset + offset, width);
  }

  private onlyPart(): { place?: Place; start: number } | undefined {
    const parts = this.parts(this.offset, Math.max(1, this.width ?? 8 * this.type.size));
    return parts.length === 1 ? parts[0] : undefined;
  }

  /** The stretches of the pieces that some bits lie in. */
  private parts(offset: number, width: number): { place?: Place; start: number; length: number }[] {
    const [first] = this.pieces;
    if (first.bits === Infinity) return [{ place: first.place, start: offset, length: width }];
    let end = 0;
    return this.pieces.flatMap(({ bits, place, skip = 0 }) => {
      const begin = end;
      end += bits;
      const [from, to] = [Math.max(begin, offset), Math.min(end, offset + width)];
      return from < to ? [{ place, start: from - begin + skip, length: to - from }] : [];
    });
  }

  private bitsAt(place: Place | undefined, start: number, length: number): bigint {
    if (!place || 'pointsTo' in place) throw new OptimisedOut();
    const first = Math.floor(start / 8);
    const count = Math.ceil((start + length) / 8) - first;
    const shift = BigInt(start - 8 * first);
    if ('address' in place)
      return bitsOf(this.machine.memory((place.address + first) >>> 0, count)) >> shift;
    const bytes =
      'bytes' in place
        ? place.bytes
        : bytesOf(this.machine.register(place.register), place.register < 32 ? 4 : 8);
    if (first < 0 || first > bytes.length || ('register' in place && first + count > bytes.length))
      throw new OptimisedOut();
    return bitsOf(bytes.subarray(first, first + count)) >> shift;
  }
}
