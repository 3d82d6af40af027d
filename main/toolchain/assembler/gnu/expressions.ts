// Expressions, with GNU's precedence: `|`, `&` and `^` bind tighter than `+`, and `<<` as tightly
// as `*`. A comparison that holds is -1.

import { LIMITS } from '../../limits';
import { quote } from '../../text';
import { SourceError, type Span } from '../diagnostics';
import { add, subtract, type Expression, type Operator } from '../symbols';
import type { Unit } from '../unit';
import { fromJavaEscapes, NAME, unescape, type Cursor } from './cursor';

const truth = (holds: boolean): bigint => (holds ? -1n : 0n);
const shiftCount = (count: bigint): bigint => (count < 0n || count > 64n ? 64n : count);

function divisor(value: bigint, span: Span): bigint {
  if (value === 0n) throw new SourceError(span, 'division by zero');
  return value;
}

const BINARY: Record<string, [precedence: number, operator: Operator]> = {
  '*': [6, (a, b) => a * b],
  '/': [6, (a, b, span) => a / divisor(b, span)],
  '%': [6, (a, b, span) => a % divisor(b, span)],
  '<<': [6, (a, b) => a << shiftCount(b)],
  '>>': [6, (a, b) => BigInt.asUintN(64, a) >> shiftCount(b)],
  '|': [5, (a, b) => a | b],
  '&': [5, (a, b) => a & b],
  '^': [5, (a, b) => a ^ b],
  '!!': [5, (a, b) => a ^ b],
  '!': [5, (a, b) => a | ~b],
  '+': [4, add],
  '-': [4, subtract],
  '==': [3, (a, b) => truth(a === b)],
  '!=': [3, (a, b) => truth(a !== b)],
  '<>': [3, (a, b) => truth(a !== b)],
  '<': [3, (a, b) => truth(a < b)],
  '>': [3, (a, b) => truth(a > b)],
  '<=': [3, (a, b) => truth(a <= b)],
  '>=': [3, (a, b) => truth(a >= b)],
  '&&': [2, (a, b) => -truth(a !== 0n && b !== 0n)],
  '||': [1, (a, b) => -truth(a !== 0n || b !== 0n)],
};
const UNARY: Record<string, Operator> = {
  '-': subtract,
  '+': add,
  '~': (_, b) => ~b,
  '!': (_, b) => -truth(b === 0n),
};

const BINARY_OPERATOR = /<<|>>|<>|!\s*!|&&|\|\||[=!<>]=|[-+*/%|&^!<>]/y;
const NUMERIC_LABEL = /(\d+)([bf])(?!\w)/y;
const NUMBER = /\d[\w.]*/y;
const CHARACTER = /'(\\(?:x[\da-fA-F]+|u[\da-fA-F]{4}|\d+|.)|.)'?/uy;
/** A sign with a blank before it and none after it, as in `8 -3`. */
const SIGN_OF_NEXT = /(?<=\s)[-+](?=[\d.])/y;

function combine(
  unit: Unit,
  operator: Operator,
  left: Expression,
  right: Expression,
  span: Span,
): Expression {
  if (typeof left === 'bigint' && typeof right === 'bigint')
    return BigInt.asIntN(64, operator(left, right, span));
  unit.keep(span);
  return { operator, left, right, span };
}

function numberOf(written: string, span: Span, { syntax }: Unit): bigint {
  const text = syntax.noOctal ? written.replace(/^0+(?=\d)/, '') : written;
  const digits = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)u?l{0,2}$/i.exec(text)?.[1];
  if (!digits) {
    const hint = /^0\d+$/.test(text) ? ': a leading 0 means octal' : '';
    throw new SourceError(span, `${quote(text)} is not a whole number${hint}`);
  }
  const value = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  if (value >> 64n) throw new SourceError(span, `${quote(text)} has more than 64 bits`);
  return BigInt.asIntN(64, value);
}

function operand(cursor: Cursor, unit: Unit, depth: number): Expression {
  const start = cursor.mark();
  if (depth > LIMITS.expressionDepth)
    throw new SourceError(cursor.span(start), `nested more than ${LIMITS.expressionDepth} deep`);
  const first = cursor.peek();
  if (first >= '0' && first <= '9') {
    const label = cursor.match(NUMERIC_LABEL);
    if (!label) return numberOf(cursor.match(NUMBER)?.[0] ?? '', cursor.span(start), unit);
    return unit.symbols.numericReference(label[1], label[2] === 'f', cursor.span(start));
  }
  const name = cursor.match(NAME)?.[0];
  if (name) return name === '.' ? unit.here() : unit.symbols.reference(name, cursor.span(start));
  if (cursor.accept('(')) {
    const inner = binary(cursor, unit, 1, depth + 1, true);
    cursor.expect(')');
    return inner;
  }
  if (first in UNARY && cursor.accept(first))
    return combine(unit, UNARY[first], 0n, operand(cursor, unit, depth + 1), cursor.span(start));
  const character = cursor.match(CHARACTER);
  if (first === '"')
    throw cursor.expected("a number, a character such as 'a', or the label of a string");
  if (!character) throw cursor.expected('a number or a symbol');
  const text = unit.syntax.javaEscapes ? fromJavaEscapes(character[1]) : character[1];
  if (unit.syntax.javaEscapes && text.length === 1) return BigInt(text.charCodeAt(0));
  const bytes = unescape(text);
  if (bytes.length === 1) return BigInt(bytes[0]);
  throw new SourceError(cursor.span(start), `${quote(character[1])} is not a single byte`);
}

function binary(
  cursor: Cursor,
  unit: Unit,
  weakest: number,
  depth: number,
  inBrackets: boolean,
): Expression {
  const start = cursor.mark();
  let left = operand(cursor, unit, depth);
  if (typeof left !== 'bigint') unit.keep(cursor.span(start));
  for (;;) {
    const before = cursor.at;
    const isNext = unit.syntax.blanksSeparate && !inBrackets && cursor.match(SIGN_OF_NEXT);
    const found = isNext ? undefined : cursor.match(BINARY_OPERATOR)?.[0].replace(/\s/g, '');
    if (!found || BINARY[found][0] < weakest) {
      cursor.at = before;
      return left;
    }
    const [precedence, operator] = BINARY[found];
    const right = binary(cursor, unit, precedence + 1, depth + 1, inBrackets);
    left = combine(unit, operator, left, right, cursor.span(start));
  }
}

/** Gives a number whenever the value is known by now. */
export function readExpression(cursor: Cursor, unit: Unit): Expression {
  const expression = binary(cursor, unit, 1, 0, false);
  return unit.symbols.constant(expression) ?? expression;
}

/** An expression whose value cannot wait. */
export function readConstant(cursor: Cursor, unit: Unit): bigint {
  const start = cursor.mark();
  const value = readExpression(cursor, unit);
  if (typeof value === 'bigint') return value;
  throw new SourceError(
    cursor.span(start),
    'this must be a number that is known here; define its symbols further up',
  );
}

export function inRange(value: bigint, min: number, max: number, what: string, span: Span): number {
  if (value >= min && value <= max) return Number(value);
  throw new SourceError(span, `${what} must be from ${min} to ${max}, but is ${value}`);
}

export function readInRange(cursor: Cursor, unit: Unit, max: number, what: string): number {
  const start = cursor.mark();
  return inRange(readConstant(cursor, unit), 0, max, what, cursor.span(start));
}
