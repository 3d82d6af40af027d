import type { Board } from '../../core/board';
import { hex } from '../../core/hex';
import { disassemble } from '../../core/isa/disassemble';
import { decode } from '../../core/isa/encoding';
import { REGISTER_NAMES } from '../../core/isa/registers';
import { describeLine, describeCode, lineAt, type LineEntry } from '../../core/program';
import { printable } from '../../toolchain/text';
import type { Operands } from './clues';
import { formatCommit, formatEffects, type Commit } from './commit';
import type { Difference, Verdict } from './comparison';
import type { LoggedCommit, LogReader } from './log-reader';

/** The text of a line of source, if its file can be read. */
export type SourceText = (place: LineEntry) => string | undefined;

const instructions = (count: number): string => `${count} instruction${count === 1 ? '' : 's'}`;

/** `t0 = 0x00000005, a1 = 0x00000000`, for the x registers that an instruction has as operands. */
function describeOperands({ word }: Commit, values: Operands, { extensions }: Board): string {
  const decoded = decode(word, extensions);
  if (!decoded || decoded.instruction.format === 'csrImmediate') return '';
  const read = [decoded.rs1, decoded.rs2].flatMap((register, at) =>
    register === 0 ? [] : `${REGISTER_NAMES[register]} = ${hex(values[at])}`,
  );
  return [...new Set(read)].join(', ');
}

/** A row for each, with its line in the log. */
function listCommits(
  commits: readonly LoggedCommit[],
  lastLine: number,
  { program, extensions }: Board,
): string[] {
  const places = commits.map(({ pc }) => {
    const from = program && lineAt(program, pc);
    return from ? describeLine(from) : '';
  });
  const width = Math.max(...places.map(({ length }) => length));
  return commits.map((commit, at) =>
    [
      `${commit.line}`.padStart(`${lastLine}`.length + 2),
      hex(commit.pc),
      places[at].padEnd(width),
      disassemble(commit.word, commit.pc, extensions).padEnd(24) + formatEffects(commit),
    ]
      .join('  ')
      .trimEnd(),
  );
}

function describeLastStore({ lastStore, logged }: Difference, board: Board): string[] {
  if (lastStore === 'none')
    return ['The log has no store to that word, so check what your memory holds at the start.'];
  return lastStore
    ? ['The last store to that word:', ...listCommits([lastStore], logged.line, board)]
    : [];
}

function describeDifference(
  difference: Difference,
  board: Board,
  sourceText: SourceText,
): string[] {
  const { logged, own, pc, before, operands } = difference;
  const { program, extensions } = board;
  const row = (label: string, text?: string): string[] =>
    text ? [`  ${label.padEnd(9)}${text}`] : [];
  const code = ({ pc: address, word }: Commit): string =>
    `${describeCode(program, address)}: ${disassemble(word, address, extensions, program)}`;
  const reads = (commit?: Commit): string[] =>
    row('reads', commit && operands && describeOperands(commit, operands, board));
  // A wrong pc is the doing of the instruction before.
  const chooser = logged.pc === pc ? undefined : before.at(-1);
  const place = program && lineAt(program, pc);
  return [
    ...(chooser ? [...row('after', code(chooser)), ...reads(chooser)] : []),
    ...row('at', own ? code(own) : describeCode(program, pc)),
    ...row('source', place && sourceText(place)?.trim()),
    ...(logged.pc === pc ? reads(own) : []),
    ...row('log', logged.text),
    ...row('rvboard', own && formatCommit(own)),
    ...describeLastStore(difference, board),
    ...(before.length > 0 ? ['Before it, by their lines in the log:'] : []),
    ...listCommits(before, logged.line, board),
  ];
}

export function describeVerdict(
  verdict: Verdict,
  log: LogReader,
  board: Board,
  sourceText: SourceText,
): string {
  const matched = instructions(verdict.matched);
  const agrees = `${printable(log.name)}: no difference in ${matched}.`;
  if (verdict.kind === 'logEnded')
    return `${agrees} The log ends before the program does, at ${printable(describeCode(board.program, verdict.pc))}.`;
  if (verdict.kind === 'programEnded')
    return verdict.rest ? `${agrees} The run ended before line ${verdict.rest}.` : agrees;
  const { difference } = verdict;
  return [
    `${log.placeOf(difference.logged.line)}: after ${matched} that agree, ${difference.cause}.`,
    ...describeDifference(difference, board, sourceText),
  ]
    .map(printable)
    .join('\n');
}
