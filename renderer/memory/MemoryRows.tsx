import { useState, type JSX } from 'react';
import { hex, isPrintable } from '../ui/format';

export const ROW_BYTES = 16;
export const ROW_HEIGHT = 20;

interface MemoryRowsProps {
  address: number;
  bytes: Uint8Array;
  cursor: number;
  /** Half of a byte that is being typed. */
  firstDigit?: string;
  onPick: (address: number) => void;
}

export function MemoryRows({
  address,
  bytes,
  cursor,
  firstDigit,
  onPick,
}: MemoryRowsProps): JSX.Element[] {
  const [seen, setSeen] = useState({ address, bytes, before: bytes });
  if (seen.bytes !== bytes)
    setSeen({ address, bytes, before: seen.address === address ? seen.bytes : bytes });

  return Array.from({ length: Math.ceil(bytes.length / ROW_BYTES) }, (_, row) => {
    const start = row * ROW_BYTES;
    const values = [...bytes.subarray(start, start + ROW_BYTES)];
    return (
      <div key={row} role="row">
        <span role="rowheader">{hex(address + start)}</span>
        {values.map((value, column) => {
          const at = address + start + column;
          const changed = value !== (seen.before[start + column] ?? value);
          return (
            <span
              key={column}
              role="gridcell"
              id={at === cursor ? 'memory-cursor' : undefined}
              aria-selected={at === cursor}
              className={changed ? 'changed' : value === 0 ? 'muted' : undefined}
              onMouseDown={() => onPick(at)}
            >
              {at === cursor && firstDigit ? `${firstDigit}_` : hex(value, 2)}
            </span>
          );
        })}
        <span role="gridcell" className="memory-text">
          {values.map((value) => (isPrintable(value) ? String.fromCharCode(value) : '·')).join('')}
        </span>
      </div>
    );
  });
}
