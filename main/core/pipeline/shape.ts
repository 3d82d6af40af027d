import { decode } from '../isa/encoding';
import { accessSize, FORMATS, type Field } from '../isa/formats';
import { EXTENSIONS, Op, type Instruction } from '../isa/instructions';
import { FLOAT_REGISTER_NAMES, REGISTER_NAMES } from '../isa/registers';

/** Here the f registers are numbered after the x registers. */
export const FIRST_FLOAT = 32;
export const REGISTER_COUNT = 64;

export const registerName = (register: number): string =>
  register < FIRST_FLOAT ? REGISTER_NAMES[register] : FLOAT_REGISTER_NAMES[register - FIRST_FLOAT];

/** A `fence` is one that orders earlier stores before something. */
export type MemoryUse = 'none' | 'load' | 'store' | 'atomic' | 'fence' | 'fence.i';

/** What a timing model needs to know of an instruction word. Absent registers are 0. */
export interface Shape {
  readonly word: number;
  readonly length: number;
  readonly instruction: Instruction;
  /** A `load` is whatever gets its result in MEM. */
  readonly kind: 'load' | 'branch' | 'jal' | 'jalr' | 'multiply' | 'divide' | 'float' | 'other';
  /** A branch or a jump. */
  readonly isControl: boolean;
  /** It may take more than a clock in EX. */
  readonly isSlow: boolean;
  readonly use: MemoryUse;
  /** The bytes that it loads or stores, if it does. */
  readonly size: number;
  readonly rd: number;
  readonly rs1: number;
  readonly rs2: number;
  readonly rs3: number;
  readonly imm: number;
}

function kindOf({ format, op, timing }: Instruction): Shape['kind'] {
  if (format === 'load' || format === 'branch' || format === 'jal' || format === 'jalr')
    return format;
  if (format === 'floatLoad' || op === Op.Atomic) return 'load';
  if (op === Op.Float) return 'float';
  if (timing === 'divide') return 'divide';
  return op >= Op.Mul && op <= Op.Mulhu ? 'multiply' : 'other';
}

const EARLIER_WRITES = 0x50;
const ANYTHING_LATER = 0x0f;

function useOf({ format, op, name }: Instruction, imm: number): MemoryUse {
  if (format === 'load' || format === 'floatLoad' || format === 'loadReserved') return 'load';
  if (format === 'store' || format === 'floatStore') return 'store';
  if (op === Op.Atomic) return 'atomic';
  if (name === 'fence.i') return name;
  const orders = format === 'fence' && (imm & EARLIER_WRITES) > 0 && (imm & ANYTHING_LATER) > 0;
  return orders || name === 'fence.tso' ? 'fence' : 'none';
}

export function shapeOf(word: number): Shape {
  const decoded = decode(word, EXTENSIONS);
  if (!decoded) throw new Error('An illegal instruction cannot retire.');
  const { instruction, length, rd, rs1, rs2, imm } = decoded;
  const kind = kindOf(instruction);
  const float = (field: Field): number =>
    FORMATS[instruction.format].fields.includes(field) ? FIRST_FLOAT + decoded[field] : 0;
  return {
    word,
    length,
    instruction,
    kind,
    isControl: kind === 'branch' || kind === 'jal' || kind === 'jalr',
    isSlow: kind === 'multiply' || kind === 'divide' || kind === 'float',
    use: useOf(instruction, imm),
    size: accessSize(instruction.match),
    rd: float('frd') || rd,
    rs1: instruction.format === 'csrImmediate' ? 0 : float('frs1') || rs1,
    rs2: float('frs2') || rs2,
    rs3: float('frs3'),
    imm,
  };
}

export const jumps = ({ kind }: Shape): boolean => kind === 'jal' || kind === 'jalr';

/** Whether a branch is taken, which the next PC does not tell when its target is the next word. */
export function isTaken({ instruction: { op } }: Shape, a: number, b: number): boolean {
  if (op === Op.Beq || op === Op.Bne) return (a === b) === (op === Op.Beq);
  if (op === Op.Blt || op === Op.Bge) return a < b === (op === Op.Blt);
  return a >>> 0 < b >>> 0 === (op === Op.Bltu);
}
