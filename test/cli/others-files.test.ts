// Running what somebody else wrote: includes, limits, and failures of our own.

import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openProgram } from '../../main/host/programs';
import { served } from '../support/served';
import { CLI, rvboard } from '../support/cli';
import { connectTo } from '../support/client';
import { rvboardUnder, underLimit } from '../support/limited';
import { scratchFolder } from '../support/tools';

const EXIT_7 = 'li a0, 7; li a7, 93; ecall';
const OUTSIDE = /it is not in .*lib, the only folder that --files allows/;
const onUnix = test.skipIf(process.platform === 'win32');

function course() {
  const cwd = scratchFolder();
  const write = (name: string, text: string) => writeFileSync(join(cwd, name), text);
  for (const name of ['lib', 'lib-private']) mkdirSync(join(cwd, name));
  write('lib/exit.s', EXIT_7);
  write('lib-private/answer.s', EXIT_7);
  write('fair.s', '.include "exit.s"');
  write('nosy.s', '.include "lib-private/answer.s"');
  const open = (source: string, files?: string) => () => {
    write('a.s', source);
    return openProgram(join(cwd, 'a.s'), { files: files && join(cwd, files) });
  };
  return { cwd, write, open };
}

describe('--files', () => {
  test.each(['run', 'asm', 'debug', 'pipeline', 'serve', 'flash --serial tcp:0', ''])(
    'confines rvboard %s',
    (command) => {
      const args = `${command} nosy.s --files lib`.trim().split(' ');
      const { status, stderr } = rvboard(args, { cwd: course().cwd });
      expect([status, stderr]).toEqual([2, expect.stringMatching(OUTSIDE)]);
    },
  );

  test('is searched, spares the examples, and changes nothing when absent', () => {
    const { cwd } = course();
    const run = (line: string) => rvboard(line.split(' '), { cwd });
    expect([run('run fair.s --files lib').status, run('run nosy.s').status]).toEqual([7, 7]);
    expect(run('asm tic-tac-toe --files lib').status).toBe(0);
    expect(run('run fair.s --files fair.s').stderr).toBe('fair.s: it is not a folder.\n');
  });

  onUnix('no path or link leads out, or tells what is there', () => {
    const { cwd, open } = course();
    symlinkSync('../lib-private', join(cwd, 'lib/folder'));
    symlinkSync('../lib-private/answer.s', join(cwd, 'lib/file.s'));
    symlinkSync('exit.s', join(cwd, 'lib/alias.s'));
    symlinkSync('lib', join(cwd, 'shortcut'));
    const ways = ['../lib-private/answer.s', 'folder/answer.s', 'folder/none.s', 'file.s'];
    for (const way of [...ways, 'folder/../fair.s', '../fair.s/below'])
      expect(open(`.incbin "${cwd}/lib/${way}"`, 'lib'), way).toThrow(OUTSIDE);
    expect(open(`.incbin "${cwd}/lib/none/../file.s"`, 'lib')).toThrow('no such file');
    expect(open('.include "alias.s"', 'shortcut')().image.segments[0].bytes).toHaveLength(12);
  });

  test('holds in the app, for files and for the editor', async () => {
    const { client } = await served(['fair.s', '--files', 'lib'], course().cwd);
    const { document } = client.last('document')!;
    const edited = { ...document, text: '.include "lib-private/answer.s"' };
    expect((await client.ask('check', document)).diagnostics).toEqual([]);
    expect((await client.ask('check', edited)).diagnostics[0].message).toMatch(OUTSIDE);
    await expect(client.ask('open', { document: edited })).rejects.toThrow(OUTSIDE);
  });
});

describe('includes', () => {
  onUnix('are regular files', () => {
    const { cwd, open } = course();
    execFileSync('mkfifo', [join(cwd, 'pipe')]);
    for (const name of ['pipe', '/dev/zero'])
      expect(open(`.include "${name}"`)).toThrow('it is not a plain file');
  });

  test('count together against the limit, and each only once', () => {
    const { cwd, write, open } = course();
    for (const name of ['one', 'two']) {
      write(name, '');
      truncateSync(join(cwd, name), 41 << 20);
    }
    expect(open('.incbin "one", 0, 4; .incbin "one", 4, 4')).not.toThrow();
    expect(open('.incbin "one", 0, 4; .incbin "two", 0, 4')).toThrow(
      /'two': the included files together are larger than the limit of 80 MiB/,
    );
  });
});

describe.runIf(process.platform === 'linux')('under ulimit -v 4000000', () => {
  const LIMIT = '-v 4000000';

  async function start(line: string) {
    const { cwd, write } = course();
    write('endless.s', 'li a0, 10; li a7, 11; ecall; 1: nop; j 1b');
    const env = { ...process.env, RVBOARD_HOME: cwd };
    const child = spawn('sh', underLimit(LIMIT, line), { cwd, env });
    onTestFinished(() => void child.kill());
    const [firstLine] = await once(createInterface(child.stdout), 'line');
    return { child, firstLine };
  }

  test.each([
    ['run /dev/fd/5 5< nosy.s', 7, /^$/],
    ['run mandelbrot --screen', 0, /###/],
    ['debug nosy.s', 0, /exited with code 7/],
    ['pipeline nosy.s', 0, /bimodal/],
  ])('%s works', (line, code, output) => {
    const { status, stdout, stderr } = rvboardUnder(LIMIT, line, course().cwd, 'c\n');
    expect([status, stdout, stderr]).toEqual([code, expect.stringMatching(output), '']);
  });

  test('serve refuses a limit that V8 would die of', () => {
    const { status, stderr } = rvboardUnder('-v 1400000', 'serve', course().cwd);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^The app .* ulimit -v 1400000/)]);
  });

  test('serve works, through many a new board', async () => {
    const { child, firstLine } = await start('serve');
    const client = await connectTo(firstLine);
    for (let round = 0; round < 12; round++)
      await client.ask('setPreferences', { board: round % 2 ? 'extended' : 'original' });
    expect([client.last('worker')?.failure, client.notices()]).toEqual([null, []]);
    child.kill();
    expect(await once(child, 'exit')).toEqual([0, null]);
  });

  test.each([
    ['SIGTERM', [143, null]],
    ['SIGKILL', [null, 'SIGKILL']],
  ] as const)('%s ends the run, and leaves nothing that holds its output', async (signal, end) => {
    const { child } = await start('run endless.s');
    child.kill(signal);
    expect(await once(child, 'close')).toEqual(end);
  });
});

test.each([
  ['a throw', 'setTimeout(() => null.field, 50)', /has a fault: Cannot read/],
  ['a rejection', 'setTimeout(() => Promise.reject("odd"), 50)', /has a fault: odd/],
  [
    'no memory',
    'WebAssembly.Memory = function () { throw RangeError("could not allocate memory") }',
    /ran out of memory/,
  ],
  ['a broken start', 'require("vm").Script = undefined', /cannot start/],
])('%s of ours is told in one line, with exit code 70', (_, fault, message) => {
  const { cwd, write } = course();
  write('fault.cjs', fault);
  write('endless.s', '1: nop; j 1b');
  const args = ['-r', './fault.cjs', CLI, 'run', 'endless.s'];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  expect([status, stderr]).toEqual([70, expect.stringMatching(/^rvboard .{1,200}\n$/)]);
  expect(stderr).toMatch(message);
});
