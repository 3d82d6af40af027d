// The instruction table. Decoding, encoding, the disassembler, the assembler, the clock counts,
// the translator's arithmetic and the editor's help all come from these rows.

/** The interpreter's case for a row. `Custom` runs the row's own `evaluate`. */
// prettier-ignore
export const enum Op { // laid out by family
  Illegal, Lui, Auipc, Jal, Jalr,
  Beq, Bne, Blt, Bge, Bltu, Bgeu,
  Lb, Lh, Lw, Lbu, Lhu, Sb, Sh, Sw,
  Addi, Slti, Sltiu, Xori, Ori, Andi, Slli, Srli, Srai,
  Add, Sub, Sll, Slt, Sltu, Xor, Srl, Sra, Or, And,
  Mul, Mulh, Mulhsu, Mulhu, Div, Divu, Rem, Remu,
  Fence, System, Custom,
}

/** Which operands an instruction has, and where its immediate lies in the word. */
export type Format =
  | 'register' // rd, rs1, rs2
  | 'immediate' // rd, rs1, imm
  | 'shift' // rd, rs1, shamt
  | 'unary' // rd, rs1
  | 'upper' // rd, imm (the 20-bit field)
  | 'load' // rd, imm(rs1)
  | 'store' // rs2, imm(rs1)
  | 'branch' // rs1, rs2, offset
  | 'jal' // rd, offset
  | 'jalr' // rd, imm(rs1)
  | 'csr' // rd, csr, rs1
  | 'csrImmediate' // rd, csr, uimm (in the rs1 field)
  | 'fence' // predecessors, successors
  | 'none';

/** The rows of the clock table. */
export type Timing = 'simple' | 'jump' | 'branch' | 'load' | 'sb' | 'sh' | 'sw' | 'divide';

export const EXTENSIONS = ['abs'] as const;
export type Extension = (typeof EXTENSIONS)[number];

export interface Instruction {
  readonly name: string;
  readonly op: Op;
  readonly format: Format;
  /** The word with every operand zero. */
  readonly match: number;
  readonly timing: Timing;
  readonly summary: string;
  /**
   * The result (or a branch's condition) as WebAssembly in stack order. `a` is rs1, `b` is rs2 or
   * the immediate, and a number is an i32 constant.
   */
  readonly wasm?: string;
  readonly evaluate?: (a: number, b: number) => number;
  /** The instruction exists only while this extension is on. */
  readonly extension?: Extension;
}

type Row = [name: string, op: Op, match: number, summary: string, wasm?: string];

function family(format: Format, timing: Timing, rows: Row[]): Instruction[] {
  return rows.map(([name, op, match, summary, wasm]) => ({
    name,
    op,
    format,
    match,
    timing,
    summary,
    wasm,
  }));
}

const highProduct = (a: 's' | 'u', b: 's' | 'u'): string =>
  `a i64.extend_i32_${a} b i64.extend_i32_${b} i64.mul 32 i64.extend_i32_u i64.shr_u i32.wrap_i64`;

export const INSTRUCTIONS: readonly Instruction[] = [
  ...family('upper', 'simple', [
    ['lui', Op.Lui, 0x37, 'Load upper immediate: rd = imm << 12'],
    ['auipc', Op.Auipc, 0x17, 'Add upper immediate to PC: rd = pc + (imm << 12)'],
  ]),
  ...family('jal', 'jump', [['jal', Op.Jal, 0x6f, 'Jump and link: rd = pc + 4, then jump']]),
  ...family('jalr', 'jump', [
    ['jalr', Op.Jalr, 0x67, 'Jump and link register: rd = pc + 4, then jump to rs1 + imm'],
  ]),
  ...family('branch', 'branch', [
    ['beq', Op.Beq, 0x0063, 'Branch if rs1 == rs2', 'a b i32.eq'],
    ['bne', Op.Bne, 0x1063, 'Branch if rs1 != rs2', 'a b i32.ne'],
    ['blt', Op.Blt, 0x4063, 'Branch if rs1 < rs2, signed', 'a b i32.lt_s'],
    ['bge', Op.Bge, 0x5063, 'Branch if rs1 >= rs2, signed', 'a b i32.ge_s'],
    ['bltu', Op.Bltu, 0x6063, 'Branch if rs1 < rs2, unsigned', 'a b i32.lt_u'],
    ['bgeu', Op.Bgeu, 0x7063, 'Branch if rs1 >= rs2, unsigned', 'a b i32.ge_u'],
  ]),
  ...family('load', 'load', [
    ['lb', Op.Lb, 0x0003, 'Load a byte and extend its sign', 'i32.load8_s'],
    ['lh', Op.Lh, 0x1003, 'Load a halfword and extend its sign', 'i32.load16_s'],
    ['lw', Op.Lw, 0x2003, 'Load a word', 'i32.load'],
    ['lbu', Op.Lbu, 0x4003, 'Load a byte, unsigned', 'i32.load8_u'],
    ['lhu', Op.Lhu, 0x5003, 'Load a halfword, unsigned', 'i32.load16_u'],
  ]),
  ...family('store', 'sb', [['sb', Op.Sb, 0x0023, 'Store the low byte of rs2', 'i32.store8']]),
  ...family('store', 'sh', [['sh', Op.Sh, 0x1023, 'Store the low half of rs2', 'i32.store16']]),
  ...family('store', 'sw', [['sw', Op.Sw, 0x2023, 'Store rs2', 'i32.store']]),
  ...family('immediate', 'simple', [
    ['addi', Op.Addi, 0x0013, 'Add immediate: rd = rs1 + imm', 'a b i32.add'],
    ['slti', Op.Slti, 0x2013, 'Set if less, signed: rd = rs1 < imm', 'a b i32.lt_s'],
    ['sltiu', Op.Sltiu, 0x3013, 'Set if less, unsigned: rd = rs1 < imm', 'a b i32.lt_u'],
    ['xori', Op.Xori, 0x4013, 'Exclusive or: rd = rs1 ^ imm', 'a b i32.xor'],
    ['ori', Op.Ori, 0x6013, 'Or: rd = rs1 | imm', 'a b i32.or'],
    ['andi', Op.Andi, 0x7013, 'And: rd = rs1 & imm', 'a b i32.and'],
  ]),
  ...family('shift', 'simple', [
    ['slli', Op.Slli, 0x0000_1013, 'Shift left: rd = rs1 << shamt', 'a b i32.shl'],
    ['srli', Op.Srli, 0x0000_5013, 'Shift right by shamt, filling with zeros', 'a b i32.shr_u'],
    ['srai', Op.Srai, 0x4000_5013, 'Shift right by shamt, keeping the sign', 'a b i32.shr_s'],
  ]),
  ...family('register', 'simple', [
    ['add', Op.Add, 0x0000_0033, 'Add: rd = rs1 + rs2', 'a b i32.add'],
    ['sub', Op.Sub, 0x4000_0033, 'Subtract: rd = rs1 - rs2', 'a b i32.sub'],
    ['sll', Op.Sll, 0x0000_1033, 'Shift left: rd = rs1 << rs2', 'a b i32.shl'],
    ['slt', Op.Slt, 0x0000_2033, 'Set if less, signed: rd = rs1 < rs2', 'a b i32.lt_s'],
    ['sltu', Op.Sltu, 0x0000_3033, 'Set if less, unsigned: rd = rs1 < rs2', 'a b i32.lt_u'],
    ['xor', Op.Xor, 0x0000_4033, 'Exclusive or: rd = rs1 ^ rs2', 'a b i32.xor'],
    ['srl', Op.Srl, 0x0000_5033, 'Shift right by rs2, filling with zeros', 'a b i32.shr_u'],
    ['sra', Op.Sra, 0x4000_5033, 'Shift right by rs2, keeping the sign', 'a b i32.shr_s'],
    ['or', Op.Or, 0x0000_6033, 'Or: rd = rs1 | rs2', 'a b i32.or'],
    ['and', Op.And, 0x0000_7033, 'And: rd = rs1 & rs2', 'a b i32.and'],
    ['mul', Op.Mul, 0x0200_0033, 'Multiply: the low word of rs1 * rs2', 'a b i32.mul'],
    ['mulh', Op.Mulh, 0x0200_1033, 'High word of signed rs1 * rs2', highProduct('s', 's')],
    [
      'mulhsu',
      Op.Mulhsu,
      0x0200_2033,
      'High word of signed rs1 * unsigned rs2',
      highProduct('s', 'u'),
    ],
    ['mulhu', Op.Mulhu, 0x0200_3033, 'High word of unsigned rs1 * rs2', highProduct('u', 'u')],
  ]),
  // WebAssembly traps on a zero divisor and on overflow, where RISC-V has results.
  ...family('register', 'divide', [
    [
      'div',
      Op.Div,
      0x0200_4033,
      'Divide, signed; by zero gives -1',
      'b 1 i32.add 1 i32.gt_u if a b i32.div_s else 0 a i32.sub -1 b select end',
    ],
    [
      'divu',
      Op.Divu,
      0x0200_5033,
      'Divide, unsigned; by zero gives all ones',
      'b if a b i32.div_u else -1 end',
    ],
    [
      'rem',
      Op.Rem,
      0x0200_6033,
      'Remainder, signed; by zero gives rs1',
      'b if a b i32.rem_s else a end',
    ],
    [
      'remu',
      Op.Remu,
      0x0200_7033,
      'Remainder, unsigned; by zero gives rs1',
      'b if a b i32.rem_u else a end',
    ],
  ]),
  // Exact words come before the `fence` that would also match them.
  ...family('none', 'simple', [
    ['fence.tso', Op.Fence, 0x8330_000f, 'Order memory accesses; does nothing here'],
    ['pause', Op.Fence, 0x0100_000f, 'Hint at a busy wait; does nothing here'],
    ['fence.i', Op.Fence, 0x0000_100f, 'Make stores visible to fetches; they always are here'],
    ['ecall', Op.System, 0x0000_0073, 'Call the trap handler, or the host while mtvec is 0'],
    ['ebreak', Op.System, 0x0010_0073, 'Pause in the debugger, or raise a breakpoint exception'],
    ['mret', Op.System, 0x3020_0073, 'Return from a trap handler to mepc'],
    ['wfi', Op.System, 0x1050_0073, 'Sleep until an enabled interrupt is pending'],
  ]),
  ...family('fence', 'simple', [
    ['fence', Op.Fence, 0x0f, 'Order memory accesses; does nothing here'],
  ]),
  ...family('csr', 'simple', [
    ['csrrw', Op.System, 0x1073, 'Swap a CSR: rd = csr, csr = rs1'],
    ['csrrs', Op.System, 0x2073, 'Set bits of a CSR: rd = csr, csr |= rs1'],
    ['csrrc', Op.System, 0x3073, 'Clear bits of a CSR: rd = csr, csr &= ~rs1'],
  ]),
  ...family('csrImmediate', 'simple', [
    ['csrrwi', Op.System, 0x5073, 'Swap a CSR: rd = csr, csr = uimm'],
    ['csrrsi', Op.System, 0x6073, 'Set bits of a CSR: rd = csr, csr |= uimm'],
    ['csrrci', Op.System, 0x7073, 'Clear bits of a CSR: rd = csr, csr &= ~uimm'],
  ]),
  {
    name: 'abs',
    op: Op.Custom,
    format: 'unary',
    match: 0x07,
    timing: 'simple',
    summary: 'Absolute value: rd = |rs1|',
    wasm: '0 a i32.sub a a 0 i32.lt_s select',
    evaluate: (a) => Math.abs(a) | 0,
    extension: 'abs',
  },
];

const BY_NAME = new Map(INSTRUCTIONS.map((instruction) => [instruction.name, instruction]));

export function instructionNamed(name: string): Instruction | undefined {
  return BY_NAME.get(name);
}

export function isEnabled(instruction: Instruction, extensions: readonly Extension[]): boolean {
  return !instruction.extension || extensions.includes(instruction.extension);
}
