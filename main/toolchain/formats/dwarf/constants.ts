// The numbers of DWARF that the readers and the writer share.

export const LineOp = {
  Extended: 0,
  Copy: 1,
  AdvancePc: 2,
  AdvanceLine: 3,
  SetFile: 4,
  NegateStatement: 6,
  ConstAddPc: 8,
  FixedAdvancePc: 9,
} as const;
export const ExtendedLineOp = { EndSequence: 1, SetAddress: 2 } as const;

// prettier-ignore
export const Tag = { // laid out by family
  CompileUnit: 0x11, Function: 0x2e, Inlined: 0x1d, Block: 0x0b, Parameter: 0x05, Variable: 0x34,
  Base: 0x24, Pointer: 0x0f, Reference: 0x10, Array: 0x01, Subrange: 0x21, FunctionType: 0x15,
  Struct: 0x13, Class: 0x02, Union: 0x17, Member: 0x0d, Enum: 0x04,
  Typedef: 0x16, Const: 0x26, Volatile: 0x35, Restrict: 0x37, Atomic: 0x47,
  CallSite: 0x48, GnuCallSite: 0x4109,
} as const;

// prettier-ignore
export const Attribute = { // laid out by family
  Name: 0x03, StmtList: 0x10, Language: 0x13, CompDir: 0x1b,
  StrOffsetsBase: 0x72, AddrBase: 0x73, RnglistsBase: 0x74, LoclistsBase: 0x8c,
  LowPc: 0x11, HighPc: 0x12, Ranges: 0x55, FrameBase: 0x40, CallFile: 0x58, CallLine: 0x59,
  AbstractOrigin: 0x31, Specification: 0x47, Declaration: 0x3c, Artificial: 0x34, External: 0x3f,
  Location: 0x02, ConstValue: 0x1c, Type: 0x49, Encoding: 0x3e, ByteSize: 0x0b,
  MemberLocation: 0x38, BitOffset: 0x0c, BitSize: 0x0d, DataBitOffset: 0x6b,
  UpperBound: 0x2f, Count: 0x37,
  ReturnPc: 0x7d, CallValue: 0x7e, CallOrigin: 0x7f, CallParameter: 0x80, TailCall: 0x82, CallTarget: 0x83,
  GnuCallValue: 0x2111, GnuCallTarget: 0x2113, GnuTailCall: 0x2115,
} as const;

// prettier-ignore
export const Form = { // laid out by family
  Addr: 0x01, Addrx: 0x1b, Addrx1: 0x29, Addrx2: 0x2a, Addrx3: 0x2b, Addrx4: 0x2c,
  Data1: 0x0b, Data2: 0x05, Data4: 0x06, Data8: 0x07, Data16: 0x1e,
  Sdata: 0x0d, Udata: 0x0f, ImplicitConst: 0x21, Flag: 0x0c, FlagPresent: 0x19,
  Block: 0x09, Block1: 0x0a, Block2: 0x03, Block4: 0x04, Expression: 0x18,
  String: 0x08, Strp: 0x0e, LineStrp: 0x1f,
  Strx: 0x1a, Strx1: 0x25, Strx2: 0x26, Strx3: 0x27, Strx4: 0x28,
  RefAddr: 0x10, Ref1: 0x11, Ref2: 0x12, Ref4: 0x13, RefUdata: 0x15, RefSignature: 0x20,
  SecOffset: 0x17, Loclistx: 0x22, Rnglistx: 0x23, Indirect: 0x16,
} as const;

/** All that a debugger needs. */
export const DEBUG_SECTIONS = [
  ...'info abbrev str line line_str str_offsets addr ranges rnglists loc loclists frame'
    .split(' ')
    .map((name) => `.debug_${name}`),
  '.eh_frame',
];
