// What Help says of a board's `ecall`s. The numbers come from the board's own table.

import type { BoardDescription } from '../../core/boards/description';
import { callSetOf } from '../../core/calls/call-sets';
import type { BoardFace } from '../protocol';

type Row = [name: string, takes?: string, gives?: string];
type Rows = Partial<Record<number, Row>>;

const STATUS = 'a1: 0, or below 0 if none was given';

// prettier-ignore
const USUAL: Rows = {
  1: ['print integer', 'a0: the number'],
  2: ['print float', 'fa0: the number'],
  3: ['print double', 'fa0: the number'],
  4: ['print string', 'a0: its address; a 0 ends it'],
  5: ['read integer', '', 'a0: the number'],
  6: ['read float', '', 'fa0: the number'],
  7: ['read double', '', 'fa0: the number'],
  8: ['read string', 'a0: buffer, a1: its size'],
  9: ['sbrk: take memory from the heap', 'a0: bytes', 'a0: their address'],
  10: ['exit with 0'],
  11: ['print character', 'a0: its code'],
  12: ['read character', '', 'a0: its code'],
  17: ['getcwd: name the folder', 'a0: buffer, a1: its size'],
  30: ['time', '', 'a0: milliseconds, a1: the high word'],
  31: ['play a note, with no sound'],
  32: ['sleep', 'a0: milliseconds'],
  33: ['wait for a note, with no sound', 'a1: milliseconds'],
  34: ['print in hex', 'a0: the number'],
  35: ['print in binary', 'a0: the number'],
  36: ['print as unsigned', 'a0: the number'],
  40: ['seed random numbers', 'a0: stream, a1: seed'],
  41: ['random integer', 'a0: stream', 'a0: the number'],
  42: ['random integer below a bound', 'a0: stream, a1: bound', 'a0: the number'],
  43: ['random float', 'a0: stream', 'fa0: the number'],
  44: ['random double', 'a0: stream', 'fa0: the number'],
  50: ['ask for yes or no', 'a0: question', 'a0: 0 yes, 1 no, 2 cancel'],
  51: ['ask for an integer', 'a0: question', `a0: the number, ${STATUS}`],
  52: ['ask for a float', 'a0: question', `ft0: the number, ${STATUS}`],
  53: ['ask for a double', 'a0: question', `ft0: the number, ${STATUS}`],
  54: ['ask for a string', 'a0: question, a1: buffer, a2: its size', STATUS],
  55: ['show a message', 'a0: message'],
  56: ['show a message and an integer', 'a0: message, a1: the number'],
  57: ['close a file', 'a0: descriptor'],
  58: ['show a message and a double', 'a0: message, fa0: the number'],
  59: ['show a message and a string', 'a0: message, a1: the string'],
  60: ['show a message and a float', 'a0: message, fa1: the number'],
  62: ['lseek', 'a0: descriptor, a1: offset, a2: from where', 'a0: the position'],
  63: ['read', 'a0: descriptor, a1: buffer, a2: length', 'a0: the count'],
  64: ['write', 'a0: descriptor, a1: buffer, a2: length', 'a0: the count'],
  80: ['fstat', 'a0: descriptor, a1: buffer'],
  93: ['exit', 'a0: the code'],
  94: ['exit_group', 'a0: the code'],
  169: ['gettimeofday', 'a0: buffer'],
  214: ['brk: move the end of the heap', 'a0: the address'],
  403: ['clock_gettime64', 'a0: clock, a1: buffer'],
  1024: ['open a file', 'a0: path, a1: flags', 'a0: descriptor'],
  1026: ['unlink', 'a0: path'],
  1033: ['access', 'a0: path'],
  1038: ['stat', 'a0: path, a1: buffer'],
};

// prettier-ignore
const OWN: Record<NonNullable<BoardDescription['calls']>, Rows> = {
  rars: { 1024: ['open a file', 'a0: path, a1: 0 to read, 1 to write, 9 to append', 'a0: descriptor'] },
  newlib: { 56: ['openat', 'a0: AT_FDCWD, a1: path, a2: flags', 'a0: descriptor'] },
  ripes: {
    2: ['print float', 'a0: its bits'],
    31: ['clocks', '', 'a0: the count, a1: the high word'],
  },
  venus: {
    1: ['print integer', 'a1: the number'],
    4: ['print string', 'a1: its address; a 0 ends it'],
    5: ['atoi', 'a1: the string', 'a0: the number'],
    9: ['sbrk: take memory from the heap', 'a1: bytes', 'a0: their address'],
    11: ['print character', 'a1: its code'],
    13: ['open a file', 'a1: path, a2: 0 to 5 for r, w, a, r+, w+, a+', 'a0: descriptor'],
    14: ['read', 'a1: descriptor, a2: buffer, a3: length', 'a0: the count'],
    15: ['write', 'a1: descriptor, a2: buffer, a3: items, a4: the size of one', 'a0: the count'],
    16: ['close a file', 'a1: descriptor'],
    17: ['exit', 'a1: the code'],
    18: ['fflush', 'a1: descriptor'],
    19: ['feof', 'a1: descriptor', 'a0: 1 at the end'],
    20: ['ferror', 'a1: descriptor', 'a0: 1 after a failure'],
    34: ['print in hex', 'a1: the number'],
    0x130: ['begin to read a line'],
    0x131: ['read its next character', '', 'a0: 2 with the code in a1, or 0 at the end of the line'],
    0x3cc: ['malloc, calloc, realloc, free, count blocks', 'a6: 1 to 5, then from a1 as in C', 'a0: the result'],
  },
};

/** Null for a board without traps, which passes over `ecall`. */
export function callsOf(board: BoardDescription): BoardFace['calls'] {
  if (board.modes === '') return null;
  const { numberIn, calls } = callSetOf(board);
  const rows = { ...USUAL, ...(board.calls && OWN[board.calls]) };
  return {
    numberIn: numberIn.toLowerCase(),
    rows: Object.keys(calls)
      .map(Number)
      .map((number) => {
        const [name = '', takes = '', gives = ''] = rows[number] ?? [];
        return { number, name, takes, gives };
      }),
  };
}
