import { useLayoutEffect, useRef, useState, type JSX, type SVGProps } from 'react';
import type { PipelineReport } from '../../main/host/protocol';

type Row = PipelineReport['rows'][number];
type Cell = Row['cells'][number];

const CELL = 32;
const ROW = 20;
const SHOWN_ROWS = 11;

const STAGE_NAMES = {
  IF: 'fetch',
  ID: 'decode, and read the registers',
  EX: 'execute',
  MEM: 'memory access',
  WB: 'write back',
};

/** Clocks spent waiting for one reason become one cell. */
function mergeStalls(cells: Cell[]): (Cell & { clocks: number })[] {
  const merged: (Cell & { clocks: number })[] = [];
  for (const cell of cells) {
    const last = merged.at(-1);
    if (cell.stall && last?.stall === cell.stall) last.clocks++;
    else merged.push({ ...cell, clocks: 1 });
  }
  return merged;
}

export function Diagram({
  rows: allRows,
  running,
}: {
  rows: Row[];
  running: boolean;
}): JSX.Element {
  const [note, setNote] = useState<string>();
  const scroller = useRef<HTMLDivElement>(null);
  const skipped = Math.max(0, allRows.length - SHOWN_ROWS);
  const rows = allRows.slice(skipped);
  const clocks = rows.flatMap(({ cells }) => cells.map(({ clock }) => clock));
  const [first, last] = [Math.min(...clocks), Math.max(...clocks)];
  const left = (clock: number): number => (clock - first) * CELL;
  const top = (row: number): number => (row + 1) * ROW;
  useLayoutEffect(() => {
    scroller.current?.scrollTo({ left: scroller.current.scrollWidth });
  }, [last]);

  const explains = (text: string): SVGProps<SVGGElement> => ({
    role: 'img',
    'aria-label': text,
    onMouseEnter: () => setNote(text),
    onMouseLeave: () => setNote(undefined),
    onFocus: () => setNote(text),
    onBlur: () => setNote(undefined),
  });

  return (
    <figure className="diagram">
      <div
        ref={scroller}
        className="diagram-scroller"
        tabIndex={0}
        role="group"
        aria-label="Instructions against clocks"
      >
        <ol className="mono">
          {rows.map(({ text, flushed }, row) => (
            <li key={row} className={flushed ? 'flushed' : undefined} title={text}>
              {text}
            </li>
          ))}
        </ol>
        <svg width={left(last + 1)} height={top(SHOWN_ROWS)}>
          <marker
            id="arrow"
            viewBox="0 0 6 6"
            refX={5}
            refY={3}
            markerWidth={4}
            markerHeight={4}
            orient="auto"
          >
            <path d="M0 0l6 3-6 3z" />
          </marker>
          {Array.from({ length: last - first + 1 }, (_, index) => (
            <text key={index} className="clock" x={index * CELL + CELL / 2} y={13}>
              {(first + index + 1) % 1000}
            </text>
          ))}
          {rows.map(({ cells, flushed, text }, row) =>
            mergeStalls(cells).map(({ clock, stage, stall, clocks: width }) => (
              <g
                key={`${row}-${clock}`}
                className={flushed ? 'cell flushed' : stall ? 'cell stall' : `cell ${stage}`}
                transform={`translate(${left(clock)} ${top(row)})`}
                tabIndex={stall || flushed ? 0 : undefined}
                {...explains(`${text}: ${stall ?? flushed ?? STAGE_NAMES[stage]}`)}
              >
                <rect x={1} y={1} width={width * CELL - 2} height={ROW - 2} rx={3} />
                <text x={(width * CELL) / 2} y={14}>
                  {stall ? (width > 1 ? `${width} stalls` : 'stall') : stage}
                </text>
              </g>
            )),
          )}
          {rows.map(({ forwards, text }, row) =>
            forwards
              .filter(({ fromRow }) => fromRow >= skipped)
              .map(({ fromRow, fromClock, toClock, note: why }) => {
                const d = `M${left(fromClock + 1) - 5} ${top(fromRow - skipped) + ROW / 2}L${left(toClock) + 5} ${top(row) + ROW / 2}`;
                return (
                  <g
                    key={`${row}-${fromRow}`}
                    className="forward"
                    tabIndex={0}
                    {...explains(`${text}: ${why}`)}
                  >
                    <path d={d} className="target" />
                    <path d={d} markerEnd="url(#arrow)" />
                  </g>
                );
              }),
          )}
        </svg>
      </div>
      <figcaption className={note ? undefined : 'muted'}>
        {note ??
          (running
            ? 'Pause, and step to follow the instructions through the stages.'
            : 'Hover over a stall, a flushed instruction or an arrow to see why it is there.')}
      </figcaption>
    </figure>
  );
}
