// A study's results in the words that the window and the command line share.

import type { Board } from '../../core/board';
import { CAUSE_TITLES } from '../../core/pipeline/cores';
import { drawDiagram } from '../../core/pipeline/diagram';
import type { Pipeline } from '../../core/pipeline/pipeline';
import { BOARD_CAUSE_TITLES, BOARD_CAUSES, type Study } from '../../core/pipeline/study';
import { storedInstruction } from '../../debug/instructions';
import { briefInstruction } from './listing';
import type { PipelineReport } from '../protocol';

const TITLES_WITH_FLOATS: Partial<Record<string, string>> = {
  divide: 'divide, float',
  multiplyDivide: 'mul, div, float',
};

export function labelledDiagram(board: Board, pipeline: Pipeline): PipelineReport['rows'] {
  const lengthAt = (address: number): number => storedInstruction(board, address).length;
  return drawDiagram(pipeline, lengthAt).map(({ word, ...row }) => ({
    ...row,
    text: briefInstruction(board, row.address, word),
  }));
}

/** The board, and then each pipeline under its name. */
export function machinesOf(study: Study, names: readonly string[]): PipelineReport['machines'] {
  const { cycles, extra } = study.board;
  const retitled = study.target.extensions.includes('f') ? TITLES_WITH_FLOATS : {};
  return [
    {
      name: 'board',
      cycles,
      extra: BOARD_CAUSES.map((cause) => ({
        cause,
        title: retitled[cause] ?? BOARD_CAUSE_TITLES[cause],
        clocks: extra[cause],
      })),
    },
    ...study.pipelines.map(({ counts, causes }, index) => ({
      name: names[index],
      cycles: counts.cycles,
      extra: causes.map((cause) => ({
        cause,
        title: retitled[cause] ?? CAUSE_TITLES[cause],
        clocks: counts.stalls[cause],
      })),
    })),
  ];
}
