// Writes WebAssembly's binary format directly. Translation is on the critical path of every run,
// where printing text for an assembler to parse again would cost more than all the rest.

import { Bytes } from './bytes';

export const enum Hint {
  Unlikely,
  Likely,
}

export const enum Type {
  Void = 0x40,
  I32 = 0x7f,
  I64 = 0x7e,
  F64 = 0x7c,
}

// prettier-ignore
export const OPCODES = { // laid out by family
  'unreachable': 0x00, 'else': 0x05, 'end': 0x0b, 'return': 0x0f, 'drop': 0x1a, 'select': 0x1b,
  'i32.eqz': 0x45, 'i32.eq': 0x46, 'i32.ne': 0x47, 'i32.lt_s': 0x48, 'i32.lt_u': 0x49,
  'i32.gt_u': 0x4b, 'i32.ge_s': 0x4e, 'i32.ge_u': 0x4f, 'i64.ne': 0x52, 'i64.lt_s': 0x53,
  'i32.add': 0x6a, 'i32.sub': 0x6b, 'i32.mul': 0x6c,
  'i32.div_s': 0x6d, 'i32.div_u': 0x6e, 'i32.rem_s': 0x6f, 'i32.rem_u': 0x70,
  'i32.and': 0x71, 'i32.or': 0x72, 'i32.xor': 0x73,
  'i32.shl': 0x74, 'i32.shr_s': 0x75, 'i32.shr_u': 0x76, 'i32.rotr': 0x78,
  'i64.add': 0x7c, 'i64.sub': 0x7d, 'i64.mul': 0x7e, 'i64.div_u': 0x80, 'i64.and': 0x83, 'i64.or': 0x84,
  'i64.shl': 0x86, 'i64.shr_s': 0x87, 'i64.shr_u': 0x88,
  'i32.wrap_i64': 0xa7, 'i64.extend_i32_s': 0xac, 'i64.extend_i32_u': 0xad,
  'f64.eq': 0x61, 'f64.lt': 0x63, 'f64.gt': 0x64, 'f64.le': 0x65,
  'f64.abs': 0x99, 'f64.neg': 0x9a, 'f64.nearest': 0x9e, 'f64.sqrt': 0x9f,
  'f64.add': 0xa0, 'f64.sub': 0xa1, 'f64.mul': 0xa2, 'f64.div': 0xa3, 'f64.min': 0xa4, 'f64.max': 0xa5,
  'i32.trunc_f64_s': 0xaa, 'i32.trunc_f64_u': 0xab, 'f64.convert_i32_s': 0xb7, 'f64.convert_i32_u': 0xb8,
  'f32.demote_f64': 0xb6, 'f64.promote_f32': 0xbb, 'i32.reinterpret_f32': 0xbc, 'i64.reinterpret_f64': 0xbd,
  'i64.trunc_f64_s': 0xb0, 'f64.convert_i64_s': 0xb9,
} as const;

// prettier-ignore
const MEMORY_OPCODES = { // laid out by family
  'i32.load': 0x28, 'i32.load8_s': 0x2c, 'i32.load8_u': 0x2d, 'i32.load16_s': 0x2e, 'i32.load16_u': 0x2f,
  'i64.load': 0x29, 'f32.load': 0x2a, 'f64.load': 0x2b, 'i64.store': 0x37, 'f64.store': 0x39,
  'i32.store': 0x36, 'i32.store8': 0x3a, 'i32.store16': 0x3b,
} as const;

export type Opcode = keyof typeof OPCODES;
export type MemoryOpcode = keyof typeof MEMORY_OPCODES;

/** Any object can name an open `block` or `loop`. */
export type Label = object;

/** The body of one function. */
export class Code extends Bytes {
  readonly locals: Type[] = [];
  /** Pairs of the position of an `if` or a `br_if`, and the `Hint` for it. */
  readonly hints: number[] = [];
  private readonly levels = new Map<Label, number>();
  private depth = 0;

  constructor(private readonly parameterCount: number) {
    super();
  }

  newLocal(type: Type): number {
    return this.parameterCount + this.locals.push(type) - 1;
  }

  op(name: Opcode): this {
    if (name === 'end') this.depth--;
    return this.byte(OPCODES[name]);
  }

  i32(value: number): this {
    return this.signed(0x41, value | 0);
  }

  /** For whole numbers that a double holds exactly. */
  i64(value: number): this {
    return this.signed(0x42, value);
  }

  f64(value: number): this {
    return this.byte(0x44).append(new Uint8Array(Float64Array.of(value).buffer));
  }

  get(local: number): this {
    return this.unsigned(0x20, local);
  }

  set(local: number): this {
    return this.unsigned(0x21, local);
  }

  tee(local: number): this {
    return this.unsigned(0x22, local);
  }

  memory(name: MemoryOpcode, offset: number): this {
    return this.byte(MEMORY_OPCODES[name]).unsigned(0, offset);
  }

  /** A call that is `last` takes the place of this function's own. */
  call(index: number, last = false): this {
    return this.unsigned(last ? 0x12 : 0x10, index);
  }

  /** Through the module's one table. */
  callIndirect(type: number, last = false): this {
    return this.unsigned(last ? 0x13 : 0x11, type).byte(0);
  }

  block(label: Label): this {
    this.levels.set(label, this.depth++);
    return this.unsigned(0x02, Type.Void);
  }

  loop(label: Label): this {
    this.levels.set(label, this.depth++);
    return this.unsigned(0x03, Type.Void);
  }

  if(result = Type.Void): this {
    this.depth++;
    return this.unsigned(0x04, result);
  }

  /** For the `if` or `br_if` that comes next. */
  hint(hint: Hint): this {
    this.hints.push(this.length, hint);
    return this;
  }

  ifUnlikely(result = Type.Void): this {
    return this.hint(Hint.Unlikely).if(result);
  }

  br(label: Label): this {
    return this.unsigned(0x0c, this.distance(label));
  }

  brIf(label: Label): this {
    return this.unsigned(0x0d, this.distance(label));
  }

  brIfUnlikely(label: Label): this {
    return this.hint(Hint.Unlikely).brIf(label);
  }

  brTable(labels: readonly Label[], otherwise: Label): this {
    this.unsigned(0x0e, labels.length);
    for (const label of labels) this.number(this.distance(label));
    return this.number(this.distance(otherwise));
  }

  private distance(label: Label): number {
    const level = this.levels.get(label);
    if (level === undefined)
      throw new Error('The translator branched to a label that is not open.');
    return this.depth - 1 - level;
  }
}
