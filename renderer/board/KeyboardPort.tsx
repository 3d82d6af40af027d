import { useEffect, useState, type JSX } from 'react';
import { focusHardware } from '../app/desk-focus';
import { useView } from '../app/store';
import type { Place } from './parts';
import { sendKeys, useDeskHasFocus } from './typing';

const PINS = [
  [-4.5, -7.5],
  [4.5, -7.5],
  [-9, 0],
  [9, 0],
  [-4.5, 7.5],
  [4.5, 7.5],
];

/** It covers only parts that do nothing, so the board does not move as it comes and goes. */
const NOTICE = { x: 180, y: 0, width: 410, height: 43 };

/** A program that reads the keyboard plugs it in, and so does a click on the socket. */
export function KeyboardPort({ x, y }: Place): JSX.Element {
  const inUse = useView((view) => view.keyboardInUse);
  const [choice, setChoice] = useState({ inUse, plugged: inUse });
  if (choice.inUse !== inUse) setChoice({ inUse, plugged: inUse });
  const { plugged } = choice;
  const typing = useDeskHasFocus() && plugged;
  useEffect(
    () => (typing ? sendKeys(() => setChoice((now) => ({ ...now, plugged: false }))) : undefined),
    [typing],
  );

  const toggle = (): void => setChoice({ inUse, plugged: !typing });
  const [headline, advice] = typing
    ? [
        'Your keys go to the PS/2 keyboard.',
        'To leave, press Esc twice, or click in another panel.',
      ]
    : ['This program reads the PS/2 keyboard.', 'To type on it, click the PS/2 socket.'];
  return (
    <>
      <g
        transform={`translate(${x} ${y})`}
        className="control"
        role="switch"
        tabIndex={0}
        aria-checked={typing}
        aria-label="Type on the PS/2 keyboard"
        onMouseDown={(event) => event.preventDefault()}
        onClick={() => {
          toggle();
          focusHardware();
        }}
        onKeyDown={(event) => {
          if (event.key !== ' ' && event.key !== 'Enter') return;
          event.preventDefault();
          toggle();
        }}
      >
        <title>Click to type on the PS/2 keyboard.</title>
        <rect className="focus-ring" x={-56} y={-2} width={82} height={48} rx={6} />
        <rect x={-22} y={1} width={44} height={42} rx={4} fill="url(#steel)" stroke="#5d636b" />
        <g transform="translate(0 22)">
          <circle r={17} fill="#0b0c0e" />
          <circle r={14.5} fill="#7b55b5" />
          {typing ? (
            <>
              <path d="M0 0v-34" className="cable" />
              <circle r={18} fill="#8f68cc" stroke="#4a3078" strokeWidth={1.5} />
              <rect x={-11} y={-7} width={22} height={14} rx={2} className="glyph" />
              <path d="M-6 -2h.1M-2 -2h.1M2 -2h.1M6 -2h.1M-5 3h10" className="glyph" />
            </>
          ) : (
            <>
              <rect x={-2} y={-4} width={4} height={8} fill="#0b0c0e" />
              {PINS.map(([cx, cy]) => (
                <circle key={`${cx} ${cy}`} cx={cx} cy={cy} r={1.7} fill="#0b0c0e" />
              ))}
            </>
          )}
        </g>
        <text x={-27} y={32} textAnchor="end">
          PS/2
        </text>
      </g>
      <g role="status">
        {(typing || inUse) && (
          <g className={`keys-notice${typing ? ' typing' : ''}`}>
            <rect {...NOTICE} rx={6} />
            <text x={NOTICE.x + NOTICE.width / 2} y={18} className="headline">
              {headline}
            </text>
            <text x={NOTICE.x + NOTICE.width / 2} y={35}>
              {advice}
            </text>
          </g>
        )}
      </g>
    </>
  );
}
