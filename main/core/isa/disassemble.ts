import { hex } from '../hex';
import { describeAddress, type ProgramImage } from '../program';
import { decode, type Decoded } from './encoding';
import { FORMATS } from './formats';
import type { Extension } from './instructions';
import { csrName, Register, REGISTER_NAMES } from './registers';

type Spelling = [name: string, syntax: string];

/** The few pseudo-instructions without which a listing is hard to match with its source. */
function alias({ instruction: { name }, rd, rs1, rs2, imm }: Decoded): Spelling | undefined {
  if (name === 'addi' && rs1 === 0) return rd === 0 && imm === 0 ? ['nop', ''] : ['li', 'rd, imm'];
  if (name === 'addi' && imm === 0) return ['mv', 'rd, rs1'];
  if (name === 'jal' && rd === 0) return ['j', 'label'];
  if (name === 'jalr' && rd === 0 && imm === 0)
    return rs1 === Register.Ra ? ['ret', ''] : ['jr', 'rs1'];
  if ((name === 'beq' || name === 'bne') && rs2 === 0) return [`${name}z`, 'rs1, label'];
  if (name === 'csrrs' && rs1 === 0) return ['csrr', 'rd, csr'];
  if (name === 'csrrw' && rd === 0) return ['csrw', 'csr, rs1'];
  return undefined;
}

const fenceSet = (bits: number): string =>
  [...'iorw'].filter((_, at) => bits & (8 >> at)).join('') || '0';

/** One word in GNU syntax. With a program, jump targets carry their symbols. */
export function disassemble(
  word: number,
  address: number,
  extensions: readonly Extension[],
  program?: ProgramImage,
): string {
  const decoded = decode(word, extensions);
  if (!decoded) return `.word ${hex(word)}`;
  const { instruction, rd, rs1, rs2, imm } = decoded;
  const operands: Record<string, () => string> = {
    rd: () => REGISTER_NAMES[rd],
    rs1: () => REGISTER_NAMES[rs1],
    rs2: () => REGISTER_NAMES[rs2],
    imm: () => (instruction.format === 'upper' ? hex(imm, 1) : `${imm}`),
    shamt: () => `${imm}`,
    uimm: () => `${rs1}`,
    csr: () => csrName(imm) ?? hex(imm, 3),
    label: () => describeAddress(program, (address + imm) >>> 0),
    pred: () => fenceSet(imm >> 4),
    succ: () => fenceSet(imm),
  };
  const [name, syntax] = alias(decoded) ?? [instruction.name, FORMATS[instruction.format].syntax];
  return `${name} ${syntax.replace(/\w+/g, (operand) => operands[operand]())}`.trimEnd();
}
