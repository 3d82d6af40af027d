// The parts of the Starter Kit that do nothing when clicked.

import type { JSX } from 'react';
import type { BoardFace } from '../../main/host/protocol';
import { size } from '../ui/format';
import { Laminate, Oscillator, Socket, times } from './parts';

const CHIP_BYTES = 64 << 20;

/** Bundles of copper: a path, how many tracks run beside it, and the step from one to the next. */
const TRACKS: [path: string, count: number, dx: number, dy: number][] = [
  ['M272 44v34', 7, 6, 0],
  ['M362 96h62', 9, 0, 5.5],
  ['M326 78v-12l10-10h92l10-10', 2, 5, 5],
  ['M362 156h190l12 12', 2, -2, 5],
  ['M300 182v40l22 22h40', 4, 6, -4],
  ['M258 152h-20l-34 34', 5, 2, 6],
  ['M258 142h-50', 1, 0, 0],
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

export function Artwork({ board }: { board: BoardFace }): JSX.Element {
  const used = Math.max(...board.memory.map((region) => region.size));
  return (
    <g aria-hidden>
      <Laminate height={318} />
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
      {/* An LCD stands over the regulator. */}
      <rect x={92} y={66} width={28} height={24} rx={2} fill="url(#epoxy)" />
      <Socket x={290} colour="#2457c5" rows={[5, 5, 5]} label="VGA" />
      <Socket x={470} colour="#2b2e33" rows={[5, 4]} label="UART" />

      <Oscillator x={172} y={130} hertz={board.clockHz} />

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
        {board.isa}
      </text>
      <text x={310} y={162} className="marking">
        Spartan-3A
      </text>

      <rect x={424} y={88} width={100} height={60} rx={3} fill="url(#epoxy)" />
      <text x={474} y={115} className="marking large">
        DDR2
      </text>
      <text x={474} y={133} className="marking">
        {used < CHIP_BYTES ? `${size(used)} in use` : size(used)}
      </text>
      <text x={268} y={290} className="brand">
        rvboard
      </text>
    </g>
  );
}
