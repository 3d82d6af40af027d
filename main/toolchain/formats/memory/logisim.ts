// Logisim's memory images: `v2.0 raw`, and `v3.0 hex` of words or bytes, plain or addressed.

import { fromHexDigits } from '../../../core/encodings';
import { quote } from '../../text';
import { isReversed, reverseSegments, type MemoryContents } from './contents';
import { Runs } from './records';
import { checkNumber, errorAt, readWords, withoutPrefix, wordDigits, type Entry } from './words';

const KNOWN =
  /^v2\.0 raw$|^v3\.0 hex(?= |$)( (words|bytes|plain|addressed|big-endian|little-endian))*$/;

export const isLogisim = (text: string): boolean =>
  /^v\d\.\d[ \t]+[a-z]/i.test(text.replace(/#.*/g, '').trimStart());

interface Row {
  readonly index: number;
  readonly address?: number;
  readonly tokens: string[];
}

function* rowsOf(text: string, start: number, addressed: boolean): Iterable<Row> {
  for (const { 1: content, index: offset } of text.slice(start).matchAll(/#.*|([^\s#][^\n#]*)/g)) {
    if (!content) continue;
    const index = start + offset;
    if (!addressed) {
      yield { index, tokens: content.trimEnd().split(/\s+/) };
      continue;
    }
    const [label, digits] = /^([^\s:]*)\s*:?\s*/.exec(content) ?? ['', ''];
    const address = parseInt(checkNumber(text, index, withoutPrefix(digits), 16), 16);
    // After two spaces comes the text that xxd shows beside the bytes, which Logisim leaves out.
    const [data, ...ignored] = content
      .slice(label.length)
      .trimEnd()
      .split(/\s{2,}/);
    const tokens = data.split(/\s/).filter(Boolean);
    if (ignored.length > 0 && ignored.every((part) => isLike(part, tokens[0])))
      throw errorAt(text, index, 'Logisim ignores the numbers after two spaces; put one, or a #');
    yield { index, address, tokens };
  }
}

const isLike = (part: string, first: string): boolean =>
  part.split(/\s/).every((token) => token.length === first.length && /^[\da-f]+$/i.test(token));

function* wordsOf(rows: Iterable<Row>): Iterable<Entry> {
  for (const { index, address, tokens } of rows) {
    if (address !== undefined) yield { index, address, values: [] };
    for (const token of tokens) {
      const [, count = '1', value = token] = /^(\d+)\*(.+)$/.exec(token) ?? [];
      yield { index, values: [withoutPrefix(value)], count: Number(count) };
    }
  }
}

function bytesOf(text: string, rows: Iterable<Row>): Runs {
  const runs = new Runs();
  let next = 0;
  for (const { index, address = next, tokens } of rows) {
    const digits = tokens.map(withoutPrefix).join('');
    if (digits.length % 2 || /[^\da-f]/i.test(digits))
      throw errorAt(text, index, `${quote(tokens.join(' '))} is not pairs of hexadecimal digits`);
    next = address + digits.length / 2;
    if (next > 2 ** 32) throw errorAt(text, index, 'the address has more than 32 bits');
    if (digits) runs.add(address, fromHexDigits(digits), (cause) => errorAt(text, index, cause));
  }
  return runs;
}

export function readLogisim(text: string, notes: string[]): MemoryContents {
  const { 0: line = '', index = 0 } = /^[ \t]*v\d\.\d[^\n#]*/im.exec(text) ?? {};
  const tags = line.trim().toLowerCase().split(/\s+/);
  if (!KNOWN.test(tags.join(' ')))
    throw errorAt(text, index, `${quote(line)} is not Logisim's 'v2.0 raw' or 'v3.0 hex'`);
  const start = index + line.length;
  const unsaid = tags.includes('hex') && !tags.includes('plain');
  const addressed = tags.includes('addressed') || (unsaid && /^[^#\n:]*:/m.test(text));
  const rows = (): Iterable<Row> => rowsOf(text, start, addressed);
  if (!tags.includes('bytes'))
    return readWords({ text, radix: 16, entries: () => wordsOf(rows()) }, notes);

  const segments = bytesOf(text, rows()).overlaid(4);
  if (tags.includes('little-endian')) return { segments };
  // Big-endian means nothing to a memory of bytes, and the file does not say which it was for.
  const words = reverseSegments(segments, 4);
  return { segments: isReversed(words, 4, notes) ? segments : words };
}

export const writeLogisim = (bytes: Uint8Array, comment: string): string =>
  `v2.0 raw\n\n${wordDigits(bytes, 4, 16).join('\n')}\n# ${comment}\n`;
