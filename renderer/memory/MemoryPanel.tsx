import { useRef, useState, type JSX, type KeyboardEvent } from 'react';
import { notify, tell, useApp, useBoard, useView } from '../app/store';
import { hex } from '../ui/format';
import { useSize, useWheelRows } from '../ui/hooks';
import { offerWriter } from '../who-wrote/WhoWroteMenu';
import { withChanges, type Sighting } from './changes';
import { CELL_SIZES, FORMATS } from './formats';
import './memory.css';
import { MemoryRows, ROW_HEIGHT, rowShapeFor } from './MemoryRows';
import { blockAt, MemoryTools } from './MemoryTools';
import { usePosition } from './position';
import { useMachineQuery } from '../app/machine-query';

const SP = 2;
/** Rows above `sp`, where the next frame will go. */
const SP_LEAD = 2;
/** Read on both sides of the rows in sight, so that a change there is known when they scroll in. */
const MARGIN_BYTES = 1024;

const clamp = (value: number, low: number, high: number): number =>
  Math.max(low, Math.min(value, high));
const alignDown = (value: number, unit: number): number => value - (value % unit);

export function MemoryPanel(): JSX.Element {
  const board = useBoard();
  const data = useApp((app) => app.program?.dataAddress) ?? board.mainMemory;
  const sp = useView((view) => view.cpu?.registers[SP]) ?? 0;
  const position = usePosition();
  const { format, followsSp } = position;
  const {
    key: accepted,
    width: cellWidth,
    fixedWidth,
    parse,
    size = position.size,
  } = FORMATS[format];

  const grid = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(grid);
  const shape = rowShapeFor(width, size, format);
  const { rowBytes } = shape;
  const rows = Math.max(1, Math.floor(height / ROW_HEIGHT));
  const wantedTop = followsSp ? Math.max(0, sp - SP_LEAD * rowBytes) : (position.top ?? data);
  // An empty stack's pointer lies just past its block.
  const block = blockAt(board, followsSp ? Math.max(0, sp - 1) : wantedTop);
  const end = block.base + block.size;
  const lastRow = Math.max(0, Math.ceil(block.size / rowBytes) - rows);
  const firstRow = clamp(Math.floor((wantedTop - block.base) / rowBytes), 0, lastRow);
  const top = block.base + firstRow * rowBytes;
  const cellAt = (address: number): number => alignDown(clamp(address, block.base, end - 1), size);
  const cursor = cellAt(followsSp ? sp : (position.cursor ?? data));

  const address = Math.max(block.base, top - MARGIN_BYTES);
  const length = Math.min(end, top + rows * rowBytes + MARGIN_BYTES) - address;
  const answer = useMachineQuery('viewMemory', { address, length });
  const [seen, setSeen] = useState<Sighting>();
  if (answer && answer.output.bytes !== seen?.bytes) {
    const { bytes, revision } = answer.output;
    setSeen(withChanges({ address: answer.input.address, bytes, revision }, seen));
  }

  const [typed, setTyped] = useState('');
  const place = (change: { top?: number; cursor?: number }): void => {
    setTyped('');
    usePosition.setState({ top, cursor, followsSp: false, ...change });
  };
  const scrollTo = (row: number): void =>
    place({ top: block.base + clamp(row, 0, lastRow) * rowBytes });
  const moveTo = (wanted: number): void => {
    const cell = cellAt(wanted);
    const row = block.base + alignDown(cell - block.base, rowBytes);
    place({ cursor: cell, top: clamp(top, row - (rows - 1) * rowBytes, row) });
  };
  const store = (text: string): void => {
    const value = parse(text, size);
    if (value === undefined)
      return notify(
        'error',
        `${text} does not fit these ${CELL_SIZES[size].toLowerCase()}.`,
        'writeMemory',
      );
    tell('writeMemory', { address: cursor, value, size });
    moveTo(cursor + size);
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const { key } = event;
    if (event.ctrlKey || event.metaKey) return;
    const by = {
      ...{ ArrowLeft: -size, ArrowRight: size, ArrowUp: -rowBytes, ArrowDown: rowBytes },
      ...{ PageUp: -rows * rowBytes, PageDown: rows * rowBytes, Home: -Infinity, End: Infinity },
    }[key];
    if (by !== undefined) moveTo(cursor + by);
    else if (key === 'Escape') setTyped('');
    else if (key === 'Backspace') setTyped(typed.slice(0, -1));
    else if (key === 'Enter' && typed) store(typed);
    else if (!accepted.test(key)) return;
    else if (fixedWidth && typed.length + 1 === cellWidth(size)) store(typed + key);
    else setTyped(typed + key);
    event.preventDefault();
  };
  const onWheel = useWheelRows(ROW_HEIGHT, (by) => scrollTo(firstRow + by));
  const showsCursor = seen && cursor >= top && cursor < top + rows * rowBytes;
  const stackLabel = sp === 0 ? [] : [{ address: sp, name: '← sp' }];

  return (
    <>
      <MemoryTools
        block={block}
        onFollow={(on) => (on ? usePosition.setState({ followsSp: true }) : place({}))}
        onJump={(to, focus) => {
          place({ top: to, cursor: to });
          if (focus) grid.current?.focus();
        }}
      />
      <div className="memory" onWheel={onWheel}>
        <div
          ref={grid}
          className={`memory-grid mono${format === 'Text' ? ' as-text' : ''}`}
          role="grid"
          aria-label="Memory"
          aria-description="Type over a cell to change it."
          tabIndex={0}
          aria-activedescendant={showsCursor ? 'memory-cursor' : undefined}
          onKeyDown={onKeyDown}
          onContextMenu={offerWriter(`0x${hex(cursor)}`, { address: cursor, length: size })}
        >
          {answer && seen && (
            <MemoryRows
              {...{ top, rows, shape, seen, cursor, typed }}
              labels={[...stackLabel, ...answer.output.labels]}
              onPick={moveTo}
            />
          )}
        </div>
        {/* Four million rows are more than a browser will scroll. */}
        <input
          type="range"
          aria-label="Position in the block"
          max={lastRow}
          value={firstRow}
          disabled={lastRow === 0}
          onChange={(event) => scrollTo(event.target.valueAsNumber)}
        />
      </div>
    </>
  );
}
