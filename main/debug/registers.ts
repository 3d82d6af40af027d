import type { Board } from '../core/board';
import { isEmptyCsr, isReadOnlyCsr } from '../core/cpu/csrs';
import type { BoardInput } from '../core/inputs';
import { allCsrs, FLOAT_REGISTER_NAMES, REGISTER_NAMES } from '../core/isa/registers';

/** An integer register, the PC or a CSR, behind one face. */
export interface NamedRegister {
  readonly name: string;
  /** As GDB numbers them. */
  readonly number: number;
  /** Unsigned. */
  read(): number;
  /** Absent if it is read-only. */
  readonly edit?: (value: number) => BoardInput;
}

export interface FloatRegister {
  readonly name: string;
  /** As GDB numbers them. */
  readonly number: number;
  /** How many the CPU has. Without D, the other four stay all ones. */
  readonly bytes: 4 | 8;
  read(): bigint;
  edit(bits: bigint): BoardInput;
}

export const PC_NUMBER = 32;
const FIRST_FLOAT_NUMBER = 33;
export const FIRST_CSR_NUMBER = 65;

/** f0-f31, or none. */
export function floatRegistersOf({ floatRegisters, extensions }: Board): FloatRegister[] {
  const bytes = extensions.includes('d') ? 8 : 4;
  const box = -1n << BigInt(8 * bytes);
  return (extensions.includes('f') ? FLOAT_REGISTER_NAMES : []).map((name, register) => ({
    name,
    number: FIRST_FLOAT_NUMBER + register,
    bytes,
    read: () => floatRegisters[register],
    edit: (bits) => ({ type: 'setFloatRegister', register, bits: BigInt.asUintN(64, bits | box) }),
  }));
}

/** GDB's `$priv`, which it numbers after the last CSR. */
export const modeRegisterOf = ({ csrs }: Board): NamedRegister => ({
  name: 'priv',
  number: FIRST_CSR_NUMBER + 4096,
  read: () => csrs.state.privilege,
});

/** x0-x31, the PC, and then the CSRs that this board has. */
export function registersOf({ registers, state, csrs }: Board): NamedRegister[] {
  const integers = REGISTER_NAMES.map((name, number): NamedRegister => ({
    name,
    number,
    read: () => registers[number] >>> 0,
    edit: (value) => ({ type: 'setRegister', register: number, value }),
  }));
  const pc: NamedRegister = {
    name: 'pc',
    number: PC_NUMBER,
    read: () => state.pc,
    edit: (value) => ({ type: 'setPc', value }),
  };
  const present = [...allCsrs()].filter(
    ([, csr]) => csrs.read(csr) !== undefined && !isEmptyCsr(csr),
  );
  const control = present.map(([name, csr]): NamedRegister => ({
    name,
    number: FIRST_CSR_NUMBER + csr,
    read: () => (csrs.read(csr) ?? 0) >>> 0,
    edit: isReadOnlyCsr(csr) ? undefined : (value) => ({ type: 'setCsr', csr, value }),
  }));
  return [...integers, pc, ...control];
}
