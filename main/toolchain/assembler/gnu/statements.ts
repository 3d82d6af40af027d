// Splits source into statements, and takes out the comments.

import { plainSpaces } from '../../text';
import type { Diagnostics, Span } from '../diagnostics';

export interface Statement {
  readonly text: string;
  readonly file: string;
  readonly line: number;
  /** The column of the first character of `text`. */
  readonly column: number;
  /** Set once the text is no longer what the file has there: every fault then points at this. */
  readonly blame?: Span;
}

/** A string, or a character, whose closing quote GNU does not require. */
export const LITERAL = /"(?:[^"\\]|\\.)*"?|'(?:\\(?:x[\da-fA-F]+|\d+|.)|.)'?/;
const LANDMARK = new RegExp(`${LITERAL.source}|[#;]|/[/*]`, 'g');
const PREPROCESSOR = /^\s*#(include\s*["<]|define\s+\w|ifn?def\s+\w+\s*$)/;

export function* statementsOf(
  source: string,
  file: string,
  diagnostics: Diagnostics,
): Iterable<Statement> {
  let openComment: Span | undefined;
  let line = 0;
  for (const raw of source.split('\n')) {
    line++;
    let [text, column, at] = ['', 1, 0];
    while (at < raw.length) {
      if (openComment) {
        const close = raw.indexOf('*/', at);
        if (close < 0) break;
        text += ' '.repeat(close + 2 - at);
        at = close + 2;
        openComment = undefined;
      }
      LANDMARK.lastIndex = at;
      const found = LANDMARK.exec(raw);
      text += plainSpaces(raw.slice(at, found?.index));
      if (!found) break;
      const { 0: mark, index } = found;
      const span = { file, line, column: index + 1, endColumn: index + 1 + mark.length };
      at = index + mark.length;
      if (mark === '#' && PREPROCESSOR.test(raw))
        diagnostics.add('warning', span, 'this is a comment: the C preprocessor is not run');
      if (mark === '#' || mark === '//') break;
      if (mark === ';') {
        if (text.trim()) yield { text, file, line, column };
        [text, column] = ['', at + 1];
      } else if (mark === '/*') {
        openComment = span;
        text += '  ';
      } else text += mark;
    }
    if (text.trim()) yield { text, file, line, column };
  }
  if (openComment) diagnostics.add('error', openComment, "this comment has no closing '*/'");
}
