// What a program's instructions take for granted about its machine. They are read once from top to
// bottom, whatever the jumps do, so the result is a guess that only ever picks a board or a warning.

import { decode, type Decoded } from '../../core/isa/encoding';
import { accessSize, FORMATS } from '../../core/isa/formats';
import { EXTENSIONS } from '../../core/isa/instructions';
import { Register } from '../../core/isa/registers';
import { lineAt, type LineEntry, type ProgramImage } from '../../core/program';
import { viewOf } from '../formats/bytes';

export interface Use {
  readonly value: number;
  readonly line: LineEntry;
}

export interface Access extends Use {
  /** The instruction's name. */
  readonly by: string;
}

export interface Habits {
  /** The numbers that are put in a7 for an `ecall`. */
  readonly calls: readonly Use[];
  /** At some `ecall`, a7 is not seen to hold a number. */
  readonly hasUnknownCalls: boolean;
  /** Those in a0, if no `ecall` has one in a7. */
  readonly callsInA0: readonly Use[];
  /** Numbers from a `lui` that are seen to serve as addresses. */
  readonly addresses: readonly Access[];
  /** Every number from a `lui`, other than the top of a stack. */
  readonly uppers: readonly Use[];
  /** It takes the address of some label, as `la` does. */
  readonly usesLabels: boolean;
  readonly startIsCalled: boolean;
  /** The first load or store through sp or gp, if nothing gives that register a value. */
  readonly unsetPointer?: Use;
  /** Arithmetic on ra, at the start and before it has a value. */
  readonly unsetRa?: LineEntry;
  /** The first access to a label whose offset takes it off its boundary. */
  readonly misaligned?: LineEntry;
}

const { Ra, Sp, Gp, A0, A1, A7 } = Register;
/** Enough for any homework, and it bounds the time that a huge source takes. */
const MAX_INSTRUCTIONS = 50_000;

function* instructionsOf({ segments }: ProgramImage): Iterable<[Decoded, address: number]> {
  let left = MAX_INSTRUCTIONS;
  for (const { address, bytes } of segments.filter(({ kind }) => kind === 'code')) {
    const view = viewOf(bytes);
    for (let at = 0; at + 4 <= bytes.length && left-- > 0;) {
      const decoded = decode(view.getInt32(at, true), EXTENSIONS);
      if (decoded) yield [decoded, address + at];
      at += decoded?.length ?? 4;
    }
  }
}

/** A register holds this number, or, if it is not `exact`, an address near it. */
interface Known extends Use {
  readonly exact: boolean;
  readonly fromLui: boolean;
}

function resultOf(
  { instruction, rs1, rs2, imm }: Decoded,
  address: number,
  line: LineEntry,
  known: ReadonlyMap<number, Known>,
): Known | undefined {
  const { name } = instruction;
  const [first, second] = [known.get(rs1), known.get(rs2)];
  if (name === 'lui') return { value: (imm << 12) >>> 0, line, exact: true, fromLui: true };
  if (name === 'auipc')
    return { value: (address + (imm << 12)) >>> 0, line, exact: true, fromLui: false };
  if (name === 'addi' || name === 'ori') {
    if (rs1 === 0) return { value: imm, line, exact: true, fromLui: false };
    return first && { ...first, value: (first.value + imm) >>> 0 };
  }
  if (name !== 'add') return undefined;
  if (rs1 === 0 || rs2 === 0) return first ?? second;
  const base = [first, second].find((each) => each?.fromLui && each.value >= 1 << 24);
  return base && { ...base, exact: false };
}

/** `start` is where the source's own code begins to run. */
export function habitsOf(image: ProgramImage, start: number): Habits {
  const known = new Map<number, Known>();
  const [calls, callsInA0, uppers, pointerUses]: Use[][] = [[], [], [], []];
  const addresses: Access[] = [];
  const given = new Set<number>();
  let [usesLabels, a7IsFresh, a7IsUsed, raIsUnset] = [false, false, false, false];
  let [startIsCalled, hasUnknownCalls] = [false, false];
  /** What the last instruction made, if it was an `auipc`. */
  let nearby: number | undefined;
  let unsetRa: LineEntry | undefined, misaligned: LineEntry | undefined;
  for (const [decoded, address] of instructionsOf(image)) {
    const { instruction, rd, rs1, rs2, imm } = decoded;
    const { name, format } = instruction;
    const line = lineAt(image, address);
    // Added start-up code has no line.
    if (!line) {
      if (rd === Sp) given.add(Sp);
      continue;
    }
    if (address === start) raIsUnset = true;
    const isAccess = /load|store/i.test(format);
    const isJump = name === 'jal' || name === 'jalr';
    usesLabels ||= nearby !== undefined && !isJump;
    const from = name === 'jal' ? address : (nearby ?? NaN);
    startIsCalled ||= isJump && rd === Ra && from + imm === start;
    nearby = name === 'auipc' ? (address + (imm << 12)) >>> 0 : undefined;
    if (isAccess) {
      const base = known.get(rs1);
      if (base?.fromLui)
        addresses.push({ value: (base.value + imm) >>> 0, line: base.line, by: name });
      const size = Math.min(accessSize(instruction.match), 4);
      if (base?.exact && !base.fromLui && base.value % size === 0 && imm % size)
        misaligned ??= line;
      if (rs1 === Sp || rs1 === Gp) pointerUses.push({ value: rs1, line });
    } else if (name === 'ecall') {
      a7IsUsed ||= a7IsFresh;
      const [a0, a1, a7] = [A0, A1, A7].map((register) => known.get(register));
      if (a7?.exact) calls.push(a7);
      else hasUnknownCalls = true;
      if (a0?.exact) callsInA0.push(a0);
      const text = a7 ? a7.value === 4 && a0 : a0?.value === 4 && a1;
      if (text && text.fromLui) addresses.push({ ...text, by: name });
      known.delete(A0);
    } else if (raIsUnset && !isJump && (rs1 === Ra || rs2 === Ra)) {
      const isCopy = rd !== Ra && rd !== 0 && imm === 0 && (rs1 === 0 || rs2 === 0);
      if (!isCopy && name !== 'xor' && name !== 'sub') unsetRa ??= line;
    }
    if (FORMATS[format].fields.includes('rd') && rd !== 0) {
      const result = resultOf(decoded, address, line, known);
      if (result && name === 'lui' && rd !== Sp) uppers.push(result);
      if (result) known.set(rd, result);
      else known.delete(rd);
      if (isAccess || (rs1 !== rd && rs2 !== rd)) given.add(rd);
      if (rd === A7) a7IsFresh = true;
    }
    if (rd === Ra || isJump) raIsUnset = false;
    if (isJump) {
      known.clear();
      a7IsFresh = false;
    }
  }
  const unsetPointer = pointerUses.find(({ value }) => !given.has(value));
  return {
    calls,
    hasUnknownCalls,
    callsInA0: a7IsUsed ? [] : callsInA0,
    addresses,
    uppers,
    usesLabels,
    startIsCalled,
    unsetPointer,
    unsetRa,
    misaligned,
  };
}
