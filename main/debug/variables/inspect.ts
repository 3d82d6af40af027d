// What the console and the window ask about a program's variables. Damaged DWARF ends here.

import type { Board } from '../../core/board';
import { hex } from '../../core/hex';
import { unlessRefused, UserError } from '../../core/user-error';
import { OutOfBytes } from '../../toolchain/formats/bytes';
import type { Entry } from '../../toolchain/formats/dwarf/entries';
import { OptimisedOut } from '../../toolchain/formats/dwarf/expression';
import { MAX_WATCH_LENGTH } from '../breakpoints';
import type { Written } from '../goals/goal';
import { addressesOfLine, type SourceLine } from '../source-lines';
import { addressIn } from '../stack/activation';
import type { StackFrame } from '../stack/call-stack';
import { DAMAGED, sourceMapOf, unlessDamaged, type SourceMap } from '../stack/source-map';
import { evaluate, namedMembers, subjectOf } from './expression';
import { localsAt, Scope } from './scope';
import { OPTIMISED_OUT, orWhyNot, show } from './show';
import type { Value } from './value';

const BRIEF_ITEMS = 12;
const MAX_CHILDREN = 200;
const MAX_ROWS = 2000;
const MAX_DEPTH = 30;

export interface VariableRow {
  readonly group: 'Locals' | 'Globals';
  /** What `print` would take for it. */
  readonly expression: string;
  readonly name: string;
  readonly depth: number;
  readonly value: string;
  readonly type: string;
  readonly expandable: boolean;
  /** Where it is, if "who wrote this?" can be asked of that. */
  readonly place?: Written;
}

function inScope<T>(board: Board, frame: StackFrame, use: (scope: Scope) => T): T | undefined {
  try {
    return board.program?.dwarf && use(new Scope(board, board.program, frame));
  } catch (error) {
    if (!(error instanceof OutOfBytes)) throw error;
    throw new UserError(`The program's ${DAMAGED}; build it again.`);
  }
}

/** Undefined if the expression is not about a C variable. */
function withValue<T>(
  board: Board,
  frame: StackFrame,
  text: string,
  use: (value?: Value) => T,
): T | undefined {
  return inScope(board, frame, (scope) => {
    if (!scope.find(subjectOf(text) ?? '')) return undefined;
    try {
      return use(evaluate(text, scope));
    } catch (error) {
      if (error instanceof OptimisedOut) return use();
      throw error;
    }
  });
}

export const showExpression = (board: Board, frame: StackFrame, text: string): string | undefined =>
  withValue(board, frame, text, (value) => (value ? show(value) : OPTIMISED_OUT));

/** A caller's register may by now be saved on the stack, so only the innermost frame's count. */
function placeOf({ address, register, type, machine }: Value): Written | undefined {
  const isWatchable = Number.isInteger(type.size) && type.size > 0 && type.size <= MAX_WATCH_LENGTH;
  if (address !== undefined && isWatchable) return { address, length: type.size };
  return register && register < 32 && !machine.activation.waitsFor ? { register } : undefined;
}

export const placeOfExpression = (
  board: Board,
  frame: StackFrame,
  text: string,
): Written | undefined =>
  withValue(board, frame, text, (value) => {
    const place = value && placeOf(value);
    if (place) return place;
    throw new UserError('The compiler keeps it in no one place here; build with -O0.');
  });

export const variableNames = (board: Board, frame: StackFrame): string[] =>
  inScope(board, frame, ({ locals, globals }) => [...locals.keys(), ...globals.keys()]) ?? [];

/** `n = 3, p = 0x10000010`; undefined for a function that is not C. */
export function showParameters(board: Board, frame: StackFrame): string | undefined {
  const { program } = board;
  if (!program || !frame.function) return undefined;
  return unlessDamaged(() => {
    const scope = new Scope(board, program, frame);
    return [...scope.parameters]
      .map(([name, entry]) => `${name} = ${orWhyNot(() => show(scope.valueOf(entry), 0))}`)
      .join(', ');
  }, '...');
}

function* childrenOf(
  value: Value,
  expression: string,
): Iterable<[string, string, () => Value | undefined]> {
  const { type } = value;
  const operand = expression.startsWith('*') ? `(${expression})` : expression;
  if (type.kind === 'array') {
    for (let index = 0; index < (type.count ?? 0); index++)
      yield [`[${index}]`, `${operand}[${index}]`, () => value.element(index)];
  } else if (type.kind === 'pointer' && type.target.kind !== 'struct') {
    yield [`*${expression}`, `*${expression}`, () => value.element(0)];
  } else {
    const [holder, mark] = type.kind === 'pointer' ? [value.element(0), '->'] : [value, '.'];
    for (const [name, member] of holder ? namedMembers(holder) : [])
      yield [name, `${operand}${mark}${name}`, () => member];
  }
}

function isExpandable({ type, isGone }: Value, shown: string): boolean {
  if (type.kind === 'pointer') return type.target.kind !== 'opaque' && /^(0x|<pointer)/.test(shown);
  return !isGone && (type.kind === 'struct' || (type.kind === 'array' && Boolean(type.count)));
}

class Rows {
  readonly all: VariableRow[] = [];

  constructor(private readonly open: ReadonlySet<string>) {}

  add(
    head: Pick<VariableRow, 'group' | 'expression' | 'name' | 'depth'>,
    read: () => Value | undefined,
  ): void {
    let value: Value | undefined;
    const shown = orWhyNot(() => {
      value = read();
      return value ? show(value, BRIEF_ITEMS) : '';
    });
    const expandable = value !== undefined && head.depth < MAX_DEPTH && isExpandable(value, shown);
    const place = value && placeOf(value);
    this.all.push({ ...head, value: shown, type: value?.type.name ?? '', expandable, place });
    if (value && expandable && this.open.has(head.expression)) this.addChildren(head, value);
  }

  private addChildren(
    parent: Pick<VariableRow, 'group' | 'expression' | 'depth'>,
    value: Value,
  ): void {
    const [group, depth] = [parent.group, parent.depth + 1];
    let count = 0;
    const rest = orWhyNot(() => {
      for (const [name, expression, read] of childrenOf(value, parent.expression)) {
        if (++count > MAX_CHILDREN || this.all.length > MAX_ROWS)
          return `print ${expression} in the console for more`;
        this.add({ group, expression, name, depth }, read);
      }
      return '';
    });
    const expression = `${parent.expression}...`;
    if (rest)
      this.all.push({
        group,
        expression,
        name: '...',
        depth,
        value: rest,
        type: '',
        expandable: false,
      });
  }
}

/** Assembly has no types, so each label of data stands for the word that is there. */
function labelRows({ program, memory }: Board): VariableRow[] {
  const labels =
    program?.symbols.filter(
      ({ kind, address }) => kind === 'data' && memory.offsetOf(address) >= 0,
    ) ?? [];
  return labels.slice(0, MAX_CHILDREN).map(({ name, address, size }, index) => {
    const room = size || (labels.at(index + 1)?.address ?? Infinity) - address;
    const length = room === 1 || room === 2 ? room : 4;
    const word = memory.peekNumber(address, length);
    const type = `${{ 1: 'byte', 2: 'half', 4: 'word' }[length]} at ${hex(address)}`;
    const value = `${hex(word, 2 * length)} (${word | 0})`;
    return {
      group: 'Globals',
      expression: name,
      name,
      depth: 0,
      value,
      type,
      expandable: false,
      place: { address, length },
    };
  });
}

/** A frame's variables, each followed by its parts if its expression is among the `open`. */
export function variableRows(
  board: Board,
  frame: StackFrame,
  open: readonly string[],
): VariableRow[] {
  if (!board.program?.dwarf) return labelRows(board);
  const rows = new Rows(new Set(open));
  inScope(board, frame, (scope) => {
    const add = (group: VariableRow['group'], variables: [string, Entry][]): void => {
      for (const [name, entry] of variables.slice(0, MAX_ROWS))
        rows.add({ group, expression: name, name, depth: 0 }, () => scope.valueOf(entry));
    };
    add('Locals', [...scope.locals]);
    add(
      'Globals',
      [...scope.globals].filter(([name]) => !scope.locals.has(name)),
    );
  });
  return rows.all;
}

/** The frame in which a name on a line means what the line means by it. */
function frameFor(
  map: SourceMap,
  frames: readonly StackFrame[],
  source: SourceLine,
  name: string,
): StackFrame | undefined {
  const address = addressesOfLine(map.image, source).at(0) ?? -1;
  const owners = map.functionsAt(address).reverse();
  const written = owners.map((owner) => localsAt(map, owner, address).get(name)).find(Boolean);
  return frames.find(({ function: owner, activation }) => {
    const local = owner && localsAt(map, owner, addressIn(activation)).get(name);
    if (written) return local?.origin === written.origin;
    // A line's first instruction can lie outside the block that the line opens.
    return !local || owners.some(({ origin }) => origin === owner.origin);
  });
}

/** Undefined if it has no value now, as for a local of a function that is not running. */
export function valueOnLine(
  board: Board,
  frames: readonly StackFrame[],
  source: SourceLine,
  text: string,
): { value: string; type: string } | undefined {
  const { program } = board;
  const name = subjectOf(text);
  if (!program?.dwarf || !name) return undefined;
  const frame = unlessDamaged(
    () => frameFor(sourceMapOf(program), frames, source, name),
    undefined,
  );
  return unlessRefused(
    () =>
      frame &&
      withValue(board, frame, text, (value) => ({
        value: value ? show(value, 4 * BRIEF_ITEMS) : OPTIMISED_OUT,
        type: value?.type.name ?? '',
      })),
  );
}
