import type { JSX } from 'react';
import type { CacheReport } from '../../main/host/protocol';
import { LinesTable } from '../pipeline/parts';
import { count, percent } from '../ui/format';
import { HitRate } from './HitRate';
import { LastAccess } from './LastAccess';
import { Lines } from './Lines';

const KINDS = [
  ['compulsory', 'The line had never been in the cache'],
  ['capacity', 'A fully associative cache of this size would have missed too'],
  ['conflict', 'There was room in the cache, but not in this set'],
] as const;

interface Props {
  report: CacheReport;
  forData: boolean;
}

function Summary({ report: { counts, design }, forData }: Props): JSX.Element {
  const accesses = counts.hits + counts.misses;
  return (
    <div className="cache-summary">
      <p>
        <strong>{percent(counts.hits, accesses)}</strong> of {count(accesses)} hit in{' '}
        {count(design.sets * design.ways * design.lineBytes)} bytes
      </p>
      <dl>
        {KINDS.map(([kind, meaning]) => (
          <div key={kind} title={meaning}>
            <dt>{kind} misses</dt>
            <dd className="mono">
              <span className="meter">
                <span style={{ width: `${(100 * counts[kind]) / Math.max(1, counts.misses)}%` }} />
              </span>
              <span>{count(counts[kind])}</span>
            </dd>
          </div>
        ))}
      </dl>
      {forData && (
        <p className="muted">
          {count(counts.writeBacks)} written back, {count(counts.writeThroughs)} through
        </p>
      )}
    </div>
  );
}

export function CacheResults({ report, forData }: Props): JSX.Element {
  const { design, last } = report;
  if (!last)
    return <p className="empty">No load or store so far, but for devices, which are not cached.</p>;
  return (
    <>
      <div className="cache-overview">
        <Summary report={report} forData={forData} />
        <HitRate history={report.history} />
      </div>
      <LastAccess design={design} last={last} forData={forData} />
      <Lines key={`${design.sets}:${design.ways}`} report={report} last={last} />
      <h2 className="heading">The source lines that miss most</h2>
      <LinesTable
        label="The lines that miss most"
        cost="Misses"
        total={report.counts.misses}
        lines={report.places.map((place) => ({ ...place, cost: place.misses }))}
      />
    </>
  );
}
