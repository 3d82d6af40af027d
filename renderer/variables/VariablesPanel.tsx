import { ChevronDown, ChevronRight, History } from 'lucide-react';
import { useState, type JSX } from 'react';
import { create } from 'zustand';
import type { VariableRow } from '../../main/host/protocol';
import { useMachineQuery } from '../app/machine-query';
import { useChosenFrame } from '../call-stack/chosen-frame';
import { Button } from '../ui/Button';
import { goToWriter, offerWriter } from '../who-wrote/WhoWroteMenu';
import './variables.css';

const GROUPS = ['Locals', 'Globals'] as const;
const MAX_OPEN = 500;
const INDENT_PIXELS = 12;

/** It outlives the panel, and a step into another function and back. */
const useOpen = create<{ open: string[] }>(() => ({ open: [] }));

function toggle(expression: string): void {
  useOpen.setState(({ open }) => ({
    open: open.includes(expression)
      ? open.filter((each) => each !== expression)
      : [...open, expression].slice(-MAX_OPEN),
  }));
}

function Row({ row, isOpen }: { row: VariableRow; isOpen: boolean }): JSX.Element {
  const { expression, name, depth, value, type, expandable, place } = row;
  const [seen, setSeen] = useState({ row, changed: false });
  if (seen.row !== row) setSeen({ row, changed: value !== seen.row.value });
  const Chevron = isOpen ? ChevronDown : ChevronRight;
  return (
    <li
      className={seen.changed ? 'changed' : undefined}
      style={{ paddingLeft: depth * INDENT_PIXELS }}
      onContextMenu={place && offerWriter(expression, place)}
    >
      {expandable ? (
        <button
          className="name"
          title={type}
          aria-expanded={isOpen}
          onClick={() => toggle(expression)}
        >
          <Chevron size={13} aria-hidden />
          {name}
        </button>
      ) : (
        <span className="name" title={type}>
          {name}
        </span>
      )}{' '}
      <span className={`value${value.startsWith('<') ? ' muted' : ''}`} title={value}>
        {value}
      </span>
      {place && (
        <Button
          icon={History}
          title={`Who wrote ${expression}?`}
          onClick={() => goToWriter(place)}
        />
      )}
    </li>
  );
}

export function VariablesPanel(): JSX.Element | null {
  const frame = useChosenFrame(({ index }) => index);
  const { open } = useOpen();
  const answer = useMachineQuery('variables', { frame, open });
  if (!answer) return null;
  if (!answer.output) return <p className="empty">Pause to see the variables.</p>;
  const { rows, note, owner, frameAddress } = answer.output;
  if (rows.length === 0) return <p className="empty">{note ?? 'There are no variables here.'}</p>;
  return (
    <section className="variables" aria-label="Variables" tabIndex={0}>
      {GROUPS.filter((group) => rows.some((row) => row.group === group)).map((group) => (
        // Another function's `i` is not this one's, changed.
        <div key={group === 'Locals' ? `${owner} ${frameAddress}` : group}>
          <span className="heading">{group}</span>
          {group === 'Locals' && <span className="muted mono"> of {owner}</span>}
          <ul className="mono" aria-label={group}>
            {rows
              .filter((row) => row.group === group)
              .map((row) => (
                <Row key={row.expression} row={row} isOpen={open.includes(row.expression)} />
              ))}
          </ul>
        </div>
      ))}
      {note && <p className="muted">{note}</p>}
    </section>
  );
}
