import type { JSX } from 'react';
import { useView } from '../app/store';

/** The eye sees a small share of the time as much more than that share of the light. */
const GAMMA = 1 / 2.2;

function Led({
  x,
  y,
  label,
  lit,
}: {
  x: number;
  y: number;
  label: string;
  lit: JSX.IntrinsicElements['g'];
}): JSX.Element {
  return (
    <g transform={`translate(${x} ${y})`}>
      <rect x={-5} y={-9} width={10} height={18} rx={1.5} fill="#c4c9cf" />
      <rect x={-5} y={-6} width={10} height={12} fill="#3d5a35" />
      <g {...lit}>
        <circle r={19} fill="url(#glow)" />
        <rect x={-5} y={-6} width={10} height={12} fill="#e2ffb8" />
      </g>
      <text y={22} className="small">
        {label}
      </text>
    </g>
  );
}

export function Leds(): JSX.Element {
  const leds = useView((view) => view.leds);
  const lit = leds.flatMap((duty, index) => (duty > 0 ? [index] : []));
  return (
    <g role="img" aria-label={`LEDs lit: ${lit.join(', ') || 'none'}`}>
      {leds.map((duty, index) => (
        <Led
          key={index}
          x={578 - index * 29}
          y={186}
          label={`LD${index}`}
          lit={{ opacity: duty ** GAMMA }}
        />
      ))}
    </g>
  );
}

/** A new key starts the blink again for each frame in which bytes moved. */
export function LineLights(): JSX.Element {
  const { received, sent } = useView((view) => view.line);
  const blink = (count: number): JSX.IntrinsicElements['g'] => ({
    className: count > 0 ? 'blink' : undefined,
    opacity: 0,
  });
  return (
    <g aria-hidden>
      <Led key={`rx${received}`} x={545} y={58} label="RX" lit={blink(received)} />
      <Led key={`tx${sent}`} x={574} y={58} label="TX" lit={blink(sent)} />
    </g>
  );
}
