// Directives that make bytes: numbers, strings, space and alignment.

import { fillWith, leb128, putInteger, viewOf } from '../../formats/bytes';
import { LIMITS } from '../../limits';
import { alignUp } from '../../segments';
import { quote } from '../../text';
import { SourceError, type Span } from '../diagnostics';
import { fillWithNops } from '../section';
import { isPosition, type Expression } from '../symbols';
import { tooLarge, type Unit } from '../unit';
import { fromJavaEscapes, type Cursor } from './cursor';
import { inRange, readConstant, readExpression, readInRange } from './expressions';
import type { Context, Directive } from './context';

const MAX_ALIGNMENT_POWER = 26;
const FLOAT = /[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|inf(inity)?|nan)/iy;

export function requireContents({ section }: Unit, span: Span): void {
  if (section.kind !== 'zero') return;
  throw new SourceError(span, `${quote(section.name)} holds only zeros; use .data or .text`);
}

export function emitBytes(unit: Unit, bytes: ArrayLike<number>, span: Span): void {
  if (unit.section.kind === 'zero' && Array.from(bytes).some(Boolean)) requireContents(unit, span);
  unit.reserve(bytes.length, span).set(bytes);
}

function emitInteger(unit: Unit, size: number, expression: Expression, span: Span): void {
  const write = (bytes: Uint8Array): void => {
    const value = unit.symbols.resolve(expression);
    const excess = value >> BigInt(size * 8);
    if (excess !== 0n && excess !== -1n)
      unit.diagnostics.add('warning', span, `${value} is cut to ${size * 8} bits`);
    putInteger(bytes, value);
  };
  if (expression !== 0n) requireContents(unit, span);
  if (typeof expression === 'bigint') write(unit.reserve(size, span));
  else unit.emitLater(size, span, write);
}

/** The labels that stand here move along. */
export function alignWithLabels(context: Context, bytes: number, span: Span): void {
  const { unit } = context;
  const { fragment, offset } = unit.here();
  align(unit, bytes, span, unit.section.kind === 'code' ? undefined : 0n);
  context.freshLabels = context.freshLabels.filter((name) => {
    const label = unit.symbols.named(name);
    const { value } = label;
    const isHere = isPosition(value) && value.fragment === fragment && value.offset === offset;
    if (isHere) label.value = unit.here();
    return isHere;
  });
}

function alignNumbers(context: Context, size: number, span: Span): void {
  const { syntax, signs, section } = context.unit;
  if (!syntax.alignsData) signs.noteNumbers(section, size, span);
  else if (context.aligning) alignWithLabels(context, size, span);
}

/** The count of `value:count`. */
function readRepeats(cursor: Cursor, unit: Unit, size: number): number {
  if (!unit.syntax.longLists || !cursor.accept(':')) return 1;
  return readInRange(cursor, unit, LIMITS.programBytes / size, 'the count');
}

const integers =
  (size: number): Directive =>
  (cursor, context, name) => {
    const { unit } = context;
    alignNumbers(context, size, name);
    cursor.list(() => {
      const start = cursor.mark();
      const [value, span] = [readExpression(cursor, unit), cursor.span(start)];
      unit.signs.noteValue(cursor.text.slice(start, cursor.at).trim(), span);
      const count = readRepeats(cursor, unit, size);
      if (value === 0n) unit.reserve(size * count, span);
      else for (let done = 0; done < count; done++) emitInteger(unit, size, value, span);
      // Without this, `1 2 -3` would quietly be two numbers.
      if (!unit.syntax.blanksSeparate && !cursor.atEnd() && cursor.peek() !== ',')
        throw cursor.expected("','");
    });
  };

const floats =
  (size: 4 | 8): Directive =>
  (cursor, context, span) => {
    const { unit } = context;
    alignNumbers(context, size, span);
    cursor.list(() => {
      const text = cursor.match(FLOAT)?.[0];
      if (!text) throw cursor.expected('a number');
      const bytes = new Uint8Array(size);
      const value = Number(text.replace(/inf(inity)?/i, 'Infinity'));
      viewOf(bytes)[size === 4 ? 'setFloat32' : 'setFloat64'](0, value, true);
      if (bytes.some(Boolean)) requireContents(unit, span);
      fillWith(unit.reserve(size * readRepeats(cursor, unit, size), span), bytes);
    });
  };

const strings =
  (terminated: boolean): Directive =>
  (cursor, { unit }, span) =>
    cursor.list(() => {
      const { javaEscapes, blanksSeparate } = unit.syntax;
      for (;;) {
        const start = cursor.mark();
        emitBytes(unit, cursor.string(javaEscapes ? fromJavaEscapes : undefined), span);
        unit.signs.noteString(cursor.text.slice(start, cursor.at), cursor.span(start));
        if (blanksSeparate || cursor.peek() !== '"') break;
        if (terminated) unit.signs.noteJoinedStrings(cursor.span(start));
      }
      if (terminated) unit.reserve(1, span);
    });

/** Bytes whose number depends on a value that may be known only once the section is laid out. */
function emitVariable(
  unit: Unit,
  expression: Expression,
  span: Span,
  sizeFor: (value: bigint) => number,
  write: (bytes: Uint8Array, value: bigint) => void,
): void {
  if (typeof expression === 'bigint')
    return write(unit.reserve(sizeFor(expression), span), expression);
  let measured: bigint | undefined;
  unit.emitTail({
    span,
    measure: () => {
      measured = unit.symbols.constant(expression);
      if (measured !== undefined) return measured < 0n ? 0 : sizeFor(measured);
      throw new SourceError(span, 'this must be a number, or a distance within one section');
    },
    write: (bytes) => {
      if (measured === undefined) return;
      const value = unit.symbols.resolve(expression);
      if (sizeFor(value) === bytes.length) return write(bytes, value);
      throw new SourceError(span, 'this must be known earlier; define its symbols further up');
    },
  });
}

const lebs =
  (signed: boolean): Directive =>
  (cursor, { unit }, span) =>
    cursor.list(() =>
      emitVariable(
        unit,
        readExpression(cursor, unit),
        span,
        (value) => leb128(value, signed).length,
        (bytes, value) => bytes.set(leb128(value, signed)),
      ),
    );

/** An operand after a comma, which may be left out even before another. */
export function optional(cursor: Cursor, unit: Unit): bigint | undefined {
  if (!cursor.accept(',') || cursor.atEnd() || cursor.peek() === ',') return undefined;
  return readConstant(cursor, unit);
}

function filler(value: bigint | undefined): (bytes: Uint8Array) => void {
  // Memory that is never touched costs nothing.
  return (bytes) => void (value && bytes.fill(Number(value & 0xffn)));
}

export function byteCount(value: bigint, span: Span): number {
  if (value > LIMITS.programBytes) throw tooLarge(span);
  return inRange(value, 0, LIMITS.programBytes, 'the size', span);
}

const space: Directive = (cursor, { unit }) => {
  const start = cursor.mark();
  const size = readExpression(cursor, unit);
  const span = cursor.span(start);
  const fill = optional(cursor, unit);
  if (fill) requireContents(unit, span);
  emitVariable(unit, size, span, (value) => byteCount(value, span), filler(fill));
};

const fill: Directive = (cursor, { unit }, span) => {
  const count = readExpression(cursor, unit);
  const size = inRange(optional(cursor, unit) ?? 1n, 0, 8, 'the size', span);
  const item = new Uint8Array(size);
  // GNU takes only the low four bytes of the value.
  putInteger(item, BigInt.asUintN(32, optional(cursor, unit) ?? 0n));
  if (item.some(Boolean)) requireContents(unit, span);
  emitVariable(
    unit,
    count,
    span,
    (value) => byteCount(value * BigInt(size), span),
    (bytes) => void (item.some(Boolean) && fillWith(bytes, item)),
  );
};

/** Code runs off a word boundary once C is on, but a trap handler must not start there. */
function warnIfOffWord(unit: Unit, span: Span): void {
  const cause = "as in GNU as, this does not align while compression is off; write '.balign 4, 0'";
  unit.emitLater(0, span, (_, address) => {
    if (address % 4) unit.diagnostics.add('warning', span, cause);
  });
}

export function align(unit: Unit, alignment: number, span: Span, fill?: bigint, most = 0): void {
  const { section, architecture } = unit;
  // Only Ripes takes one that is no power of 2.
  section.alignment = Math.max(section.alignment, alignment & -alignment);
  const withNops = section.kind === 'code' && fill === undefined;
  // GNU as takes code to be aligned for an instruction already, whatever came before.
  if (withNops && alignment <= (architecture.compressing ? 2 : 4)) {
    if (alignment === 4 && architecture.extensions.includes('c')) warnIfOffWord(unit, span);
    return;
  }
  const write = withNops ? fillWithNops : filler(fill);
  const measure = (offset: number): number => {
    const address = (section.fixedAddress ?? 0) + offset;
    const gap = alignUp(address, alignment) - address;
    return most > 0 && gap > most ? 0 : gap;
  };
  if (section.fragments.length > 1) unit.emitTail({ span, measure, write });
  else write(unit.reserve(measure(unit.here().offset), span));
}

export function readByteAlignment(cursor: Cursor, unit: Unit): number {
  const start = cursor.mark();
  const bytes = readInRange(cursor, unit, 2 ** MAX_ALIGNMENT_POWER, 'the alignment') || 1;
  if ((bytes & (bytes - 1)) === 0) return bytes;
  throw new SourceError(cursor.span(start), `the alignment must be a power of 2, but is ${bytes}`);
}

export const readPowerAlignment = (cursor: Cursor, unit: Unit): number =>
  2 ** readInRange(cursor, unit, MAX_ALIGNMENT_POWER, 'the power of 2');

const alignment =
  (read: typeof readByteAlignment, isAmbiguous = false): Directive =>
  (cursor, { unit }, span) => {
    const bytes = read(cursor, unit);
    if (isAmbiguous) unit.signs.noteAlign(unit.section, bytes, span);
    align(unit, bytes, span, optional(cursor, unit), Number(optional(cursor, unit) ?? 0));
  };

export const org: Directive = (cursor, { unit }, span) => {
  const { section, symbols } = unit;
  const target = readExpression(cursor, unit);
  const write = filler(optional(cursor, unit));
  let gap = 0;
  unit.emitTail({
    span,
    measure: (offset) => {
      const value = symbols.evaluate(target);
      if (!value || (value.base && value.base !== section))
        throw new SourceError(span, '.org takes an offset in the current section');
      if (value.offset > LIMITS.programBytes)
        throw new SourceError(span, '.org counts from the start of the section; use --origin');
      gap = Number(value.offset) - offset;
      return Math.max(gap, 0);
    },
    write: (bytes) => {
      if (gap < 0) throw new SourceError(span, `.org cannot go back, here by ${-gap} bytes`);
      write(bytes);
    },
  });
};

export const DATA_DIRECTIVES: Record<string, Directive> = {
  '.byte': integers(1),
  '.half .short .hword .2byte': integers(2),
  '.word .long .int .4byte': integers(4),
  '.dword .quad .8byte': integers(8),
  '.float .single': floats(4),
  '.double': floats(8),
  '.ascii': strings(false),
  '.string .asciz .asciiz': strings(true),
  '.uleb128': lebs(false),
  '.sleb128': lebs(true),
  '.space .skip .zero': space,
  '.fill': fill,
  '.align': alignment(readPowerAlignment, true),
  '.p2align': alignment(readPowerAlignment),
  '.balign': alignment(readByteAlignment),
  '.org': org,
};
