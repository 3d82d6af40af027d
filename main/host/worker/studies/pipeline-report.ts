import type { Pipeline } from '../../../core/pipeline/pipeline';
import type { Study } from '../../../core/pipeline/study';
import { nearestSymbol } from '../../../core/program';
import { sourceAt } from '../../views/listing';
import { changedCodeWarnings } from '../../views/memory-results';
import { labelledDiagram, machinesOf } from '../../views/pipeline-results';
import { describePlace, gather, lineKey, shortName, type Place } from '../../views/places';
import type { PipelineReport } from '../../protocol';

const PLACES_PER_MACHINE = 8;
const SHOWN_ROUTINES = 5;

function costliestPlaces(study: Study): PipelineReport['places'] {
  const { target: board } = study;
  const all = [...gather(study.costs, (address) => lineKey(board, address)).values()];
  const top = (machine: number): Place[] =>
    all.toSorted((a, b) => b.sums[machine] - a.sums[machine]).slice(0, PLACES_PER_MACHINE);
  const chosen = new Set(
    Array.from({ length: study.pipelines.length + 1 }, (_, machine) => top(machine)).flat(),
  );
  return [...chosen].map((place) => ({ ...describePlace(board, place), clocks: place.sums }));
}

/** A routine is the code from one label to the next. */
function costliestRoutines(study: Study): PipelineReport['routines'] {
  const { target: board } = study;
  const { program } = board;
  const labelOf = (address: number): string =>
    (program && nearestSymbol(program, address)?.name) ?? '';
  return [...gather(study.costs, labelOf)]
    .filter(([title]) => title !== '')
    .sort(([, a], [, b]) => b.sums[0] - a.sums[0])
    .slice(0, SHOWN_ROUTINES)
    .map(([title, { address, sums }]) => ({
      title,
      source: sourceAt(board, address),
      clocks: sums,
    }));
}

export function describeStudy(
  study: Study,
  names: string[],
  chosen: Pipeline,
): Omit<PipelineReport, 'fromStart'> {
  const { target: board } = study;
  const { branches, mispredictions } = chosen.counts;
  const named = (address?: number): string | undefined =>
    address === undefined ? undefined : shortName(board, address);
  const entries = chosen.predictor.table().map(({ address, target, ...entry }) => ({
    ...entry,
    owner: named(address),
    target: named(target),
  }));
  return {
    instructions: study.instructions,
    rows: labelledDiagram(board, chosen),
    predictor: { name: chosen.core.predictor, branches, mispredictions, entries },
    machines: machinesOf(study, names),
    places: costliestPlaces(study),
    routines: costliestRoutines(study),
    warnings: changedCodeWarnings(study),
  };
}
