import type { Board } from '../../core/board';
import type { LineEntry } from '../../core/program';
import { unlessRefused, UserError } from '../../core/user-error';
import { Comparison } from '../../debug/commits/comparison';
import { LogReader } from '../../debug/commits/log-reader';
import { describeVerdict } from '../../debug/commits/verdict-text';
import { readPieces, readRegularFile } from '../../host/files/read';
import { namingFile } from '../../toolchain/load';
import { decodeLines, decodeText } from '../../toolchain/text';
import { ExitCode } from '../exit-codes';
import type { RunReport } from './run-report';
import { say } from '../say';

/** No commit is nearly so long. */
const MAX_LINE_BYTES = 1 << 20;

function* linesOf(path: string): Generator<string> {
  const lines = decodeLines(readPieces(path), MAX_LINE_BYTES);
  for (let next; !(next = namingFile(path, () => lines.next())).done;) yield next.value;
}

const sourceText = ({ file, line }: LineEntry): string | undefined =>
  unlessRefused(() => decodeText(readRegularFile(file)).split('\n')[line - 1]);

/** `--compare`. What it gives tells the verdict once the run is over, and corrects the report. */
export function startComparison(path: string, board: Board): (report: RunReport) => RunReport {
  const { program } = board;
  if (!program) throw new UserError('--compare needs the program that made the log.');
  const log = new LogReader(path, linesOf(path));
  const comparison = new Comparison(board, program, log);
  return (report) => {
    const verdict = comparison.verdict(report.stop === 'limit' ? null : board.state.ending);
    say(describeVerdict(verdict, log, board, sourceText));
    return verdict.kind === 'differs' ? { ...report, exitCode: ExitCode.Failed } : report;
  };
}
