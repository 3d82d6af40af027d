// Flashing from outside the emulator: lrzsz's sx, cat, and rvboard flash.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openProgram } from '../../main/host/programs';
import { openEndpoint } from '../../main/serial/endpoint';
import { flatBinary } from '../../main/toolchain/outputs';
import { benchBoard } from '../support/bench-board';
import { CLI, rvboard } from '../support/cli';
import { GNU_AS, gnu, gnuAssemble } from '../support/gnu';
import { ORIGINAL } from '../support/kit';
import { eventually, launch, noise, serveBoard } from '../support/serial';
import { scratchFile, scratchFolder, testWith } from '../support/tools';

const LOADER = ['--switch', '3=1'];
const DATA = noise(3000);
const CHECKSUM = DATA.reduce((sum, byte) => (sum * 3 + byte) % 101, 0) + 1;
/** Exits with the checksum of its data. */
const SOURCE = `
  .globl _start
  data: .byte ${DATA.join(',')}
  _start: lla t0, data; lla t1, _start; li t2, 101; li t3, 3
  1: lbu t4, 0(t0); mul a0, a0, t3; add a0, a0, t4; remu a0, a0, t2
     addi t0, t0, 1; bne t0, t1, 1b
     addi a0, a0, 1; li a7, 93; ecall`;

const sourceFile = (text = SOURCE) => scratchFile('program.s', text);

/** Its first segment begins at 0x0FFFF000, in a mirror of the BIOS. */
function gnuElf() {
  const folder = scratchFolder();
  gnuAssemble(folder, SOURCE);
  gnu('ld', ['-melf32lriscv', '--no-relax', '-Ttext=0x10000000', 'program.o'], folder);
  return join(folder, 'a.out');
}

const sx = (flags: string, file: string, address: string) =>
  address.startsWith('127.0.0.1')
    ? launch('socat', [`EXEC:sx ${flags} ${file}`, `TCP:${address}`])
    : launch('sh', ['-c', `exec sx ${flags} "$0" < "$1" > "$1"`, file, address]);
const flash = (...args: string[]) => launch(process.execPath, [CLI, 'flash', ...args]);
const endpointOf = (address: string) => address.replace('127.0.0.1', 'tcp');

describe.each([
  ['', 'pty', []],
  ['-k', 'pty', []],
  ['-k', 'pty', ['--realtime']],
  ['', 'tcp', []],
  ['-k', 'device', []],
] as const)('sx %s on a %s %j', (flags, kind, speed) => {
  testWith(['sx', 'socat', ...GNU_AS], 'flashes an ELF made by GNU ld', async () => {
    const elf = gnuElf();
    const board = await serveBoard(kind, [...LOADER, ...speed]);
    const sender = sx(flags, elf, board.address);
    expect(await sender.exit).toBe(0);
    // A socat pair keeps the invitations that came before sx did.
    if (kind !== 'device') expect(sender.err.text()).not.toContain('Retry');
    expect(await board.exit).toBe(CHECKSUM);
  });
});

testWith(['sx', ...GNU_AS], 'sx may come late, and after a file that was refused', async () => {
  const board = await serveBoard('pty', LOADER);
  expect(await sx('-k', sourceFile(), board.address).exit).not.toBe(0);
  await sleep(3500);
  const second = sx('', gnuElf(), board.address);
  expect(await second.exit).toBe(0);
  expect(second.err.text()).not.toContain('Retry');
  expect(await board.exit).toBe(CHECKSUM);
});

describe('cat', () => {
  const game = flatBinary(openProgram('tic-tac-toe').image);
  function cat(address: string) {
    const path = scratchFile('prog.bin', game);
    return launch('sh', ['-c', 'cat "$0" > "$1"', path, address]).exit;
  }

  testWith(['cat', 'stty'], 'flashes the original board, and SW3 starts the program', async () => {
    const bench = benchBoard({ board: ORIGINAL, switch: { 3: true } });
    const bridge = await openEndpoint({ kind: 'pty' }, { baud: 9600 });
    onTestFinished(() => bridge.close());
    bench.run(0.01);
    bridge.on('data', (bytes) => bench.talk(bytes));
    expect(await cat(bridge.status.state === 'open' ? bridge.status.address : '')).toBe(0);
    await eventually(() => expect(bench.screen()).toContain(`${game.length} bytes`));
    bench.setSwitch(3, false);
    bench.run(0.02);
    expect(bench.screen()).toContain('Player 1 to move');
  });

  testWith(['cat', 'stty'], 'reaches the loader of rvboard run, which starts it', async () => {
    const report = join(scratchFolder(), 'report.json');
    const flags = ['--board', 'original', '--report', report, '--max-cycles', '250e6'];
    const board = await serveBoard('pty', [...LOADER, ...flags]);
    expect(await cat(board.address)).toBe(0);
    expect(await board.exit).toBe(124);
    expect(readFileSync(report, 'utf8')).toContain('Player 1 to move');
  });
});

describe('rvboard flash', () => {
  for (const kind of ['tcp', 'pty', 'device'] as const)
    testWith(['socat'], `starts a program through a ${kind}`, async () => {
      const board = await serveBoard(kind, LOADER);
      const sender = flash(sourceFile(), '--serial', endpointOf(board.address));
      expect(await sender.exit).toBe(0);
      expect(sender.err.text()).toContain('Flashed and started.');
      expect(await board.exit).toBe(CHECKSUM);
    });

  test('sends raw bytes for the original board, and says how to start them', async () => {
    const bridge = await openEndpoint({ kind: 'tcp', port: 0 }, { baud: 9600 });
    onTestFinished(() => bridge.close());
    const received: number[] = [];
    bridge.on('data', (bytes) => received.push(...bytes));
    const address = bridge.status.state === 'open' ? bridge.status.address : '';
    const sender = flash(sourceFile('j .'), '--board', 'original', '--serial', endpointOf(address));
    expect(await sender.exit).toBe(0);
    expect(received).toEqual([0x6f, 0, 0, 0]);
    expect(sender.err.text()).toContain('Turn SW3 off');
  });

  test('refuses a program that is too large for raw bytes before it opens the port', () => {
    const { status, stderr } = rvboard(['flash', sourceFile(), '--raw', '--serial', 'missing']);
    expect([status, stderr]).toEqual([2, expect.stringContaining('2 KiB of SERIALRAM')]);
  });

  const LONG = 'j .\n.fill 100000, 1, 1';

  testWith(['socat'], 'says when the port is unplugged mid-transfer', async () => {
    const board = await serveBoard('device', [...LOADER, '--realtime']);
    const sender = flash(sourceFile(LONG), '--serial', board.address);
    await eventually(() => expect(sender.err.text()).toContain('Sending'));
    await sleep(300);
    await board.unplug?.();
    expect(await sender.exit).toBe(1);
    expect(sender.err.text()).toMatch(/Flashing failed: .* was unplugged\.\n$/);
  });

  test.skipIf(process.platform === 'win32')('can be cancelled, and tried again', async () => {
    const board = await serveBoard('tcp', [...LOADER, '--realtime']);
    const endpoint = endpointOf(board.address);
    const sender = flash(sourceFile(LONG), '--serial', endpoint);
    await eventually(() => expect(sender.err.text()).toContain('Sending'));
    await sleep(300);
    sender.child.kill('SIGINT');
    expect(await sender.exit).toBe(130);
    expect(sender.err.text()).toContain('cancelled');
    expect(await flash(sourceFile(), '--serial', endpoint).exit).toBe(0);
    expect(await board.exit).toBe(CHECKSUM);
  });
});
