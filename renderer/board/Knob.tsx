// The ring of the knob, which turns. What is pressed in its middle is a button.

import { useEffect, useRef, type JSX, type KeyboardEvent, type PointerEvent } from 'react';
import { focusHardware } from '../app/desk-focus';
import { tell, useView } from '../app/store';
import { times, type Place } from './parts';
import { turnFromDesk } from './turning';

/** In a whole turn, as on the kit. */
const DETENTS = 20;
const DEGREES = 360 / DETENTS;
const ARROW_STEPS: Partial<Record<string, number>> = {
  ...{ ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 },
  ...{ PageUp: 5, PageDown: -5 },
};

/** Of the pointer round the knob, clockwise and in detents. */
function angleOf({ currentTarget, clientX, clientY }: PointerEvent<SVGGElement>): number {
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(
    currentTarget.getScreenCTM()?.inverse(),
  );
  return (Math.atan2(y, x) / (2 * Math.PI)) * DETENTS;
}

export function Knob({ x, y }: Place): JSX.Element {
  const position = useView((view) => view.knob);
  /** The angle of the last detent, while it is dragged. */
  const grip = useRef<number>(undefined);
  useEffect(turnFromDesk, []);

  const drag = (event: PointerEvent<SVGGElement>): void => {
    if (grip.current === undefined) return;
    const moved = angleOf(event) - grip.current;
    const detents = Math.round(moved - DETENTS * Math.round(moved / DETENTS));
    grip.current += detents;
    if (detents !== 0) tell('turnKnob', detents);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const detents = ARROW_STEPS[event.key];
    if (!detents) return;
    event.preventDefault();
    tell('turnKnob', detents);
  };

  return (
    <g
      transform={`translate(${x} ${y})`}
      className="control knob"
      role="spinbutton"
      tabIndex={0}
      aria-label="Knob"
      aria-valuenow={position}
      onMouseDown={(event) => event.preventDefault()}
      onPointerDown={(event) => {
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        focusHardware();
        grip.current = angleOf(event);
      }}
      onPointerMove={drag}
      onLostPointerCapture={() => (grip.current = undefined)}
      onKeyDown={onKeyDown}
    >
      <title>To turn the knob, drag its rim, roll the wheel, or hold the , and . keys.</title>
      <circle className="focus-ring" r={41} />
      <circle cy={2} r={37} fill="#04221b" />
      <circle r={37} fill="url(#steel)" stroke="#5d636b" />
      <circle r={34} fill="url(#cap)" stroke="#101215" />
      <g transform={`rotate(${(position % DETENTS) * DEGREES})`}>
        {times(DETENTS).map((notch) => (
          <path
            key={notch}
            d={notch === 0 ? 'M0 -32v6' : 'M0 -33v5'}
            transform={`rotate(${notch * DEGREES})`}
            className={notch === 0 ? 'pointer' : 'notch'}
          />
        ))}
      </g>
    </g>
  );
}
