// Why the pipeline stalls, flushes or forwards at one clock, and what its units are doing.

import { hex } from '../hex';
import { HOLDS, SLOW_UNITS } from '../pipeline/diagram';
import { awaitedWriter, WAIT_REASONS } from '../pipeline/passage';
import { jumps, registerName } from '../pipeline/shape';
import type { Flight, Moment } from './schedule';
import type { Unit } from './signals';
import { branchTaken, isTrapped, stores, usesMemory, type Wiring } from './wiring';

export const NOTE_KINDS = ['stall', 'flush', 'forward', 'predict'] as const;

/** Instructions are quoted in backticks. */
export interface Note {
  readonly kind: (typeof NOTE_KINDS)[number];
  readonly text: string;
}

type Quote = (flight: Flight) => string;

/** The instruction that the hazard unit keeps in ID. */
function waiting({ occupants: { ID }, tick }: Wiring): Flight | undefined {
  if (!ID || ID.astray) return undefined;
  const { execute, wait } = ID.passage;
  return tick + 1 >= execute - wait && tick + 1 < execute ? ID : undefined;
}

/** Those that are thrown away as this tick ends. */
export function flushedNow({ occupants, schedule, tick }: Wiring): Flight[] {
  return Object.values(occupants).filter(
    (flight) => flight.astray > 0 && !schedule.stageOf(flight, tick + 1),
  );
}

function whyWaiting({ schedule, tick }: Wiring, reader: Flight, quote: Quote): string {
  const { waitRegister, waitCause } = reader.passage;
  const writer = schedule.numbered(awaitedWriter(reader.passage));
  const stage = writer && schedule.stageOf(writer, tick);
  const from = writer && stage ? ` from ${quote(writer)} in ${stage}` : '';
  const because = WAIT_REASONS[waitCause] ?? 'a load has its value only after MEM';
  return `${quote(reader)} waits in ID for ${registerName(waitRegister)}${from}: ${because}.`;
}

function whyFlushed({ schedule, choices }: Wiring, owner: Flight, quote: Quote): string {
  const { shape, guess, nextPc } = owner.passage;
  const name = quote(owner);
  if (choices.pc === 'target' && shape?.kind === 'branch')
    return `${name} is predicted taken, but its target is known only in ID`;
  if (isTrapped(schedule, owner)) return `A trap, or the return from one, follows ${name}`;
  if (shape && jumps(shape))
    return guess < 0
      ? `The target of ${name} was not known in IF`
      : `${name} goes to ${hex(nextPc)}, and not to ${hex(guess)} as predicted`;
  if (guess < 0) return `${name} is taken, but the fetch went straight on`;
  return owner.executed && branchTaken(owner.executed)
    ? `${name} goes to ${hex(nextPc)}, and not to ${hex(guess)} as predicted`
    : `${name} was predicted taken, and is not`;
}

/** Which of its clocks in EX a slow instruction has reached. */
function progress({ occupants: { EX }, tick }: Wiring): string | undefined {
  if (!EX || EX.astray || EX.passage.executed === EX.passage.execute) return undefined;
  const { execute, executed } = EX.passage;
  return `${tick - execute + 1} of ${executed - execute + 1}`;
}

export function notesOf(wiring: Wiring, { hold }: Moment, quote: Quote): Note[] {
  const { occupants, schedule, choices, bypasses, tick } = wiring;
  const notes: Note[] = [];
  const say = (kind: Note['kind'], text: string): void => void notes.push({ kind, text });
  if (hold) {
    const { stall } = HOLDS[hold.cause];
    say('stall', `${stall[0].toUpperCase()}${stall.slice(1)}: ${hold.spent} of ${hold.clocks}.`);
    return notes;
  }
  const { IF, EX } = occupants;
  const unit = EX?.executed && SLOW_UNITS[EX.executed.shape.kind];
  if (EX && unit && tick < EX.passage.executed)
    say('stall', `${quote(EX)} keeps the ${unit} busy: clock ${progress(wiring)}.`);
  const reader = waiting(wiring);
  if (reader) say('stall', whyWaiting(wiring, reader, quote));
  const flushed = flushedNow(wiring);
  const owner = flushed.length > 0 && schedule.numbered(flushed[0].passage.number);
  if (owner) {
    const lost = flushed.length === 1 ? '1 instruction is' : `${flushed.length} instructions are`;
    say('flush', `${whyFlushed(wiring, owner, quote)}, so ${lost} thrown away.`);
  }
  for (const { register, from, writer, reader: to } of bypasses)
    say(
      'forward',
      `${registerName(register)} of ${quote(writer)} goes from ${from} to ${quote(to)}.`,
    );
  if (IF && choices.pc === 'predicted')
    say('predict', `${quote(IF)} is predicted to go to ${hex(IF.passage.guess)}.`);
  return notes;
}

/** A word or two for each unit that is at work. */
export function activityOf(wiring: Wiring, { hold }: Moment): Partial<Record<Unit, string>> {
  const { occupants, build, wires, bypasses, schedule } = wiring;
  const { EX, MEM, WB } = occupants;
  const activity: Partial<Record<Unit, string>> = {};
  if (hold?.cause === 'cacheMiss') activity.code = 'miss';

  const asked = build.predictsIn && occupants[build.predictsIn];
  if (asked?.executed && (asked.executed.shape.kind === 'branch' || asked.passage.guess >= 0))
    activity.predictor = asked.passage.guess < 0 ? 'not taken' : 'taken';
  if (WB?.executed?.shape.rd) activity.registers = registerName(WB.executed.shape.rd);
  const reader = waiting(wiring);
  if (reader) activity.hazard = `wait for ${registerName(reader.passage.waitRegister)}`;
  if (bypasses.length > 0)
    activity.forwarding = [...new Set(bypasses.map(({ register }) => register))]
      .map(registerName)
      .join(', ');

  const resolving = occupants[build.resolvesIn]?.executed;
  const ready = build.resolvesIn !== 'ID' || wires.compareA !== undefined;
  if (resolving?.shape.kind === 'branch' && ready)
    activity.branch = branchTaken(resolving) ? 'taken' : 'not taken';
  else if (resolving?.shape.kind === 'jalr' && ready) activity.branch = 'jump';
  const fetched = occupants.IF;
  if (fetched && wires.resolved !== undefined)
    activity.branch = isTrapped(schedule, fetched) ? 'trap' : (activity.branch ?? 'jump');

  const computing = EX?.executed?.shape;
  if (computing && (wires.aluA ?? wires.aluB ?? wires.aluResult ?? progress(wiring)) !== undefined)
    activity.alu = usesMemory(computing) || jumps(computing) ? 'add' : computing.instruction.name;
  const accessing = MEM?.executed?.shape;
  if (accessing && usesMemory(accessing))
    activity.data = !stores(accessing) ? 'read' : accessing.kind === 'load' ? 'update' : 'write';
  return activity;
}
