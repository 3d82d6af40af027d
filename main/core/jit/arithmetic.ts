import { Op, type Instruction } from '../isa/instructions';
import { pushCounter } from './counters';
import type { Frame } from './frame';
import type { Step } from './region';
import { setOf } from './registers';
import { OPCODES, Type, type Opcode } from './wasm/code';

const tokensByRow = new Map<Instruction, string[]>();

/** Leaves on the stack what a step gives rd, or a branch's condition, as its table row says. */
export function pushResult(frame: Frame, step: Step): void {
  const { code, registers } = frame;
  const { instruction, pc, rs1, rs2, imm } = step;
  if (instruction.format === 'csr') return pushCounter(frame, imm);
  if (instruction.wasm === undefined) {
    const upper = (instruction.op === Op.Auipc ? pc : 0) + (imm << 12);
    code.i32(instruction.format === 'upper' ? upper : pc + 4);
    return;
  }
  const tokens = tokensByRow.get(instruction) ?? instruction.wasm.split(' ');
  tokensByRow.set(instruction, tokens);
  // A row may first use an operand on only one arm of an `if`.
  registers.load(setOf(rs1) | setOf(rs2));
  for (const token of tokens) {
    if (token === 'a') registers.push(rs1);
    else if (
      token === 'b' &&
      (instruction.format === 'register' || instruction.format === 'branch')
    )
      registers.push(rs2);
    else if (token === 'b') code.i32(imm);
    else if (token === 'if') code.if(Type.I32);
    else if (token in OPCODES) code.op(token as Opcode);
    else if (/^-?\d+$/.test(token)) code.i32(Number(token));
    else throw new Error(`${instruction.name} uses ${token}, which is not in OPCODES.`);
  }
}
