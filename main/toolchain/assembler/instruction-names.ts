// Names that both dialects share, and what to say of those that this CPU lacks.

import { isEnabled, type Extension, type Instruction } from '../../core/isa/instructions';
import { CSR } from '../../core/isa/registers';
import { SourceError, type Span } from './diagnostics';

/** Start-up code written for larger cores names these. They assemble, and trap if they run. */
// prettier-ignore
const OTHER_CSRS = { // laid out by privilege level
  fflags: 0x001, frm: 0x002, fcsr: 0x003,
  sstatus: 0x100, sie: 0x104, stvec: 0x105, scounteren: 0x106, sscratch: 0x140, sepc: 0x141,
  scause: 0x142, stval: 0x143, sip: 0x144, satp: 0x180,
  medeleg: 0x302, mideleg: 0x303, mcounteren: 0x306, mstatush: 0x310, mcountinhibit: 0x320,
  pmpcfg0: 0x3a0, pmpaddr0: 0x3b0,
};
const CSR_NUMBERS = new Map<string, number>(Object.entries({ ...CSR, ...OTHER_CSRS }));

export const csrNumber = (name: string): number | undefined => CSR_NUMBERS.get(name.toLowerCase());

export function requireExtension(
  instruction: Instruction,
  extensions: readonly Extension[],
  span: Span,
): void {
  if (isEnabled(instruction, extensions)) return;
  const { name, extension } = instruction;
  throw new SourceError(
    span,
    `'${name}' is a custom instruction; turn it on with --ext ${extension}`,
  );
}

export const REBUILD = 'build with -march=rv32im -mabi=ilp32';

const FOREIGN: [RegExp, string][] = [
  [/^c\./, 'a compressed instruction'],
  [/^(f[ls][wdhq]|f[a-z]+\.[a-z.]+|f[rs](csr|rm|flags))$/, 'a floating-point instruction'],
  [
    /^(ld|sd|lwu|(add|sll|srl|sra)i?w|(sub|neg|mul|divu?|remu?)w|[sz]ext\.w)$/,
    'a 64-bit instruction',
  ],
  [/^(amo[a-z]+|lr|sc)\./, 'an atomic instruction'],
];

/** Why a real RISC-V instruction is unknown here. */
export function foreignInstruction(name: string): string | undefined {
  const kind = FOREIGN.find(([pattern]) => pattern.test(name))?.[1];
  return kind && `'${name}' is ${kind}, and this CPU is RV32IM; for C, ${REBUILD}`;
}
