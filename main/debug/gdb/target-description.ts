import type { Board } from '../../core/board';
import { isFloatCsr } from '../../core/cpu/csrs';
import {
  FIRST_CSR_NUMBER,
  floatRegistersOf,
  modeRegisterOf,
  PC_NUMBER,
  registersOf,
  type FloatRegister,
  type NamedRegister,
} from '../registers';

const FIRST_FLOAT_IN_DWARF = 32;

const TYPES: Record<string, string> = {
  ra: 'code_ptr',
  pc: 'code_ptr',
  sp: 'data_ptr',
  gp: 'data_ptr',
  tp: 'data_ptr',
};

/** GDB knows a register by its name. lldb needs to be told its role, and its number in DWARF. */
const ROLES: Record<string, string> = {
  pc: 'pc',
  sp: 'sp',
  ra: 'ra',
  s0: 'fp',
  ...Object.fromEntries(Array.from({ length: 8 }, (_, index) => [`a${index}`, `arg${index + 1}`])),
};

type Attributes = Record<string, string | number | undefined>;

const isForFloats = ({ number }: NamedRegister): boolean => isFloatCsr(number - FIRST_CSR_NUMBER);

function attributesOf(register: NamedRegister): Attributes {
  const { name, number } = register;
  const integer = number < PC_NUMBER;
  return {
    name,
    bitsize: 32,
    regnum: number,
    type: TYPES[name] ?? 'int',
    // GDB would otherwise write the counters back after it has called a function.
    'save-restore': number > PC_NUMBER && !isForFloats(register) ? 'no' : undefined,
    generic: ROLES[name],
    altname: integer ? `x${number}` : undefined,
    dwarf_regnum: integer ? number : undefined,
    ehframe_regnum: integer ? number : undefined,
  };
}

function floatAttributes({ name, number, bytes }: FloatRegister, index: number): Attributes {
  return {
    name,
    bitsize: 8 * bytes,
    regnum: number,
    type: bytes === 8 ? 'ieee_double' : 'ieee_single',
    altname: `f${index}`,
    dwarf_regnum: FIRST_FLOAT_IN_DWARF + index,
    ehframe_regnum: FIRST_FLOAT_IN_DWARF + index,
  };
}

function element(attributes: Attributes): string {
  const present = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return `<reg ${present.map(([key, value]) => `${key}="${value}"`).join(' ')}/>`;
}

const feature = (name: string, registers: Attributes[]): string =>
  registers.length > 0
    ? `<feature name="org.gnu.gdb.riscv.${name}">${registers.map(element).join('')}</feature>`
    : '';

export function targetDescription(board: Board): string {
  const registers = registersOf(board);
  const csrs = registers.slice(PC_NUMBER + 1);
  return [
    '<?xml version="1.0"?><!DOCTYPE target SYSTEM "gdb-target.dtd"><target version="1.0">',
    // A GDB built for Linux would otherwise step with breakpoints, which cannot go backwards.
    '<architecture>riscv:rv32</architecture><osabi>none</osabi>',
    feature('cpu', registers.slice(0, PC_NUMBER + 1).map(attributesOf)),
    feature('fpu', [
      ...floatRegistersOf(board).map(floatAttributes),
      ...csrs.filter(isForFloats).map(attributesOf),
    ]),
    feature('csr', csrs.filter((csr) => !isForFloats(csr)).map(attributesOf)),
    feature('virtual', board.csrs.hasUser ? [attributesOf(modeRegisterOf(board))] : []),
    '</target>',
  ].join('');
}
