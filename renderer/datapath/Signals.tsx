import type { JSX } from 'react';
import type { DatapathReport } from '../../main/host/protocol';
import { hueOf, STATE_WORDS } from './parts';
import { STAGE_NAMES, STAGE_TITLES, type Plan } from './plan';

type Row = [title: string, value: string | undefined];

/** All that the drawing shows, as text: a list for each stage. */
export function Signals({ report, plan }: { report: DatapathReport; plan: Plan }): JSX.Element {
  const { stages, wires, choices, activity } = report;
  const rowsOf = (index: number): Row[] => {
    const here = <T extends { stage: number }>(parts: T[]): T[] =>
      parts.filter(({ stage }) => stage === index);
    const units = plan.units.map((unit) =>
      unit.name === 'registers'
        ? { ...unit, title: 'Register written', stage: STAGE_NAMES.indexOf('WB') }
        : unit,
    );
    return [
      ...here(plan.wires).map(({ name, title }): Row => [title, wires[name]?.full]),
      ...here(plan.muxes).map(({ name, title }): Row => [`${title}, chosen`, choices[name]]),
      ...here(units).map(({ name, title }): Row => [title, activity[name]]),
    ];
  };
  return (
    <div className="signals">
      {stages.map((stage, index) => (
        <div key={index} className={hueOf(stage)} role="group" aria-label={STAGE_TITLES[index]}>
          <p>
            <strong>{STAGE_NAMES[index]}</strong> {STATE_WORDS[stage.state]}{' '}
            <code>{stage.text}</code>
          </p>
          <dl>
            {rowsOf(index).map(
              ([title, value]) =>
                value !== undefined && (
                  <div key={title}>
                    <dt>{title}</dt>
                    <dd className="mono">{value}</dd>
                  </div>
                ),
            )}
          </dl>
        </div>
      ))}
    </div>
  );
}
