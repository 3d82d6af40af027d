import { useState, type JSX } from 'react';
import type { View } from '../../main/host/protocol';
import { tell, useBoard } from '../app/store';
import { size } from '../ui/format';

const POSITIONS = 1000;

function duration(seconds: number): string {
  if (seconds >= 1) return `${seconds.toFixed(2)} s`;
  return seconds >= 1e-3 ? `${(seconds * 1e3).toFixed(2)} ms` : `${(seconds * 1e6).toFixed(2)} µs`;
}

export function Timeline({
  time,
  history: { start, end, bytes, cap },
}: NonNullable<View['inspection']>): JSX.Element {
  const { clockHz } = useBoard();
  // While it is being moved, the thumb follows the hand and not the board.
  const [held, setHeld] = useState<number>();
  const release = (): void => setHeld(undefined);
  const position =
    end > start ? Math.round(((time - start) / (end - start)) * POSITIONS) : POSITIONS;
  const text = time >= end ? 'now' : `${duration((end - time) / clockHz)} ago`;
  return (
    <div className="strip timeline">
      <span className="heading">History</span>
      <input
        type="range"
        aria-label="Timeline"
        aria-valuetext={text}
        max={POSITIONS}
        value={held ?? position}
        onChange={({ target: { valueAsNumber } }) => {
          setHeld(valueAsNumber);
          tell('seek', Math.round(start + ((end - start) * valueAsNumber) / POSITIONS));
        }}
        onPointerUp={release}
        onKeyUp={release}
        onBlur={release}
      />
      <span className="mono timeline-time">{text}</span>
      <span className="muted" title={`History uses ${size(bytes)} of at most ${size(cap)}.`}>
        of {duration((end - start) / clockHz)}
      </span>
    </div>
  );
}
