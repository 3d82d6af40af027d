import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { scriptLines } from '../../main/debug/console/script';
import type { DebuggerOptions } from '../../main/debug/debugger';
import { imageOf } from '../support/bench-board';
import { consoleOn, debugging, MILLISECOND, wholeState } from './support';

const PROGRAM = `
_start: li   a0, 'H'
        jal  show
echo:   li   a7, 12
        ecall
        jal  show
        li   a7, 11
        ecall
        li   t0, 'q'
        bne  a0, t0, echo
        li   a0, 3
        li   a7, 93
        ecall
show:   li   t0, CHARRAM_BASE
        sb   a0, 65(t0)
        li   t0, IORAM_BASE
        sb   a0, 2(t0)
        ret
        .data
value:  .word 0x44434241`;

function open(program = PROGRAM, options: DebuggerOptions = { noLiveInput: true }) {
  const target = debugging(program, options);
  const run = consoleOn(target);
  return { target, board: target.board, run };
}

test("the report's commands step, stop and show", async () => {
  const { run } = open();
  expect(await run('n')).toBe('At 0x40000004 <_start+0x4> (test.s:3): jal ra, 0x40000030 <show>');
  expect(await run('s')).toMatch(/^At 0x40000008 <echo>/);
  expect(await run('back 5', 'dis pc 2')).toBe(
    'show:\n=> 0x40000030  200002b7  lui t0, 0x20000\n   0x40000034  04a280a3  sb a0, 65(t0)',
  );
  expect(await run('bp .echo', 'c')).toMatch(/^Breakpoint 1 at 0x40000008/);
  expect(await run('regs')).toMatch(/x10 a0 +0x00000048.*pc 0x40000008/s);
  expect(await run('m value+1 3 2')).toBe('0x40000045: 42 43  |BC|\n0x40000047: 44     |D|');
  expect((await run('printchars')).split('\n')[1]).toBe(' H'.padEnd(64));
  const bordered = (await run('printchars -b')).split('\n');
  expect([bordered.length, bordered[0], bordered[2]]).toEqual([
    34,
    `+${'-'.repeat(64)}+`,
    `|${' H'.padEnd(64)}|`,
  ]);
  expect(await run('c')).toMatch(/^Waiting for input at 0x4000000c/);
});

test('pin set schedules the change back and does not run; sleep runs so long', async () => {
  const { run, board } = open();
  const start = board.time;
  expect(await run('pin set BUTTON_2 1 -d 0.5', 'pin show')).toContain('BUTTON_2 1');
  expect(board.time).toBe(start);
  expect(await run('sleep 0.499', 'pin show')).toContain('BUTTON_2 1');
  expect(await run('sleep 1e-3', 'pin show')).toMatch(/BUTTON_2 0.*SWITCH_2 1.*LED_3 1/s);
  expect(board.time).toBe(start + 500 * MILLISECOND);
});

test('set changes registers, CSRs and memory', async () => {
  const { run, board } = open();
  await run('set x5 -1', 'set MTVEC show', 'set pc echo', 'set value 0x3231 -s 2');
  expect([board.registers[5], board.csrs.state.mtvec, board.state.pc]).toEqual([
    -1, 0x4000_0030, 0x4000_0008,
  ]);
  expect(await run('m value 4')).toContain('|12CD|');
});

test('watch, delete and rc', async () => {
  const { run } = open();
  expect(await run('watch IO_LEDS 1', 'bp test.s:15', 'delete 2', 'c')).toMatch(
    /^Watchpoint 1: 0x30000002 was written and holds 0x48, at 0x40000040/,
  );
  expect(await run('rc')).toMatch(/is about to be written and holds 0x00, at 0x4000003c/);
  expect(await run('delete', 'bp')).toBe('No breakpoints or watchpoints.');
  expect(await run('rc')).toMatch(/^History begins at 0x40000000/);
});

test('expect runs until it holds, and catches a value that soon changes', async () => {
  const script = [
    'bp show',
    'expect screen "H" -p 1,1',
    'send "a\\x62c\\nq"  # five bytes',
    "expect leds 'a'",
    "expect a0 'b' -t 0.1",
    "expect CHARRAM_BASE+65 'c' -s 1 -t 0.1",
    'expect uart "bc"',
    'expect uart "\\n"',
    'expect exit 3',
    'expect value 0x44434241',
  ];
  expect(await open().run(...script)).toBe('');
});

test.each([
  ['expect a0 5', 'a0 to be 0x00000005 (5), but it is 0x00000000 (0).'],
  ['expect value 1 -s 1 -t 2', '<value> to be 0x01 (1) within 2 s, but it is 0x41 (65).'],
  ['expect leds 1', 'within 1 s, but they are 0b01001000 (0x48).'],
  ['expect screen "Ho" -p 1,1', 'at column 1, row 1 within 1 s, but "H " is there'],
  ['expect screen Hello', `the screen shows\n+${'-'.repeat(64)}+`],
  ['expect uart "x"', 'but nothing came.'],
  ['send "\\e\\xff"; expect uart "x"', 'but it sent "\\e\\xff".'],
  ['send ab; expect uart a; expect uart a', 'but it sent "b".'],
  ['expect exit 3', 'but the program is still running.'],
  ['send q; expect exit 0', 'The program exited with code 3.'],
])('a failed %s shows what was there', async (script, message) => {
  const answer = await open().run(...script.split('; '));
  expect(answer).toMatch(/^failed: Expected/);
  expect(answer).toContain(message);
});

test('expect uart follows a rewind', async () => {
  const { run } = open();
  await run('sleep 0.01', 'send "old"', 'expect uart "old"', 'rc');
  expect(await run('expect uart "old" -t 0')).toContain('nothing came');
  expect(await run('expect uart "old"', 'rc', 'send "new"', 'expect uart "old"')).toContain(
    'it sent "new".',
  );
});

test('press leaves a board that was running freely running', async () => {
  const { run, target } = open(PROGRAM, {});
  target.resume({ kind: 'run' });
  await run('press BUTTON_0');
  expect(target.goal).toEqual({ kind: 'run' });
});

test('looking never changes the machine', async () => {
  const { run, board } = open('1: nop\nj 1b');
  await run('set UART_IER 3 -s 1', 'send "AB"', 'sleep 0.01');
  const state = wholeState(board);
  await run('regs -a', 'dis UART_BASE', 'pin show', 'm CLINT_MTIME 8', "expect UART_RBR 'A' -s 1");
  expect(await run('m UART_BASE 8', 'm UART_BASE 1')).toContain('|A|');
  expect(wholeState(board)).toEqual(state);
});

test.each(
  [
    ['printchar', "Unknown command 'printchar'; did you mean 'printchars'?"],
    ['toString', "Unknown command 'toString'"],
    ['m value', 'Usage: m ADDR COUNT [PER_LINE]'],
    ['c now', 'Usage: c'],
    ['pin', 'Usage: pin show\n       pin set'],
    ['pin set BUTTON_0 1 -d', 'Usage: pin set'],
    ['pin set BUTTON_5 1', "'BUTTON_5' is not an input"],
    ['pin set SWITCH_0 2', 'from 0 to 1'],
    ['m value 1e9', 'COUNT must be a whole number from 1 to 65536'],
    ['m 0x78000000 4', 'No block of the memory map is at 0x78000000'],
    ['bp ecko', "did you mean 'echo'?"],
    ['bp echo+2', 'No instruction can be at 0x4000000a'],
    ['bp 3', 'For that line, write test.s:3.'],
    ['bp test.s:99', 'no code from line 99'],
    ['delete 4', 'no breakpoint or watchpoint 4'],
    ['sleep 0,5', "as in 0.5, not '0,5'"],
    ['sleep -1', 'Give seconds'],
    ['set cycle 1', 'cycle is read-only'],
    ['set a0 0x100000000', 'does not fit in 32 bits'],
    ['set value 256 -s 1', 'does not fit in 8 bits'],
    ['send "open', 'no closing quote'],
    ['send "\\q"', 'Unknown escape'],
    ['expect screen "é"', 'cannot be on the screen'],
    [`send ${'a'.repeat(70_000)}`, 'too long'],
  ].map(([line, message]) => ({ line, message })),
)('$message', async ({ line, message }) => {
  const { run, board } = open();
  const state = wholeState(board);
  const answer = await run(line);
  expect(answer).toMatch(/^refused: /);
  expect(answer).toContain(message);
  expect(wholeState(board)).toEqual(state);
});

test('a symbol stays text', async () => {
  const { run, target } = open();
  const symbol = { name: '\x1b[2J', address: 0x4000_0000, size: 0, kind: 'code' } as const;
  target.load({ ...imageOf('nop'), symbols: [symbol] });
  expect(await run('dis 0x40000000 1')).toMatch(/^\\x1b\[2J:/);
});

test('a script reads the same however it was saved and however it arrives', async () => {
  const text = '\ufeffsend "ü"\r\n\r\nc';
  const utf16 = Buffer.from(text, 'utf16le');
  const forms = [Buffer.from(text), utf16, Buffer.from(utf16).swap16(), utf16.subarray(2)];
  for (const bytes of [...forms, Buffer.from(text.slice(1), 'latin1')]) {
    const lines: string[] = [];
    for await (const line of scriptLines(Readable.from([...bytes].map((byte) => Buffer.of(byte)))))
      lines.push(line);
    expect(lines).toEqual(['send "ü"', '', 'c']);
  }
});
