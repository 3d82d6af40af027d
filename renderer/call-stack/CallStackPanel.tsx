import type { JSX } from 'react';
import type { SourceLine } from '../../main/host/protocol';
import { attempt } from '../app/store';
import { usePresentLines } from '../editor/present-lines';
import { goToSource } from '../editor/running-text';
import { fileName, hex } from '../ui/format';
import './call-stack.css';
import { useChosenFrame } from './chosen-frame';
import { useMachineQuery } from '../app/machine-query';

function choose(index: number, source: SourceLine | undefined): void {
  useChosenFrame.setState({ index });
  if (source) attempt(goToSource(source));
}

export function CallStackPanel(): JSX.Element | null {
  const stack = useMachineQuery('callStack', null)?.output;
  const chosen = useChosenFrame(({ index }) => index);
  const { lineOf, inMessage } = usePresentLines();
  if (stack === undefined) return null;
  if (!stack) return <p className="empty">Pause to see the call stack.</p>;
  return (
    <div className="call-stack">
      <ol aria-label="Call stack">
        {stack.frames.map(({ name, parameters, address, source, mark }, index) => {
          const list = parameters === undefined ? '' : `(${parameters})`;
          return (
            <li key={index}>
              <button
                aria-current={index === chosen || undefined}
                title={`${name}${list} at 0x${hex(address)}`}
                onClick={() => choose(index, source)}
              >
                <span className="call mono">
                  <b>{name}</b>
                  {list}
                </span>{' '}
                {mark && <i className="muted">{mark} </i>}
                <span className="muted">
                  {source ? `${fileName(source.file)}:${lineOf(source)}` : `0x${hex(address)}`}
                </span>
              </button>
            </li>
          );
        })}
      </ol>
      {stack.note && <p className="muted">{inMessage(stack.note)}</p>}
    </div>
  );
}
