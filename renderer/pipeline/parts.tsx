// What the Pipeline and the Caches panels both show.

import type { JSX } from 'react';
import type { PipelineReport, SourceLine } from '../../main/host/protocol';
import { attempt } from '../app/store';
import { goToSource } from '../editor/running-text';
import { ActionButton } from '../ui/Button';
import { count, percent } from '../ui/format';

export const extentOf = (report: { fromStart: boolean; instructions: number }): string =>
  `over ${report.fromStart ? 'all' : 'the last'} ${count(report.instructions)} instructions`;

export function SourceLink({ title, source }: { title: string; source?: SourceLine }): JSX.Element {
  if (!source) return <>{title}</>;
  return (
    <button className="link" onClick={() => attempt(goToSource(source))}>
      {title}
    </button>
  );
}

interface LinesTableProps {
  label: string;
  /** The heading of what each line is to blame for, of which there is `total` in all. */
  cost: string;
  total: number;
  lines: { title: string; text: string; source?: SourceLine; runs: number; cost: number }[];
}

export function LinesTable({ label, cost, total, lines }: LinesTableProps): JSX.Element {
  return (
    <table className="table" aria-label={label}>
      <thead>
        <tr>
          <th>Line</th>
          <th>Instruction</th>
          <th className="figure">Runs</th>
          <th className="figure">{cost}</th>
          <th className="figure">Share</th>
        </tr>
      </thead>
      <tbody className="mono">
        {lines.map((line) => (
          <tr key={`${line.source?.file}${line.title}`}>
            <td>
              <SourceLink title={line.title} source={line.source} />
            </td>
            <td>{line.text}</td>
            <td className="figure">{count(line.runs)}</td>
            <td className="figure">{count(line.cost)}</td>
            <td className="figure">{percent(line.cost, total)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function NothingYet(): JSX.Element {
  return (
    <div className="empty">
      <p>No instruction of the program has run yet.</p>
      <ActionButton action="step" outlined>
        Step one instruction
      </ActionButton>
    </div>
  );
}

export function Warnings({ warnings }: Pick<PipelineReport, 'warnings'>): JSX.Element {
  return (
    <div aria-live="polite">
      {warnings.map(({ text, source }) => (
        <p key={text} className="changed-code">
          <strong>Warning.</strong> {text}{' '}
          {source && <SourceLink title={`Go to line ${source.line}`} source={source} />}
        </p>
      ))}
    </div>
  );
}
