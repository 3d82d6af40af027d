// The debugger's commands and GDB with floats, compressed code and paging.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { EXTENDED } from '../../main/core/boards/spartan-3a';
import { VIRT } from '../../main/core/boards/virt';
import { ENGINE_NAMES } from '../../main/core/choices';
import { floatText, parseFloatText } from '../../main/debug/float-text';
import { floatRegistersOf } from '../../main/debug/registers';
import { createBoard, type BoardChoices } from '../../main/host/boards/create-board';
import { openProgram } from '../../main/host/programs';
import { GNU_CC, gnuAssemble, gnuCompile } from '../support/gnu';
import { scratchFolder, testWith } from '../support/tools';
import { assembled } from '../toolchain/helpers';
import { consoleOn, debugging, gdbOn, printed } from './support';

const GDB = [...GNU_CC, 'gdb-multiarch'];

function open(source: string, choices: BoardChoices = { board: VIRT }) {
  const { board = EXTENDED, ext: extensions } = choices;
  const { image } = assembled(source, { board, extensions, dialect: 'gnu' });
  return consoleOn(debugging(image, { ...choices, noLiveInput: true }));
}

describe('float registers', () => {
  const THIRD = `li t0, 0x2000; csrs mstatus, t0; li a0, 1; li a1, 3
    fcvt.s.w fa0, a0; fcvt.s.w fa1, a1; fdiv.s fa2, fa0, fa1; fcvt.d.w fa3, a1; 1: j 1b`;

  test('are shown, with fcsr', async () => {
    const run = open(THIRD);
    const shown = await run('c', 'regs -f');
    expect(shown).toMatch(
      /f12 fa2 +0xffffffff3eaaaaab 0.33333334f +f13 fa3 +0x4008000000000000 3\n/,
    );
    expect(shown).toMatch(/\nfcsr 0x00000001 +rounding rne +flags inexact$/);
    expect(await run('regs -a')).toContain(shown);
    expect(await run('regs')).not.toContain('fa2');
  });

  test('are set and expected in the precision that they hold, or that is asked for', async () => {
    const run = open(THIRD);
    expect(await run('expect fa2 0.33333334 -t 1', 'c', 'expect f13 3', 'expect fflags 1')).toBe(
      '',
    );
    expect(
      await run('set fa2 -1.5', 'expect fa2 0xbfc00000', 'set fa3 -1.5', 'expect fa3 -1.5d'),
    ).toBe('');
    expect(await run('expect fa3 -1.5f')).toContain('it is 0xbff8000000000000 (-1.5)');
    expect(await run('set fa3 pi')).toContain('is not a value for fa3');
    expect(await run('back 2', 'expect fa2 0x0000000000000000')).toBe('');
  });

  test('an edit does not turn floating point on', async () => {
    expect(
      await open(THIRD)('set fa0 1', 'set fcsr 0x21', 'expect frm 1', 'expect mstatus 0'),
    ).toBe('');
  });

  test('are singles without D, and absent without F', async () => {
    const run = open('nop', { ext: ['f'] });
    expect(await run('set ft0 2', 'regs -f')).toMatch(/^f0 +ft0 +0x40000000 2f/);
    expect(await run('set ft0 2d')).toContain('only singles');
    expect(await open('nop', {})('regs -f')).toContain('no floating-point registers');
  });

  test('whatever number is shown reads back as the same bits', () => {
    const [register] = floatRegistersOf(createBoard({ board: VIRT }));
    const edges = [0n, 1n << 63n, 0x7ffn << 52n, 0xfffn << 52n, 0xffff_ffff_ff80_0000n];
    const singles = fc.bigInt(0xffff_ffff_0000_0000n, 2n ** 64n - 1n);
    fc.assert(
      fc.property(
        fc.oneof(singles, fc.bigInt(0n, 2n ** 64n - 1n), fc.constantFrom(...edges)),
        (bits) => {
          const text = floatText(bits);
          if (!text.includes('NaN')) expect(parseFloatText(register, text)()).toBe(bits);
        },
      ),
      { numRuns: 2000 },
    );
  });
});

test.each(ENGINE_NAMES)('compressed code is stepped and stopped in, on the %s', async (engine) => {
  const run = open(
    `.option rvc
_start: li a0, 0
    c.jal count
after: li a1, 3000
    la a2, count
again: c.jalr a2
    addi a1, a1, -1
    bnez a1, again
    beqz a3, after
count: addi a0, a0, 1
odd: xori a4, a0, 100
    ret`,
    { ext: ['c'], engine },
  );
  expect(await run('n', 'dis pc 2')).toMatch(
    /^=> 0x40000002 {2}2[\da-f]{3} {6}.*\nafter:\n {3}0x40000004 /,
  );
  expect(await run('s')).toMatch(/^At 0x40000004 <after>/);
  expect(await run('back 3', 'out')).toMatch(/^At 0x40000004 <after>/);
  expect(await run('bp after', 'c', 'expect a0 3001', 'delete', 'n 5')).toMatch(/<count>/);
  expect(
    await run('bp odd', 'c', 'c', 'expect a0 3003', 'rc', 'expect a0 3002', 'expect pc odd'),
  ).toBe('');
  expect(await run('delete', 'bp odd+1')).toContain('at a multiple of 2');
});

/** User mode has the page at `user` at 0x10000, and the one at `cell` at 0x11000. */
const PAGED = `
_start: li t0, -1; csrw pmpaddr0, t0; csrwi pmpcfg0, 0x1f
    li t0, 0x80100000; li t1, 0x20040401; sw t1, (t0); li t1, 0x200000cf; sw t1, 4(t0)
    li t0, 0x80101000; li t1, 0x2000041b; sw t1, 64(t0); li t1, 0x20000817; sw t1, 68(t0)
    li t0, 0x80080100; csrw satp, t0; li t0, 0x10000; csrw mepc, t0; mret
    .org 0x1000
user: li t0, 0x11000; lw a0, (t0); addi a0, a0, 1; sw a0, 4(t0); li a7, 93; ecall
    .org 0x2000
cell: .word 41`;

describe('under paging', () => {
  test('addresses are those of the running program', async () => {
    const run = open(PAGED);
    expect(await run('bp 0x10004', 'c')).toMatch(/^Breakpoint 1 at 0x00010004.*lw a0, 0\(t0\)/);
    expect(await run('regs')).toMatch(/user mode$/);
    expect(await run('m 0x11000 1')).toMatch(/^0x00011000: 29/);
    expect(await run('m cell 1')).toContain('No page is mapped at 0x80002000');
    expect(await run('set 0x11000 6', 'watch 0x11004', 'c')).toContain(
      'was written and holds 0x00000007',
    );
    expect(await run('rc')).toContain('is about to be written');
    expect(await run('delete', 'expect exit 7')).toBe('');
  });

  test('translate shows the walk, and leaves no mark', async () => {
    const run = open(PAGED);
    expect(await run('translate 0x11008')).toContain('Paging is off');
    expect((await run('bp 0x10000', 'c', 'm 0x11000 4', 'translate 0x11008')).split('\n')).toEqual([
      'satp 0x80080100',
      'level 1: entry 0 at 0x80100000 holds 0x20040401 -------V',
      'level 0: entry 17 at 0x80101044 holds 0x20000817 ---U-WRV',
      '0x00011008 -> 0x80002008, a 4 KiB page in RAM',
    ]);
    expect(await run('n 4', 'translate t0')).toContain('DA-U-WRV');
    expect(await run('translate 0x412345')).toMatch(/-> 0x80012345, a 4 MiB page in RAM$/);
    expect(await run('translate 0x12000')).toMatch(/faults: the page is not mapped.$/);
    expect(await open('nop', {})('translate 0')).toContain('has no paging');
  });

  testWith(GDB, 'GDB sees the same addresses', async () => {
    const elf = gnuAssemble(scratchFolder(), PAGED, { origin: 0x8000_0000 });
    const { gdb } = await gdbOn(
      debugging(openProgram(elf, { board: VIRT }).image, { board: VIRT }),
      elf,
    );
    const output = await gdb(
      'print $priv; break *0x10004; continue; x/i $pc; print *(int *)0x11000; print $priv; x/x 0x80002000; ' +
        'set {int}0x11000 = 4; watch *(int *)0x11004; continue; monitor translate 0x11000; continue',
    );
    expect(output).toMatch(/=> 0x10004:\s+lw\s+a0,0\(t0\)/);
    expect(printed(output)).toEqual(['3', '41', '0']);
    for (const text of [
      'Cannot access memory at address 0x80002000',
      'New value = 5',
      '-> 0x80002000',
      'exited with code 05',
    ])
      expect(output).toContain(text);
  });
});

for (const [real, arch, abi, ext, shown] of [
  ['double', 'rv32imafdc', 'ilp32d', ['a', 'd', 'c'], '{float = 0, double = 2.5}'],
  ['float', 'rv32imfc', 'ilp32f', ['f', 'c'], '2.5'],
] as const) {
  testWith(GDB, `GDB reads, writes and passes a ${real} in compressed code`, async () => {
    const source = `__attribute__((noipa)) ${real} third(${real} x) { return x / 3; }
      int main(void) { return third(2.5) * 10; }
      __asm__(".globl _start\\n_start: li sp, 0x10100000\\ncall main\\nli a7, 93\\necall");`;
    const elf = gnuCompile(scratchFolder(), source, {
      flags: ['-O1', '-g', `-march=${arch}`, `-mabi=${abi}`],
    });
    const { gdb } = await gdbOn(debugging(openProgram(elf).image, { ext }), elf);
    const output = await gdb(
      'break *third; continue; print $fa0; delete; print third(4.5); print third(1) > 0; print $fflags; ' +
        'set var x = 10; set $frm = 1; finish; print $fcsr; reverse-stepi; info registers float; continue',
    );
    expect(printed(output)).toEqual([shown, '1.5', '1', '0', '33']);
    expect(output).toMatch(/Value returned is \$5 = 3.33333/);
    expect(output).toMatch(/^ft11 .*\n(.*\n)*fcsr +0x21/m);
    expect(output).toContain('exited with code 041');
  });
}
