import { ChevronFirst, ChevronLeft, ChevronRight, List, Pause, Play } from 'lucide-react';
import { useState, type JSX, type KeyboardEvent } from 'react';
import type { DatapathReport } from '../../main/host/protocol';
import { useView } from '../app/store';
import { CoreSwitches, useSwitchedCore } from '../pipeline/CoreSwitches';
import { ActionButton, Button } from '../ui/Button';
import { count } from '../ui/format';
import { useClocking } from './clocking';
import './datapath.css';
import { Drawing } from './Drawing';
import { planOf, STAGE_TITLES } from './plan';
import { STATE_WORDS } from './parts';
import { Signals } from './Signals';

const RATES = [0.5, 1, 2, 5, 10, 30];

const ENDS = {
  ended: 'The last instruction has reached WB. Step back, or restart with the first button above.',
  waiting: 'The pipeline has drained: the program waits for an input.',
};

const spoken = ({ clock, stages }: DatapathReport): string =>
  `Clock ${clock}. ${stages
    .map(({ state, text }, index) => `${STAGE_TITLES[index]}: ${STATE_WORDS[state]} ${text}.`)
    .join(' ')}`;

function Notes({ report, quiet }: { report: DatapathReport; quiet: boolean }): JSX.Element {
  const { notes, end, atStart } = report;
  const calm = atStart
    ? 'Step by clock with the arrows above, or with ← and → on the drawing. Each instruction keeps its colour.'
    : 'Nothing stalls, and nothing is forwarded.';
  return (
    <div
      className="datapath-notes"
      role="group"
      aria-label="This clock"
      aria-live={quiet ? 'off' : 'polite'}
      aria-atomic
      tabIndex={0}
    >
      <p className="spoken-only">{spoken(report)}</p>
      {notes.map(({ kind, text }) => (
        <p key={text}>
          <span className={`kind ${kind}`}>{kind}</span>{' '}
          {text.split('`').map((part, at) => (at % 2 ? <code key={at}>{part}</code> : part))}
        </p>
      ))}
      {notes.length === 0 && <p className="muted">{end ? ENDS[end] : calm}</p>}
    </div>
  );
}

export function DatapathPanel(): JSX.Element {
  const [rate, setRate] = useState(2);
  const [asText, setAsText] = useState(false);
  const { report, playing, step, togglePlay } = useClocking(useSwitchedCore(), rate);
  const running = useView((view) => view.run.state === 'running') && !playing;
  const plan = report && planOf(report.build);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === 'ArrowLeft') step(-1);
    else if (event.key === 'ArrowRight') step(1);
    else if (event.key === ' ') togglePlay();
    else return;
    event.preventDefault();
  };

  return (
    <>
      <div className="strip compact datapath-strip">
        <span className="clocking">
          <ActionButton action="restartProgram" icon={ChevronFirst} />
          <Button icon={ChevronLeft} title="Previous clock" onClick={() => step(-1)} />
          <Button
            icon={playing ? Pause : Play}
            title={playing ? 'Stop the clocks' : 'Play the clocks'}
            onClick={togglePlay}
          />
          <Button icon={ChevronRight} title="Next clock" onClick={() => step(1)} />
        </span>
        <span
          className="clock-count"
          title={report?.fromStart === false ? 'Counted from part-way through the run' : undefined}
        >
          {report && `Clock ${report.fromStart ? '' : '+'}${count(report.clock)}`}
        </span>
        <select
          aria-label="Clocks a second"
          title="Clocks a second"
          value={rate}
          onChange={(event) => setRate(Number(event.target.value))}
        >
          {RATES.map((each) => (
            <option key={each} value={each}>
              {each} Hz
            </option>
          ))}
        </select>
        <CoreSwitches />
      </div>
      <div
        className={`datapath${running ? ' running' : ''}`}
        role="group"
        aria-label="Datapath"
        aria-keyshortcuts="ArrowLeft ArrowRight Space"
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        {report &&
          plan &&
          (asText ? (
            <Signals report={report} plan={plan} />
          ) : (
            <Drawing report={report} plan={plan} />
          ))}
        {running && (
          <p className="datapath-running">
            The board is running. Pause it, or step a clock, to look inside.
          </p>
        )}
      </div>
      <div className="datapath-foot">
        {report && <Notes report={report} quiet={playing} />}
        <Button
          icon={List}
          title="Signals as text"
          aria-pressed={asText}
          onClick={() => setAsText(!asText)}
        />
      </div>
    </>
  );
}
