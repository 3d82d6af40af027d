// The numbers of ELF32 that the reader and the writer share.

export const ELF_MAGIC = [0x7f, 0x45, 0x4c, 0x46];
export const RISCV_MACHINE = 243;
export const EntrySize = { Header: 52, Program: 32, Section: 40, Symbol: 16 } as const;
export const FileType = { Relocatable: 1, Executable: 2 } as const;
export const ProgramType = { Load: 1, Interpreter: 3 } as const;
export const SectionType = {
  Bits: 1,
  Symbols: 2,
  Strings: 3,
  Note: 7,
  NoBits: 8,
  Attributes: 0x7000_0003,
} as const;
export const CpuFlag = { Compressed: 1, FloatAbi: 6 } as const;
export const SectionFlag = { Write: 1, Alloc: 2, Execute: 4, Tls: 0x400, Packed: 0x800 } as const;
export const SymbolType = { None: 0, Object: 1, Function: 2 } as const;
