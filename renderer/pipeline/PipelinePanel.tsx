import { useEffect, type JSX } from 'react';
import { tell, useView } from '../app/store';
import { Comparison } from './Comparison';
import { CoreSwitches, PREDICTORS, useSwitchedCore } from './CoreSwitches';
import { Diagram } from './Diagram';
import { extentOf, NothingYet, Warnings } from './parts';
import './pipeline.css';
import { CostlyLines, PredictorTable, Routines } from './Tables';
import { useMachineQuery } from '../app/machine-query';

export function PipelinePanel(): JSX.Element {
  const running = useView((view) => view.run.state === 'running');
  const report = useMachineQuery('pipeline', useSwitchedCore())?.output;
  useEffect(() => () => tell('stopPipeline'), []);

  return (
    <>
      <div className="strip compact">
        <CoreSwitches />
      </div>
      {report?.instructions === 0 && <NothingYet />}
      {report && report.instructions > 0 && (
        <div className="pipeline" tabIndex={0} role="group" aria-label="Pipeline results">
          <Warnings warnings={report.warnings} />
          <Diagram rows={report.rows} running={running} />
          <h2 className="heading">Clocks per instruction, {extentOf(report)}</h2>
          <Comparison report={report} />
          <Routines report={report} />
          <CostlyLines report={report} />
          <PredictorTable {...report.predictor} title={PREDICTORS[report.predictor.name]} />
        </div>
      )}
    </>
  );
}
