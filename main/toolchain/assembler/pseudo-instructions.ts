// Other spellings of real instructions. An operand's name in `syntax` is the field that it fills.

import type { Operands } from '../../core/isa/encoding';
import type { Extension } from '../../core/isa/instructions';
import { CSR, Register } from '../../core/isa/registers';

export interface Form {
  readonly syntax: string;
  /** A real instruction, or one of the sequences of gnu/sequences.ts. */
  readonly base: string;
  readonly fixed: Partial<Operands>;
  /** Where it needs one that `base` does not. */
  readonly extension?: Extension;
}

export type Row = [
  name: string,
  syntax: string,
  base: string,
  fixed?: Partial<Operands>,
  extension?: Extension,
];

const { Ra, T1 } = Register;
export const each = (names: string, rows: (name: string) => Row[]): Row[] =>
  names.split(' ').flatMap(rows);

/** `fr…` reads one of the floating-point CSRs, and `fs…` swaps it. */
const floatCsr = (name: string, imm: number): Row[] => [
  [`fr${name}`, 'rd', 'csrrs', { imm }, 'f'],
  [`fs${name}`, 'rs1', 'csrrw', { imm }, 'f'],
  [`fs${name}`, 'rd, rs1', 'csrrw', { imm }, 'f'],
];

const ROWS: Row[] = [
  ['nop', '', 'addi'],
  ['li', 'rd, imm', 'constant'],
  ['la', 'rd, symbol', 'address'],
  ['lla', 'rd, symbol', 'address'],
  ['mv', 'rd, rs1', 'addi'],
  ['move', 'rd, rs1', 'addi'],
  ['not', 'rd, rs1', 'xori', { imm: -1 }],
  ['neg', 'rd, rs2', 'sub'],
  ['seqz', 'rd, rs1', 'sltiu', { imm: 1 }],
  ['snez', 'rd, rs2', 'sltu'],
  ['sltz', 'rd, rs1', 'slt'],
  ['sgtz', 'rd, rs2', 'slt'],
  ['sgt', 'rd, rs2, rs1', 'slt'],
  ['sgtu', 'rd, rs2, rs1', 'sltu'],
  ['zext.b', 'rd, rs1', 'andi', { imm: 255 }],
  ['zext.h', 'rd, rs1', 'zeroExtend', { imm: 16 }],
  ['sext.b', 'rd, rs1', 'signExtend', { imm: 24 }],
  ['sext.h', 'rd, rs1', 'signExtend', { imm: 16 }],
  ...each('add and or xor slt', (name) => [[name, 'rd, rs1, imm', `${name}i`]]),
  ['sltu', 'rd, rs1, imm', 'sltiu'],
  ...each('sll srl sra', (name) => [[name, 'rd, rs1, shamt', `${name}i`]]),

  ...each('beq bne blt bge', (name) => [[`${name}z`, 'rs1, label', name]]),
  ['blez', 'rs2, label', 'bge'],
  ['bgtz', 'rs2, label', 'blt'],
  ['bgt', 'rs2, rs1, label', 'blt'],
  ['ble', 'rs2, rs1, label', 'bge'],
  ['bgtu', 'rs2, rs1, label', 'bltu'],
  ['bleu', 'rs2, rs1, label', 'bgeu'],
  ['j', 'label', 'jal'],
  ['b', 'label', 'jal'],
  ['jal', 'label', 'jal', { rd: Ra }],
  ...['rs1', 'imm(rs1)', 'rs1, imm'].map((syntax): Row => ['jr', syntax, 'jalr']),
  ['jalr', 'rd, rs1', 'jalr'],
  ['jalr', 'rd, rs1, imm', 'jalr'],
  ...['rs1', 'imm(rs1)', 'rs1, imm'].map((syntax): Row => ['jalr', syntax, 'jalr', { rd: Ra }]),
  ['ret', '', 'jalr', { rs1: Ra }],
  // With a `symbol`, the instruction follows an `auipc` that loads rs1.
  ['call', 'symbol', 'jalr', { rd: Ra, rs1: Ra }],
  ['call', 'rd, symbol', 'jalr', { rs1: T1 }],
  ['tail', 'symbol', 'jalr', { rs1: T1 }],
  ['jump', 'symbol, rs1', 'jalr'],
  ...each('lb lh lw lbu lhu', (name) => [[name, 'rd, symbol', name]]),
  ...each('sb sh sw', (name) => [[name, 'rs2, symbol, rs1', name]]),

  ['csrr', 'rd, csr', 'csrrs'],
  ...each('w s c', (how) => [
    [`csr${how}`, 'csr, rs1', `csrr${how}`],
    [`csr${how}`, 'csr, uimm', `csrr${how}i`],
    [`csr${how}i`, 'csr, uimm', `csrr${how}i`],
    [`csrr${how}`, 'rd, csr, uimm', `csrr${how}i`],
  ]),
  ...(['cycle', 'time', 'instret', 'cycleh', 'timeh', 'instreth'] as const).map((counter): Row => [
    `rd${counter}`,
    'rd',
    'csrrs',
    { imm: CSR[counter] },
  ]),
  ['fence', '', 'fence', { imm: 0xff }],
  ['scall', '', 'ecall'],
  ['sbreak', '', 'ebreak'],
  ['unimp', '', 'csrrw', { imm: CSR.cycle }],
  ['sfence.vma', '', 'sfence.vma'],
  ['sfence.vma', 'rs1', 'sfence.vma'],

  ...each('flw fld', (name) => [[name, 'frd, symbol, rs1', name]]),
  ...each('fsw fsd', (name) => [[name, 'frs2, symbol, rs1', name]]),
  ...each('s d', (precision) => [
    [`fmv.${precision}`, 'frd, frs', `fsgnj.${precision}`],
    [`fneg.${precision}`, 'frd, frs', `fsgnjn.${precision}`],
    [`fabs.${precision}`, 'frd, frs', `fsgnjx.${precision}`],
    [`fgt.${precision}`, 'rd, frs2, frs1', `flt.${precision}`],
    [`fge.${precision}`, 'rd, frs2, frs1', `fle.${precision}`],
  ]),
  ['fmv.x.s', 'rd, frs1', 'fmv.x.w'],
  ['fmv.s.x', 'frd, rs1', 'fmv.w.x'],
  ...each('csr sr', (name) => floatCsr(name, CSR.fcsr)),
  ...floatCsr('rm', CSR.frm),
  ...floatCsr('flags', CSR.fflags),
  ...['uimm', 'rd, uimm'].flatMap((syntax): Row[] => [
    ['fsrmi', syntax, 'csrrwi', { imm: CSR.frm }, 'f'],
    ['fsflagsi', syntax, 'csrrwi', { imm: CSR.fflags }, 'f'],
  ]),

  ['c.nop', 'imm', 'c.addi'],
  ...each('c.slli c.srli c.srai', (name) => [[`${name}64`, 'rd', name]]),
  ['c.unimp', '', 'zeroHalfword'],
];

export function formsByName(rows: readonly Row[]): ReadonlyMap<string, readonly Form[]> {
  const forms = new Map<string, Form[]>();
  for (const [name, syntax, base, fixed = {}, extension] of rows)
    forms.set(name, [...(forms.get(name) ?? []), { syntax, base, fixed, extension }]);
  return forms;
}

export const PSEUDO_FORMS = formsByName(ROWS);
