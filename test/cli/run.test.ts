import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLI, rvboard } from '../support/cli';
import { boardText } from '../support/own-board';
import { scratchFile, scratchFolder, testWith } from '../support/tools';

const sourceFile = (source: string) => scratchFile('program.s', source);

function runReported(source: string, args: string[] = [], input = '') {
  const path = sourceFile(source);
  const result = rvboard(['run', path, '--report', `${path}.json`, ...args], { input });
  return { ...result, report: JSON.parse(readFileSync(`${path}.json`, 'utf8')) };
}

const PRINT_FOR_EVER = "li a7, 11; 1: li a0, 'x'; ecall; j 1b";

describe('how a run ends', () => {
  test.each([
    ['li a0, 300; li a7, 93; ecall', [], 'exit', 44],
    ['1: j 1b', [], 'halt', 0],
    [
      'li t0, 0x800; csrw mie, t0; li t0, UART_IER; li t1, 1; sb t1, 0(t0); 1: wfi; j 1b',
      [],
      'halt',
      0,
    ],
    ['1: nop; j 1b', ['--switch', '0=1'], 'halt', 0],
    ['1: nop; j 1b', ['--max-cycles', '1000'], 'limit', 124],
    ['1: nop; j 1b', ['--max-cycles', '1000', '--switch', '1=1'], 'limit', 124],
    ['nop', [], 'exit', 0],
    ['unimp', [], 'error', 125],
    ['lw a0, -4(x0); 1: j 1b', ['--strict'], 'error', 125],
  ])('%s %j', (source, args, stop, exitCode) => {
    const { status, report, stdout } = runReported(source, args);
    expect([status, report.stop, report.exitCode, stdout]).toEqual([exitCode, stop, exitCode, '']);
  });

  test('the limit is the first instruction boundary at or after it, on both engines', () => {
    const [jit, interpreter] = ['jit', 'interpreter'].map(
      (engine) =>
        runReported('1: addi a0, a0, 1; j 1b', ['--max-cycles', '5000001', '--engine', engine])
          .report,
    );
    expect(jit).toEqual(interpreter);
    expect(jit.cycles - 5_000_001).toBeOneOf([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
  });

  test('all that was printed before the limit comes out', () => {
    const { stdout, report } = runReported(
      "li a7, 11; 1: li a0, 'x'; ecall; addi s0, s0, 1; j 1b",
      ['--max-cycles', '100000'],
    );
    expect(stdout.length - report.registers[8]).toBeOneOf([0, 1]);
    expect(stdout.length).toBeGreaterThan(3000);
  });

  test('a reader that goes away ends it quietly', async () => {
    const child = spawn(process.execPath, [CLI, 'run', sourceFile(PRINT_FOR_EVER)]);
    const errors = child.stderr.toArray();
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect([(await once(child, 'exit'))[0], await errors]).toEqual([141, []]);
  });

  test.skipIf(process.platform === 'win32')(
    'a signal ends it even when nobody reads its output',
    async () => {
      const child = spawn(process.execPath, [CLI, 'run', sourceFile(PRINT_FOR_EVER)]);
      await once(child.stdout, 'readable');
      await new Promise((resolve) => setTimeout(resolve, 500));
      child.kill('SIGTERM');
      expect((await once(child, 'exit'))[0]).toBe(143);
    },
  );
});

test('the report and --screen show the machine', () => {
  const { report, stdout } = runReported(
    'li t0, CHARRAM_BASE + 65; li t1, 0x1b4948; sw t1, 0(t0); li t0, IO_LEDS; sb t1, 0(t0); li a0, -1; 1: j 1b',
    ['--screen'],
  );
  expect(Object.keys(report)).toEqual([
    'stop',
    'exitCode',
    'pc',
    'cycles',
    'instret',
    'registers',
    'leds',
    'screen',
    'lcd',
  ]);
  expect([report.registers.length, report.registers[10], report.leds]).toEqual([
    32, 0xffff_ffff, 0x48,
  ]);
  expect(report.screen).toEqual(
    Array.from({ length: 32 }, (_, row) => (row === 1 ? ' HI' : '').padEnd(64)),
  );
  expect(stdout).toBe(`\n HI${'\n'.repeat(31)}`);
});

test('pipes carry every byte value unchanged, up to the end of the input', () => {
  const cat =
    '1: li a0, 0; li a1, DDR2_BASE; li a2, 4096; li a7, 63; ecall; mv a2, a0; beqz a0, 2f; li a0, 1; li a7, 64; ecall; j 1b; 2: j 2b';
  const input = Buffer.from(Uint8Array.from({ length: 300_000 }, (_, at) => at * 7));
  const { status, bytes } = rvboard(['run', sourceFile(cat)], { input });
  expect([status, bytes.equals(input)]).toEqual([0, true]);
});

test.each([
  [['run', 'missing.s'], /^missing\.s: no such file/],
  [['run', 'echo', '--board', 'original'], /needs the extended board/],
  [['run', 'echo', '--max-cycles', 'many'], /whole number/],
  [['run', 'echo', '--switch', '4=1'], /has switches 0 to 3/],
  [['run', 'echo', '--report', 'no/such/folder.json'], /cannot write it/],
  [['pipeline', 'echo', '--core', 'fast'], /lite, bimodal, btb, cached/],
  [['frobnicate'], /no such file or example/],
])('%j is bad usage', (args, message) => {
  const { status, stderr } = rvboard(args);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('input from a file, a pipe or a slow writer is not overtaken by --max-cycles', async () => {
  const path = sourceFile(
    'li a7, 12; 1: mv s0, a0; ecall; bgez a0, 1b; mv a0, s0; li a7, 93; ecall',
  );
  const args = [CLI, 'run', path, '--max-cycles', '1e9', '--report', `${path}.json`];
  const cycles = () => JSON.parse(readFileSync(`${path}.json`, 'utf8')).cycles;
  writeFileSync(`${path}.in`, 'abc');
  expect(spawnSync(process.execPath, args, { stdio: [openSync(`${path}.in`, 'r')] }).status).toBe(
    99,
  );
  expect(cycles()).toBeLessThan(14_000);

  const slow = spawn(process.execPath, args);
  setTimeout(() => slow.stdin.end('abc'), 1000);
  expect((await once(slow, 'exit'))[0]).toBe(99);
});

test.runIf(process.platform === 'linux')(
  'output that cannot be written is told, with no stack trace',
  () => {
    for (const args of [['examples'], ['run', sourceFile('li a7, 1; ecall; 1: j 1b')]]) {
      const { status, stderr } = spawnSync(process.execPath, [CLI, ...args], {
        stdio: ['ignore', openSync('/dev/full', 'w')],
      });
      expect([status, `${stderr}`]).toEqual([
        2,
        expect.stringMatching(/^Cannot write the output: .*\n$/),
      ]);
    }
  },
);

test('a run that cannot start leaves an old report alone', () => {
  const report = sourceFile('old');
  expect(rvboard(['run', 'echo', '--report', report, '--serial', `${report}.tty`]).status).toBe(2);
  expect(rvboard(['run', 'echo', '--report', report, '--vcd', report]).status).toBe(2);
  expect(readFileSync(report, 'utf8')).toBe('old');
});

test('a report cannot overwrite the board file', () => {
  const board = scratchFile('board.json', boardText());
  expect(rvboard(['run', sourceFile('j .'), '--board', board, '--report', board]).status).toBe(2);
  expect(readFileSync(board, 'utf8')).toBe(boardText());
});

test('a report cannot overwrite the program', () => {
  const path = sourceFile('1: j 1b');
  expect(rvboard(['run', path, '--report', path]).status).toBe(2);
  expect(readFileSync(path, 'utf8')).toBe('1: j 1b');
});

testWith(
  ['socat'],
  'a terminal is raw while it runs, and is put back on every way out',
  async () => {
    const folder = scratchFolder();
    const waitForKey = 'li a7, 12; ecall; li a7, 11; ecall';
    const ways = [
      { ending: 'li a0, 5; li a7, 93; ecall', code: 5 },
      { ending: 'unimp', code: 125 },
      { ending: '1: nop; j 1b', code: 0, key: '\x1d' },
      { ending: '1: nop; j 1b', code: 143, signal: true },
    ];
    for (const { ending, code, key, signal } of ways) {
      const script = join(folder, 'session.sh');
      const command = `'${process.execPath}' '${CLI}' run '${sourceFile(`li a0, '>'; li a7, 11; ecall; ${waitForKey}; ${ending}`)}'`;
      writeFileSync(
        script,
        `before=$(stty -g); sh -c "echo pid \\$\\$; exec ${command}"; code=$?; [ "$before" = "$(stty -g)" ] && echo "restored $code" || echo changed`,
      );
      const terminal = spawn('socat', ['-', `EXEC:sh ${script},pty,stderr,setsid,ctty`]);
      let text = '';
      terminal.stdout.on('data', (piece) => (text += piece));
      await expect.poll(() => text, { timeout: 20_000 }).toMatch(/Ctrl-\] quits[^]*>/);
      // In raw mode Ctrl-C is a byte like any other, and needs no Enter.
      terminal.stdin.write('\x03');
      await expect.poll(() => text, { timeout: 20_000 }).toContain('>\x03');
      if (key) terminal.stdin.write(key);
      if (signal) spawnSync('kill', [/pid (\d+)/.exec(text)![1]]);
      await once(terminal, 'close');
      expect(text).toContain(`restored ${code}`);
      if (code === 125) expect(text).toContain('>\x03\r\nIllegal instruction');
    }
  },
);

testWith(['socat'], 'what a person types is echoed, and Backspace corrects it', async () => {
  const script = join(scratchFolder(), 'session.sh');
  const source = sourceFile(`li a0, '>'; li a7, 11; ecall; li a7, 5; ecall; li a7, 1; ecall`);
  writeFileSync(script, `'${process.execPath}' '${CLI}' run '${source}'`);
  const terminal = spawn('socat', ['-', `EXEC:sh ${script},pty,stderr,setsid,ctty`]);
  let text = '';
  terminal.stdout.on('data', (piece) => (text += piece));
  await expect.poll(() => text, { timeout: 20_000 }).toMatch(/Ctrl-\] quits[^]*>/);
  terminal.stdin.write('13\x7f2\r');
  await once(terminal, 'close');
  expect(text.replace(/\r\nnote: .*\r\n/, '')).toMatch(/>13[\b] [\b]2\r+\n12$/);
});

describe('rvboard pipeline', () => {
  const PROGRAM = 'test/core/pipeline-programs/collatz.s';

  test('prints JSON for one core, or for all', () => {
    const one = JSON.parse(rvboard(['pipeline', PROGRAM, '--core', 'bimodal', '--json']).stdout);
    expect(one).toMatchObject({
      core: 'bimodal',
      instructions: 212,
      cycles: 308,
      branches: 54,
      mispredictions: 11,
      stalls: { loadUse: 34 },
    });
    expect(JSON.parse(rvboard(['pipeline', PROGRAM, '--json']).stdout)[1]).toEqual(one);
  });

  test('prints a table and a diagram', () => {
    expect(rvboard(['pipeline', PROGRAM]).stdout).toMatch(
      /board +lite +bimodal +btb +cached\n.*\ncycles +4751 +268 +308 /,
    );
    expect(rvboard(['pipeline', PROGRAM, '--core', 'lite', '--diagram']).stdout).toMatch(
      /andi a1, a0, 1 +IF {2}ID {2}-- {2}EX {2}MEM WB {2}waits for x10/,
    );
  });

  test('stops a program that never ends, and still reports', () => {
    const { status, stdout } = rvboard([
      'pipeline',
      'tic-tac-toe',
      '--max-cycles',
      '100000',
      '--core',
      'lite',
      '--json',
    ]);
    expect([status, JSON.parse(stdout).instructions > 5000]).toEqual([124, true]);
  });
});
