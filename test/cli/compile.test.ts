import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI } from '../support/cli';
import { folderWith, testWith } from '../support/tools';

const GCC = 'riscv64-unknown-elf-gcc';
const SLOW = 120_000;

function project(files: Record<string, string | Buffer>) {
  const cwd = folderWith(files);
  const rvboard = (args: string, env = {}) =>
    spawnSync(process.execPath, [CLI, ...args.split(' ')], {
      ...{ cwd, input: '42\n', env: { ...process.env, ...env } },
      encoding: 'utf8',
    });
  return { cwd, rvboard };
}

const LIBRARY_TOUR = String.raw`#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "word.h"
int main(void) {
  char line[8], cut[4], *copy = malloc(6);
  volatile long long big = -9000000000;
  printf("%s %d|%5d|%-5d|%05d|%+d|%.3d|%*u|\n", WORD, atoi(fgets(line, 8, stdin)), -1, 2, -3, 4, 5, -3, 6);
  printf("%x %#X %o %c %.2s %% %hhd %lld %lld\n", 255, 171, 8, 'z', "abc", (char)200, big / 7, big % 7);
  int wanted = snprintf(cut, sizeof cut, "%d", (int)(big / -700000));
  printf("%d %s %d\n", wanted, cut, strcmp(strcpy(copy, "hello"), "help") < 0);
  return 7;
}
`;
const TOUR_OUTPUT =
  'héllo 42|   -1|2    |-0003|+4|005|6  |\nff 0XAB 10 z ab % -56 -1285714285 -5\n5 128 1\n';

for (const tools of [[GCC], ['clang', 'ld.lld']])
  testWith(
    tools,
    `C is compiled and run, and its errors name their place: ${tools[0]}`,
    () => {
      const { cwd, rvboard } = project({
        'tour.c': Buffer.from(`\ufeff${LIBRARY_TOUR.replaceAll('\n', '\r\n')}`, 'utf16le'),
        'word.h': '#define WORD "héllo"\n',
        'typo.c': 'int main(void) {\n\treturn "é"[0] + nothing;\n}\n',
        'unlinked.c': 'int absent(void);\nint main(void) {\n  return absent();\n}\n',
      });
      const env = { RVBOARD_CC: tools[0] };
      expect(rvboard('run tour.c', env)).toMatchObject({ stdout: TOUR_OUTPUT, status: 7 });
      expect(rvboard('run typo.c', env).stderr).toMatch(/typo\.c:2:18: error: .*nothing/);
      expect(rvboard('run unlinked.c', env).stderr).toMatch(
        /unlinked\.c:3:3: error: undefined.*absent/,
      );
      expect(readdirSync(cwd)).toHaveLength(4);
    },
    SLOW,
  );

testWith(
  [GCC, 'make'],
  'a project is built for its own board, and its Makefile runs only with --make',
  () => {
    const { cwd, rvboard } = project({});
    rvboard('new . --board virt');
    const byKit = rvboard('run main.c');
    expect(byKit.stdout).toContain('168 primes');
    expect(byKit.stderr).toContain('--make');
    expect(rvboard('run main.c --board extended --max-cycles 1e8').stdout).toContain('168 primes');
    expect(existsSync(join(cwd, 'program.elf'))).toBe(false);
    expect(rvboard('run main.c --make').stdout).toContain('168 primes');
    expect(existsSync(join(cwd, 'program.elf'))).toBe(true);
  },
  SLOW,
);

testWith(
  [GCC],
  'a program ends without a warning on boards that differ in how it must',
  () => {
    const { rvboard } = project({
      'main.c': 'int main(void) { volatile float x = 2; return x * x - 4; }\n',
    });
    for (const board of ['original', 'rars'])
      expect(rvboard(`run main.c --board ${board} --max-cycles 1e6`), board).toMatchObject({
        status: 0,
        stderr: '',
      });
  },
  SLOW,
);

testWith(
  [GCC],
  'asm converts C too, whichever case its name is in',
  () => {
    const { rvboard } = project({ 'MAIN.C': 'int main(void) { return 3; }\n' });
    expect(rvboard('asm MAIN.C --hex main.hex')).toMatchObject({ status: 0, stderr: '' });
    expect(rvboard('run main.hex').status).toBe(3);
  },
  SLOW,
);

test('C is refused with --files, and without a compiler the way to one is told', () => {
  const { cwd, rvboard } = project({ 'main.c': 'int main(void) { return 0; }\n' });
  expect(rvboard('run main.c --files .').stderr).toContain('Compile it first');
  // Elsewhere, a compiler is also looked for off the PATH.
  if (process.platform === 'linux')
    expect(rvboard('run main.c', { PATH: cwd }).stderr).toMatch(/none is installed[^]*apt install/);
});

for (const tools of [[GCC], ['clang', 'ld.lld']])
  testWith(
    tools,
    `linked sources may have one name, and each has its own headers: ${tools[0]}`,
    () => {
      const { cwd, rvboard } = project({
        'util.c':
          '#include "util.h"\nint a(void), b(void);\nint main(void) { return N + a() + b(); }\n',
        'util.h': '#define N 1\n',
      });
      for (const [name, value] of Object.entries({ a: 2, b: 4 })) {
        mkdirSync(join(cwd, name));
        writeFileSync(join(cwd, name, 'util.h'), `#define N ${value}\n`);
        writeFileSync(
          join(cwd, name, 'util.c'),
          `#include "util.h"\nint ${name}(void) { return N; }\n`,
        );
      }
      const line = 'run util.c --link a/util.c --link b/util.c';
      expect(rvboard(line, { RVBOARD_CC: tools[0] }).status).toBe(7);
    },
    SLOW,
  );

testWith(['make'], 'a flag that --make leaves idle is told of, even if make fails', () => {
  const { rvboard } = project({
    'main.c': '',
    'util.c': '',
    'a.s': 'li a0, 3\nli a7, 93\necall\n',
    Makefile: 'all:\n\texit $(CODE)\n',
  });
  expect(rvboard('run a.s --make').stderr).toContain('--make does nothing');
  rvboard('asm a.s -o a.elf');
  for (const [CODE, status] of [
    ['0', 3],
    ['1', 2],
  ])
    expect(rvboard('run main.c --make --link util.c', { CODE })).toMatchObject({
      status,
      stderr: expect.stringContaining('util.c is linked only if that names it'),
    });
});
