import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { assetPath } from '../../main/host/assets/asset-path';
import { rvboard } from '../support/cli';
import { scratchFile, scratchFolder } from '../support/tools';

const GAME_SCRIPT = readFileSync(assetPath('scripts', 'tic-tac-toe.txt'), 'utf8');

const debugGame = (input: string, flags: string[] = [], cwd?: string) =>
  rvboard(['debug', 'tic-tac-toe', ...flags], { input, cwd });

test('the shipped script plays the game to the same clock on both boards and both engines', () => {
  const [first, ...others] = [[], ['--board', 'original'], ['--engine', 'interpreter']].map(
    (flags) => debugGame(`${GAME_SCRIPT}regs`, flags),
  );
  expect([first.status, first.stderr]).toEqual([0, '']);
  expect(first.stdout).toMatch(/Player 1 wins.*Draw.*cycles \d+/s);
  for (const { stdout } of others) expect(stdout).toBe(first.stdout);
});

test('a failed expect shows what was there, and exits 1', () => {
  const { status, stdout, stderr } = debugGame('\nexpect screen "Player 2 wins" -t 0.1\nregs');
  expect(status).toBe(1);
  expect(stderr).toMatch(/^line 2: Expected "Player 2 wins" on the screen.*Player 1 to move/s);
  expect(stdout).not.toContain('cycles');
});

test('an unknown command exits 2 with its line', () => {
  const { status, stderr } = debugGame('# a comment\nn\nfly away\n');
  expect([status, stderr]).toEqual([
    2,
    "line 3: Unknown command 'fly'; 'help' lists the commands.\n",
  ]);
});

test("it starts at the entry, and shows the program's output once", () => {
  const file = scratchFile('answer.s', 'li a0, 42\nli a7, 1\necall\nli a7, 93\necall\n');
  const { status, stdout } = rvboard(['debug', file], { input: 'c\nrc\nc\nquit\nnonsense' });
  expect(status).toBe(0);
  expect(stdout.split('\n')).toEqual([
    'Paused at 0x40000000 (answer.s:1): li a0, 42',
    '42',
    'The program exited with code 42.',
    'History begins at 0x40000000 (answer.s:1): li a0, 42',
    'The program exited with code 42.',
    '',
  ]);
});

test('a state saved by one process goes on in another, whichever board that began with', () => {
  const folder = scratchFolder();
  const rest = 'press BUTTON_0\npress BUTTON_4\nprintchars\nregs -a\n';
  const first = debugGame(`press BUTTON_4\nsave "my game.rvstate"\n${rest}`, [], folder);
  const second = debugGame(`restore "my game.rvstate"\n${rest}`, ['--board', 'original'], folder);
  expect([first.status, second.status]).toEqual([0, 0]);
  expect(second.stdout.split('\n').slice(2)).toEqual(first.stdout.split('\n').slice(1));
  expect(second.stdout).toContain('OOO');
});

test.each([
  ['save notes.txt', 'notes.txt: it is there already and is not a saved state'],
  ['save missing/a.rvstate', 'missing/a.rvstate: cannot write it: no such file or folder.'],
  ['save', 'Name a file'],
  ['restore notes.txt', 'notes.txt: it is not a saved state of rvboard.'],
  ['restore .', '.: it is a folder, not a file.'],
])('%s is refused and loses nothing', (line, message) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'notes.txt'), 'precious');
  const { status, stderr } = debugGame(line, [], folder);
  expect(status).toBe(2);
  expect(stderr).toContain(`line 1: ${message}`);
  expect(readFileSync(join(folder, 'notes.txt'), 'utf8')).toBe('precious');
});
