// The end of a run's output, on every kind of endpoint and every board.

import { once } from 'node:events';
import { closeSync, constants, openSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readArrived } from '../../main/serial/descriptor-stream';
import { attach, collect, eventually, serveBoard } from '../support/serial';
import { scratchFile, testWith } from '../support/tools';

const onLinux = process.platform === 'linux';

/** Once it has been sent a byte, it sends `count` of them back and ends. */
function printer(count: number) {
  return scratchFile(
    'printer.s',
    `   li s0, UART_BASE; li s1, ${count}
     1: lbu t0, UART_LSR - UART_BASE(s0); andi t0, t0, 1; beqz t0, 1b
        lbu t1, 0(s0)
     2: lbu t0, UART_LSR - UART_BASE(s0); andi t0, t0, 0x20; beqz t0, 2b
        sb t1, 0(s0); addi s1, s1, -1; bnez s1, 2b
     3: j 3b`,
  );
}

/** Says `x`, and reads only when it is asked to. */
function idleReader(path: string) {
  const descriptor = openSync(path, constants.O_RDWR | constants.O_NOCTTY | constants.O_NONBLOCK);
  let open = true;
  const leave = () => void (open && closeSync(descriptor), (open = false));
  onTestFinished(leave);
  writeFileSync(descriptor, 'x');
  let total = 0;
  return { read: () => (total += readArrived(descriptor)?.length ?? 0), leave };
}

describe.runIf(onLinux)('a reader that is slower than the board', () => {
  for (const [kind, size] of [
    ['device', 60_004],
    ['pty', 3000],
  ] as const)
    testWith(['socat'], `on a ${kind} gets all of ${size} bytes`, async () => {
      const board = await serveBoard(kind, [printer(size)]);
      const reader = idleReader(board.address);
      await eventually(() => expect(board.err.text()).toContain('waiting'));
      await sleep(1500);
      await eventually(() => expect(reader.read()).toBe(size));
      expect(await board.exit).toBe(0);
      expect(board.err.text()).not.toContain('warning');
    });

  test.each(['leaves', 'is given up on'])('and %s, is told what it missed', async (how) => {
    const board = await serveBoard('pty', [printer(50_000)]);
    const reader = idleReader(board.address);
    await eventually(() => expect(board.err.text()).toContain('waiting'));
    const taken = reader.read();
    if (how === 'leaves') reader.leave();
    else board.child.kill('SIGINT');
    await board.exit;
    expect(board.err.text()).toContain(`${50_000 - taken} bytes of output reached no reader`);
  });
});

describe.each(['virt', 'thinpad', 'board-assets/boards/my-soc.json'])('the board %s', (name) => {
  for (const kind of onLinux ? (['pty', 'tcp', 'device'] as const) : (['tcp'] as const))
    testWith(kind === 'device' ? ['socat'] : [], `talks through a ${kind}`, async () => {
      const board = await serveBoard(kind, [printer(5000), '--board', name]);
      const client = attach(board.address);
      const heard = collect(client);
      client.write(Buffer.of(0xfe));
      await eventually(() => expect(heard.bytes()).toEqual(Buffer.alloc(5000, 0xfe)));
      expect(await board.exit).toBe(0);
    });
});

describe('a TCP client', () => {
  const request = (path: string) => `POST ${path} HTTP/1.1\r\nHost: a\r\n\r\npoke 0 0\r`;

  test.each([
    ['an HTTP request', request('/')],
    ['one with a very long address', request(`/${'a'.repeat(100_000)}`)],
  ])('that opens with %s is dropped unheard', async (_, text) => {
    const { address } = await serveBoard('tcp', ['echo']);
    const browser = attach(address);
    const answer = collect(browser);
    browser.write(text);
    await new Promise((resolve) => browser.once('close', resolve));
    const terminal = attach(address);
    const heard = collect(terminal);
    terminal.write('!');
    await once(terminal, 'data');
    expect([answer.text(), heard.text()]).toEqual(['', '!']);
  });

  test('whose first bytes only look like one is answered byte for byte', async () => {
    const client = attach((await serveBoard('tcp', ['echo'])).address);
    const heard = collect(client);
    let sent = '';
    for (const piece of ['G', 'ET /', '\x00\x10\x80\r\n', request('/')]) {
      client.write(Buffer.from(piece, 'latin1'));
      sent += piece;
      await eventually(() => expect(heard.text()).toBe(sent));
    }
  });
});
