// Values as text, much as C writes them.

import { hex } from '../../core/hex';
import { nearestSymbol, symbolicAddress } from '../../core/program';
import { OutOfBytes } from '../../toolchain/formats/bytes';
import { Attribute } from '../../toolchain/formats/dwarf/constants';
import { OptimisedOut } from '../../toolchain/formats/dwarf/expression';
import { bitsOf } from '../../toolchain/formats/dwarf/forms';
import type { Scalar } from '../../toolchain/formats/dwarf/scalars';
import { shortestSingle } from '../float-text';
import { Unreadable } from './frame-machine';
import type { CType } from './types';
import type { Value } from './value';

export const OPTIMISED_OUT = '<optimised out>';
const MAX_TEXT = 200;
const MAX_NESTING = 20;
const BYTE: Scalar = { size: 1, encoding: 'unsigned' };
const ESCAPES: Partial<Record<number, string>> = { 9: '\\t', 10: '\\n', 13: '\\r', 92: '\\\\' };

/** What `show` gives, or why there is nothing to show. */
export function orWhyNot(show: () => string): string {
  try {
    return show();
  } catch (error) {
    if (error instanceof OptimisedOut) return OPTIMISED_OUT;
    if (error instanceof Unreadable) return `<no memory at ${hex(error.address)}>`;
    if (error instanceof OutOfBytes) return '<damaged debug information>';
    throw error;
  }
}

const isPrintable = (byte: number): boolean => byte >= 32 && byte < 127;

function quoted(bytes: readonly number[], mark: string): string {
  const escaped = bytes.map((byte) => {
    const character = String.fromCharCode(byte);
    const plain = isPrintable(byte) ? character : `\\${byte.toString(8).padStart(3, '0')}`;
    return character === mark ? `\\${mark}` : (ESCAPES[byte] ?? plain);
  });
  return `${mark}${escaped.join('')}${mark}`;
}

function showFloat(value: number, size: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value < 0 ? '-inf' : 'inf';
  if (Object.is(value, -0)) return '-0';
  return `${size === 4 ? shortestSingle(value) : value}`;
}

function showScalar(value: Value, { scalar, character }: CType & { kind: 'scalar' }): string {
  if (scalar.encoding === 'complex') {
    const half: Scalar = { size: Math.ceil(scalar.size / 2), encoding: 'float' };
    const [real, imaginary] = [0, half.size].map((at) =>
      showFloat(Number(value.read(half, at)), half.size),
    );
    return `${real} + ${imaginary}i`;
  }
  const number = value.read(scalar);
  if (typeof number === 'number') return showFloat(number, scalar.size);
  if (scalar.encoding === 'boolean' && number < 2n) return `${number === 1n}`;
  const byte = Number(number & 0xffn);
  const isLetter = character && (isPrintable(byte) || (character === 'plain' && byte in ESCAPES));
  return isLetter ? `${number} ${quoted([byte], "'")}` : `${number}`;
}

function showEnum(value: Value, { scalar, entry }: CType & { kind: 'enum' }): string {
  const number = value.read(scalar);
  const named = entry.children.find((each) => {
    const constant = each.field(Attribute.ConstValue)?.value;
    if (constant === undefined || typeof constant === 'string' || typeof number === 'number')
      return false;
    const bits = typeof constant === 'number' ? BigInt(constant) : bitsOf(constant);
    return BigInt.asUintN(8 * scalar.size, bits - number) === 0n;
  });
  return named?.name ?? `${number}`;
}

/** The text that starts at a character, up to its zero. */
function showText(first: Value): string {
  const bytes: number[] = [];
  const problem = orWhyNot(() => {
    while (bytes.length < MAX_TEXT) {
      const byte = Number(first.read(BYTE, bytes.length));
      if (byte === 0) return '';
      bytes.push(byte);
    }
    return '...';
  });
  return bytes.length === 0 && problem ? problem : `${quoted(bytes, '"')}${problem}`;
}

function showPointer(value: Value, { scalar, target }: CType & { kind: 'pointer' }): string {
  if (value.impliedTarget) return '<pointer optimised out>';
  const address = Number(value.read(scalar));
  if (address === 0) return 'NULL';
  const { image } = value.machine.map;
  const symbol = nearestSymbol(image, address);
  const name =
    symbol && address < symbol.address + symbol.size && `<${symbolicAddress(image, address)}>`;
  const first = target.kind === 'scalar' && target.character === 'plain' && value.element(0);
  return [hex(address), name, first && showText(first)].filter(Boolean).join(' ');
}

/** An array of characters is text if it reads as such, and has only zeros after the first. */
function asText(
  value: Value,
  { element, count = 0 }: CType & { kind: 'array' },
): string | undefined {
  if (element.kind !== 'scalar' || element.character !== 'plain') return undefined;
  const bytes: number[] = [];
  const length = Math.min(count, 16 * MAX_TEXT);
  const problem = orWhyNot(() => {
    while (bytes.length < length) bytes.push(Number(value.read(BYTE, bytes.length)));
    return '';
  });
  const used = bytes.slice(0, bytes.findLastIndex((byte) => byte !== 0) + 1);
  const head = used.slice(0, used.includes(0) ? used.indexOf(0) : undefined);
  const reads =
    head.every((byte) => byte >= 32 || byte in ESCAPES) && (head.length > 0 || used.length === 0);
  if (problem || !reads) return undefined;
  return `${quoted(used.slice(0, MAX_TEXT), '"')}${used.length > MAX_TEXT || length < count ? '...' : ''}`;
}

/** `items` is how many members and elements it shows in all. */
export function show(value: Value, items = MAX_TEXT): string {
  let left = items;
  const list = (
    parts: Iterable<[string | undefined, Value | undefined]>,
    depth: number,
  ): string => {
    const texts: string[] = [];
    for (const [name, part] of parts) {
      if (--left < 0 || depth > MAX_NESTING || !part) return `{${[...texts, '...'].join(', ')}}`;
      texts.push(`${name ? `${name} = ` : ''}${orWhyNot(() => showPart(part, depth + 1))}`);
    }
    return `{${texts.join(', ')}}`;
  };
  function* elementsOf(array: Value, count: number): Iterable<[undefined, Value | undefined]> {
    for (let index = 0; index < count; index++) yield [undefined, array.element(index)];
  }
  const showPart = (part: Value, depth: number): string => {
    const { type } = part;
    if (part.isGone) return OPTIMISED_OUT;
    switch (type.kind) {
      case 'scalar':
        return showScalar(part, type);
      case 'enum':
        return showEnum(part, type);
      case 'pointer':
        return showPointer(part, type);
      case 'struct':
        return list(part.members(), depth);
      case 'array':
        if (type.count === undefined) return '<array of unknown length>';
        return asText(part, type) ?? list(elementsOf(part, type.count), depth);
      case 'opaque':
        return `<${type.name}>`;
    }
  };
  return orWhyNot(() => showPart(value, 0));
}
