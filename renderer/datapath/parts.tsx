// The shapes of the drawing. Each takes the colour of the instruction that uses it.

import type { JSX } from 'react';
import type { DatapathReport } from '../../main/host/protocol';
import { hex } from '../ui/format';
import { EDGES, STAGE_NAMES, type MuxPlan } from './plan';
import { pathsOf, type Point } from './routes';

type Stage = DatapathReport['stages'][number];

const HUES = 5;
/** Of a character at the sizes in datapath.css. */
const VALUE_PITCH = 6.3;
const INSTRUCTION_PITCH = 7.8;
/** Text is squeezed no further than this, and then cut. */
const TIGHTEST = 0.72;

export const STATE_WORDS: Record<Stage['state'], string> = {
  empty: 'empty',
  bubble: 'bubble',
  moving: '',
  held: 'stalled',
  astray: 'wrong path',
  flushed: 'flushed',
};

/** An instruction keeps its colour from stage to stage. */
export const hueOf = ({ number }: Stage): string =>
  number === undefined ? 'no-hue' : `hue-${number % HUES}`;

interface FittedProps {
  x: number;
  y: number;
  text: string;
  room: number;
  pitch?: number;
  className: string;
}

export function Fitted({ text, room, pitch = VALUE_PITCH, ...rest }: FittedProps): JSX.Element {
  const most = Math.floor(room / pitch / TIGHTEST);
  const shown = text.length > most ? `${text.slice(0, most - 1)}…` : text;
  const tight = shown.length * pitch > room;
  return (
    <text {...rest} textLength={tight ? room : undefined} lengthAdjust="spacingAndGlyphs">
      {shown}
    </text>
  );
}

export function StageCard({ stage, index }: { stage: Stage; index: number }): JSX.Element {
  const { state, text, address } = stage;
  const [x, width] = [EDGES[index] + 3, EDGES[index + 1] - EDGES[index] - 6];
  const place = address === undefined ? '' : `0x${hex(address)}`;
  return (
    <g className={`card ${state} ${hueOf(stage)}`}>
      <title>{`${place} ${text}`}</title>
      <rect x={x} y={3} width={width} height={46} rx={7} />
      <text className="stage-name" x={x + 8} y={20}>
        {STAGE_NAMES[index]}
      </text>
      <text className={STATE_WORDS[state] ? 'state' : 'place'} x={x + width - 8} y={20}>
        {STATE_WORDS[state] || place}
      </text>
      <Fitted
        className="instruction"
        x={x + 8}
        y={40}
        text={text}
        room={width - 16}
        pitch={INSTRUCTION_PITCH}
      />
    </g>
  );
}

export function Lines({ routes }: { routes: readonly string[] }): JSX.Element {
  const paths = routes.map(pathsOf);
  return (
    <>
      <path className="line" d={paths.map(({ line }) => line).join('')} />
      <path className="arrow" d={paths.map(({ arrow }) => arrow).join('')} />
    </>
  );
}

export function Value({ at: [x, y], text }: { at: Point; text: string }): JSX.Element {
  const width = Math.max(20, text.length * VALUE_PITCH + 7);
  return (
    <>
      <rect x={x - width / 2} y={y - 8.5} width={width} height={17} rx={5} />
      <text x={x} y={y + 3.8}>
        {text}
      </text>
    </>
  );
}

/** The chosen input is joined to the output. */
export function Multiplexer({ plan, choice }: { plan: MuxPlan; choice?: string }): JSX.Element {
  const { x, inputs, output, title } = plan;
  const reach = Math.max(...Object.values(inputs).map((y) => Math.abs(y - output))) + 10;
  const from = choice && inputs[choice];
  return (
    <>
      <title>{`${title}: ${choice ?? 'not in use'}`}</title>
      <rect x={x} y={output - reach} width={14} height={2 * reach} rx={7} />
      {from && (
        <path
          className="line"
          d={`M${x},${from}C${x + 9},${from} ${x + 5},${output} ${x + 14},${output}`}
        />
      )}
      {from && <circle cx={x + 1} cy={from} r={2.6} />}
    </>
  );
}

export function Adder({ at: [x, y], text }: { at: Point; text: string }): JSX.Element {
  return (
    <>
      <circle cx={x} cy={y} r={14} />
      <text className="title" x={x} y={y + 4}>
        {text}
      </text>
    </>
  );
}

/** At the clock's edge it takes the next instruction, holds the one that it has, or is cleared. */
export function PipelineRegister({
  index,
  stages,
}: {
  index: number;
  stages: Stage[];
}): JSX.Element {
  const [before, after] = [stages[index].state, stages[index + 1].state];
  const action =
    after === 'held' ? 'hold' : before === 'flushed' ? 'flush' : before === 'held' ? 'bubble' : '';
  const x = EDGES[index + 1];
  return (
    <g className={`latch ${action}`}>
      <rect x={x - 7} y={134} width={14} height={238} rx={4} />
      <text transform={`translate(${x + 3.7} 253) rotate(-90)`}>
        {`${STAGE_NAMES[index]} / ${STAGE_NAMES[index + 1]}${action && `: ${action}`}`}
      </text>
    </g>
  );
}
