import { useRef, useState, type JSX, type KeyboardEvent } from 'react';
import { useMachineQuery } from '../app/machine-query';
import { attempt, tell, useView } from '../app/store';
import { usePresentLines } from '../editor/present-lines';
import { goToSource } from '../editor/running-text';
import { fileName, hex } from '../ui/format';
import { useSize, useWheelRows } from '../ui/hooks';

const ROW_HEIGHT = 19;
const LEAD = 3;

export function Disassembly({ pc }: { pc: number }): JSX.Element {
  const list = useRef<HTMLDivElement>(null);
  const count = Math.ceil(useSize(list).height / ROW_HEIGHT);
  const breakpoints = useView((view) => view.breakpoints);
  const { lineOf } = usePresentLines();
  const startAt = (address: number): number => Math.max(0, address - (address % 4) - 4 * LEAD);
  const [view, setView] = useState({ top: startAt(pc), pc });
  // It follows the PC only when that leaves the rows in sight. Labels take up some of them.
  if (view.pc !== pc)
    setView({
      pc,
      top: pc >= view.top && pc < view.top + 4 * count * 0.6 ? view.top : startAt(pc),
    });

  const rows = useMachineQuery('disassemble', { address: view.top, count })?.output ?? [];
  const scroll = (by: number): void => setView({ pc, top: (view.top + 4 * by) >>> 0 });
  const onWheel = useWheelRows(ROW_HEIGHT, scroll);
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    const by = { ArrowUp: -1, ArrowDown: 1, PageUp: -count >> 1, PageDown: count >> 1 }[key];
    if (by) scroll(by);
  };

  return (
    <div
      ref={list}
      className="disassembly mono"
      role="group"
      aria-label="Disassembly"
      tabIndex={0}
      onWheel={onWheel}
      onKeyDown={onKeyDown}
    >
      {rows.map(({ address, word, text, label, source }, index) => {
        const breakpoint = breakpoints.find(({ addresses }) => addresses.includes(address));
        const newLine = source && source.line !== rows[index - 1]?.source?.line;
        return (
          <div key={address}>
            {label && <div className="listing-label">{label}:</div>}
            <div className="listing-row" aria-current={address === pc ? 'step' : undefined}>
              <button
                className="listing-dot"
                tabIndex={address === pc ? 0 : -1}
                aria-label={`Breakpoint at ${hex(address)}`}
                aria-pressed={breakpoint !== undefined}
                onClick={() =>
                  breakpoint
                    ? tell('removeBreakpoint', breakpoint.id)
                    : tell('addBreakpoint', address)
                }
              />
              <span className="muted">{hex(address)}</span>
              <span className="muted listing-word">{hex(word)}</span>
              <span className="listing-text" title={text}>
                {text}
              </span>
              {newLine && (
                <button
                  className="link muted"
                  tabIndex={-1}
                  title={`${fileName(source.file)}:${lineOf(source)}`}
                  onClick={() => attempt(goToSource(source))}
                >
                  :{lineOf(source)}
                </button>
              )}
            </div>
          </div>
        );
      })}
    </div>
  );
}
