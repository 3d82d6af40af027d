// What is on each wire during one tick.
//
// An operand is not copied from the board: it is read in ID, stale or not, and passes through the
// multiplexers as in hardware. So it equals the board's only if the stalls and forwards are right.

import type { Format } from '../isa/formats';
import { isTaken, jumps, type Shape } from '../pipeline/shape';
import type { Executed, Flight, Occupants, Schedule } from './schedule';
import { buildOf, type Build, type Choices, type Value, type Wire } from './signals';

const SIDES = ['A', 'B'] as const;
type Side = (typeof SIDES)[number];

/** A result that reaches a reader before the register file has it. */
export interface Bypass {
  readonly register: number;
  readonly from: 'EX/MEM' | 'MEM/WB';
  readonly writer: Flight;
  readonly reader: Flight;
}

const STORING: readonly Format[] = ['store', 'floatStore', 'storeConditional', 'amo'];
const ADDRESSING: readonly Format[] = ['load', 'floatLoad', 'loadReserved', ...STORING];
const WITH_CONSTANT: readonly Format[] = ['immediate', 'shift', 'upper', ...ADDRESSING];
const WITHOUT_RS1: readonly Format[] = ['upper', 'jal', 'csrImmediate', 'fence', 'none'];
// prettier-ignore
const WITH_RS2: readonly Format[] = [
  'register', 'branch', 'addressFence', 'fused', 'floatRounded', 'floatExact', 'floatCompare',
  ...STORING,
];

const isOneOf = (formats: readonly Format[], shape: Shape): boolean =>
  formats.includes(shape.instruction.format);

export const stores = (shape: Shape): boolean => isOneOf(STORING, shape);
export const usesMemory = (shape: Shape): boolean => isOneOf(ADDRESSING, shape);

/** Undefined if the instruction has no such operand. */
export function sourceOf(shape: Shape, side: Side): number | undefined {
  if (side === 'A') return isOneOf(WITHOUT_RS1, shape) ? undefined : shape.rs1;
  return isOneOf(WITH_RS2, shape) ? shape.rs2 : undefined;
}

function immediateOf(shape: Shape): number | undefined {
  if (shape.instruction.format === 'upper') return (shape.imm << 12) >>> 0;
  const has = isOneOf(WITH_CONSTANT, shape) || jumps(shape) || shape.kind === 'branch';
  return has ? shape.imm >>> 0 : undefined;
}

export const branchTaken = ({ shape, operands: [a, b] }: Executed): boolean =>
  isTaken(shape, Number(a) | 0, Number(b) | 0);

/** What leaves the ALU. The board keeps no result that is meant for x0. */
function aluResultOf(executed: Executed): Value | undefined {
  const { shape, operands, result } = executed;
  if (usesMemory(shape)) return (Number(operands[0]) + shape.imm) >>> 0;
  if (shape.kind === 'branch') return Number(branchTaken(executed));
  return shape.rd === 0 ? undefined : result;
}

/** Whether the instruction after it is not the one that it leads to by itself. */
export function isTrapped(schedule: Schedule, { passage }: Flight): boolean {
  const { shape, number, nextPc } = passage;
  const following = schedule.numbered(number + 1);
  if (following && following.address !== nextPc) return true;
  return shape !== undefined && !jumps(shape) && shape.kind !== 'branch';
}

export class Wiring {
  /** Only those in use. */
  readonly wires: Partial<Record<Wire, Value>> = {};
  readonly choices: Choices = {};
  readonly bypasses: Bypass[] = [];
  readonly occupants: Occupants;
  readonly build: Build;

  constructor(
    readonly schedule: Schedule,
    readonly tick: number,
    private readonly codeAt: (address: number) => { word: number; length: number },
  ) {
    this.build = buildOf(schedule.pipeline.core);
    this.occupants = schedule.at(tick);
    const { IF, ID, EX, MEM, WB } = this.occupants;
    // From the back, since the later stages feed the earlier ones.
    if (WB?.executed) this.writeBack(WB.executed);
    if (MEM?.executed) this.access(MEM.executed);
    if (EX?.executed) this.execute(EX, EX.executed);
    if (ID?.executed) this.decode(ID, ID.executed);
    if (IF) this.fetch(IF);
  }

  private drive(value: Value | undefined, ...wires: Wire[]): void {
    if (value !== undefined) for (const wire of wires) this.wires[wire] = value;
  }

  private writeBack({ shape, result }: Executed): void {
    if (shape.rd === 0) return;
    const loads = shape.kind === 'load';
    this.choices.writeBack = loads ? 'memory' : 'result';
    this.drive(result, loads ? 'keptLoad' : 'keptResult', 'written');
  }

  private access(executed: Executed): void {
    const { shape, operands, result } = executed;
    const computed = aluResultOf(executed);
    if (usesMemory(shape)) {
      this.drive(computed, 'address');
      if (stores(shape)) this.drive(operands[1], 'storeData');
      if (shape.rd !== 0) this.drive(result, 'loaded');
    } else if (shape.rd !== 0) this.drive(computed, 'passed');
    if (this.build.resolvesIn !== 'MEM') return;
    if (shape.kind === 'branch') this.drive(computed, 'condition');
    if (shape.kind === 'jalr') this.drive(operands[0], 'keptBase');
  }

  private execute(flight: Flight, executed: Executed): void {
    const { wires, choices, build } = this;
    const { shape } = executed;
    const settled = this.schedule.pipeline.comparesInDecode(shape);
    if (settled && shape.kind === 'branch') return;
    if (this.tick === flight.passage.executed) this.drive(aluResultOf(executed), 'aluResult');
    // A unit that takes many clocks has taken its operands in.
    if (this.tick > flight.passage.execute) return;
    if (!settled) for (const side of SIDES) this.forward(flight, shape, side);

    if (jumps(shape) || shape.instruction.name === 'auipc') {
      choices.sourceA = 'pc';
      this.drive(flight.address, 'executePc', 'aluA');
    } else if (wires.operandA !== undefined) {
      choices.sourceA = 'register';
      this.drive(wires.operandA, 'aluA');
    }
    if (jumps(shape)) {
      choices.sourceB = 'length';
      this.drive(shape.length, 'aluB');
    } else if (isOneOf(WITH_CONSTANT, shape)) {
      choices.sourceB = 'immediate';
      this.drive(immediateOf(shape), 'executeImmediate', 'aluB');
    } else if (wires.operandB !== undefined) {
      choices.sourceB = 'register';
      this.drive(wires.operandB, 'aluB');
    }
    if (stores(shape)) this.drive(wires.operandB, 'storeValue');
    if (shape.kind === 'jalr') this.drive(wires.operandA, 'jumpBase');
    if (shape.kind === 'branch' && build.resolvesIn === 'EX')
      this.drive(wires.aluResult, 'condition');
  }

  private forward(reader: Flight, shape: Shape, side: Side): void {
    const register = sourceOf(shape, side);
    if (register === undefined) return;
    const { wires, tick } = this;
    const from = this.bypass(register, reader);
    const latched = this.read(reader, register, side, tick - 1);
    this.drive(latched, `latched${side}`);
    if (this.build.forwarding) this.choices[`forward${side}`] = from ?? 'register';
    if (from === 'EX/MEM') this.drive(wires.passed, `bypass${side}`, `operand${side}`);
    else if (from === 'MEM/WB') this.drive(wires.written, `lateBypass${side}`, `operand${side}`);
    else this.drive(latched, `operand${side}`);
  }

  private bypass(register: number, reader: Flight): Bypass['from'] | undefined {
    const { MEM, WB, EX } = this.occupants;
    const writer = this.schedule.writersOf(register, reader, this.tick).at(0);
    // ID has what WB writes from the register file.
    const from = writer === MEM ? 'EX/MEM' : writer === WB && reader === EX ? 'MEM/WB' : undefined;
    if (!writer || !from || !this.build.forwarding) return undefined;
    if (!this.bypasses.some((each) => each.reader === reader && each.register === register))
      this.bypasses.push({ register, from, writer, reader });
    return from;
  }

  /** What the register file gives: the value from before any writer that has not written yet. */
  private read(reader: Flight, register: number, side: Side, tick: number): Value | undefined {
    const { schedule } = this;
    const written = schedule.pipeline.core.waitsForWriteBack ? undefined : schedule.at(tick).WB;
    const pending = schedule.writersOf(register, reader, tick).filter((each) => each !== written);
    return pending.at(-1)?.executed?.overwritten ?? reader.executed?.operands[SIDES.indexOf(side)];
  }

  private decode(flight: Flight, { shape }: Executed): void {
    const { wires, choices, build, tick } = this;
    const early = this.schedule.pipeline.comparesInDecode(shape);
    const leaving = tick === flight.passage.execute - 1;
    this.drive(shape.word >>> 0, 'fields');
    this.drive(flight.address, 'decodePc');
    this.drive(immediateOf(shape), 'immediate');
    if (build.targetAdder && (shape.kind === 'branch' || shape.kind === 'jal')) {
      this.drive(flight.address, 'targetBase');
      this.drive(wires.immediate, 'targetOffset');
      this.drive((flight.address + shape.imm) >>> 0, 'target');
    }
    for (const side of SIDES) {
      const register = sourceOf(shape, side);
      if (register === undefined) continue;
      this.drive(this.read(flight, register, side, tick), `read${side}`);
      const from = early && leaving ? this.bypass(register, flight) : undefined;
      const value = from ? wires.passed : wires[`read${side}`];
      if (from) this.drive(value, `early${side}`);
      if (early && leaving) this.drive(value, `compare${side}`);
      if (build.resolvesIn !== 'ID' || !build.forwarding) continue;
      choices[`early${side}`] = from ? 'EX/MEM' : 'register';
      this.drive(value, `decoded${side}`);
    }
  }

  private fetch(flight: Flight): void {
    const { schedule, wires } = this;
    const { address, passage, astray } = flight;
    const { word, length } = (!astray && passage.shape) || this.codeAt(address);
    this.drive(address, 'pc');
    this.drive(word >>> 0, 'instruction');
    this.drive((address + length) >>> 0, 'sequential');
    if (this.build.predictsIn === 'IF' && !astray && passage.guess >= 0)
      this.drive(passage.guess, 'predicted');
    if (schedule.at(this.tick + 1).IF === flight) return;

    const choice = this.nextFetch(flight);
    if (choice === 'resolved')
      this.drive(schedule.numbered(passage.number + 1)?.address ?? passage.nextPc, 'resolved');
    this.choices.pc = choice;
    this.drive(wires[choice], 'nextPc');
  }

  private nextFetch(flight: Flight): NonNullable<Choices['pc']> {
    const { astray, passage } = flight;
    const { flushed, guess, shape, flushCause } = passage;
    if (astray === 0) return this.wires.predicted === undefined ? 'sequential' : 'predicted';
    if (astray < flushed)
      return astray === 1 && guess >= 0 && this.build.predictsIn === 'ID' ? 'target' : 'sequential';
    const fromDecode = flushCause === 'takenBranch' || (shape?.kind === 'jal' && flushed === 1);
    return fromDecode && !isTrapped(this.schedule, flight) ? 'target' : 'resolved';
  }
}
