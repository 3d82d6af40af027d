import type { Format } from './instructions';

export interface FormatLayout {
  /** The bits that identify an instruction of this format. */
  readonly mask: number;
  readonly registers: readonly ('rd' | 'rs1' | 'rs2')[];
  /** The operands in GNU order. */
  readonly syntax: string;
  readonly readImmediate?: (word: number) => number;
  /** Cuts the value to its field; range checks are the assembler's. */
  readonly placeImmediate?: (value: number) => number;
}

export const storeOffset = (word: number): number => ((word >> 25) << 5) | ((word >> 7) & 31);

export const branchOffset = (word: number): number =>
  ((word >> 31) << 12) | ((word << 4) & 0x800) | ((word >> 20) & 0x7e0) | ((word >> 7) & 0x1e);

export const jumpOffset = (word: number): number =>
  ((word >> 31) << 20) | (word & 0xff000) | ((word >> 9) & 0x800) | ((word >> 20) & 0x7fe);

/** Bytes moved by a load or a store. */
export const accessSize = (word: number): number => 1 << ((word >> 12) & 3);

const signedTop = {
  mask: 0x707f,
  registers: ['rd', 'rs1'],
  readImmediate: (word: number): number => word >> 20,
  placeImmediate: (value: number): number => value << 20,
} as const;
const unsignedTop = { ...signedTop, readImmediate: (word: number): number => word >>> 20 };

export const FORMATS: Readonly<Record<Format, FormatLayout>> = {
  register: { mask: 0xfe00_707f, registers: ['rd', 'rs1', 'rs2'], syntax: 'rd, rs1, rs2' },
  immediate: { ...signedTop, syntax: 'rd, rs1, imm' },
  shift: {
    mask: 0xfe00_707f,
    registers: ['rd', 'rs1'],
    syntax: 'rd, rs1, shamt',
    readImmediate: (word) => (word >> 20) & 31,
    placeImmediate: (value) => (value & 31) << 20,
  },
  unary: { mask: 0xfff0_707f, registers: ['rd', 'rs1'], syntax: 'rd, rs1' },
  upper: {
    mask: 0x7f,
    registers: ['rd'],
    syntax: 'rd, imm',
    readImmediate: (word) => word >>> 12,
    placeImmediate: (value) => value << 12,
  },
  load: { ...signedTop, syntax: 'rd, imm(rs1)' },
  store: {
    mask: 0x707f,
    registers: ['rs1', 'rs2'],
    syntax: 'rs2, imm(rs1)',
    readImmediate: storeOffset,
    placeImmediate: (value) => ((value >> 5) << 25) | ((value & 31) << 7),
  },
  branch: {
    mask: 0x707f,
    registers: ['rs1', 'rs2'],
    syntax: 'rs1, rs2, label',
    readImmediate: branchOffset,
    placeImmediate: (value) =>
      ((value >> 12) << 31) |
      ((value & 0x7e0) << 20) |
      ((value & 0x1e) << 7) |
      ((value & 0x800) >> 4),
  },
  jal: {
    mask: 0x7f,
    registers: ['rd'],
    syntax: 'rd, label',
    readImmediate: jumpOffset,
    placeImmediate: (value) =>
      ((value >> 20) << 31) | ((value & 0x7fe) << 20) | ((value & 0x800) << 9) | (value & 0xff000),
  },
  jalr: { ...signedTop, syntax: 'rd, imm(rs1)' },
  csr: { ...unsignedTop, syntax: 'rd, csr, rs1' },
  csrImmediate: { ...unsignedTop, syntax: 'rd, csr, uimm' },
  fence: { ...unsignedTop, registers: [], syntax: 'pred, succ' },
  none: { mask: 0xffff_ffff, registers: [], syntax: '' },
};
