import { useEffect, type JSX } from 'react';
import { create } from 'zustand';
import type { PipelineChoice } from '../../main/host/protocol';
import { tell, useView } from '../app/store';
import { ActionButton } from '../ui/Button';
import { count } from '../ui/format';
import { useMachineQuery } from '../ui/hooks';
import { Comparison } from './Comparison';
import { Diagram } from './Diagram';
import './pipeline.css';
import { CostlyLines, PredictorTable } from './Tables';

const CORES: Record<PipelineChoice['core'], string> = {
  lite: 'lite: branches in ID',
  bimodal: 'bimodal: branches in MEM',
  btb: 'btb: branches in EX',
  cached: 'cached: with an instruction cache',
};

const PREDICTORS: Record<NonNullable<PipelineChoice['predictor']>, string> = {
  'not-taken': 'never taken',
  'one-bit': 'one bit, with targets',
  'two-bit': 'two-bit counters',
  'target-buffer': 'two bits, with targets',
};

const useChoice = create<PipelineChoice>(() => ({
  core: 'lite',
  forwarding: true,
  predictor: null,
}));

export function PipelinePanel(): JSX.Element {
  const choice = useChoice();
  const running = useView((view) => view.run.state === 'running');
  const report = useMachineQuery('pipeline', choice)?.output;
  useEffect(() => () => tell('stopPipeline'), []);

  return (
    <>
      <div className="strip">
        <label>
          Core
          <select
            value={choice.core}
            onChange={(event) =>
              useChoice.setState({ core: event.target.value as PipelineChoice['core'] })
            }
          >
            {Object.entries(CORES).map(([core, title]) => (
              <option key={core} value={core}>
                {title}
              </option>
            ))}
          </select>
        </label>
        <label>
          Predictor
          <select
            value={choice.predictor ?? ''}
            onChange={(event) =>
              useChoice.setState({
                predictor: (event.target.value || null) as PipelineChoice['predictor'],
              })
            }
          >
            <option value="">its own</option>
            {Object.entries(PREDICTORS).map(([predictor, title]) => (
              <option key={predictor} value={predictor}>
                {title}
              </option>
            ))}
          </select>
        </label>
        <label>
          <input
            type="checkbox"
            checked={choice.forwarding}
            onChange={(event) => useChoice.setState({ forwarding: event.target.checked })}
          />
          Forwarding
        </label>
      </div>
      {report?.instructions === 0 && (
        <div className="empty">
          <p>No instruction of the program has run yet.</p>
          <ActionButton action="step" outlined>
            Step one instruction
          </ActionButton>
        </div>
      )}
      {report && report.instructions > 0 && (
        <div className="pipeline" tabIndex={0} role="group" aria-label="Pipeline results">
          <Diagram rows={report.rows} running={running} />
          <h2 className="heading">
            Clocks per instruction, over {report.fromStart ? 'all' : 'the last'}{' '}
            {count(report.instructions)} instructions
          </h2>
          <Comparison report={report} />
          <CostlyLines report={report} />
          <PredictorTable {...report.predictor} title={PREDICTORS[report.predictor.name]} />
        </div>
      )}
    </>
  );
}
