import type { PipelineCounts } from '../../core/pipeline/pipeline';
import type { PipelineReport } from '../../host/protocol';
import { printable } from '../../toolchain/text';

type Row = PipelineReport['rows'][number];

const ROWS_PER_PAGE = 16;
const LABEL_WIDTH = 26;
const CELL_WIDTH = 4;

/** One that the instruction is itself the cause of. A miss of its fetch goes without saying. */
const isOwnStall = ({ stage, stall = '' }: Row['cells'][number]): boolean =>
  /^waits for [xf]\d|takes/.test(stall) ||
  (stage === 'MEM' && /data cache|store buffer/.test(stall));

function page(rows: Row[]): string {
  const clocks = rows.flatMap(({ cells }) => [cells[0].clock, cells[cells.length - 1].clock]);
  const [first, last] = [Math.min(...clocks), Math.max(...clocks)];
  const line = (label: string, cells: string[], note = ''): string =>
    (
      label.slice(0, LABEL_WIDTH - 1).padEnd(LABEL_WIDTH) +
      cells.map((cell) => cell.padEnd(CELL_WIDTH)).join('') +
      note
    ).trimEnd();
  const heading = line(
    `clock ${first + 1}`,
    Array.from({ length: last - first + 1 }, (_, index) => `${(first + index + 1) % 1000}`),
  );
  const body = rows.map(({ text, cells, flushed }) => {
    const stages = cells.map(({ stage, stall }) =>
      stall ? '--' : flushed ? stage.toLowerCase() : stage,
    );
    const label = printable(text);
    const why = flushed ?? cells.findLast(isOwnStall)?.stall;
    return line(label, [...Array<string>(cells[0].clock - first).fill(''), ...stages], why);
  });
  return [heading, ...body].join('\n');
}

/** `--` is a stall, and a flushed instruction is in lower case. */
export function diagramText(rows: Row[]): string {
  // What is fetched behind the last instruction costs the program nothing.
  const counted = rows.slice(0, rows.findLastIndex(({ flushed }) => !flushed) + 1);
  const pages = Array.from({ length: Math.ceil(counted.length / ROWS_PER_PAGE) }, (_, index) =>
    counted.slice(index * ROWS_PER_PAGE, (index + 1) * ROWS_PER_PAGE),
  );
  return pages.map((each) => `${page(each)}\n`).join('\n');
}

/** A column for the board, and one for each core. */
export function comparisonTable(
  instructions: number,
  machines: PipelineReport['machines'],
  counts: PipelineCounts[],
): string {
  const [board, ...cores] = machines;
  const causes = cores[0].extra.map(({ title }, cause) => [
    `  ${title}`,
    '',
    ...cores.map(({ extra }) => `${extra[cause].clocks}`),
  ]);
  const ratio = (a: number, b: number): string => (b > 0 ? (a / b).toFixed(2) : '-');
  const rows = [
    ['', ...machines.map(({ name }) => name)],
    ['instructions', ...machines.map(() => `${instructions}`)],
    ['cycles', ...machines.map(({ cycles }) => `${cycles}`)],
    ['clocks per instruction', ...machines.map(({ cycles }) => ratio(cycles, instructions))],
    ['speed-up', ...machines.map(({ cycles }) => ratio(board.cycles, cycles))],
    ['branches', '', ...counts.map(({ branches }) => `${branches}`)],
    ['mispredictions', '', ...counts.map(({ mispredictions }) => `${mispredictions}`)],
    ['stalls'],
    ...causes,
  ];
  const width = Math.max(...rows.flatMap((row) => row.slice(1).map((cell) => cell.length))) + 2;
  return rows
    .map(
      ([title, ...cells]) =>
        `${(title.padEnd(22) + cells.map((cell) => cell.padStart(width)).join('')).trimEnd()}\n`,
    )
    .join('');
}
