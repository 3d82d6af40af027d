// Whether a source belongs on the board of RARS, Ripes or Venus, when the user has named none.

import { DEFAULT_BOARD } from '../../core/boards/built-in';
import type { BoardDescription, TextbookDialect } from '../../core/boards/description';
import { RARS, RIPES, VENUS } from '../../core/boards/textbook';
import { lineAt, symbolNamed } from '../../core/program';
import { EMPTY_PROGRAM } from '../../toolchain/assembler/assemble';
import { formatDiagnostic, type Diagnostic } from '../../toolchain/assembler/diagnostics';
import { DIALECT_TITLES } from '../../toolchain/assembler/dialects';
import { AssemblyError } from '../../toolchain/load';
import { printable } from '../../toolchain/text';
import type { OpenedProgram } from './open';
import { attempt, isProgram, type Choice, type Opener } from './opening';
import { DIALECTS, signsOf, type Signs } from './textbook-signs';
import { trialOf } from './trial';

const BOARDS: Record<TextbookDialect, BoardDescription> = {
  rars: RARS,
  ripes: RIPES,
  venus: VENUS,
};

/** What one dialect made of a source that the default board refused. */
interface Reading {
  readonly dialect: TextbookDialect;
  readonly result: OpenedProgram | AssemblyError;
  /** Those of the default board's errors at whose line it has nothing to say. */
  readonly solved: readonly Diagnostic[];
}

/** The likeliest first. How a program makes its calls rules Venus in or out. */
function candidatesFor({ callsLikeVenus, makesCalls, fatal, quiet }: Signs): TextbookDialect[] {
  if (callsLikeVenus) return ['venus'];
  const votes = (dialect: TextbookDialect): number =>
    fatal.filter(({ dialects }) => dialects.includes(dialect)).length * 100 +
    fatal.filter(({ dialects }) => dialects.length < DIALECTS.length && dialects[0] === dialect)
      .length *
      10 +
    quiet.filter(({ dialects }) => dialects.includes(dialect)).length;
  return DIALECTS.filter((dialect) => dialect !== 'venus' || !makesCalls).sort(
    (a, b) => votes(b) - votes(a),
  );
}

/** It would begin at the top, though it names its start and the top is one of its functions. */
function startsAmiss({ image, assembly }: OpenedProgram): boolean {
  const addressOf = (name: string): number | undefined => symbolNamed(image, name)?.address;
  const [start, main] = [addressOf('_start') ?? addressOf('__start'), addressOf('main')];
  if (start !== undefined) return start !== image.entry && main !== image.entry;
  return main !== undefined && main !== image.entry && signsOf({ image, assembly }).startIsCalled;
}

/**
 * The likeliest, unless that fails where another runs to its end. To run on is not enough, since a
 * fault goes unnoticed where all addresses are memory.
 */
function bestOf([first, ...others]: OpenedProgram[]): OpenedProgram {
  if (others.length === 0 || trialOf(first).outcome !== 'fails') return first;
  return others.find((program) => trialOf(program).outcome === 'ends') ?? first;
}

const placeOf = ({ file, line }: { file: string; line: number }, own: string): string =>
  `line ${line}${file === own ? '' : ` of ${printable(file)}`}`;

const lineKey = ({ file, line }: Diagnostic): string => `${file}:${line}`;
const errorsOf = ({ diagnostics }: AssemblyError): Diagnostic[] =>
  diagnostics.filter(({ severity }) => severity === 'error');
const isAboutFloats = ({ message }: Diagnostic): boolean => message.includes('floating-point');

function readingsOf(open: Opener, errors: readonly Diagnostic[]): Reading[] {
  return DIALECTS.flatMap((dialect) => {
    const result = attempt(() => open(BOARDS[dialect]));
    if (!isProgram(result) && !(result instanceof AssemblyError)) return [];
    // A file of macros alone is empty, which is no fault of its first line.
    const faults = result.assembly?.diagnostics.filter(({ message }) => message !== EMPTY_PROGRAM);
    const left = new Set(faults?.map(lineKey));
    return [{ dialect, result, solved: errors.filter((error) => !left.has(lineKey(error))) }];
  });
}

const whyOf = (error: Diagnostic, dialect: TextbookDialect, file: string): string =>
  `${placeOf(error, file)} ${isAboutFloats(error) ? 'uses floating point' : `is in the ${DIALECT_TITLES[dialect]}`}`;

/** As with `lw a0, 4`, which RARS takes: what the default board said of it is the true cause. */
function failsAt(program: OpenedProgram, errors: readonly Diagnostic[]): boolean {
  const { outcome, pc } = trialOf(program);
  const line = outcome === 'fails' ? lineAt(program.image, pc)?.line : undefined;
  return errors.length === 1 && errors[0].line === line && !isAboutFloats(errors[0]);
}

/** The errors of the dialect that makes the most sense of a source which none takes. */
function likeliestErrors(refusal: AssemblyError, readings: Reading[], file: string): AssemblyError {
  const ours = new Set(refusal.diagnostics.map(lineKey));
  const [best] = readings
    .flatMap(({ dialect, result, solved }) => {
      if (!(result instanceof AssemblyError) || solved.length === 0) return [];
      // An error of its own further up may have hidden the rest, as an unclosed macro does.
      const isBlind = result.diagnostics.some(
        (each) =>
          !ours.has(lineKey(each)) && each.file === solved[0].file && each.line < solved[0].line,
      );
      return isBlind ? [] : [{ dialect, result, solved }];
    })
    .sort(
      (a, b) =>
        b.solved.length - a.solved.length ||
        a.result.diagnostics.length - b.result.diagnostics.length,
    );
  if (!best) return refusal;
  const { assembly, source } = best.result;
  const message = `it is assembled for the ${best.dialect} board, since ${whyOf(best.solved[0], best.dialect, file)}`;
  const note: Diagnostic = { ...errorsOf(best.result)[0], severity: 'note', message };
  return new AssemblyError({ ...assembly, diagnostics: [...assembly.diagnostics, note] }, source);
}

/** For a source that the default board's assembler refuses. Throws if no other takes it. */
export function afterAssemblyError(open: Opener, refusal: AssemblyError, file: string): Choice {
  const errors = errorsOf(refusal);
  // Every dialect has the same limits, and would take as long to reach them.
  const isPastLimit = errors.some(({ message }) => /the limit of|nested more than/.test(message));
  if (refusal.assembly.knowsBoard || isPastLimit) throw refusal;
  const readings = readingsOf(open, errors);
  const taken = readings.flatMap(({ result, ...rest }) =>
    isProgram(result) ? [{ ...rest, program: result }] : [],
  );
  if (taken.length === 0) throw likeliestErrors(refusal, readings, file);
  const signs = signsOf(taken[0].program);
  // A directive that RARS merely skips is more likely a slip, unless something else points there.
  const pointsThere = signs.fatal.length > 0 || taken.some(({ solved }) => solved.length > 0);
  if (signs.isOurs || !pointsThere) throw refusal;
  const fitting = candidatesFor(signs)
    .flatMap((name) => taken.filter(({ dialect }) => dialect === name))
    .filter(({ program }) => !startsAmiss(program));
  if (fitting.length === 0) throw likeliestErrors(refusal, readings, file);
  // GNU's start-up code may be all that it lacks there, and then `--ext` is the way out.
  const withFloats = errors.every(isAboutFloats)
    ? [attempt(() => open(DEFAULT_BOARD, ['d']))].filter(isProgram)
    : [];
  const program = bestOf([...fitting.map((each) => each.program), ...withFloats]);
  const chosen = fitting.find((each) => each.program === program);
  if (!chosen || failsAt(program, errors)) throw refusal;
  return { program, why: whyOf(chosen.solved.at(0) ?? errors[0], chosen.dialect, file) };
}

function withWarning(usual: OpenedProgram, signs: Signs): OpenedProgram {
  const { assembly, notes } = usual;
  const candidates = candidatesFor(signs);
  const sign = signs.quiet.find(({ dialects }) =>
    candidates.some((name) => dialects.includes(name)),
  );
  const dialect = candidates.find((name) => sign?.dialects.includes(name));
  if (!sign || !dialect || !assembly) return usual;
  const { file, line, column, endColumn } = sign.span;
  const message = `${sign.cause}; if it was written for that, run it with --board ${dialect}`;
  const warning: Diagnostic = { file, line, column, endColumn, severity: 'warning', message };
  const boardNote = formatDiagnostic(warning);
  return {
    ...usual,
    assembly: { ...assembly, diagnostics: [...assembly.diagnostics, warning] },
    boardNote,
    notes: [...notes, boardNote],
  };
}

/** For a source that the default board takes. */
export function afterAssembly(open: Opener, usual: OpenedProgram, file: string): Choice {
  if (usual.assembly?.knowsBoard) return { program: usual };
  const signs = signsOf(usual);
  if (signs.isOurs) return { program: usual };
  const fatal = signs.fatal.at(0);
  // A trial would add a fifth to the time that a plain program takes to start.
  if (!fatal && signs.quiet.length === 0 && !signs.hasUnknownCalls) return { program: usual };
  const { outcome } = trialOf(usual);
  const mayMove = outcome === 'fails' || (outcome === 'open' && fatal);
  const others = (mayMove ? candidatesFor(signs) : [])
    .map((dialect) => attempt(() => open(BOARDS[dialect])))
    .filter(isProgram)
    .filter((program) => !startsAmiss(program));
  if (others.length > 0) {
    const program = bestOf(others);
    if (fatal) return { program, why: `${fatal.cause} (${placeOf(fatal.span, file)})` };
    if (trialOf(program).outcome !== 'fails')
      return { program, why: `it stops with an error on ${DEFAULT_BOARD.name}, and not there` };
  }
  return { program: withWarning(usual, signs) };
}
