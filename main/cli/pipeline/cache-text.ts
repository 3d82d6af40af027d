import type { CacheDesign } from '../../core/pipeline/memory-setup';
import { MISS_KINDS } from '../../core/pipeline/miss-kinds';
import type { Study } from '../../core/pipeline/study';
import type { WatchedCache } from '../../core/pipeline/watched-cache';
import { missingPlaces } from '../../host/views/memory-results';
import { printable } from '../../toolchain/text';

const LABEL_WIDTH = 28;

function designText(design: CacheDesign, forData: boolean): string {
  const { sets, ways, lineBytes, replacement, writeBack, allocate, missClocks } = design;
  const writes = [
    writeBack ? 'write-back' : 'write-through',
    allocate ? 'allocate' : 'no-allocate',
  ];
  const policies = [replacement, ...(forData ? writes : []), `miss=${missClocks}`];
  return `${sets * ways * lineBytes} bytes, ${[sets, ways, lineBytes, ...policies].join(':')}`;
}

function cacheText(study: Study, watched: WatchedCache, forData: boolean): string {
  const { counts, cache } = watched;
  const accesses = counts.hits + counts.misses;
  const row = (label: string, value: number, note = ''): string =>
    `  ${label.padEnd(LABEL_WIDTH)}${`${value}`.padStart(10)}  ${note}`.trimEnd();
  const places = missingPlaces(study, watched).map(({ title, text, misses }) =>
    row(`  ${printable(title)}`, misses, printable(text)),
  );
  return [
    `\n${forData ? 'data' : 'instruction'} cache: ${designText(cache.design, forData)}`,
    row('hits', counts.hits, accesses > 0 ? `${((100 * counts.hits) / accesses).toFixed(1)}%` : ''),
    row('misses', counts.misses),
    ...MISS_KINDS.map((kind) => row(`  ${kind}`, counts[kind])),
    ...(forData
      ? [row('write-backs', counts.writeBacks), row('written through', counts.writeThroughs)]
      : []),
    ...(places.length > 0 ? ['  the lines that miss most', ...places] : []),
    '',
  ].join('\n');
}

/** Nothing for a cache that was not asked for. */
export function cachesText(study: Study): string {
  const { dcache, icache } = study.memory;
  return (
    (dcache ? cacheText(study, dcache, true) : '') + (icache ? cacheText(study, icache, false) : '')
  );
}
