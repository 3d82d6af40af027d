// The built command line, with real programs on the other end of its serial line.

import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLI, rvboard } from '../support/cli';
import {
  attach,
  collect,
  eventually,
  launch,
  noise,
  nullModem,
  serveBoard,
} from '../support/serial';
import { scratchFile, scratchFolder, testWith } from '../support/tools';

const onLinux = process.platform === 'linux';

async function startPicocom(path: string) {
  // When it is told to stop, it passes that on to its whole process group.
  const picocom = launch('picocom', ['-b', '115200', path], { detached: true });
  await eventually(() => expect(picocom.out.text()).toContain('Terminal ready'));
  return picocom;
}

async function talkThroughPicocom(path: string, line: string, answer: string) {
  const picocom = await startPicocom(path);
  picocom.child.stdin?.write(`${line}\r`);
  await eventually(() => expect(picocom.out.text()).toContain(answer));
  picocom.child.stdin?.write('\x01\x18');
  expect(await picocom.exit).toBe(0);
  return picocom.out.text();
}

describe.each(['pty', 'device'] as const)('picocom on a %s', (kind) => {
  testWith(['picocom', 'socat'], 'talks to the monitor, quits, and attaches again', async () => {
    const board = await serveBoard(kind, ['serial-monitor']);
    const first = await talkThroughPicocom(board.address, 'poke 10000000 c0 fe', 'c0 fe\r\n> ');
    if (kind === 'pty') expect(first).toContain('rvboard monitor');
    const second = await talkThroughPicocom(board.address, 'peek 10000000 2', '10000000: c0 fe');
    expect(second).not.toContain('rvboard monitor');
    expect(board.child.exitCode).toBeNull();
  });
});

describe.each(['pty', 'tcp', 'device'] as const)('on a %s', (kind) => {
  testWith(['socat'], '1 MiB in one write comes back whole from the echo program', async () => {
    const client = attach((await serveBoard(kind, ['echo'])).address);
    const sent = noise(1 << 20);
    const heard = collect(client);
    client.write(sent);
    await eventually(() => expect(heard.bytes().length).toBeGreaterThanOrEqual(sent.length));
    expect(heard.bytes().equals(sent)).toBe(true);
  });
});

/** Until a process, however slowly the computer lets it go, waits many times for little work. */
async function fallsIdle(pid: number) {
  const read = (name: string) => readFileSync(`/proc/${pid}/task/${pid}/${name}`, 'utf8');
  const waits = () => Number(/^voluntary_ctxt_switches:\s*(\d+)/m.exec(read('status'))![1]);
  const userTicks = () => Number(read('stat').split(') ')[1].split(' ')[11]);
  await eventually(async () => {
    const [waited, ticks] = [waits(), userTicks()];
    await eventually(() => expect(waits()).toBeGreaterThan(waited + 50));
    expect(userTicks() - ticks).toBeLessThan(3);
  });
}

describe('a program that prints for ever', () => {
  /** Prints 0 to 255 over and over, and exits with the first byte that it is sent. */
  function chatterbox() {
    return scratchFile(
      'chatterbox.s',
      `  li s0, UART_BASE
      1: lbu t0, 5(s0); andi t1, t0, 1; bnez t1, 2f
         andi t0, t0, 0x20; beqz t0, 1b
         sb s1, 0(s0); addi s1, s1, 1; j 1b
      2: lbu a0, 0(s0); li a7, 93; ecall`,
    );
  }

  test.each(onLinux ? ['pty', 'tcp:0'] : ['tcp:0'])('runs on with nobody on %s', (endpoint) => {
    // 240,000 bytes, far more than is kept for a client.
    const flags = ['--baud', '1000000', '--max-cycles', '1.2e8'];
    const { status } = rvboard(['run', chatterbox(), '--serial', endpoint, ...flags]);
    expect(status).toBe(124);
  });

  test.runIf(onLinux)(
    'is held back by a stalled reader, loses nothing, and hears keys',
    async () => {
      const board = await serveBoard('pty', [chatterbox()]);
      const client = attach(board.address);
      await fallsIdle(board.child.pid!);
      client.write('*');
      const heard = collect(client);
      expect(await board.exit).toBe(42);
      const bytes = heard.bytes();
      expect(bytes.length).toBeGreaterThan(64 << 10);
      expect(bytes.length).toBeLessThan(1 << 20);
      expect(bytes.every((byte, at) => byte === ((bytes[0] + at) & 0xff))).toBe(true);
    },
  );
});

describe.each([
  ['run', 'echo'],
  ['flash', 'echo'],
])('rvboard %s', (...command) => {
  test('fails at once on a port that is missing', () => {
    const result = rvboard([...command, '--serial', join(scratchFolder(), 'ttyUSB0')]);
    expect(result.status).toBe(2);
    expect(result.stderr).toMatch(/^Cannot open .*ttyUSB0: no such port/);
  });

  testWith(['picocom', 'socat'], 'fails at once on a port that picocom has', async () => {
    const { board } = await nullModem(scratchFolder());
    await startPicocom(board);
    const result = rvboard([...command, '--serial', board]);
    expect([result.status, result.stderr]).toEqual([2, expect.stringContaining('it is busy')]);
  });

  testWith(['socat', 'setpriv'], 'names the dialout group on a forbidden port', async () => {
    const { board } = await nullModem(scratchFolder());
    chmodSync(board, 0);
    // Root may open anything, unless it gives that right up.
    const modest = process.getuid?.() === 0 ? ['--bounding-set=-dac_override'] : [];
    const args = [...modest, process.execPath, CLI, ...command, '--serial', board];
    const result = spawnSync('setpriv', args, { encoding: 'utf8', timeout: 60_000 });
    expect([result.status, result.stderr]).toEqual([2, expect.stringContaining('dialout')]);
  });
});

testWith(['socat'], 'the board runs on when its port is unplugged, and reconnects', async () => {
  const folder = scratchFolder();
  const cable = await nullModem(folder);
  const board = launch(process.execPath, [CLI, 'run', 'serial-monitor', '--serial', cable.board]);
  await eventually(() => expect(board.err.text()).toContain(`serial: ${cable.board}`));
  const before = attach(cable.user);
  before.write('poke 10000000 77\rpeek 10000000 20000\r');
  const start = collect(before);
  while (!start.text().includes('10000100:')) await once(before, 'data');
  await cable.unplug();
  await eventually(() => expect(board.err.text()).toContain('was unplugged'));

  const after = attach((await nullModem(folder)).user);
  await eventually(() => expect(board.err.text().split('unplugged')[1]).toContain('serial: '));
  const heard = collect(after);
  after.write('peek 10000000 1\r');
  await eventually(() => expect(heard.text()).toContain('10000000: 77\r\n'));
});

test('rvboard ports lists paths, or says that there are none', () => {
  const { status, stdout, stderr } = rvboard(['ports']);
  expect(status).toBe(0);
  expect(stdout || stderr).toMatch(/^((\/dev\/|COM)\S+.*\n)+$|^No serial ports found\.\n$/);
});
