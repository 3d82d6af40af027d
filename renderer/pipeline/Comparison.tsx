import type { JSX } from 'react';
import type { PipelineReport } from '../../main/host/protocol';
import { count } from '../ui/format';

/** A stacked bar for each machine: the one clock that an instruction must take, and then the rest. */
export function Comparison({
  report: { machines, instructions },
}: {
  report: PipelineReport;
}): JSX.Element {
  const longest = Math.max(...machines.map(({ cycles }) => cycles));
  const bars = machines.map(({ name, cycles, extra }) => {
    const lost = extra.filter(({ clocks }) => clocks > 0);
    const work = cycles - lost.reduce((sum, { clocks }) => sum + clocks, 0);
    return {
      name,
      cycles,
      parts: [{ cause: 'work', title: 'one clock each', clocks: work }, ...lost],
    };
  });
  const legend = new Map(
    bars.flatMap(({ parts }) => parts.map(({ cause, title }) => [cause, title])),
  );
  const share = (clocks: number): string => (clocks / instructions).toFixed(2);

  return (
    <figure className="comparison">
      {bars.map(({ name, cycles, parts }) => (
        <div key={name} className="row">
          <span className="machine">{name}</span>
          <span
            className="bar"
            role="img"
            aria-label={parts.map(({ title, clocks }) => `${title} ${share(clocks)}`).join(', ')}
          >
            {parts.map(({ cause, title, clocks }) => (
              <span
                key={cause}
                className={`cause ${cause}`}
                style={{ width: `${(100 * clocks) / longest}%` }}
                title={`${title}: ${count(clocks)} clocks, ${share(clocks)} for each instruction`}
              />
            ))}
          </span>
          <span className="mono" title={`${count(cycles)} clocks`}>
            {share(cycles)}
          </span>
        </div>
      ))}
      <figcaption>
        {[...legend].map(([cause, title]) => (
          <span key={cause}>
            <span className={`cause ${cause}`} />
            {title}
          </span>
        ))}
      </figcaption>
    </figure>
  );
}
