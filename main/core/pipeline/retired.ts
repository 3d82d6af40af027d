import { decode } from '../isa/encoding';
import { EXTENSIONS, Op, type Instruction } from '../isa/instructions';

/** What a timing model needs to know of an instruction word. Absent registers are 0. */
export interface Shape {
  readonly word: number;
  readonly instruction: Instruction;
  readonly kind: 'load' | 'branch' | 'jal' | 'jalr' | 'multiply' | 'divide' | 'other';
  readonly rd: number;
  readonly rs1: number;
  readonly rs2: number;
  readonly imm: number;
}

function kindOf({ format, op, timing }: Instruction): Shape['kind'] {
  if (format === 'load' || format === 'branch' || format === 'jal' || format === 'jalr')
    return format;
  if (timing === 'divide') return 'divide';
  return op >= Op.Mul && op <= Op.Mulhu ? 'multiply' : 'other';
}

export function shapeOf(word: number): Shape {
  const decoded = decode(word, EXTENSIONS);
  if (!decoded) throw new Error('An illegal instruction cannot retire.');
  const { instruction, rd, rs1, rs2, imm } = decoded;
  const source = instruction.format === 'csrImmediate' ? 0 : rs1;
  return {
    word,
    instruction,
    kind: kindOf(instruction),
    rd,
    rs1: source,
    rs2,
    imm,
  };
}

/** Whether a branch is taken, which the next PC does not tell when its target is the next word. */
export function isTaken({ instruction: { op } }: Shape, a: number, b: number): boolean {
  if (op === Op.Beq || op === Op.Bne) return (a === b) === (op === Op.Beq);
  if (op === Op.Blt || op === Op.Bge) return a < b === (op === Op.Blt);
  return a >>> 0 < b >>> 0 === (op === Op.Bltu);
}
