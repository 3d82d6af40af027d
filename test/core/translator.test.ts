import { expect, test } from 'vitest';
import { SLOT_COUNT } from '../../main/core/jit/dispatcher';
import type { Translator } from '../../main/core/jit/translator';
import { countTranslated } from '../support/both-engines';
import { boot, runToHalt } from './support';

const DDR2 = { origin: 0x1000_0000 };
const translations = ({ board }: ReturnType<typeof boot>) =>
  (board.cpu.engine as Translator).translations;

test.each([0x4000_0000, 0x1000_0000, 0x1001_0000])(
  'data beside code at %i does not throw translations away',
  (origin) => {
    const machine = runToHalt(
      'li s0, 200000; la s1, data; j 1f; data: .word 0; 1: sw s0, 0(s1); addi s0, s0, -1; bnez s0, 1b',
      { origin },
    );
    expect(translations(machine)).toBeLessThan(5);
  },
);

test('code that keeps rewriting itself is left to the interpreter', () => {
  const machine = runToHalt(
    'li s0, 50000; la s1, patch; 1: andi t0, s0, 1; slli t0, t0, 4; sh t0, 2(s1); patch: li a0, 0; add a1, a1, a0; addi s0, s0, -1; bnez s0, 1b',
  );
  expect(machine.register('a1')).toBe(25_000);
  expect(translations(machine)).toBeLessThan(10);
});

test('once the cache has overflowed, code has to be much hotter to be translated', () => {
  const loops = SLOT_COUNT + 100;
  const machine = runToHalt(
    `.rept ${loops}\n li t0, 1100; 1: addi a0, a0, 1; addi t0, t0, -1; bnez t0, 1b; csrr t1, mtvec\n.endr`,
    DDR2,
  );
  expect([machine.register('a0'), translations(machine)]).toEqual([loops * 1100, SLOT_COUNT + 1]);
});

test('recursion far deeper than the host’s stack, and calls that never return', () => {
  const deep = `li sp, 0x11000000; li a0, 100000; call sum; j 9f
    sum: beqz a0, 1f; addi sp, sp, -8; sw ra, 0(sp); sw a0, 4(sp); addi a0, a0, -1; call sum
    lw t0, 4(sp); add a0, a0, t0; lw ra, 0(sp); addi sp, sp, 8; 1: ret`;
  expect(runToHalt(deep, DDR2).register('a0')).toBe(5_000_050_000 % 2 ** 32);
  expect(
    runToHalt('li s0, 300000; 1: addi s0, s0, -1; beqz s0, 9f; jal ra, 1b').register('s0'),
  ).toBe(0);
});

test('a breakpoint set in translated code is hit on every turn, and costs nothing once removed', () => {
  const machine = boot('1: addi a0, a0, 1; here: addi a1, a1, 1; j 1b');
  const { board, run, register, address } = machine;
  run(1e6);
  board.cpu.setBreakpoints([address('here')]);
  run();
  for (let turn = 0, first = register('a0'); turn < 2500; turn++) {
    expect([board.state.pc, register('a0'), register('a1')]).toEqual([
      address('here'),
      first + turn,
      first + turn - 1,
    ]);
    expect(run()).toEqual({ kind: 'breakpoint' });
  }
  board.cpu.setBreakpoints([]);
  expect(run(1e6)).toBeUndefined();
  expect(translations(machine)).toBe(3);
});

test('threaded code, where every handler jumps to all the others, is not translated over and over', () => {
  const handlers = 64;
  const machine = runToHalt(
    `li s0, 600000; li s1, 1; li s2, 1103515245; la s3, table; j table
     .balign 64
     table: .rept ${handlers}
       addi a0, a0, 1; mul s1, s1, s2; addi s1, s1, 17; addi s0, s0, -1; bnez s0, 1f; j 9f
       1: srli t1, s1, 26; slli t1, t1, 6; add t1, t1, s3; jr t1
       .balign 64
     .endr`,
    DDR2,
  );
  expect(machine.register('a0')).toBe(600_000);
  expect(translations(machine)).toBeLessThan(handlers / 2);
});

test('recursion through a very long function stays within the host’s stack', () => {
  const accesses = Array.from(
    { length: 700 },
    (_, at) => `lw t1, ${(at % 2) * 1000 + 4}(s0); addi s0, s0, 0`,
  ).join('\n');
  const machine = runToHalt(
    `li sp, 0x11000000; li s0, 0x10100000; li a0, 3000; call deep; j 9f
     deep: beqz a0, 1f; addi sp, sp, -4; sw ra, 0(sp); addi a0, a0, -1; addi a1, a1, 1\n${accesses}
     call deep; lw ra, 0(sp); addi sp, sp, 4; 1: ret`,
    DDR2,
  );
  expect(machine.register('a1')).toBe(3000);
});

test('a return to itself halts at the same count on both engines', () => {
  const source = 'li s0, 5000; 1: addi s0, s0, -1; bnez s0, 1b; jal leaf; leaf: ret';
  const [jit, interpreter] = (['jit', 'interpreter'] as const).map(
    (engine) => runToHalt(source, { engine }).board.state,
  );
  expect(jit).toEqual(interpreter);
});

const SPIN = 'addi a1, a1, -1; bnez a1, 1b; ret';

test('the last of many programs that are loaded at one address still runs translated', () => {
  const translated = countTranslated();
  const { board } = runToHalt(
    `li s0, 12; la s1, 1f
     next: sb s0, 3(s1); li a1, 5000; addi s0, s0, -1; bnez s0, 2f; li a1, 4000000
     2: jalr s1; bnez s0, next; j 9f
     1: addi a0, a0, 0; ${SPIN}`,
    DDR2,
  );
  expect(translated.instructions).toBeGreaterThan(0.8 * board.state.instret);
});

test('code that is put back by going to an earlier state has not rewritten itself', () => {
  const { board, run, address } = boot(
    `again: li a1, 5000; jal 1f; j again; here: 1: nop; ${SPIN}`,
  );
  const translated = countTranslated();
  const { instret } = board.state;
  for (let round = 0; round < 20; round++) {
    run(200_000);
    board.ram.write(board.bus.offsetOf(address('here')) + 3, round + 1);
    board.restored();
  }
  expect(translated.instructions).toBeGreaterThan(0.9 * (board.state.instret - instret));
});

test('a way that is first taken after translation joins the translated code', () => {
  const machine = boot('li s0, 1000; 1: addi a0, a0, 1; blt a0, s0, 1b; addi a1, a1, 1; j 1b');
  machine.run(1e5);
  const translated = countTranslated();
  const { instret } = machine.board.state;
  machine.run(1e7);
  expect(translated.instructions).toBeGreaterThan(0.99 * (machine.board.state.instret - instret));
});

test('a store that shares its base with an earlier load still meets a watchpoint', () => {
  const { board, run } = boot(
    'li s0, 0x10008000; 1: lw a0, 4(s0); xori a1, a1, 1; beqz a1, 1b; sw a1, 0(s0); addi s0, s0, 4; j 1b',
  );
  board.watchpoints.set([{ address: 0x1001_8800, length: 4, kind: 'write' }]);
  expect(run()).toMatchObject({ kind: 'watchpoint' });
});

test('a pointer that steps only now and then is read where it is', () => {
  const { register } = runToHalt(
    `li s0, 0x10008000; li t0, 1; sb t0, 1(s0); li s1, 9000
     1: mv s2, s0; lbu a1, 0(s2); andi t0, s1, 1; beqz t0, 2f; addi s2, s2, 1
     2: lbu a1, 0(s2); add a0, a0, a1; addi s1, s1, -1; bnez s1, 1b`,
  );
  expect(register('a0')).toBe(4500);
});

test('a loop that counts makes one trip when it begins past its end', () => {
  const { register } = runToHalt(
    `li s1, 50; 1: li t1, 100; andi t0, s1, 7; bnez t0, 2f; li t1, -100
     2: li t0, 0; 3: addi a0, a0, 1; addi t0, t0, 1; blt t0, t1, 3b; addi s1, s1, -1; bnez s1, 1b`,
  );
  expect(register('a0')).toBe(44 * 100 + 6);
});
