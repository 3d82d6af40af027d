// `.if` and its kin.

import { SourceError, type Diagnostics, type Span } from '../diagnostics';
import type { Unit } from '../unit';
import type { Cursor } from './cursor';
import { readConstant } from './expressions';
import { readArgument } from './macros';

type Test = (cursor: Cursor, unit: Unit) => boolean;

const comparing =
  (holds: (value: bigint) => boolean): Test =>
  (cursor, unit) =>
    holds(readConstant(cursor, unit));
const not =
  (test: Test): Test =>
  (cursor, unit) =>
    !test(cursor, unit);

const nonZero = comparing((value) => value !== 0n);
const defined: Test = (cursor, { symbols }) => {
  const name = cursor.name();
  return symbols.isDefined(name) || symbols.isPredefined(name);
};
const blank: Test = (cursor) => cursor.rest() === '';
const sameText: Test = (cursor) => {
  const first = readArgument(cursor);
  cursor.expect(',');
  return first === readArgument(cursor);
};

const TESTS: ReadonlyMap<string, Test> = new Map(
  Object.entries({
    '.if': nonZero,
    '.ifne': nonZero,
    '.ifeq': not(nonZero),
    '.ifgt': comparing((value) => value > 0n),
    '.ifge': comparing((value) => value >= 0n),
    '.iflt': comparing((value) => value < 0n),
    '.ifle': comparing((value) => value <= 0n),
    '.ifdef': defined,
    '.ifndef': not(defined),
    '.ifnotdef': not(defined),
    '.ifb': blank,
    '.ifnb': not(blank),
    '.ifc': sameText,
    '.ifnc': not(sameText),
    '.ifeqs': sameText,
    '.ifnes': not(sameText),
  }),
);

interface OpenCondition {
  readonly span: Span;
  /** `waiting` until a branch is taken, `done` after it. */
  state: 'waiting' | 'active' | 'done';
  sawElse: boolean;
}

/** The conditions that are open in one file, macro or repeated block. */
export class Conditions {
  private readonly open: OpenCondition[] = [];

  get active(): boolean {
    return this.open.length === 0 || this.open[this.open.length - 1].state === 'active';
  }

  /** Gives false for a directive that is not about conditions. */
  read(name: string, span: Span, cursor: Cursor, unit: Unit): boolean {
    let test = TESTS.get(name);
    if (test) this.open.push({ span, state: this.active ? 'waiting' : 'done', sawElse: false });
    else if (name === '.elseif') test = nonZero;
    else if (name !== '.else' && name !== '.endif') return false;

    const condition = name === '.endif' ? this.open.pop() : this.open.at(-1);
    if (!condition) throw new SourceError(span, `${name} without .if`);
    if (name === '.endif') return true;
    if (condition.sawElse) throw new SourceError(span, `${name} after .else`);
    condition.sawElse = name === '.else';
    const waiting = condition.state === 'waiting';
    // Set first, so that a test with a fault in it skips every branch.
    condition.state = 'done';
    if (!waiting) return true;
    condition.state = !test || test(cursor, unit) ? 'active' : 'waiting';
    cursor.expectEnd();
    return true;
  }

  reportUnclosed(diagnostics: Diagnostics): void {
    const last = this.open.at(-1);
    if (last) diagnostics.add('error', last.span, 'this .if has no .endif');
  }
}
