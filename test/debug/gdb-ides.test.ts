// What IDEs ask of the built command line, through the real GDB and the real lldb.

import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished } from 'vitest';
import { CLI, rvboard } from '../support/cli';
import { GNU_CC, gnuCompile } from '../support/gnu';
import { scratchFolder, testWith } from '../support/tools';
import { printed } from './support';

const GDB = [...GNU_CC, 'gdb-multiarch'];

function compiled(first: number, origin?: number) {
  const source = `volatile int total = ${first};
    int add(int n) {
      total += n;
      return total;
    }
    int main(void) {
      add(1);
      return add(2);
    }
    __asm__(".globl _start\\n_start: li sp, 0x10100000\\ncall main\\nli a7, 93\\necall");`;
  return gnuCompile(scratchFolder(), source, { origin, flags: ['-O0', '-g'] });
}

async function waitingFor(line: RegExp, command: string, args: string[], cwd?: string) {
  const child = spawn(command, args, { cwd });
  onTestFinished(() => void child.kill());
  const exit = once(child, 'exit').then(([code]) => code);
  let text = '';
  child.stderr.on('data', (piece) => (text += piece));
  while (!line.test(text) && child.exitCode === null)
    await Promise.race([once(child.stderr, 'data'), exit]);
  return { exit, address: /gdb: (\S+)/.exec(text)![1] };
}

const board = (elf: string) =>
  waitingFor(/gdb: .*\n/, process.execPath, [CLI, 'run', elf, '--gdb', '0']);

async function session(tool: string, args: string[], flag: string, commands: string) {
  const all = [...args, ...commands.split('; ').flatMap((command) => [flag, command])];
  const options = { timeout: 60_000, killSignal: 'SIGKILL' } as const;
  const { stdout, stderr } = await promisify(execFile)(tool, all, options);
  return stdout + stderr;
}

const gdb = (elf: string, commands: string) =>
  session('gdb-multiarch', ['-nx', '-batch', elf], '-ex', commands);
const lldb = (elf: string, commands: string) => session('lldb', ['-x', '-b', elf], '-o', commands);

testWith(GDB, 'monitor reset starts afresh, and keeps the breakpoints', async () => {
  const elf = compiled(10);
  const { address, exit } = await board(elf);
  const output = await gdb(
    elf,
    `target remote ${address}; monitor halt; break 4; continue; continue; print total; ` +
      'monitor reset halt; maintenance flush register-cache; print $pc == _start; print total; ' +
      'continue; set var total = 50; monitor reset; continue; print total; delete; continue',
  );
  expect(output).not.toMatch(/Unknown command|warning/);
  expect([printed(output), await exit]).toEqual([['13', '1', '10', '11'], 13]);
});

for (const origin of [undefined, 0x1000_4000])
  testWith(
    GDB,
    `a reset after load runs what was loaded${origin ? ' elsewhere' : ''}`,
    async () => {
      const { address, exit } = await board(compiled(10));
      await gdb(
        compiled(20, origin),
        `target remote ${address}; monitor reset halt; load; monitor reset halt; ` +
          'break 4; continue; monitor reset; delete; continue',
      );
      expect(await exit).toBe(23);
    },
  );

testWith(GDB, 'extended-remote runs again after a stop, a kill and an exit', async () => {
  const elf = compiled(10);
  const { address, exit } = await board(elf);
  const output = await gdb(
    elf,
    `target extended-remote ${address}; break 8; run; print total; run; print total; kill; ` +
      'start; print total; delete; continue; print $_exitcode; run; print $_exitcode',
  );
  expect([printed(output), await exit]).toEqual([['11', '11', '10', '13', '13'], 13]);
});

testWith(GDB, 'quitting ends a program that GDB ran', async () => {
  const elf = compiled(10);
  const { address, exit } = await board(elf);
  await gdb(elf, `target extended-remote ${address}; start`);
  expect(await exit).toBe(0);
});

testWith([...GNU_CC, 'lldb'], 'lldb stops, steps, watches, and sees the exit', async () => {
  const elf = compiled(10);
  const { address, exit } = await board(elf);
  const output = await lldb(
    elf,
    `gdb-remote ${address}; breakpoint set -n add; continue; frame variable n; ` +
      'register read pc sp fp ra x10; breakpoint delete 1; watchpoint set variable total; ' +
      'continue; watchpoint delete 1; thread step-inst; continue',
  );
  expect(output).toMatch(/stop reason = breakpoint 1\.1\n.*`add.* at program\.c:3/);
  expect(output).toContain('(int) n = 1');
  expect(output).toMatch(/ra = 0x\w+ .*`main \+.*\n +a0 = 0x00000001/);
  expect(output).toMatch(/old value: 10\nnew value: 11/);
  expect([output, await exit]).toEqual([expect.stringContaining('exited with status = 13'), 13]);
});

testWith([...GNU_CC, 'lldb'], 'lldb kills, and detaches', async () => {
  const elf = compiled(10);
  for (const [command, code] of [
    ['kill', 0],
    ['detach', 13],
  ] as const) {
    const { address, exit } = await board(elf);
    const output = await lldb(elf, `gdb-remote ${address}; process ${command}`);
    expect([output, await exit]).toEqual([expect.not.stringMatching(/error|failed/), code]);
  }
});

testWith([...GDB, 'make'], "a new project's launch.json and its task fit together", async () => {
  const folder = scratchFolder();
  rvboard(['new', folder]);
  const read = (name: string) => JSON.parse(readFileSync(join(folder, '.vscode', name), 'utf8'));
  const [launch] = read('launch.json').configurations;
  const [{ label, command, problemMatcher }] = read('tasks.json').tasks;
  const { beginsPattern, endsPattern } = problemMatcher.background;
  const [make, goal] = command.split(' ');
  const plan = execFileSync(make, ['-n', goal], { cwd: folder, encoding: 'utf8' });
  expect(launch.preLaunchTask).toBe(label);
  expect(plan).toMatch(new RegExp(beginsPattern));
  expect(plan).toContain(`--gdb ${launch.miDebuggerServerAddress.split(':')[1]} `);

  const args = [goal, 'GDB_PORT=0', `RVBOARD="${process.execPath}" "${CLI}"`];
  const { address, exit } = await waitingFor(new RegExp(endsPattern, 'm'), make, args, folder);
  const output = await session(
    launch.miDebuggerPath,
    ['-nx', '-batch', '-i=mi', launch.program.replace('${workspaceFolder}', folder)],
    '-ex',
    `target remote ${address}; break count_primes; continue; next; print count; kill`,
  );
  expect([output, await exit]).toEqual([expect.stringContaining('$1 = 0'), 0]);
});
