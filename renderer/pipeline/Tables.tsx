import { useState, type JSX } from 'react';
import type { PipelineReport } from '../../main/host/protocol';
import { count } from '../ui/format';
import { LinesTable, SourceLink } from './parts';

const SHOWN_PLACES = 8;

export function Routines({
  report: { machines, routines },
}: {
  report: PipelineReport;
}): JSX.Element | null {
  if (routines.length < 2) return null;
  return (
    <>
      <h2 className="heading">Clocks by routine</h2>
      <table className="table" aria-label="Clocks by routine">
        <thead>
          <tr>
            <th>From the label</th>
            {machines.map(({ name }) => (
              <th key={name} className="figure">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody className="mono">
          {routines.map(({ title, source, clocks }) => (
            <tr key={title}>
              <td>
                <SourceLink title={title} source={source} />
              </td>
              {machines.map(({ name }, machine) => (
                <td key={name} className="figure">
                  {count(clocks[machine])}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}

export function CostlyLines({
  report: { machines, places },
}: {
  report: PipelineReport;
}): JSX.Element {
  const [chosen, setChosen] = useState(0);
  const machine = Math.min(chosen, machines.length - 1);
  const ranked = places
    .toSorted((a, b) => b.clocks[machine] - a.clocks[machine])
    .slice(0, SHOWN_PLACES);
  return (
    <>
      <label className="row">
        <h2 className="heading">The lines that cost most on</h2>
        <select value={machine} onChange={(event) => setChosen(Number(event.target.value))}>
          {machines.map(({ name }, index) => (
            <option key={name} value={index}>
              {name}
            </option>
          ))}
        </select>
      </label>
      <LinesTable
        label="The lines that cost most"
        cost="Clocks"
        total={machines[machine].cycles}
        lines={ranked.map((place) => ({ ...place, cost: place.clocks[machine] }))}
      />
    </>
  );
}

export function PredictorTable({
  title,
  entries,
  branches,
  mispredictions,
}: PipelineReport['predictor'] & { title: string }): JSX.Element {
  const tagged = entries.some(({ owner }) => owner !== undefined);
  return (
    <>
      <h2 className="heading">Predictor: {title}</h2>
      <p>
        {count(mispredictions)} of {count(branches)} branches were mispredicted.
      </p>
      {entries.length > 0 && (
        <table className="table" aria-label="Predictor entries">
          <thead>
            <tr>
              <th>Entry</th>
              {tagged && (
                <>
                  <th>Branch</th>
                  <th>Target</th>
                </>
              )}
              <th>Counter</th>
              <th>Predicts</th>
            </tr>
          </thead>
          <tbody className="mono">
            {entries.map(({ index, owner, target, counter, predictsTaken }) => (
              <tr key={index}>
                <td>{index}</td>
                {tagged && (
                  <>
                    <td>{owner}</td>
                    <td>{target}</td>
                  </>
                )}
                <td>{counter}</td>
                <td className={predictsTaken ? 'syntax-register' : 'muted'}>
                  {predictsTaken ? 'taken' : 'not taken'}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </>
  );
}
