// What a run leaves behind. A new output is a flag and a row of `OUTPUTS`.

import type { Board } from '../../core/board';
import { UserError } from '../../core/user-error';
import type { Debugger } from '../../debug/debugger';
import { openOutputs } from '../output-files';
import type { RunReport } from './run-report';
import { bitmapOf, screenshotProblem } from '../flags/bitmap-flag';
import type { RunFlags } from '../flags/run-flags';

type Write = (data: string | Uint8Array) => void;
/** It may give a corrected report, which the later outputs then get. */
type Finish = (report: RunReport) => RunReport | void;

interface Output {
  /** It is made when this flag is given: in the file that the flag names, or else on stdout. */
  readonly flag: keyof RunFlags;
  /** The flag names a file to read, and what comes of that goes to stderr. */
  readonly reads?: boolean;
  /** Why the flags cannot be obeyed on this board. Asked whether or not `flag` is given. */
  problem?(flags: RunFlags, board: Board): string | undefined;
  /** Called before the first instruction. Import anything heavy in here. */
  start(write: Write, target: Debugger, flags: RunFlags): Finish | Promise<Finish>;
}

const OUTPUTS: readonly Output[] = [
  {
    flag: 'compare',
    reads: true,
    problem: ({ compare, gdb }) =>
      compare !== undefined && gdb !== undefined
        ? '--compare steers the run itself, so leave --gdb out.'
        : undefined,
    start: async (_write, { board }, { compare = '' }) =>
      (await import('./compare')).startComparison(compare, board),
  },
  {
    flag: 'trace',
    start: async (write, target) => {
      (await import('../../debug/commits/trace')).recordTrace(target, write);
      return () => undefined;
    },
  },
  {
    flag: 'signature',
    start: async (write, { board }) => {
      const read = (await import('../../debug/signature')).signatureReader(board);
      return () => write(read());
    },
  },
  {
    flag: 'vcd',
    problem: ({ vcd, vcdPc }) =>
      vcdPc && vcd === undefined ? '--vcd-pc goes with --vcd OUT.' : undefined,
    start: async (write, target, { vcdPc }) =>
      (await import('../../debug/vcd/record')).recordVcd(target, write, { pc: vcdPc }),
  },
  {
    flag: 'screen',
    problem: (flags, { screen, description }) =>
      flags.screen && !screen
        ? `The ${description.name} board has no text screen, so leave --screen out.`
        : undefined,
    start: (write) => (report) =>
      write(`${report.screen.map((row) => row.trimEnd()).join('\n')}\n`),
  },
  {
    flag: 'screenshot',
    problem: screenshotProblem,
    start: async (write, { board }, { bitmap }) => {
      const { screenshotOf } = await import('./screenshot');
      return () => write(screenshotOf(board, bitmapOf(board, bitmap)));
    },
  },
  {
    flag: 'report',
    start: (write) => (report) => write(`${JSON.stringify(report, null, 2)}\n`),
  },
];

export interface RunOutputs {
  start(): Promise<void>;
  finish(report: RunReport): RunReport;
  /** Leaves alone the old file of each output that was not finished. */
  discard(): void;
}

/** Opens the files at once, so that a wrong path costs no waiting. */
export function prepareOutputs(
  target: Debugger,
  flags: RunFlags,
  sources: readonly string[],
): RunOutputs {
  for (const output of OUTPUTS) {
    const problem = output.problem?.(flags, target.board);
    if (problem) throw new UserError(problem);
  }
  const wanted = OUTPUTS.filter(({ flag }) => flags[flag] !== undefined);
  const pathOf = ({ flag }: Output): string | undefined =>
    typeof flags[flag] === 'string' ? flags[flag] : undefined;
  const files = openOutputs(
    wanted.map((output) => (output.reads ? undefined : pathOf(output))),
    [...sources, ...wanted.flatMap((output) => (output.reads && pathOf(output)) || [])],
  );
  const finishers: Finish[] = [];
  return {
    async start() {
      for (const [index, output] of wanted.entries()) {
        const sink = files[index] ?? process.stdout;
        finishers.push(await output.start((data) => void sink.write(data), target, flags));
      }
    },
    finish(first) {
      let report = first;
      for (const [index, finish] of finishers.entries()) {
        report = finish(report) ?? report;
        files[index]?.finish();
      }
      return report;
    },
    discard: () => files.forEach((file) => file?.discard()),
  };
}
