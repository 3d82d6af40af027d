// The parts of the board that do nothing when clicked.

import type { JSX } from 'react';
import { useSettings } from '../app/store';

const times = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

/** Bundles of copper: a path, how many tracks run beside it, and the step from one to the next. */
const TRACKS: [path: string, count: number, dx: number, dy: number][] = [
  ['M272 44v34', 7, 6, 0],
  ['M362 96h62', 9, 0, 5.5],
  ['M326 78v-12l10-10h92l10-10', 2, 5, 5],
  ['M362 156h190l12 12', 2, -2, 5],
  ['M300 182v40l22 22h40', 4, 6, -4],
  ['M258 132h-30l-44 44', 5, 2, 6],
  ['M258 96h-50', 1, 0, 0],
  ['M70 50v16l10 10h12', 2, -7, 7],
];

const SMALL_PARTS = [
  [232, 70],
  [232, 84],
  [380, 76],
  [398, 76],
  [262, 200],
  [278, 200],
  [536, 104],
  [536, 118],
  [536, 132],
  [128, 96],
  [144, 96],
];

function Socket({
  x,
  colour,
  rows,
  label,
}: {
  x: number;
  colour: string;
  rows: number[];
  label: string;
}): JSX.Element {
  return (
    <g transform={`translate(${x} 0)`}>
      <rect x={-54} y={1} width={108} height={40} rx={4} fill="url(#steel)" stroke="#5d636b" />
      <path
        d="M-33 8h66q4 0 3 4l-5 19q-1 3-4 3h-54q-3 0-4-3l-5-19q-1-4 3-4z"
        fill={colour}
        stroke="#4b5058"
        strokeWidth={1.5}
      />
      {rows.map((pins, row) =>
        times(pins).map((pin) => (
          <circle
            key={`${row}-${pin}`}
            cx={(pin - (pins - 1) / 2) * 11}
            cy={21 + (row - (rows.length - 1) / 2) * 7.5}
            r={1.9}
            fill="#0b0c0e"
          />
        )),
      )}
      {[-45, 45].map((side) => (
        <circle
          key={side}
          cx={side}
          cy={21}
          r={4}
          fill="#30343a"
          stroke="#e6e9ed"
          strokeWidth={2}
        />
      ))}
      <text x={-62} y={32} textAnchor="end">
        {label}
      </text>
    </g>
  );
}

export function Artwork(): JSX.Element {
  const { board } = useSettings();
  return (
    <g aria-hidden>
      <defs>
        <linearGradient id="mask" x2="1" y2="1">
          <stop stopColor="#116350" />
          <stop offset="1" stopColor="#0a4438" />
        </linearGradient>
        <linearGradient id="steel" x2="0" y2="1">
          <stop stopColor="#e3e6ea" />
          <stop offset="1" stopColor="#9aa1aa" />
        </linearGradient>
        <linearGradient id="epoxy" x2="1" y2="1">
          <stop stopColor="#33373d" />
          <stop offset="1" stopColor="#16181b" />
        </linearGradient>
        <radialGradient id="cap" cx="0.4" cy="0.3">
          <stop stopColor="#5b6068" />
          <stop offset="1" stopColor="#1b1d21" />
        </radialGradient>
        <radialGradient id="glow">
          <stop stopColor="#b6ff7a" stopOpacity="0.9" />
          <stop offset="1" stopColor="#7dff4a" stopOpacity="0" />
        </radialGradient>
      </defs>
      <rect x={2} y={14} width={616} height={303} rx={12} fill="#052a22" />
      <rect x={2} y={10} width={616} height={303} rx={12} fill="url(#mask)" stroke="#1f7f68" />
      {[
        [20, 28],
        [600, 28],
        [20, 295],
        [600, 295],
      ].map(([x, y]) => (
        <circle
          key={`${x}-${y}`}
          cx={x}
          cy={y}
          r={6}
          fill="#1a1c1f"
          stroke="#d9b356"
          strokeWidth={3.5}
        />
      ))}
      {TRACKS.map(([d, count, dx, dy]) =>
        times(count).map((track) => (
          <path
            key={`${d}-${track}`}
            d={d}
            transform={`translate(${track * dx} ${track * dy})`}
            className="track"
          />
        )),
      )}
      {SMALL_PARTS.map(([x, y]) => (
        <g key={`${x}-${y}`}>
          <rect x={x} y={y} width={12} height={6} rx={1} fill="#cfd3d8" />
          <rect x={x + 3} y={y} width={6} height={6} fill="#a8804f" />
        </g>
      ))}

      <rect x={46} y={3} width={40} height={48} rx={3} fill="url(#epoxy)" />
      <text x={66} y={34} className="marking">
        5 V
      </text>
      <rect x={92} y={66} width={28} height={24} rx={2} fill="url(#epoxy)" />
      <Socket x={290} colour="#2457c5" rows={[5, 5, 5]} label="VGA" />
      <Socket x={470} colour="#2b2e33" rows={[5, 4]} label="UART" />

      <rect x={168} y={82} width={52} height={28} rx={6} fill="url(#steel)" stroke="#6b7179" />
      <text x={194} y={100} className="stamped">
        50 MHz
      </text>

      <rect
        x={256}
        y={76}
        width={108}
        height={108}
        rx={4}
        fill="#0d2f27"
        stroke="#d9b356"
        strokeWidth={0.8}
      />
      <rect x={261} y={81} width={98} height={98} rx={5} fill="url(#epoxy)" />
      <circle cx={271} cy={91} r={2.5} fill="#0b0c0e" />
      <text x={310} y={118} className="marking large">
        RISC-V
      </text>
      <text x={310} y={137} className="marking">
        RV32IM
      </text>
      <text x={310} y={162} className="marking">
        Spartan-3A
      </text>

      <rect x={424} y={88} width={100} height={60} rx={3} fill="url(#epoxy)" />
      <text x={474} y={115} className="marking large">
        DDR2
      </text>
      <text x={474} y={133} className="marking">
        {board === 'original' ? '64 KiB in use' : '64 MiB'}
      </text>
      <text x={268} y={290} className="brand">
        rvboard
      </text>
    </g>
  );
}
