// MIPS assembly looks much like ours, and a list of its errors would not say what is wrong.

import { startOf, type Diagnostic } from './diagnostics';
import { LITERAL, withoutComments } from './gnu/statements';

const REGISTER = /(?<![\w.$])\$(?:[vk][01]|a[0-3]|t\d|s[0-7]|sp|ra|zero|\d\d?)\b/;
const OUR_REGISTER = /[\s,(](?:a[0-7]|t[0-6]|s\d\d?|x\d\d?|sp|ra)\s*[,)]/;
const CALL = /^[ \t]*syscall[ \t]*$/;
const LITERALS = new RegExp(LITERAL.source, 'g');

/** For a source that failed: the one error to give instead, if it is MIPS. */
export function mipsError(source: string, file: string): Diagnostic | undefined {
  const lines = withoutComments(source).replace(LITERALS, '').split('\n');
  const first = lines.findIndex((line) => REGISTER.test(line));
  const signs = lines.filter((line) => REGISTER.test(line) || CALL.test(line));
  const ours = lines.filter((line) => OUR_REGISTER.test(line));
  // One such line, a few among many, or any beside an `ecall`, is a RISC-V programmer's old habit.
  if (
    first < 0 ||
    signs.length < Math.max(2, ours.length) ||
    lines.some((line) => /\becall\b/.test(line))
  )
    return undefined;
  const message =
    'this is a MIPS program, and rvboard runs only RISC-V; open it in MARS or SPIM, or rewrite it';
  return { ...startOf(file), line: first + 1, severity: 'error', message };
}
