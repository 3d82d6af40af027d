// Finds the form of an instruction that its operands fit, and encodes it.

import { compress, operandLimits, type CompressedInstruction } from '../../../core/isa/compressed';
import { encode, type Operands } from '../../../core/isa/encoding';
import { knownInstruction, type Instruction } from '../../../core/isa/instructions';
import { allCsrs, CSR } from '../../../core/isa/registers';
import { ROUNDING_NAMES } from '../../../core/isa/rounding';
import { putHalfword } from '../../formats/bytes';
import { quote } from '../../text';
import { SourceError, suggestion, type Span } from '../diagnostics';
import { csrNumber, foreignInstruction } from '../instruction-names';
import { threadPointer } from '../link';
import { addressOf, type Position } from '../section';
import { add } from '../symbols';
import type { Unit } from '../unit';
import { exactly, type Shortener } from './compression';
import type { Cursor } from './cursor';
import { inRange } from './expressions';
import {
  allMnemonics,
  fittingForm,
  formsIn,
  formsOf,
  isFloatSlot,
  isRegisterSlot,
  type SlottedForm,
} from './forms';
import { emitBranch, emitJump } from './jumps';
import { highPart, lowPart, readOperands, signed32, type Operand } from './operands';
import * as sequences from './sequences';
import { afterRegister, afterUnknownName } from './slips';

type Fields = { -readonly [Field in keyof Operands]?: number };

type Values = [slot: string, operand: Operand][];

function fenceSet({ text, span }: Operand): number {
  if (/^i?o?r?w?$/.test(text))
    return [...text].reduce((bits, letter) => bits | (8 >> 'iorw'.indexOf(letter)), 0);
  throw new SourceError(span, "a fence takes letters of 'iorw', in that order");
}

function roundingOf({ text, span }: Operand): number {
  const rounding = ROUNDING_NAMES.indexOf(text.toLowerCase());
  if (rounding >= 0) return rounding;
  const known = ROUNDING_NAMES.filter(Boolean).join(', ');
  throw new SourceError(span, `${quote(text)} is not a rounding mode; there are ${known}`);
}

/** It fits the immediate of an `addi`. */
const isSmall = ({ value }: Operand): boolean =>
  typeof value === 'bigint' && BigInt.asIntN(12, value) === signed32(value);

function halfwordOf(row: CompressedInstruction, fields: Fields, span: Span): number {
  const halfword = compress(row, fields);
  if (halfword !== undefined) return halfword;
  const limits = operandLimits(row).join(', and ');
  throw new SourceError(
    span,
    `'${row.name} ${row.syntax}' needs ${limits}; '${row.base}' is the full-size one`,
  );
}

export class InstructionReader {
  /** Each `auipc` with `%pcrel_hi`, for the `%pcrel_lo` that names its label. */
  private readonly highParts: [Position, Operand][] = [];
  private highPartsByAddress?: Map<number, Operand>;
  private threadPointer?: Position;

  constructor(private readonly unit: Unit) {}

  read(mnemonic: string, span: Span, cursor: Cursor): void {
    const name = mnemonic.toLowerCase();
    const forms = formsIn(this.unit.syntax, name);
    if (!forms) {
      const hint = afterUnknownName(name, cursor, allMnemonics());
      const unknown = `unknown instruction ${quote(mnemonic)}${hint}`;
      throw new SourceError(span, foreignInstruction(name) ?? unknown);
    }
    const [{ extensions, slots }] = forms;
    for (const extension of extensions) this.unit.architecture.require(extension, name, span);
    const operands = readOperands(cursor, this.unit, slots.some(isFloatSlot));
    for (const operand of operands) {
      const { value } = operand;
      if (typeof value === 'object' && 'symbol' in value)
        value.ifRegister = () => afterRegister(name, operand);
    }
    this.emit(fittingForm(name, forms, operands, span), operands, span);
  }

  /** An instruction with the operands of `model`, but the fixed bits of `match`. */
  readLike(model: string, match: number, operands: Operand[], span: Span): void {
    const forms = (formsOf(model) ?? []).filter(({ base }) => base === model);
    const form = fittingForm('.insn ...', forms, operands, span);
    this.emit({ ...form, shorten: undefined }, operands, span, match);
  }

  /** The fields that are known at once, and the operands that are numbers still to be worked out. */
  private sort({ fixed, slots, compressed }: SlottedForm, operands: Operand[]): [Fields, Values] {
    const fields: Fields = { ...fixed };
    const values: Values = [];
    slots.forEach((slot, at) => {
      const operand = operands[at];
      if (isRegisterSlot(slot)) fields[slot] = operand.register;
      else if (isFloatSlot(slot)) {
        if (slot === 'frs') fields.frs1 = fields.frs2 = operand.floatRegister;
        else fields[slot] = operand.floatRegister;
      } else if (slot === 'rm') fields.rm = roundingOf(operand);
      else if (slot !== '(rs1)') values.push([slot, operand]);
      if (operand.base !== undefined) fields.rs1 = operand.base;
      if (slot === 'csr' && csrNumber(operand.text) === CSR.mtvec) this.unit.namesMtvec = true;
    });
    const { rd, rs1 } = compressed?.registers ?? {};
    if (rd !== undefined && rd === rs1) fields.rs1 = fields.rd;
    return [fields, values];
  }

  private emit(form: SlottedForm, operands: Operand[], span: Span, match?: number): void {
    const { unit } = this;
    const { base, compressed } = form;
    const [fields, values] = this.sort(form, operands);
    const [slot, operand] = values[0] ?? [];
    const shorten = unit.architecture.compressing ? form.shorten : undefined;

    if (base === 'zeroHalfword') return unit.emitHalfword(0, span);
    if (base in sequences.COMPARISONS) return sequences.emitComparison(unit, base, fields, span);
    if (base === 'zeroExtend' || base === 'signExtend')
      return sequences.emitExtension(unit, fields, base === 'signExtend', operands[0]);
    if (base === 'constant' && (operand.modifier || isSmall(operand)))
      return this.emitSingle(knownInstruction('addi'), fields, values, span, shorten);
    if (base === 'constant' || (base === 'address' && typeof operand.value === 'bigint'))
      return sequences.emitConstant(unit, fields.rd ?? 0, operand);
    const row = knownInstruction(base === 'address' ? 'addi' : base);
    const instruction = match === undefined ? row : { ...row, match };
    const accessesMemory = /load|store/i.test(instruction.format);
    const isOffsetAlone = slot === 'symbol' && /^-?(\d+|0x[\da-f]+)$/i.test(operand.text);
    if (accessesMemory && isOffsetAlone && !unit.syntax.numberIsAddress)
      throw new SourceError(
        operand.span,
        `an offset needs a base register, as in ${operand.text}(sp)`,
      );
    if (slot === 'symbol') sequences.emitPcRelative(unit, instruction, fields, operand);
    else if (slot === 'label') {
      // As in GNU as, even one that is named as compressed grows if it must.
      if (compressed) halfwordOf(compressed, fields, span);
      const emit = instruction.format === 'jal' ? emitJump : emitBranch;
      const isDistance = unit.syntax.numberIsDistance && typeof operand.value === 'bigint';
      const target = isDistance
        ? { ...operand, value: { operator: add, left: unit.here(), right: operand.value, span } }
        : operand;
      emit(unit, instruction, fields, target, compressed ? exactly(compressed.name) : shorten);
    } else if (compressed)
      unit.emitLater(2, span, (bytes, address) => {
        this.fillIn(instruction, fields, values, address);
        putHalfword(bytes, halfwordOf(compressed, fields, span));
      });
    else this.emitSingle(instruction, fields, values, span, shorten);
  }

  private emitSingle(
    instruction: Instruction,
    fields: Fields,
    values: Values,
    span: Span,
    shorten?: Shortener,
  ): void {
    const words = (address: number): number[] => {
      this.fillIn(instruction, fields, values, address);
      return [encode(instruction, fields)];
    };
    const relative = values.find(([, { modifier }]) => modifier?.startsWith('pcrel'))?.[1];
    if (relative?.modifier === 'pcrel_hi') this.highParts.push([this.unit.here(), relative]);
    if (relative || values.some(([, { value }]) => typeof value !== 'bigint'))
      return this.unit.emitWordsLater(1, span, words);
    const full = words(0);
    // GNU as compresses neither with `%lo` or `%hi`, nor with -1 written as 0xffffffff.
    const isPlain = ([, { modifier, value }]: Values[number]): boolean =>
      !modifier && Number(value) === fields.imm;
    const halfword = shorten && values.every(isPlain) ? shorten(fields) : undefined;
    if (halfword === undefined) this.unit.emitWords(full, span);
    else this.unit.emitHalfword(halfword, span);
  }

  private fillIn({ format }: Instruction, fields: Fields, values: Values, address: number): void {
    for (const [slot, operand] of values) {
      if (slot === 'pred') fields.imm = fenceSet(operand) << 4;
      else if (slot === 'succ') fields.imm = (fields.imm ?? 0) | fenceSet(operand);
      else if (slot === 'uimm') fields.rs1 = this.csrImmediate(operand);
      else if (slot === 'shamt') fields.imm = this.number(operand, 0, 31, 'the shift');
      else if (slot === 'csr') fields.imm = this.csr(operand);
      else fields.imm = this.immediate(format === 'upper', operand, address);
    }
  }

  private number({ value, span }: Operand, min: number, max: number, what: string): number {
    return inRange(signed32(this.unit.symbols.resolve(value)), min, max, what, span);
  }

  /** RARS runs a larger one, though no instruction can hold it. */
  private csrImmediate(operand: Operand): number {
    const value = signed32(this.unit.symbols.resolve(operand.value));
    if (value <= 31) return this.number(operand, 0, 31, 'the immediate');
    throw new SourceError(
      operand.span,
      `the immediate must be from 0 to 31, but is ${value}; put it in a register with li, and use the form that takes a register`,
    );
  }

  private csr(operand: Operand): number {
    const { text, span } = operand;
    const named = csrNumber(text);
    if (named === undefined && /^[a-z]\w*$/i.test(text) && !this.unit.symbols.isDefined(text))
      throw new SourceError(
        span,
        `${quote(text)} is not a CSR${suggestion(text, allCsrs().keys())}`,
      );
    return named ?? this.number(operand, 0, 0xfff, "a CSR's number");
  }

  private immediate(upper: boolean, operand: Operand, address: number): number {
    const { modifier, span, value } = operand;
    if (!modifier) {
      const { signedUpper, hexFillsField } = this.unit.syntax;
      if (upper)
        return (
          this.number(operand, signedUpper ? -0x8_0000 : 0, 0xf_ffff, 'the immediate') & 0xf_ffff
        );
      const fills = hexFillsField && /^0[xb]\w+(\s*\(\w+\))?$/i.test(operand.text);
      return lowPart(this.number(operand, -2048, fills ? 0xfff : 2047, 'the immediate'));
    }
    if (upper !== modifier.endsWith('hi'))
      throw new SourceError(span, `%${modifier} ${upper ? 'is not' : 'is only'} for lui and auipc`);
    const word = sequences.wordOf(this.unit, operand);
    if (modifier === 'hi') return highPart(word);
    if (modifier === 'lo') return lowPart(word);
    if (modifier.startsWith('tprel')) {
      this.threadPointer ??= threadPointer(this.unit);
      if (!this.threadPointer) throw new SourceError(span, 'there is no thread-local section');
      return (upper ? highPart : lowPart)(word - addressOf(this.threadPointer));
    }
    if (modifier === 'pcrel_hi') return highPart(word - address);
    this.highPartsByAddress ??= new Map(this.highParts.map(([at, high]) => [addressOf(at), high]));
    // In `%pcrel_lo(label + 4)` the 4 is added to the target, not to the label.
    const sum = typeof value === 'object' && 'operator' in value && value.operator === add;
    const addend = sum && typeof value.right === 'bigint' ? Number(value.right) : 0;
    const high = this.highPartsByAddress.get((word - addend) >>> 0);
    if (high) return lowPart(sequences.wordOf(this.unit, high) + addend - (word - addend));
    throw new SourceError(span, '%pcrel_lo takes the label of an auipc that has %pcrel_hi');
  }
}
