/** ABI names, by register number. */
export const REGISTER_NAMES: readonly string[] = (
  'zero ra sp gp tp t0 t1 t2 s0 s1 a0 a1 a2 a3 a4 a5 ' +
  'a6 a7 s2 s3 s4 s5 s6 s7 s8 s9 s10 s11 t3 t4 t5 t6'
).split(' ');

export const Register = {
  Ra: 1,
  Sp: 2,
  Gp: 3,
  Tp: 4,
  T0: 5,
  T1: 6,
  Fp: 8,
  A0: 10,
  A1: 11,
  A2: 12,
  A6: 16,
  A7: 17,
} as const;

const REGISTER_NUMBERS = new Map<string, number>([
  ...REGISTER_NAMES.map((name, number): [string, number] => [name, number]),
  ...REGISTER_NAMES.map((_, number): [string, number] => [`x${number}`, number]),
  ['fp', 8],
]);

/** The number of `x5`, `t0` or `fp`. */
export function registerNumber(name: string): number | undefined {
  return REGISTER_NUMBERS.get(name);
}

export const FLOAT_REGISTER_NAMES: readonly string[] = (
  'ft0 ft1 ft2 ft3 ft4 ft5 ft6 ft7 fs0 fs1 fa0 fa1 fa2 fa3 fa4 fa5 ' +
  'fa6 fa7 fs2 fs3 fs4 fs5 fs6 fs7 fs8 fs9 fs10 fs11 ft8 ft9 ft10 ft11'
).split(' ');

/** The number of `f10` or `fa0`. */
export function floatRegisterNumber(name: string): number | undefined {
  const number = /^f([12]?\d|3[01])$/.test(name)
    ? Number(name.slice(1))
    : FLOAT_REGISTER_NAMES.indexOf(name);
  return number < 0 ? undefined : number;
}

/** The standard CSRs of RV32. Of a numbered family only the first is here; `allCsrs` has the rest. */
// prettier-ignore
export const CSR = { // laid out by family
  fflags: 0x001, frm: 0x002, fcsr: 0x003,
  ustatus: 0x000, uie: 0x004, utvec: 0x005,
  uscratch: 0x040, uepc: 0x041, ucause: 0x042, utval: 0x043, uip: 0x044,
  sstatus: 0x100, sie: 0x104, stvec: 0x105, scounteren: 0x106, senvcfg: 0x10a,
  sscratch: 0x140, sepc: 0x141, scause: 0x142, stval: 0x143, sip: 0x144,
  stimecmp: 0x14d, stimecmph: 0x15d, satp: 0x180, scontext: 0x5a8,
  mstatus: 0x300, misa: 0x301, medeleg: 0x302, mideleg: 0x303, mie: 0x304, mtvec: 0x305,
  mcounteren: 0x306, menvcfg: 0x30a, mstatush: 0x310, menvcfgh: 0x31a,
  mcountinhibit: 0x320, mhpmevent3: 0x323,
  mscratch: 0x340, mepc: 0x341, mcause: 0x342, mtval: 0x343, mip: 0x344, mtinst: 0x34a, mtval2: 0x34b,
  pmpcfg0: 0x3a0, pmpaddr0: 0x3b0, mseccfg: 0x747, mseccfgh: 0x757,
  tselect: 0x7a0, tdata1: 0x7a1, tdata2: 0x7a2, tdata3: 0x7a3, tinfo: 0x7a4, tcontrol: 0x7a5, mcontext: 0x7a8,
  dcsr: 0x7b0, dpc: 0x7b1, dscratch0: 0x7b2, dscratch1: 0x7b3,
  mcycle: 0xb00, minstret: 0xb02, mhpmcounter3: 0xb03,
  mcycleh: 0xb80, minstreth: 0xb82, mhpmcounter3h: 0xb83,
  cycle: 0xc00, time: 0xc01, instret: 0xc02, hpmcounter3: 0xc03,
  cycleh: 0xc80, timeh: 0xc81, instreth: 0xc82, hpmcounter3h: 0xc83,
  mvendorid: 0xf11, marchid: 0xf12, mimpid: 0xf13, mhartid: 0xf14, mconfigptr: 0xf15,
} as const;

/** The bit of a counter's number that picks its high word. */
export const HIGH_HALF = CSR.cycleh - CSR.cycle;

const FAMILY_SIZES: Partial<Record<string, number>> = {
  pmpcfg0: 16,
  pmpaddr0: 64,
  mhpmevent3: 29,
  mhpmcounter3: 29,
  mhpmcounter3h: 29,
  hpmcounter3: 29,
  hpmcounter3h: 29,
};

let numbersByName: Map<string, number> | undefined;
let namesByNumber: Map<number, string> | undefined;

/** Every CSR's number by its name, whether or not a board has it. */
export function allCsrs(): ReadonlyMap<string, number> {
  return (numbersByName ??= new Map(
    Object.entries(CSR).flatMap(([first, number]) =>
      Array.from({ length: FAMILY_SIZES[first] ?? 1 }, (_, step): [string, number] => [
        step === 0 ? first : first.replace(/\d+/, (index) => `${Number(index) + step}`),
        number + step,
      ]),
    ),
  ));
}

export function csrName(number: number): string | undefined {
  namesByNumber ??= new Map([...allCsrs()].map(([name, value]) => [value, name]));
  return namesByNumber.get(number);
}
