// Symbols and the values of expressions. Arithmetic has 64 bits, as in GNU as.

import type { BoardDescription } from '../../core/boards/description';
import { symbolsOf } from '../../core/boards/symbols';
import { registerNumber } from '../../core/isa/registers';
import { LIMITS } from '../limits';
import { quote } from '../text';
import { SourceError, suggestion, type Span } from './diagnostics';
import { addressOf, placeOf, type Fragment, type Position, type Section } from './section';

export type Operator = (a: bigint, b: bigint, span: Span) => bigint;
export const add: Operator = (a, b) => a + b;
export const subtract: Operator = (a, b) => a - b;

interface Reference {
  readonly symbol: AssemblerSymbol;
  readonly span: Span;
  /** The end of the message, should the name turn out to be only a register's. */
  ifRegister?: () => string;
}

export type Expression =
  | bigint
  | Position
  | Reference
  | {
      readonly operator: Operator;
      readonly left: Expression;
      readonly right: Expression;
      readonly span: Span;
    };

export const isPosition = (value: Expression | undefined): value is Position =>
  typeof value === 'object' && 'fragment' in value;

/** One definition of a name. A later `.set` makes another, so earlier uses keep their value. */
interface AssemblerSymbol {
  readonly name: string;
  value?: Expression;
  definedAt?: Span;
  label?: boolean;
  weak?: boolean;
  global?: boolean;
  used?: boolean;
  /** From `.type` and `.size`. */
  kind?: 'code' | 'data';
  size?: Expression;
}

/** A number, or a distance from something whose address is not known yet. */
export interface Value {
  readonly offset: bigint;
  readonly base?: Fragment | Section;
}

const OWN_DEFINITION =
  /\.(?:equ|set|eqv|equiv)[ \t]+([A-Z]\w+)|(?:^|;)[ \t]*([A-Z]\w+)[ \t]*[:=]/gm;
const LIBRARY_FUNCTION =
  /^(__\w+[sdt][if]\d?|__riscv_\w+|mem(cpy|set|move|cmp)|str[a-z]+|s?n?printf|scanf|puts|(put|get)char|malloc|free|exit)$/;

export class SymbolTable {
  /** While reading only distances within a fragment are known; in layout, within a section. */
  stage: 'reading' | 'layout' | 'placed' = 'reading';
  /** The board's names to which the source gives a meaning of its own, perhaps further down. */
  private readonly redefined = new Set<string>();
  /** The board's names whose value has been used. */
  private readonly taken = new Set<string>();
  /** The symbols of the file that is being read. */
  private current = new Map<string, AssemblerSymbol>();
  private readonly files = [this.current];
  /** The definitions that every file sees. */
  private readonly globals = new Map<string, AssemblerSymbol>();
  private readonly numericCounts = new Map<string, number>();
  /** Values met in one evaluation; without them, symbols built on symbols take exponential time. */
  private readonly seen = new Map<AssemblerSymbol, Value | undefined>();
  private readonly predefined: ReadonlyMap<string, bigint>;

  constructor(board: BoardDescription) {
    this.predefined = new Map(symbolsOf(board).map(({ name, value }) => [name, BigInt(value)]));
  }

  all(): AssemblerSymbol[] {
    return this.files.flatMap((file) =>
      [...file.values()].filter(({ value }) => value !== undefined),
    );
  }

  beginFile(): void {
    this.files.push((this.current = new Map<string, AssemblerSymbol>()));
  }

  /** Goes back to a file, counted from 0. */
  resumeFile(index: number): void {
    this.current = this.files[index];
  }

  makeGlobal(name: string): void {
    const symbol = this.named(name);
    symbol.global = true;
    this.share(symbol);
  }

  globalNamed(name: string): AssemblerSymbol | undefined {
    return this.globals.get(name);
  }

  /** A weak definition gives way to any other. */
  private share(symbol: AssemblerSymbol): void {
    const { name, global, weak, definedAt } = symbol;
    const other = this.globals.get(name);
    if (!global || !definedAt || other === symbol || (other && weak)) return;
    if (other?.definedAt && !other.weak) throw definedTwice(name, definedAt, other.definedAt);
    this.globals.set(name, symbol);
  }

  named(name: string): AssemblerSymbol {
    let symbol = this.current.get(name);
    if (!symbol) this.current.set(name, (symbol = { name }));
    return symbol;
  }

  isDefined(name: string): boolean {
    return this.current.get(name)?.value !== undefined;
  }

  /** Looks ahead, so that a program's own `IO_LEDS` wins even where it is used before it is set. */
  noteRedefinitions(source: string): void {
    for (const found of source.matchAll(OWN_DEFINITION)) {
      const name = found[1] ?? found[2];
      if (this.predefined.has(name)) this.redefined.add(name);
    }
  }

  get usesBoardNames(): boolean {
    return this.taken.size > 0;
  }

  isPredefined(name: string): boolean {
    return this.predefined.has(name) && !this.redefined.has(name);
  }

  /** A constant is taken as it is now; anything else is looked up when it is needed. */
  reference(name: string, span: Span): Expression {
    const symbol = this.named(name);
    symbol.used = true;
    return typeof symbol.value === 'bigint' ? symbol.value : { symbol, span };
  }

  /** `1b` or `1f`. */
  numericReference(digits: string, forward: boolean, span: Span): Expression {
    const count = this.numericCounts.get(digits) ?? 0;
    if (!forward && count === 0) throw new SourceError(span, `no label '${digits}:' comes before`);
    return this.reference(`${digits}:${forward ? count + 1 : count}`, span);
  }

  defineNumeric(digits: string, position: Position, span: Span): void {
    const count = (this.numericCounts.get(digits) ?? 0) + 1;
    this.numericCounts.set(digits, count);
    this.define(`${digits}:${count}`, position, span, 'once');
  }

  define(name: string, value: Expression, span: Span, how: 'label' | 'once' | 'variable'): void {
    if (this.taken.delete(name) && value !== this.predefined.get(name))
      throw new SourceError(
        span,
        `'${name}' was used above with the board's value; define it first`,
      );
    let symbol = this.named(name);
    if (symbol.definedAt) {
      if (how !== 'variable' || symbol.label) throw definedTwice(name, span, symbol.definedAt);
      if (this.globals.get(name) === symbol) this.globals.delete(name);
      this.current.set(name, (symbol = { name, global: symbol.global }));
    }
    symbol.value = value;
    symbol.definedAt = span;
    symbol.label = how === 'label';
    this.share(symbol);
  }

  evaluate(expression: Expression): Value | undefined {
    if (this.seen.size > 0) this.seen.clear();
    return this.valueOf(expression, 0);
  }

  /** The expression's number, if that is known by now. */
  constant(expression: Expression): bigint | undefined {
    if (typeof expression === 'bigint') return expression;
    const value = this.evaluate(expression);
    return value?.base ? undefined : value?.offset;
  }

  /** Once sections are placed, every expression either has a number or throws. */
  resolve(expression: Expression): bigint {
    return this.constant(expression) ?? 0n;
  }

  private valueOf(expression: Expression, depth: number): Value | undefined {
    if (typeof expression === 'bigint') return { offset: expression };
    if ('fragment' in expression) return this.valueOfPosition(expression);
    if (depth > LIMITS.expressionDepth)
      throw new SourceError(
        expression.span,
        `this is defined by itself, or nested more than ${LIMITS.expressionDepth} deep`,
      );
    if ('symbol' in expression) {
      const symbol = this.definitionOf(expression.symbol);
      if (symbol.value === undefined) return this.valueOfUndefined({ ...expression, symbol });
      if (symbol.label) return this.valueOf(symbol.value, depth);
      if (!this.seen.has(symbol)) this.seen.set(symbol, this.valueOf(symbol.value, depth + 1));
      return this.seen.get(symbol);
    }
    const { operator, span } = expression;
    const left = this.valueOf(expression.left, depth + 1);
    const right = this.valueOf(expression.right, depth + 1);
    if (!left || !right) return undefined;
    let base: Value['base'];
    if (operator === add && !(left.base && right.base)) base = left.base ?? right.base;
    else if (operator === subtract && !right.base) base = left.base;
    else if (operator === subtract ? left.base !== right.base : left.base || right.base)
      return undefined;
    return { offset: BigInt.asIntN(64, operator(left.offset, right.offset, span)), base };
  }

  /** A name that a file leaves undefined, or defines weakly, is looked up among the global ones. */
  private definitionOf(symbol: AssemblerSymbol): AssemblerSymbol {
    const isOpen = symbol.value === undefined || symbol.weak;
    return (isOpen && this.stage !== 'reading' && this.globals.get(symbol.name)) || symbol;
  }

  private valueOfPosition(position: Position): Value {
    const { fragment, offset } = position;
    if (this.stage === 'reading') return { offset: BigInt(offset), base: fragment };
    if (this.stage === 'placed') return { offset: BigInt(addressOf(position)) };
    const place = placeOf(position);
    return { offset: BigInt(place.offset), base: place.section };
  }

  private valueOfUndefined({
    symbol: { name, weak },
    span,
    ifRegister,
  }: Reference): Value | undefined {
    const predefined = this.predefined.get(name);
    const mayFollow = this.stage === 'reading' && this.redefined.has(name);
    if (predefined !== undefined && !mayFollow) {
      this.taken.add(name);
      return { offset: predefined };
    }
    if (this.stage !== 'placed') return undefined;
    if (weak) return { offset: 0n };
    throw new SourceError(span, this.whyUndefined(name, ifRegister));
  }

  private whyUndefined(name: string, ifRegister?: () => string): string {
    if (name.includes(':')) return `no label '${name.split(':')[0]}:' follows`;
    if (registerNumber(name) !== undefined)
      return `'${name}' is a register, but a number or a label is needed here${ifRegister?.() ?? ''}`;
    const message = `${quote(name)} is not defined`;
    const elsewhere = this.files.map((file) => file.get(name)?.definedAt).find(Boolean);
    if (elsewhere)
      return `${message} in this file; to share the one in ${quote(elsewhere.file)}, write '.globl ${name}' there`;
    return message + (suggestion(name, this.definedNames()) || libraryHint(name));
  }

  private *definedNames(): Iterable<string> {
    yield* this.predefined.keys();
    for (const file of this.files)
      for (const { name, value } of file.values()) if (value !== undefined) yield name;
  }
}

function definedTwice(name: string, span: Span, { file, line }: Span): SourceError {
  const where = file === span.file ? `on line ${line}` : `in ${quote(file)}, line ${line}`;
  return new SourceError(span, `${quote(name)} is already defined ${where}`);
}

const libraryHint = (name: string): string =>
  LIBRARY_FUNCTION.test(name)
    ? "; the assembler links no C library, so build with gcc instead (see 'rvboard new')"
    : '';
