import { join } from 'node:path';
import { expect, test } from 'vitest';
import { builtInBoard } from '../../main/core/boards/built-in';
import { openProgram } from '../../main/host/programs';
import { openText, runOpened } from '../support/opened';

const HOMEWORK = [
  // The file, the board that it gets with no flag, its input and its output.
  ['rars-hanoi', 'rars', '2\n', 'Disks? A->B, A->C, B->C, Moves: 1 3 7 15\n'],
  ['rars-palindrome', 'rars', 'level\n', 'Word: level is a palindrome\n'],
  ['rars-palindrome', 'rars', 'stressed\n', 'Word: desserts is no palindrome\n'],
  ['rars-statistics', 'rars', '6.25\n', 'Mean: 2.5\n2.5'],
  ['rars-sorted-list', 'rars', '5\n-2\n9\n3\n0\n', '-2 3 5 9 '],
  ['ripes-quicksort', 'ripes', '', 'Sorted: -26 -4 5 9 15 31'],
  ['ripes-half-float', 'ripes', '', '1.5\n-5\n0.25\n'],
  ['ripes-diagonal', 'ripes', '', '25'],
  ['ripes-capitals', 'ripes', 'risc five\n', 'RISC FIVE\n'],
  ['venus-list-map', 'venus', '', '1 4 9 16 25 '],
  ['venus-fibonacci', 'venus', '', 'fib(15) = 610'],
  ['venus-dot-product', 'venus', '', '1900'],
];

test.each(HOMEWORK)('%s runs with no flag, on %s', (name, board, input, output) => {
  const path = join(import.meta.dirname, 'homework', `${name}.s`);
  const chosen = openProgram(path);
  expect(chosen.board.name).toBe(board);
  const ending = { stop: { kind: 'exit', code: 0 }, output };
  expect(runOpened(chosen, input)).toMatchObject({ ...ending, said: chosen.boardNote });
  const named = openProgram(path, { board: builtInBoard(name.split('-')[0]) });
  expect(runOpened(named, input)).toMatchObject({ ...ending, said: '' });
});

const saidOf = (source: string, board: string) =>
  runOpened(openText(source, { board: builtInBoard(board) })).said;

test.each(['extended', 'rars', 'ripes'])('lw in place of la is named on %s', (board) => {
  const printing = (label: string) =>
    `.data\npointer: .word text\ntext: .string "Enter"\n.text\nlw a0, ${label}\nli a7, 4\necall\nli a7, 10\necall`;
  expect(saidOf(printing('text'), board)).toMatch(/test.s:7.*the text of text.*la instead of lw/);
  expect(saidOf(printing('pointer'), board)).toBe('');
});

test.each(['extended', 'rars'])('a recursion that never ends is named on %s', (board) => {
  const source = 'main: addi sp, sp, -2000\nsw ra, 0(sp)\njal main';
  expect(saidOf(source, board)).toMatch(/^Store to .* the stack has filled \w+, so a recursion/);
  expect(saidOf('main: li sp, 0x10000000\nsw ra, -4(sp)\nj .', board)).not.toContain('has filled');
});
