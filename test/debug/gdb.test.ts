// Sessions of the real GDB on C built by the real compiler.

import { expect, vi } from 'vitest';
import type { ProgramImage } from '../../main/core/program';
import { openProgram } from '../../main/host/programs';
import { imageOf } from '../support/bench-board';
import { GNU_CC, gnuCompile } from '../support/gnu';
import { scratchFolder, testWith } from '../support/tools';
import { debugging, gdbOn, printed, runFor, sentBy } from './support';

const TOOLS = [...GNU_CC, 'gdb-multiarch'];

const SOURCE = `volatile int total, spin, limit = 4;
int square(int n) {
  return n * n;
}
int main(void) {
  for (int i = 1; i <= limit; i++) {
    int term = square(i);
    total += term;
  }
  *(volatile char *)0x50000000 = '!';
  for (volatile int delay = 0; delay < 300000; delay++);
  while (spin == 1);
  if (spin == 2) __asm__(".word 0");
  return total;
}
__asm__(".globl _start\\n_start: li sp, 0x10100000\\ncall main\\nli a7, 93\\necall");`;

async function serve(image?: ProgramImage) {
  const elf = gnuCompile(scratchFolder(), SOURCE, { flags: ['-O0', '-g'] });
  const target = debugging(image ?? openProgram(elf).image);
  return gdbOn(target, elf);
}

/** The source lines of the stops that followed attaching. */
const linesShown = (output: string) =>
  [...output.matchAll(/^(\d+)\t/gm)].slice(1).map(([, line]) => +line);

testWith(TOOLS, 'breakpoints, next, step, finish, a call, and the exit', async () => {
  const { gdb, events, target } = await serve();
  const sent = sentBy(target);
  const output = await gdb(
    'break main; continue; next; next; next; next; step; backtrace; finish; print square(12); ' +
      'hbreak 11; continue; next; print total; continue',
  );
  expect(linesShown(output)).toEqual([6, 7, 8, 6, 7, 3, 7, 11, 12]);
  expect(output).toMatch(/#0 {2}square \(n=2\).*\n#1 .* in main \(\)/);
  expect(output).toContain('Value returned is $1 = 4');
  expect(printed(output)).toEqual(['144', '30']);
  expect(output).toContain('exited with code 036');
  expect([events, sent()]).toEqual([['attached', 'exited 30'], '!']);
});

testWith(TOOLS, 'the target description, registers, CSRs and memory', async () => {
  const { gdb, target } = await serve();
  const output = await gdb(
    'show architecture; print $pc == _start; print/x $misa; set $s5 = -2; set $mscratch = 77; ' +
      'set var limit = 2; set {int}0x20000000 = 0x7d2a2423; stepi; print $mscratch; ' +
      'x/x 0x78000000; break 10; continue; print total',
  );
  expect(output).toContain('currently "riscv:rv32"');
  expect(output).toContain('Cannot access memory at address 0x78000000');
  expect(printed(output)).toEqual(['1', '0x40001100', '77', '5']);
  expect(target.board.registers[21]).toBe(-2);
  // These four bytes are the ones that the protocol has to escape.
  expect(Buffer.from(target.board.screen.subarray(0, 4)).toString()).toBe('#$*}');
});

testWith(TOOLS, 'load replaces a program that has ended', async () => {
  const { gdb, target } = await serve(imageOf('spin: j spin'));
  runFor(target, 1000);
  const output = await gdb('load; compare-sections; continue');
  expect(output).toMatch(/\.text.*matched/);
  expect(output).toContain('exited with code 036');
});

testWith(TOOLS, 'watchpoints stop right after their access, and in reverse before it', async () => {
  const { gdb } = await serve();
  const output = await gdb(
    'watch total; continue; x/i $pc-4; continue; continue; reverse-continue; x/i $pc; ' +
      'reverse-continue; print total; delete; rwatch limit; continue; x/i $pc-4; ' +
      'delete; awatch spin; continue',
  );
  const changes = [...output.matchAll(/Old value = (\d+)\nNew value = (\d+)/g)];
  expect(changes.map(([, old, now]) => `${old}>${now}`).join()).toBe('0>1,1>5,5>14,14>5,5>1');
  expect([...output.matchAll(/>:\t(\w+)/g)].map(([, name]) => name)).toEqual(['sw', 'sw', 'lw']);
  expect(printed(output)).toEqual(['1']);
  expect(output).toMatch(/access \(read\/write\) watchpoint 3: spin\n\nValue = 0/);
});

testWith(TOOLS, 'reverse-stepi, reverse-next and reverse-continue', async () => {
  const { gdb, target } = await serve();
  const sent = sentBy(target);
  const output = await gdb(
    'break 14; continue; set $was = $instret; reverse-stepi; print $was - $instret; ' +
      'break square; reverse-continue; print n; reverse-continue; print n; delete; ' +
      'reverse-finish; reverse-next; print i; reverse-continue; print $pc == _start; continue',
  );
  expect(printed(output)).toEqual(['1', '4', '3', '3', '1']);
  expect(output).toContain('No more reverse-execution history');
  expect(output).toContain('exited with code 036');
  expect(sent()).toBe('!');
});

testWith(TOOLS, 'Ctrl-C interrupts a program that never ends', async () => {
  const { start, target } = await serve();
  const session = start('set var spin = 1; continue; print total');
  await vi.waitUntil(() => target.board.state.instret > 5e6, 50_000);
  session.child.kill('SIGINT');
  const { stdout } = await session;
  expect(stdout).toContain('received signal SIGINT');
  expect([linesShown(stdout), printed(stdout)]).toEqual([[12], ['30']]);
});

testWith(TOOLS, 'a CPU error is explained, and can be stepped back from', async () => {
  const { gdb } = await serve();
  const output = await gdb('set var spin = 2; continue; reverse-stepi; set $pc += 8; continue');
  expect(output).toContain('received signal SIGILL');
  expect(output).toMatch(/Illegal instruction at 0x\w+ <main\+/);
  expect(output).toContain('exited with code 036');
});

testWith(TOOLS, 'detaching, attaching again, monitor and kill', async () => {
  const { gdb, events, target } = await serve();
  await gdb('set breakpoint always-inserted on; break square; continue; continue; disconnect');
  await vi.waitUntil(() => events.length === 2);
  expect(target.breakpoints.empty).toBe(true);
  expect(printed(await gdb('print n; detach'))).toEqual(['2']);
  const output = await gdb('monitor pin set BUTTON_3 1; monitor pin show; monitor c; kill');
  expect(output).toContain('BUTTON_3 1');
  expect(output).toContain('not for monitor');
  expect(events.join()).toBe('attached,detached,attached,detached,attached,killed');
});
