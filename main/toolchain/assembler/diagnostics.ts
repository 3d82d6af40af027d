import { LIMITS } from '../limits';
import { printable } from '../text';

/** Lines and columns count from 1; `endColumn` is the first column past the span. */
export interface Span {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endColumn: number;
  /** Set when the fault is in the body of a macro that the span calls. */
  readonly macro?: string;
}

export interface Diagnostic extends Omit<Span, 'macro'> {
  readonly severity: 'error' | 'warning' | 'note';
  readonly message: string;
}

/** A fault in one statement. Assembly goes on with the next. */
export class SourceError extends Error {
  constructor(
    readonly span: Span,
    message: string,
  ) {
    super(message);
  }
}

/** A fault after which going on would be of no use, such as a limit that was passed. */
export class FatalError extends SourceError {}

export const startOf = (file: string): Span => ({ file, line: 1, column: 1, endColumn: 1 });

export class Diagnostics {
  /** By their text, so that a repeated block reports a fault once. */
  private readonly found = new Map<string, Diagnostic>();
  errors = 0;

  add(severity: Diagnostic['severity'], { macro, ...span }: Span, cause: string): void {
    if (severity === 'error') this.errors++;
    else if (this.found.size >= LIMITS.errors) return;
    const message = macro ? `${cause} (in ${macro})` : cause;
    const key = `${span.file}:${span.line}:${span.column}:${message}`;
    this.found.set(key, { severity, ...span, message });
  }

  /** Runs one step, and records the fault that it throws. */
  attempt(step: () => void): void {
    try {
      step();
    } catch (error) {
      if (!(error instanceof SourceError) || error instanceof FatalError) throw error;
      this.add('error', error.span, error.message);
      if (this.errors >= LIMITS.errors)
        throw new FatalError(error.span, `stopping after ${LIMITS.errors} errors`);
    }
  }

  sorted(): Diagnostic[] {
    const all = [...this.found.values()];
    const files = [...new Set(all.map(({ file }) => file))];
    return all.sort(
      (a, b) =>
        files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line || a.column - b.column,
    );
  }
}

/** One line in the form that editors and IDEs recognise. */
export function formatDiagnostic({ file, line, column, severity, message }: Diagnostic): string {
  return `${printable(file)}:${line}:${column}: ${severity}: ${message}`;
}

function oneSlipApart(a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > 1) return false;
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const same = (skipA: number, skipB: number): boolean =>
    a.slice(at + skipA) === b.slice(at + skipB);
  const swapped = a[at] === b[at + 1] && a[at + 1] === b[at] && same(2, 2);
  return swapped || same(1, 1) || same(1, 0) || same(0, 1);
}

/** The end of a message about an unknown name: a known one that is one slip of the finger away. */
export function suggestion(name: string, known: Iterable<string>): string {
  if (name.length < 3) return '';
  const lower = name.toLowerCase();
  let looked = 0;
  for (const candidate of known) {
    if (oneSlipApart(lower, candidate.toLowerCase())) return `; did you mean '${candidate}'?`;
    if (++looked > 5000) break;
  }
  return '';
}
