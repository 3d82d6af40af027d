// lrzsz's senders and picocom against the loader, and raw bytes with nobody at the switches.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { flatBinary, writeElf } from '../../main/toolchain/outputs';
import { imageOf } from '../support/bench-board';
import { CLI, rvboard } from '../support/cli';
import { attach, collect, eventually, launch, serveBoard } from '../support/serial';
import { scratchFile, scratchFolder, testWith } from '../support/tools';

const LOADER = ['--switch', '3=1'];
/** Greets at once, and exits with the first byte that it is sent. */
const GREETER = writeElf(
  imageOf(`la a0, text; li a7, 4; ecall; li a7, 12; ecall; li a7, 93; ecall
           text: .asciz "started\\n"; .fill 3000, 1, 7`),
);

const fileOf = (bytes: Uint8Array | string) => scratchFile('program', bytes);

const send = (sender: string, file: string, pty: string) =>
  launch('sh', ['-c', `exec ${sender} "$0" < "$1" > "$1"`, file, pty]);

describe.runIf(process.platform === 'linux')('on a pty', () => {
  for (const sender of ['sx', 'sb', 'sb -k', 'sz'])
    testWith(['sz'], `after ${sender}, the program is heard and has heard nothing`, async () => {
      const board = await serveBoard('pty', LOADER);
      expect(await send(sender, fileOf(GREETER), board.address).exit).toBe(0);
      const terminal = attach(board.address);
      const heard = collect(terminal);
      await eventually(() => expect(heard.text()).toBe('started\n'));
      terminal.write('*');
      expect(await board.exit).toBe(42);
      expect(board.err.text()).not.toContain('loader:');
    });

  for (const sender of ['sx', 'sz'])
    testWith(['sz'], `a refusal of what ${sender} sent keeps its true reason`, async () => {
      const board = await serveBoard('pty', [...LOADER, '--screen']);
      expect(await send(sender, fileOf('main: ret'), board.address).exit).not.toBe(0);
      await board.stop();
      expect(board.out.text()).toContain('Not started: wrong format');
      expect(board.err.text().match(/^loader: .*/gm)).toEqual([
        'loader: not started: wrong format',
      ]);
    });

  testWith(['picocom', 'sz'], 'picocom sends a file, and shows its first output', async () => {
    const board = await serveBoard('pty', LOADER);
    const picocom = launch('picocom', ['-b', '115200', board.address], { detached: true });
    const shows = (text: string) => eventually(() => expect(picocom.out.text()).toContain(text));
    await shows('Terminal ready');
    picocom.child.stdin?.write('\x01\x13');
    // On a pipe, its prompt for the file is only a new line.
    await shows('Terminal ready\r\n\r\n');
    picocom.child.stdin?.write(`${fileOf(GREETER)}\n`);
    await shows('exit status: 0');
    await shows('started');
    picocom.child.stdin?.write('*');
    expect(await board.exit).toBe(42);
  });
});

describe('raw bytes under rvboard run', () => {
  const program = flatBinary(imageOf('li t0, IO_LEDS; li t1, 0x5A; sb t1, 0(t0); j .'));

  test.each(['original', 'extended'])('start on %s once the line is quiet', async (name) => {
    const report = join(scratchFolder(), 'report.json');
    const flags = [...LOADER, '--board', name, '--report', report];
    const run = launch(process.execPath, [CLI, 'run', ...flags]);
    run.child.stdin?.end(program);
    expect(await run.exit).toBe(0);
    expect(readFileSync(report, 'utf8')).toContain('"leds": 90');
  });

  test('may follow a stray key', async () => {
    const board = await serveBoard('tcp', LOADER);
    const client = attach(board.address).resume();
    client.write('c');
    await eventually(() => expect(board.err.text()).toContain('not started: cut short'));
    await new Promise((resolve) => client.on('data', (bytes) => bytes.includes('C') && resolve(0)));
    client.write(program);
    expect(await board.exit).toBe(0);
  });
});

test.each([
  [['run'], 'Name a file to run: the virt board cannot run tic-tac-toe'],
  [['run', '--switch', '3=1'], 'Name a file to run'],
  [['run', 'FILE', '--screen'], 'The virt board has no text screen'],
  [['flash', 'FILE', '--serial', 'tcp:0'], 'The virt board has no loader to flash'],
])('%j on a board without the means is refused', (args, message) => {
  const source = scratchFile('halt.s', 'j .');
  const command = args.map((word) => (word === 'FILE' ? source : word));
  const { status, stderr } = rvboard([...command, '--board', 'virt']);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
