// One clock of the datapath, in the words that the window shows.

import type { Board } from '../../../core/board';
import { activityOf, flushedNow, notesOf } from '../../../core/datapath/reasons';
import type { Flight } from '../../../core/datapath/schedule';
import { WIRES, type Value, type Wire } from '../../../core/datapath/signals';
import { sourceOf, Wiring } from '../../../core/datapath/wiring';
import { hex } from '../../../core/hex';
import { STAGES, type Stage } from '../../../core/pipeline/diagram';
import { registerName } from '../../../core/pipeline/shape';
import type { ClockPlace } from '../../../debug/datapath/clock-stepper';
import { floatText } from '../../../debug/float-text';
import { storedInstruction } from '../../../debug/instructions';
import type { DatapathReport, PipelineChoice } from '../../protocol';
import { briefInstruction } from '../../views/listing';

// prettier-ignore
const ALWAYS_HEX: readonly Wire[] = [
  'pc', 'sequential', 'predicted', 'nextPc', 'instruction', 'fields', 'decodePc', 'target',
  'targetBase', 'executePc', 'resolved', 'address',
];
/** Anything larger is likelier an address or a pattern of bits. */
const LARGEST_DECIMAL = 99_999;
const BRIEF_LENGTH = 10;

function describeValue(wire: Wire, value: Value): { brief: string; full: string } {
  if (typeof value === 'bigint') {
    const full = floatText(value);
    const brief = full.length > BRIEF_LENGTH ? parseFloat(full).toPrecision(3) : full;
    return { brief, full };
  }
  const [signed, bits] = [value | 0, hex(value)];
  if (ALWAYS_HEX.includes(wire)) return { brief: bits, full: bits };
  return {
    brief: Math.abs(signed) > LARGEST_DECIMAL ? bits : `${signed}`,
    full: `${bits} (${signed})`,
  };
}

export function describeClock(
  board: Board,
  { schedule, clock, atStart, end }: ClockPlace,
  memory: PipelineChoice['memory'],
): Omit<DatapathReport, 'fromStart' | 'stopped'> {
  const moment = schedule.momentOf(clock);
  const { tick, hold } = moment;
  const wiring = new Wiring(schedule, tick, (address) => storedInstruction(board, address));
  const { occupants, wires, choices, build } = wiring;
  const textOf = ({ address, astray, passage }: Flight): string =>
    briefInstruction(board, address, astray ? undefined : passage.shape?.word).replace(/\s+/g, ' ');
  const flushed = hold ? [] : flushedNow(wiring);

  const describeStage = (stage: Stage): DatapathReport['stages'][number] => {
    const flight = occupants[stage];
    if (!flight) {
      const cause = schedule.bubbleIn(stage, tick);
      return cause ? { state: 'bubble', text: `from a ${cause}` } : { state: 'empty', text: '' };
    }
    const shown = { text: textOf(flight), address: flight.address };
    if (flight.astray) return { ...shown, state: flushed.includes(flight) ? 'flushed' : 'astray' };
    const held = hold ?? schedule.at(tick + 1)[stage] === flight;
    return { ...shown, state: held ? 'held' : 'moving', number: flight.passage.number };
  };
  const readName = (side: 'A' | 'B'): string | undefined => {
    const register = occupants.ID?.executed && sourceOf(occupants.ID.executed.shape, side);
    return register === undefined ? undefined : registerName(register);
  };

  return {
    build: {
      ...build,
      instructionCache: (memory?.icache ?? schedule.pipeline.core.cache) !== undefined,
      dataCache: memory?.dcache !== undefined,
    },
    clock: clock + 1,
    atStart,
    end,
    stages: STAGES.map(describeStage),
    wires: Object.fromEntries(
      WIRES.flatMap((wire) => {
        const value = wires[wire];
        return value === undefined ? [] : [[wire, describeValue(wire, value)]];
      }),
    ),
    choices,
    activity: activityOf(wiring, moment),
    reads: { A: readName('A'), B: readName('B') },
    notes: notesOf(wiring, moment, (flight) => `\`${textOf(flight)}\``),
  };
}
