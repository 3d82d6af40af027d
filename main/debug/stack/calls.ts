// The calls that are written in a program's code. What they lead to are its functions.

import type { Board } from '../../core/board';
import { decode, instructionLength, type Decoded } from '../../core/isa/encoding';
import type { ProgramImage } from '../../core/program';
import { decodeAt, flowOf } from '../flow';

const MAX_SCANNED_BYTES = 4 << 20;

export interface Call {
  readonly address: number;
  readonly returnAddress: number;
  /** The register that gets the return address. */
  readonly link: number;
  /** Undefined if it goes through a pointer. */
  readonly target?: number;
}

function callOf(decoded: Decoded | undefined, address: number, before?: Decoded): Call | undefined {
  if (!decoded || flowOf(decoded) !== 'call') return undefined;
  const { instruction, rd: link, rs1, imm, length } = decoded;
  const call = { address, returnAddress: address + length, link };
  if (instruction.format === 'jal') return { ...call, target: (address + imm) >>> 0 };
  if (before?.instruction.name !== 'auipc' || before.rd !== rs1) return call;
  return { ...call, target: (address - 4 + (before.imm << 12) + imm) >>> 0 };
}

/** The call that would come back to an address. */
export function callBefore(board: Board, returnAddress: number): Call | undefined {
  return [4, 2]
    .map((length) => returnAddress - length)
    .map((address) => callOf(decodeAt(board, address), address, decodeAt(board, address - 4)))
    .find((call) => call?.returnAddress === returnAddress);
}

/** By their target. */
export type Calls = ReadonlyMap<number | undefined, readonly Call[]>;

function findCalls({ extensions }: Board, { segments }: ProgramImage): Calls {
  const calls = new Map<number | undefined, Call[]>();
  let left = MAX_SCANNED_BYTES;
  for (const { address, bytes, kind = 'code' } of segments) {
    let before: Decoded | undefined;
    for (let at = 0; kind === 'code' && at < bytes.length && left > 0;) {
      const word = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
      const decoded = decode(word, extensions);
      const call = callOf(decoded, address + at, before);
      if (call && !calls.get(call.target)?.push(call)) calls.set(call.target, [call]);
      const length = extensions.includes('c') ? instructionLength(word) : 4;
      [before, at, left] = [decoded, at + length, left - length];
    }
  }
  return calls;
}

const known = new WeakMap<ProgramImage, Calls>();

export function callsIn(board: Board, program: ProgramImage): Calls {
  const calls = known.get(program) ?? findCalls(board, program);
  known.set(program, calls);
  return calls;
}
