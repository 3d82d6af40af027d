import { X } from 'lucide-react';
import { useState, type JSX } from 'react';
import { ask } from '../app/connection';
import { tell, useView } from '../app/store';
import { Button } from '../ui/Button';
import { LineForm } from '../ui/LineForm';

const KINDS = {
  code: 'Break at',
  write: 'Watch writes',
  read: 'Watch reads',
  access: 'Watch both',
};
type Kind = keyof typeof KINDS;

/** The port that gdbserver's users expect. */
const GDB_PORT = 1234;

export function Breakpoints(): JSX.Element {
  const breakpoints = useView((view) => view.breakpoints);
  const gdb = useView((view) => view.gdb);
  const [kind, setKind] = useState<Kind>('code');
  const [length, setLength] = useState(4);

  const add = async (text: string): Promise<void> => {
    const address = await ask('evaluate', text);
    await (kind === 'code'
      ? ask('addBreakpoint', address)
      : ask('addWatchpoint', { address, length, kind }));
  };

  return (
    <section className="breakpoints" aria-label="Breakpoints and watchpoints">
      <ul>
        {breakpoints.map(({ id, title, ...point }) => (
          <li key={id} className="row">
            <span className={`dot ${point.kind === 'code' ? 'error' : 'paused'}`} />
            <span className="spacer mono">{title}</span>
            <Button
              icon={X}
              title={`Remove ${title}`}
              onClick={() => tell('removeBreakpoint', id)}
            />
          </li>
        ))}
      </ul>
      <div className="row">
        <select
          aria-label="Kind of breakpoint"
          value={kind}
          onChange={(event) => setKind(event.target.value as Kind)}
        >
          {Object.entries(KINDS).map(([value, title]) => (
            <option key={value} value={value}>
              {title}
            </option>
          ))}
        </select>
        <LineForm label="Label or address to stop at" placeholder="label or address" onSubmit={add}>
          {kind !== 'code' && (
            <input
              type="number"
              aria-label="Bytes to watch"
              title="Bytes"
              min={1}
              required
              value={length}
              onChange={(event) => setLength(event.target.valueAsNumber)}
            />
          )}
          <Button outlined type="submit">
            Add
          </Button>
        </LineForm>
      </div>
      <div className="row">
        <label>
          <input
            type="checkbox"
            checked={gdb !== null}
            onChange={(event) => tell('gdb', event.target.checked ? GDB_PORT : null)}
          />
          GDB server
        </label>
        {gdb && <code>target remote {gdb.address}</code>}
      </div>
    </section>
  );
}
