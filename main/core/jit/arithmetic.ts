import { Op, type Instruction } from '../isa/instructions';
import type { Countdown, Step } from './blocks';
import { pushCounter } from './counters';
import type { FunctionBuilder } from './function-builder';
import { setOf } from './registers';
import { Hint, OPCODES, Type, type Code, type Opcode } from './wasm/code';

type Token = 'a' | 'b' | 'if' | Opcode | number;

const tokensByRow = new Map<Instruction, Token[]>();

/** Leaves on the stack what a step gives rd, or a branch's condition, as its table row says. */
export function pushResult(builder: FunctionBuilder, step: Step): void {
  const { code, registers } = builder;
  const { instruction, pc, rs1, rs2, imm } = step;
  const { format } = instruction;
  if (format === 'csr') return pushCounter(builder, step);
  if (instruction.wasm === undefined) {
    const upper = (instruction.op === Op.Auipc ? pc : 0) + (imm << 12);
    code.i32(format === 'upper' ? upper : pc + step.length);
    return;
  }
  // A row may first use an operand on only one arm of an `if`.
  registers.load(setOf(rs1) | setOf(rs2));
  pushFormula(
    code,
    instruction,
    () => registers.push(rs1),
    () => (format === 'register' || format === 'branch' ? registers.push(rs2) : code.i32(imm)),
  );
}

/** Leaves on the stack whether a loop may end before it has made so many trips. */
export function pushEndsEarly(
  { code, registers }: FunctionBuilder,
  { behind, ahead, stride, stopsAt }: Countdown,
  trips: number,
): void {
  registers.push(ahead);
  registers.push(behind);
  code
    .op('i32.sub')
    .i32((trips - 1) * stride + 1)
    .op('i32.lt_u');
  if (!stopsAt) return;
  registers.push(behind);
  registers.push(ahead);
  code.op(stopsAt).op('i32.or');
}

function tokensOf(instruction: Instruction): Token[] {
  const tokens = (instruction.wasm?.split(' ') ?? []).map((token) => {
    if (/^-?\d+$/.test(token)) return Number(token);
    if (['a', 'b', 'if'].includes(token) || token in OPCODES) return token as Token;
    throw new Error(`${instruction.name} uses ${token}, which is not in OPCODES.`);
  });
  tokensByRow.set(instruction, tokens);
  return tokens;
}

/** Writes a row's `wasm`, with a function to push each operand. */
export function pushFormula(
  code: Code,
  instruction: Instruction,
  pushA: () => unknown,
  pushB: () => unknown,
): void {
  const tokens = tokensByRow.get(instruction) ?? tokensOf(instruction);
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    if (token === 'a') pushA();
    else if (token === 'b') pushB();
    else if (token === 'if') code.hint(Hint.Likely).if(Type.I32);
    else if (typeof token === 'number') code.i32(token);
    else code.op(token);
  }
}
