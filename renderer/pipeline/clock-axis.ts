import type { PipelineReport } from '../../main/host/protocol';

const CELL = 32;
/** A longer stretch in which nothing moves is drawn this many cells wide. */
const STILL_CELLS = 3;

interface Column {
  readonly first: number;
  readonly clocks: number;
  readonly left: number;
  readonly width: number;
}

/** A column for each clock, or for a long stall, which would else push all the rest out of sight. */
export function clockAxis(rows: PipelineReport['rows']): {
  columns: Column[];
  width: number;
  left: (clock: number) => number;
} {
  const moves = rows.flatMap(({ cells }) => [
    ...cells.filter(({ stall }) => !stall).map(({ clock }) => clock),
    cells[cells.length - 1].clock + 1,
  ]);
  const sorted = [...new Set(moves)].sort((a, b) => a - b);
  const columns: Column[] = [];
  let width = 0;
  const add = (first: number, clocks: number, cells: number): void => {
    columns.push({ first, clocks, left: width, width: cells * CELL });
    width += cells * CELL;
  };
  sorted.slice(0, -1).forEach((clock, index) => {
    const still = sorted[index + 1] - clock - 1;
    add(clock, 1, 1);
    if (still > STILL_CELLS) add(clock + 1, still, STILL_CELLS);
    else for (let next = 1; next <= still; next++) add(clock + next, 1, 1);
  });
  const left = (clock: number): number => {
    const column = columns.find(({ first, clocks }) => clock < first + clocks);
    return column ? column.left + (column.width * (clock - column.first)) / column.clocks : width;
  };
  return { columns, width, left };
}
