// Statements that become more than one instruction.

import { encode, type Operands } from '../../../core/isa/encoding';
import { FORMATS } from '../../../core/isa/formats';
import { knownInstruction as real, type Instruction } from '../../../core/isa/instructions';
import { putWords } from '../../formats/bytes';
import { SourceError, type Span } from '../diagnostics';
import type { Unit } from '../unit';
import { shortenerFor } from './compression';
import { highPart, lowPart, signed32, type Operand } from './operands';

type Fields = Partial<Operands>;
type Step = [name: string, fields: Fields];

export function wordOf(unit: Unit, { value, span }: Operand): number {
  const number = signed32(unit.symbols.resolve(value));
  if (number === BigInt.asIntN(32, number)) return Number(number);
  throw new SourceError(span, `${number} does not fit in 32 bits`);
}

/** Each is compressed as it would be on a line of its own. */
function emitSteps(unit: Unit, steps: Step[], span: Span): void {
  for (const [name, fields] of steps) {
    const { syntax } = FORMATS[real(name).format];
    const halfword = unit.architecture.compressing
      ? shortenerFor(name, syntax)?.(fields)
      : undefined;
    if (halfword === undefined) unit.emitWords([encode(real(name), fields)], span);
    else unit.emitHalfword(halfword, span);
  }
}

function constantSteps(rd: number, word: number, alwaysTwo = false): Step[] {
  const [high, low] = [highPart(word), lowPart(word)];
  if (high === 0 && !alwaysTwo) return [['addi', { rd, imm: low }]];
  const lui: Step = ['lui', { rd, imm: high }];
  if (low === 0 && rd !== 0 && !alwaysTwo) return [lui];
  return [lui, ['addi', { rd, rs1: rd, imm: low }]];
}

/** `li`. GNU as wants its value at once; here it may also be defined further down, or a label. */
export function emitConstant(unit: Unit, rd: number, operand: Operand): void {
  const { value, span } = operand;
  if (typeof value === 'bigint') {
    const word = wordOf(unit, operand);
    const alwaysTwo = unit.syntax.longConstants && highPart(word) !== 0;
    return emitSteps(unit, constantSteps(rd, word, alwaysTwo), span);
  }
  unit.emitTail({
    span,
    stretches: true,
    measure: () => {
      const known = unit.symbols.constant(value);
      return known === undefined
        ? 8
        : constantSteps(rd, Number(BigInt.asIntN(32, known))).length * 4;
    },
    write: (bytes) => {
      const steps = constantSteps(rd, wordOf(unit, operand), bytes.length === 8);
      const words = steps.map(([name, fields]) => encode(real(name), fields));
      if (words.length * 4 > bytes.length)
        throw new SourceError(span, "this value depends on the size of code; load it with 'la'");
      putWords(bytes, words);
    },
  });
}

/** `auipc` into rs1, then the instruction with the rest of the distance. */
export function emitPcRelative(
  unit: Unit,
  instruction: Instruction,
  fields: Fields,
  target: Operand,
): void {
  const rs1 = fields.rs1 ?? fields.rd;
  unit.emitWordsLater(2, target.span, (address) => {
    const distance = (wordOf(unit, target) - address) | 0;
    return [
      encode(real('auipc'), { rd: rs1, imm: highPart(distance) }),
      encode(instruction, { ...fields, rs1, imm: lowPart(distance) }),
    ];
  });
}

/** Venus's: an instruction on the operands, then one that makes 0 or 1 of its result. */
export const COMPARISONS: Record<string, [first: string, second: (rd: number) => Step]> = {
  equal: ['sub', (rd) => ['sltiu', { rd, rs1: rd, imm: 1 }]],
  unequal: ['sub', (rd) => ['sltu', { rd, rs2: rd }]],
  notLess: ['slt', (rd) => ['xori', { rd, rs1: rd, imm: 1 }]],
  notLessUnsigned: ['sltu', (rd) => ['xori', { rd, rs1: rd, imm: 1 }]],
};

export function emitComparison(unit: Unit, name: string, fields: Fields, span: Span): void {
  const [first, second] = COMPARISONS[name];
  emitSteps(unit, [[first, fields], second(fields.rd ?? 0)], span);
}

export function emitExtension(unit: Unit, fields: Fields, signed: boolean, at: Operand): void {
  emitSteps(
    unit,
    [
      ['slli', fields],
      [signed ? 'srai' : 'srli', { ...fields, rs1: fields.rd }],
    ],
    at.span,
  );
}
