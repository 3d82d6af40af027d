import { useEffect, type JSX } from 'react';
import { tell } from '../app/store';
import { CoreSelect, useChoice } from '../pipeline/choice';
import { extentOf, NothingYet, Warnings } from '../pipeline/parts';
import '../pipeline/pipeline.css';
import { Button } from '../ui/Button';
import { count } from '../ui/format';
import { BufferResults } from './BufferResults';
import { CacheResults } from './CacheResults';
import './caches.css';
import { BufferControls, CacheControls } from './Controls';
import { setupOf, useCaches, type Part } from './setup';
import { useMachineQuery } from '../app/machine-query';

const PARTS: [Part, string][] = [
  ['dcache', 'Data'],
  ['icache', 'Instructions'],
  ['storeBuffer', 'Store buffer'],
];

export function CachesPanel(): JSX.Element {
  const caches = useCaches();
  const { shown, on } = caches;
  const core = useChoice((choice) => choice.core);
  const report = useMachineQuery('caches', { core, memory: setupOf(caches) })?.output;
  useEffect(() => () => tell('stopCaches'), []);
  const cache = shown === 'storeBuffer' ? undefined : report?.[shown];

  return (
    <>
      <div className="strip">
        <span role="group" aria-label="Part to show">
          {PARTS.map(([part, title]) => (
            <Button
              key={part}
              aria-pressed={part === shown}
              onClick={() => useCaches.setState({ shown: part })}
            >
              {title}
            </Button>
          ))}
        </span>
        <span className="spacer" />
        <CoreSelect />
      </div>
      <div className="strip compact">
        <label>
          <input
            type="checkbox"
            checked={on[shown]}
            onChange={({ target }) =>
              useCaches.setState({ on: { ...on, [shown]: target.checked } })
            }
          />
          On
        </label>
        {shown === 'storeBuffer' ? <BufferControls /> : <CacheControls part={shown} />}
      </div>
      {report?.instructions === 0 && <NothingYet />}
      {report && report.instructions > 0 && (
        <div className="pipeline caches" tabIndex={0} role="group" aria-label="Cache results">
          <Warnings warnings={report.warnings} />
          {cache && <CacheResults key={shown} report={cache} forData={shown === 'dcache'} />}
          {shown === 'storeBuffer' && report.storeBuffer && (
            <BufferResults report={report.storeBuffer} />
          )}
          {!on[shown] && <p className="empty">It is off, so the core is as it was built.</p>}
          <p className="muted cost">
            The core takes {count(report.cycles)} clocks {extentOf(report)}, and waits for memory in{' '}
            {count(report.memoryClocks)} of those clocks.
          </p>
        </div>
      )}
    </>
  );
}
