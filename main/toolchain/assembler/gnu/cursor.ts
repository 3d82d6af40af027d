import { fromLatin1, fromUtf8, toLatin1, toUtf8 } from '../../../core/encodings';
import { quote } from '../../text';
import { SourceError, type Span } from '../diagnostics';
import type { Statement } from './statements';

export const NAME = /[A-Za-z_.$\u00c0-\u1fff\u3040-\ud7ff][\w.$\u00c0-\u1fff\u3040-\ud7ff]*/y;
const STRING = /"(?:[^"\\]|\\.)*"/y;
const ESCAPE = /\\(?:[xX]([\da-fA-F]+)|([0-7]{1,3})|(.))|[^\\]+/gu;
const CONTROLS: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** Rewrites the escapes that RARS has, or reads in another way, as GNU as would take them. */
export const fromJavaEscapes = (text: string): string =>
  text.replace(/\\(?:u([\da-fA-F]{4})|.)/g, (escape, digits?: string) => {
    if (digits) return String.fromCharCode(parseInt(digits, 16)).replace('\\', '\\\\');
    return escape === '\\0' ? '\\000' : escape;
  });

/** The bytes that the inside of a string stands for, in UTF-8. */
export function unescape(text: string): Uint8Array {
  const bytesOf = (plain: string, hex?: string, octal?: string, letter?: string): string => {
    if (hex) return String.fromCharCode(parseInt(hex.slice(-2), 16));
    if (octal) return String.fromCharCode(parseInt(octal, 8) & 0xff);
    const characters = letter ? (CONTROLS[letter] ?? letter) : plain;
    return /[\x80-\uffff]/.test(characters) ? fromLatin1(toUtf8(characters)) : characters;
  };
  return toLatin1(text.replace(ESCAPE, bytesOf));
}

/** Reads one statement from left to right. Every method skips the spaces in front. */
export class Cursor {
  at = 0;
  readonly text: string;

  constructor(readonly statement: Statement) {
    this.text = statement.text;
  }

  /** The offset of the next thing to read. */
  mark(): number {
    while (this.text[this.at] === ' ' || this.text[this.at] === '\t') this.at++;
    return this.at;
  }

  atEnd(): boolean {
    return this.mark() >= this.text.length;
  }

  peek(): string {
    return this.text.charAt(this.mark());
  }

  accept(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  expect(character: string): void {
    if (!this.accept(character)) throw this.expected(`'${character}'`);
  }

  expectEnd(): void {
    if (!this.atEnd()) throw this.expected('the end of the statement');
  }

  /** `pattern` must be sticky. */
  match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.mark();
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  name(): string {
    const found = this.match(NAME);
    if (!found) throw this.expected('a name');
    return found[0];
  }

  /** A string that is a name or a message, and not data. */
  quotedText(): string {
    return fromUtf8(this.string());
  }

  string(rewrite = (text: string): string => text): Uint8Array {
    const found = this.match(STRING);
    if (found) return unescape(rewrite(found[0].slice(1, -1)));
    if (this.peek() !== '"') throw this.expected('a string in double quotes');
    throw new SourceError(this.span(this.at, this.text.length), 'this string has no closing quote');
  }

  rest(): string {
    const rest = this.text.slice(this.at).trim();
    this.at = this.text.length;
    return rest;
  }

  /** Reads items up to the end of the statement; commas between them are optional. */
  list(item: () => void): void {
    while (!this.atEnd()) {
      item();
      this.accept(',');
    }
  }

  /** From `start` to what was last read. */
  span(start: number, end = this.at): Span {
    const { file, line, column, blame } = this.statement;
    if (blame) return blame;
    while (end > start && this.text[end - 1] <= ' ') end--;
    return { file, line, column: column + start, endColumn: column + end };
  }

  expected(what: string): SourceError {
    const start = this.mark();
    const found = /^(\w+|\S)/u.exec(this.text.slice(start))?.[0];
    if (!found) return new SourceError(this.span(start), `expected ${what} before the line ends`);
    const hint = /[‘’“”„–—−]/.test(found) ? ', which a word processor may have put there' : '';
    const span = this.span(start, start + found.length);
    return new SourceError(span, `expected ${what}, but found ${quote(found)}${hint}`);
  }
}
