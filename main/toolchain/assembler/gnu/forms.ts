// The ways in which each mnemonic may be written, and which of them some operands fit.

import {
  COMPRESSED,
  compressedNamed,
  type CompressedInstruction,
} from '../../../core/isa/compressed';
import { FORMATS, ORDERING_SUFFIXES } from '../../../core/isa/formats';
import { instructionNamed, INSTRUCTIONS, type Extension } from '../../../core/isa/instructions';
import { usualRounding } from '../../../core/isa/rounding';
import { quote } from '../../text';
import { SourceError, type Span } from '../diagnostics';
import type { Syntax } from '../dialects';
import { PSEUDO_FORMS, type Form } from '../pseudo-instructions';
import { shortenerFor, type Shortener } from './compression';
import type { Operand } from './operands';
import { afterNoRegister } from './slips';

export interface SlottedForm extends Form {
  readonly slots: readonly string[];
  readonly extensions: readonly Extension[];
  /** The 16-bit instruction that the mnemonic names. `base` is then the one that it stands for. */
  readonly compressed?: CompressedInstruction;
  /** How it is compressed, where that is on. */
  readonly shorten?: Shortener;
}

function ownForms(name: string): Form[] {
  const compressed = compressedNamed(name);
  if (compressed) return [{ syntax: compressed.syntax, base: name, fixed: {} }];
  const ordering = ORDERING_SUFFIXES.findLastIndex((suffix) => name.endsWith(suffix));
  const row = instructionNamed(name.slice(0, name.length - ORDERING_SUFFIXES[ordering].length));
  if (!row) return [];
  const { syntax, fields } = FORMATS[row.format];
  if (fields.includes('ordering')) return [{ syntax, base: row.name, fixed: { ordering } }];
  if (ordering > 0) return [];
  const whole = { syntax, base: name, fixed: {} };
  if (!fields.includes('rm')) return [whole];
  return [
    { syntax: syntax.replace(', rm', ''), base: name, fixed: { rm: usualRounding(row) } },
    whole,
  ];
}

function slotted(name: string, form: Form): SlottedForm {
  const compressed = compressedNamed(form.base);
  const base = compressed?.base ?? form.base;
  const implied = Object.entries(compressed?.registers ?? {}).filter(
    ([, place]) => typeof place === 'number',
  );
  const needs = [
    name.startsWith('c.') ? ('c' as const) : undefined,
    form.extension ?? instructionNamed(base)?.extension,
  ];
  return {
    syntax: form.syntax,
    base,
    fixed: { ...Object.fromEntries(implied), ...form.fixed },
    slots: form.syntax ? form.syntax.split(', ') : [],
    extensions: needs.filter((extension) => extension !== undefined),
    compressed,
    shorten: shortenerFor(name, form.syntax),
  };
}

const formsByName = new Map<string, SlottedForm[]>();

export function formsOf(name: string): SlottedForm[] | undefined {
  if (formsByName.has(name)) return formsByName.get(name);
  const forms = [...ownForms(name), ...(PSEUDO_FORMS.get(name) ?? [])].map((form) =>
    slotted(name, form),
  );
  if (forms.length > 0) formsByName.set(name, forms);
  return formsByName.get(name);
}

/** With those that a dialect adds, which come first. */
export function formsIn({ forms }: Syntax, name: string): SlottedForm[] | undefined {
  const added = forms?.get(name)?.map((form) => slotted(name, form));
  return added ? [...added, ...(formsOf(name) ?? [])] : formsOf(name);
}

export function allMnemonics(): Set<string> {
  const full = INSTRUCTIONS.flatMap(({ name, format }) =>
    FORMATS[format].fields.includes('ordering')
      ? ORDERING_SUFFIXES.map((suffix) => name + suffix)
      : [name],
  );
  return new Set([...full, ...PSEUDO_FORMS.keys(), ...COMPRESSED.map(({ name }) => name)]);
}

export const isRegisterSlot = (slot: string): slot is 'rd' | 'rs1' | 'rs2' =>
  slot[0] === 'r' && slot !== 'rm';
/** `frs` fills both `frs1` and `frs2`. */
export const isFloatSlot = (slot: string): slot is 'frd' | 'frs' | 'frs1' | 'frs2' | 'frs3' =>
  slot[0] === 'f';

function fits(slot: string, { register, floatRegister, base, modifier, value }: Operand): boolean {
  if (isRegisterSlot(slot)) return register !== undefined;
  if (isFloatSlot(slot)) return floatRegister !== undefined;
  if (slot === 'imm(rs1)') return base !== undefined;
  if (slot === '(rs1)') return base !== undefined && value === 0n && !modifier;
  // Not a label, so that `sw a0, label, t0` keeps its meaning.
  if (slot === 'offset')
    return base === undefined && (!!modifier || (typeof value === 'bigint' && value < 0x1000n));
  if (slot === 'imm') return base === undefined;
  return base === undefined && !modifier;
}

function whyNot(slot: string): string {
  if (isRegisterSlot(slot)) return 'is not a register';
  if (isFloatSlot(slot)) return 'is not a floating-point register';
  return slot === '(rs1)' ? 'is not a register in brackets, with no offset' : 'cannot stand here';
}

export function fittingForm(
  name: string,
  forms: SlottedForm[],
  operands: Operand[],
  at: Span,
): SlottedForm {
  const form = forms.find(
    ({ slots }) =>
      slots.length === operands.length && slots.every((slot, index) => fits(slot, operands[index])),
  );
  if (form) return form;
  const usage = forms.map(({ syntax }) => `'${name} ${syntax}'`.replace(" '", "'")).join(' or ');
  const slots = forms.find((form) => form.slots.length === operands.length)?.slots ?? [];
  const wrong = slots.findIndex((slot, index) => !fits(slot, operands[index]));
  if (wrong < 0) throw new SourceError(at, `wrong number of operands; write ${usage}`);
  const { text, span, floatRegister } = operands[wrong];
  const isOtherKind = floatRegister !== undefined && isRegisterSlot(slots[wrong]);
  const cause = isOtherKind ? 'is not an integer register' : whyNot(slots[wrong]);
  const hint = isRegisterSlot(slots[wrong]) ? afterNoRegister(slots[wrong], operands[wrong]) : '';
  throw new SourceError(span, `${quote(text)} ${cause}; write ${usage}${hint}`);
}
