// Turns the bytes of a text file, however it was saved, into a string with plain line ends.

import {
  fromLatin1,
  fromStrictUtf8,
  fromUtf16,
  fromUtf8,
  joined,
  toHexDigits,
  toLatin1,
} from '../core/encodings';
import { viewOf } from './formats/bytes';

const ENOUGH_TO_TELL = 16;
const ODD_SPACES = /[\u00a0\u1680\u2000-\u200a\u202f\u205f\u3000\u200b\u2060\ufeff\v\f]/g;
/** What Windows-1252 has at 0x80-0x9F. Node 20's TextDecoder reads these bytes as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Without a mark, UTF-16 shows in the zero byte of each ASCII character. */
function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(bytes.length, 4096) >> 1;
  let little = 0;
  let big = 0;
  for (let at = 0; at < pairs * 2; at += 2) {
    if (bytes[at + 1] === 0 && bytes[at] >= 9 && bytes[at] < 0x7f) little++;
    if (bytes[at] === 0 && bytes[at + 1] >= 9 && bytes[at + 1] < 0x7f) big++;
  }
  if (pairs < 3 || Math.max(little, big) < pairs * 0.7) return undefined;
  return little > big ? 'utf-16le' : 'utf-16be';
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = viewOf(bytes);
  let text = '';
  for (let at = 4; at + 4 <= bytes.length; at += 4)
    text += String.fromCodePoint(Math.min(view.getUint32(at, littleEndian), 0x10_ffff));
  return text;
}

/** A run of bytes above ASCII. One stray byte must not spoil the UTF-8 around it. */
function decodeRun(latin1: string): string {
  const text = /^[\xc2-\xf4][\x80-\xbf]/.test(latin1) ? fromUtf8(toLatin1(latin1)) : '\ufffd';
  if (!text.includes('\ufffd')) return text;
  return latin1.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
}

/** Such a file does not say which code page it is in, so its letters may be read wrongly. */
export const isLegacyText = (bytes: Uint8Array): boolean =>
  !utf16Order(bytes) && !isUtf32(bytes) && fromStrictUtf8(bytes) === undefined;

const isUtf32 = (bytes: Uint8Array): boolean =>
  /^(fffe0000|0000feff)$/.test(toHexDigits(bytes.subarray(0, 4)));

function decode(bytes: Uint8Array): string {
  if (isUtf32(bytes)) return decodeUtf32(bytes, bytes[0] !== 0);
  const order = utf16Order(bytes);
  if (order) return fromUtf16(bytes, order);
  return (
    fromStrictUtf8(bytes) ??
    fromLatin1(bytes)
      .replace(/^\xef\xbb\xbf/, '')
      .replace(/[\x80-\xff]+/g, decodeRun)
  );
}

/** Reads UTF-8, UTF-16 or UTF-32, else Windows-1252. Every line end becomes `\n`. */
export function decodeText(bytes: Uint8Array): string {
  const text = decode(bytes).replace(/\r\r?\n|[\r\u2028\u2029]/g, '\n');
  // DOS editors and XMODEM end a file with Ctrl-Z.
  let end = text.length;
  while (text[end - 1] === '\x1a') end--;
  return text.slice(0, end);
}

/** What the file ends its lines with. A stray CR among LFs does not count. */
export function lineEndOf(bytes: Uint8Array): string {
  const text = decode(bytes);
  return ['\r\n', '\n', '\r'].find((end) => text.includes(end)) ?? '\n';
}

/** The mark of a file's encoding, which is as long as a unit of it. UTF-8 needs none. */
function markOf(start: Uint8Array): number[] {
  if (isUtf32(start)) return [...start.subarray(0, 4)];
  const order = utf16Order(start);
  return order ? (order === 'utf-16le' ? [0xff, 0xfe] : [0xfe, 0xff]) : [];
}

/** How many bytes the whole lines take. A last CR may be the first half of a line's end. */
function wholeLinesIn(bytes: Uint8Array, mark: readonly number[]): number {
  const unit = mark.length || 1;
  const low = unit > 1 && mark[0] !== 0xff ? unit - 1 : 0;
  const last = (Math.floor(bytes.length / unit) - 1) * unit;
  for (const code of [0x0a, 0x0d])
    for (let at = code === 0x0a ? last : last - unit; at >= 0; at -= unit) {
      const character = bytes[at + low] === code && bytes.subarray(at, at + unit);
      if (character && character.filter(Boolean).length === 1) return at + unit;
    }
  return 0;
}

/** `decodeText` for a text too long to hold. A line is cut where it outgrows `maxLine` bytes. */
export function* decodeLines(pieces: Iterable<Uint8Array>, maxLine: number): Generator<string> {
  let rest: Uint8Array = new Uint8Array();
  let mark: number[] | undefined;
  const linesOf = (bytes: Uint8Array): string[] =>
    decodeText(joined(Uint8Array.from(mark ?? []), bytes))
      .replace(/\n$/, '')
      .split('\n');
  for (const piece of pieces) {
    rest = joined(rest, piece);
    if (rest.length < ENOUGH_TO_TELL) continue;
    mark ??= markOf(rest);
    const length = wholeLinesIn(rest, mark) || (rest.length > maxLine ? maxLine : 0);
    if (length > 0) yield* linesOf(rest.subarray(0, length));
    rest = rest.subarray(length);
  }
  if (rest.length > 0) yield* linesOf(rest);
}

/** No-break, zero-width and other odd spaces become plain ones; columns stay where they were. */
export const plainSpaces = (text: string): string => text.replace(ODD_SPACES, ' ');

// eslint-disable-next-line no-control-regex -- control characters are what it looks for
const UNPRINTABLE = /[\x00-\x08\x0a-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;

/** Makes a file name or a symbol safe to show in a terminal. */
export const printable = (text: string): string =>
  text.replace(UNPRINTABLE, (c) => `\\x${c.charCodeAt(0).toString(16).padStart(2, '0')}`);

/** A piece of the user's text, for a message. */
export const quote = (text: string): string =>
  `'${printable(text.length > 60 ? `${text.slice(0, 57)}...` : text)}'`;
