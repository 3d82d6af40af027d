import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { EXTENDED } from '../../main/core/boards/spartan-3a';
import { listExamples, openProgram } from '../../main/host/programs';
import { gnu, GNU_AS, gnuAssemble } from '../support/gnu';
import { openText, runOpened } from '../support/opened';
import { scratchFolder, testWith } from '../support/tools';

const PRINT = '\nli a7, 1\necall\nli a7, 10\necall\n';
const EXIT = '\nli a7, 93\necall\n';

describe('what runs on extended stays there', () => {
  test.each([
    `main: li a0, 3${PRINT}`,
    '.globl main\nunused: ret\nmain: li a0, 0\nret',
    `_start: li sp, 0x10010000\nsw a0, -4(sp)${EXIT}`,
    `_start: li sp, 0x10001000\nsw a0, 0(sp)${EXIT}`,
    `_start: li t0, 0x10000000\nsw t0, 0(t0)\nlw a0, 0(t0)\nla a1, v${EXIT}.data\nv: .word 1`,
    `main: li t0, 0x10000000\nlw a0, v\nand a0, a0, t0${EXIT}.data\nv: .word 8 - 3`,
    'li t0, 0x30000000\n1: sb t1, 2(t0)\nj 1b',
    '.top\nlui x5, 0x30000\nsb x5, x5, 2\njal x0, top',
  ])('%j, without a word', (source) =>
    expect(openText(source)).toMatchObject({ board: EXTENDED, notes: [] }),
  );

  test('each example is on its own board', () => {
    for (const { name, boards } of listExamples()) {
      const { board, boardNote } = openProgram(name);
      expect([name, board.name, boardNote]).toEqual([name, boards[0], undefined]);
    }
  });

  test.each([
    [`main: lui t0, 0x10010\nlw a0, 4(t0)${PRINT}.data\n.word 1, 2`, 1, 'RARS puts .data', 'rars'],
    [
      `main: li a0, 0x10000000\njal f${PRINT}f: lw a0, 0(a0)\nret\n.data\n.word 1`,
      1,
      'Ripes and Venus put',
      'ripes',
    ],
    [`li s0, 1\nmain: mv a0, s0${PRINT}`, 1, 'nothing reaches this code', 'rars'],
    [`.data\n.byte 1\n.word 2\n.text\nmain: nop${PRINT}`, 3, 'not aligned here', 'rars'],
    [`.data\n.word 8 -3\n.text\nmain: nop${PRINT}`, 2, "'8 -3' is one number", 'rars'],
    [`.data\n.ascii "\\u00e9"\n.text\nmain: nop${PRINT}`, 2, '\\u is only the letter', 'rars'],
    [`.data\n.asciz "a" "b"\n.text\nmain: nop${PRINT}`, 2, 'joined here', 'rars'],
    [`main: li t0, 0x10040000\nsw a0, 0(t0)${PRINT}`, 1, 'bitmap display', 'rars'],
    [`main: addi x1, x1, 5${PRINT}`, 1, 'ra starts with', 'rars'],
  ])('%j, with one warning', (source, line, cause, other) => {
    const { board, notes, boardNote } = openText(source);
    expect([board, notes]).toEqual([EXTENDED, [boardNote]]);
    expect(boardNote).toMatch(new RegExp(`^test.s:${line}:\\d+: warning: .*--board ${other}$`));
    expect(boardNote).toContain(cause);
  });

  test('a board that is named is never left, nor doubted', () => {
    expect(() => openText('.data\n.word 1:2', { board: EXTENDED })).toThrow("expected ','");
    expect(openText('.data\n.word 8 -3', { board: EXTENDED }).notes).toEqual([]);
  });
});

describe('a course’s source moves, with a note', () =>
  test.each([
    [`.macro m %a\nli a0, %a\n.end_macro\nm 1${PRINT}`, 'rars', 'line 1 is in the RARS dialect'],
    [`fcvt.s.w f0, zero${PRINT}`, 'rars', 'line 1 uses floating point'],
    ['li a7, 6\necall', 'rars', 'it makes call 6 (line 1)'],
    [
      `li a7, 5\necall\nsw a0, -4(sp)${PRINT}`,
      'rars',
      'it uses sp or gp without setting it (line 3)',
    ],
    [`lw a0 0 sp${PRINT}`, 'ripes', 'line 1 is in the Ripes dialect'],
    ['lw a0 0 sp\nli a0, 10\necall', 'venus', 'line 1 is in the Venus dialect'],
    ['li a7, 5\necall\ncsrw 5, a0', 'rars', 'it uses user traps'],
    ['li a0, D_PAD_0_UP', 'ripes', 'line 1 is in the Ripes dialect'],
    [
      'main: li a0, 10\njal do\ndo: ecall',
      'venus',
      'it stops with an error on extended, and not there',
    ],
    ['main: li a1, 2\nli a0, 1\necall', 'venus', "it puts a call's number in a0 (line 2)"],
  ])('%j', (source, name, why) => {
    const { board, notes } = openText(source);
    expect([board.name, notes]).toEqual([
      name,
      [`test.s: note: it runs on the ${name} board, since ${why}`],
    ]);
  }));

describe('a fault is told in the words of the likeliest dialect', () =>
  test.each([
    [
      '.macro m\nnop\n.end_macro\nm\nadi a0, a0, 1',
      /^test.s:5:1: error: unknown instr.*\n.*for the rars board/,
    ],
    [
      'adi a0, a0, 1\n.data\n.word 1:2',
      /^test.s:1:1: error: unknown instr.*\n.*for the rars board.*$/,
    ],
    ['.macro m\nnop\n.endm\nm\nadi a0, a0, 1', /^test.s:5:1: error: unknown instr.*$/],
    ['.data\n.wrod 1\n.text\nnop', /^test.s:2:1: error: unknown directive.*$/],
    ['main: lw a0, 4\nret', /^test.s:1:14: error: an offset needs a base register.*$/],
    ['li t0, IO_LEDS\nandi a0, a0, 0xfff', /^test.s:2:14: error: the immediate must be.*$/],
    ['f: andi a0, a0, 0xfff\nret\n_start: call f', /^test.s:1:17: error: the immediate must be.*$/],
    [
      '.globl main\nmain: fcvt.s.w f0, zero\nli a7, 11\necall\nli a0, 0\nret',
      /turn it on with --ext f/,
    ],
    [
      '.macro m\nli $v0, 10\nsyscall\n.end_macro\nm',
      /^test.s:2:1: error: this is a MIPS program.*$/,
    ],
    ['csrw t0, 5\ncsrwi 4, 0x100', /^test.s:2:10: error: .* is 256; put it in a register/],
    [
      'li t1, 1\nli t2, 2\nli t3, 3\nli $t0, 4\nsyscall',
      /without the '\$'\n.*did you mean 'ecall'/,
    ],
    ['.macro m (%a)\nli a0, %a\n.end_macro', /^test.s:1:1: error: the program is empty/],
    ['.data\n.word 1:2\ntext .asciz "hi"', /^test.s:3:1: error: .* a label ends with ':'\n.*note/],
    ['main: li $v0, 10\nsyscall', /^test.s:1:\d+: error: this is a MIPS program.*$/],
  ])('%j', (source, message) => expect(() => openText(source)).toThrow(message)));

const FOR_VIRT = {
  polled: `_start: li t0, 0x10000000
    li t2, 'A'
    1: lbu t1, 5(t0)
    andi t1, t1, 0x20
    beqz t1, 1b
    sb t2, 0(t0)
    2: j 2b`,
  unpolled: `_start: li t0, 0x10000000
    la t1, text
    1: lb t2, 0(t1)
    2: beqz t2, 2b
    sb t2, 0(t0)
    addi t1, t1, 1
    j 1b
    .data
    text: .asciz "Hello"`,
  timer: `_start: li t0, 0x0200bff8
    lw t1, 0(t0)
    1: lw t2, 0(t0)
    beq t1, t2, 1b
    2: j 2b`,
};
const USER_MODE = `_start: la t0, handler
  csrw mtvec, t0
  li t0, -1
  csrw pmpaddr0, t0
  csrwi pmpcfg0, 15
  la t0, user
  csrw mepc, t0
  csrw mstatus, zero
  mret
  user: ecall
  handler: csrr a0, mcause
  csrw mtvec, zero${EXIT}`;
const SUPERVISOR = `_start: li a0, 6\ncsrw sscratch, a0${EXIT}`;

const asElf = (source: string, origin: number) =>
  openProgram(gnuAssemble(scratchFolder(), source, { origin }));

describe.each([
  ['source', [], (source: string) => openText(source)],
  ['ELF', GNU_AS, (source: string) => asElf(source, 0x8000_0000)],
])('a program for virt, as %s', (_, tools, open) => {
  for (const [name, source] of Object.entries(FOR_VIRT))
    testWith(tools, `${name}: it gets one warning, which names virt`, () => {
      const program = open(source);
      expect(program.board).toBe(EXTENDED);
      expect(runOpened(program).said.match(/--board \w+/g)).toEqual(['--board virt']);
    });

  testWith(tools, 'it moves if extended would stop on it', () => {
    const program = open(SUPERVISOR);
    expect(program.boardNote).toContain(
      'it runs on the virt board, since extended has only machine mode',
    );
    expect(runOpened(program).stop).toMatchObject({ kind: 'exit', code: 6 });
  });

  testWith(tools, 'it is warned if its own handler hides that', () =>
    expect(runOpened(open(USER_MODE)).said).toContain('--board virt'),
  );
});

test.each([
  ['only tries them', 1, 1, 'extended'],
  ['needs them', 5, 1, 'virt'],
  ['fails either way', 5, 7, 'extended'],
])('an ISA test that %s', (_, without, withThem, board) => {
  const source = `la t0, 1f; csrw mtvec, t0; li a0, ${without}; csrwi satp, 0; li a0, ${withThem}
      1: sw a0, tohost, t0; sw zero, tohost + 4, t0; j 1b; .data; .balign 8; tohost: .dword 0`;
  expect(openText(source).board.name).toBe(board);
});

testWith(GNU_AS, 'an ELF file goes to the board that it is linked for', () => {
  const folder = scratchFolder();
  gnuAssemble(folder, `_start: lw a0, v${EXIT}.data\nv: .word 9`);
  const linked = (...places: string[]) => {
    gnu('ld', ['-melf32lriscv', '--no-relax', ...places, 'program.o', '-o', 'a.elf'], folder);
    const program = openProgram(join(folder, 'a.elf'));
    expect(runOpened(program).stop).toEqual({ kind: 'exit', code: 9 });
    return program.board.name;
  };
  expect(linked()).toBe('flat');
  expect(linked('-Ttext=0x80000000')).toBe('extended');
  // On extended these are one and the same byte.
  expect(linked('-Ttext=0x80000000', '-Tdata=0x84000000')).toBe('virt');
  expect(() => linked('-Ttext=0xc0000000')).toThrow(/a\.elf: .*0xc0000000/i);
});
