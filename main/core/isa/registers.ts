/** ABI names, by register number. */
export const REGISTER_NAMES: readonly string[] = (
  'zero ra sp gp tp t0 t1 t2 s0 s1 a0 a1 a2 a3 a4 a5 ' +
  'a6 a7 s2 s3 s4 s5 s6 s7 s8 s9 s10 s11 t3 t4 t5 t6'
).split(' ');

export const Register = { Ra: 1, Sp: 2, T0: 5, A0: 10, A1: 11, A2: 12, A7: 17 } as const;

const REGISTER_NUMBERS = new Map<string, number>([
  ...REGISTER_NAMES.map((name, number): [string, number] => [name, number]),
  ...REGISTER_NAMES.map((_, number): [string, number] => [`x${number}`, number]),
  ['fp', 8],
]);

/** The number of `x5`, `t0` or `fp`. */
export function registerNumber(name: string): number | undefined {
  return REGISTER_NUMBERS.get(name);
}

/** Every CSR of the extended board. The original has only those from `cycle` to `instreth`. */
export const CSR = {
  mstatus: 0x300,
  misa: 0x301,
  mie: 0x304,
  mtvec: 0x305,
  mscratch: 0x340,
  mepc: 0x341,
  mcause: 0x342,
  mtval: 0x343,
  mip: 0x344,
  mcycle: 0xb00,
  minstret: 0xb02,
  mcycleh: 0xb80,
  minstreth: 0xb82,
  cycle: 0xc00,
  time: 0xc01,
  instret: 0xc02,
  cycleh: 0xc80,
  timeh: 0xc81,
  instreth: 0xc82,
  mvendorid: 0xf11,
  marchid: 0xf12,
  mimpid: 0xf13,
  mhartid: 0xf14,
} as const;

/** The bit of a counter's number that picks its high word. */
export const HIGH_HALF = CSR.cycleh - CSR.cycle;

export function csrName(number: number): string | undefined {
  return Object.entries(CSR).find(([, value]) => value === number)?.[0];
}
