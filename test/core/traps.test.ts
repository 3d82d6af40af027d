import { describe, expect, test } from 'vitest';
import { boot, errorOf, runToHalt } from './support';

const MIE = 0x8;
const MPIE = 0x80;
const MPP = 0x1800;
const HANDLER = 'handler: csrr s2, mcause; csrr s3, mepc; csrr s4, mtval; csrr s5, mstatus';
const SET_TIMER = (clocks: number) =>
  `li t0, CLINT_MTIMECMP; rdtime t1; li t2, ${clocks}; add t1, t1, t2; sw t1, 0(t0); sw x0, 4(t0)`;

function trapped(source: string) {
  const machine = runToHalt(
    `la t0, handler; csrw mtvec, t0; csrsi mstatus, ${MIE}\n${source}\n nop; nop\n${HANDLER}`,
  );
  const [cause, epc, value, status] = ['s2', 's3', 's4', 's5'].map(machine.register);
  return { ...machine, trap: { cause, epc, value, status } };
}

describe('exceptions', () => {
  test.each<[string, number, (here: number) => number]>([
    ['la a0, here + 2; here: jalr a1, a0', 0, (here) => here + 2],
    ['here: .word 0x002005ef', 0, (here) => here + 2],
    ['here: .word 0x00000163', 0, (here) => here + 2],
    ['here: .word 0xffffffff', 2, () => 0xffffffff],
    ['here: csrr a1, 0x7c0', 2, () => 0x7c0025f3],
    ['here: csrrw a1, mhartid, x0', 2, () => 0xf14015f3],
    ['here: ebreak', 3, (here) => here],
    ['li a0, 0x78000000; here: lw a1, 4(a0)', 5, () => 0x7800_0004],
    ['li a0, 0x90000000; here: sb a1, 1(a0)', 7, () => 0x9000_0001],
    ['here: ecall', 11, () => 0],
  ])('%s has cause %i', (source, cause, value) => {
    const { trap, address, register } = trapped(source);
    expect(trap).toEqual({
      cause,
      epc: address('here'),
      value: value(address('here')),
      status: MPP | MPIE,
    });
    expect(register('a1')).toBe(0);
  });

  test('a fetch from nowhere traps at its target', () => {
    expect(trapped('li a0, 0x78000000; jr a0').trap).toMatchObject({
      cause: 1,
      epc: 0x7800_0000,
      value: 0x7800_0000,
    });
  });

  test('an instruction that traps does not retire', () => {
    const { register } = runToHalt(
      'la t0, 1f; csrw mtvec, t0; rdinstret a0; ecall; 1: rdinstret a1',
    );
    expect(register('a1') - register('a0')).toBe(1);
  });

  test('a handler that cannot start is an error, not an endless loop', () => {
    expect(errorOf('li t0, 0x78000000; csrw mtvec, t0; ecall')).toMatch(
      /^Call at .* mtvec names cannot start/,
    );
  });

  test.each([0, MPIE])('mret takes MIE from an MPIE of %i', (before) => {
    const { register } = runToHalt(
      `li t0, ${before}; csrw mstatus, t0; la t0, 1f; csrw mepc, t0; mret; li a1, 1; 1: csrr a0, mstatus`,
    );
    expect([register('a0'), register('a1')]).toEqual([MPP | MPIE | (before ? MIE : 0), 0]);
  });
});

describe('interrupts', () => {
  const SOFTWARE = 'li t0, CLINT_MSIP; li t1, 1; sw t1, 0(t0)';
  const EXTERNAL = 'li t0, UART_IER; li t1, 2; sb t1, 0(t0)';

  test.each([
    [SOFTWARE, 3],
    [SET_TIMER(0), 7],
    [EXTERNAL, 11],
    [`${SET_TIMER(0)}; ${SOFTWARE}`, 3],
    [`${SET_TIMER(0)}; ${SOFTWARE}; ${EXTERNAL}`, 11],
  ])('%s gives interrupt %i', (raise, code) => {
    const { trap, address } = trapped(`${raise}; li t0, -1; csrw mie, t0; here:`);
    expect(trap).toEqual({
      cause: 2 ** 31 + code,
      epc: address('here'),
      value: 0,
      status: MPP | MPIE,
    });
  });

  test('vectored mode sends an interrupt to its own entry, and an exception to the first', () => {
    const table = '.balign 64; table: j exception; nop; nop; li a0, 3; j 9f; exception: li a0, 1';
    const setUp = 'la t0, table + 1; csrw mtvec, t0; csrwi mie, 8; csrsi mstatus, 8';
    expect(runToHalt(`${setUp}; ${SOFTWARE}; ${table}`).register('a0')).toBe(3);
    expect(runToHalt(`${setUp}; ecall; ${table}`).register('a0')).toBe(1);
  });

  test('wfi skips to the timer, and goes on without a trap while MIE is off', () => {
    const { register, board } = runToHalt(
      `li t0, 0x80; csrw mie, t0; ${SET_TIMER(50_000_000)}; wfi; rdtime a0; csrr a1, mip`,
    );
    expect([register('a0'), register('a1')]).toEqual([register('t1'), 0x80]);
    expect(board.state.instret).toBeLessThan(40);
  });

  test('a jump to itself is a halt only when no interrupt can come', () => {
    expect(trapped(`li t0, 0x80; csrw mie, t0; ${SET_TIMER(1e6)}; here: j here`).trap.cause).toBe(
      2 ** 31 + 7,
    );
    expect(boot('li t0, 0x80; csrw mie, t0; csrsi mstatus, 8; 1: j 1b').run()).toEqual({
      kind: 'halt',
    });
    expect(boot('1: wfi; j 1b').run()).toEqual({ kind: 'halt' });
  });

  test.each(['jit', 'interpreter'] as const)(
    'the timer switches between two tasks on the %s',
    (engine) => {
      const { board, run, address } = boot(
        `la t0, switch; csrw mtvec, t0; li t0, 0x80; csrw mie, t0; ${SET_TIMER(20_000)}
       la s10, second; li s11, 0; csrsi mstatus, 8
       first: addi s0, s0, 1; sw s0, counts, t3; j first
       second: addi s0, s0, 2; sw s0, counts + 4, t4; j second
       switch: csrrw s10, mepc, s10; mv t0, s0; mv s0, s11; mv s11, t0; ${SET_TIMER(20_000)}; mret
       .data; counts: .word 0, 0`,
        { engine },
      );
      run(4_000_000);
      const [first, second] = [0, 4].map((offset) =>
        board.memory.peekNumber(address('counts') + offset, 4),
      );
      expect(first).toBeGreaterThan(45_000);
      expect(second / first).toBeCloseTo(2, 1);
    },
  );
});

test('CSRs keep only the bits that exist', () => {
  const names = ['mstatus', 'misa', 'mie', 'mip', 'mtvec', 'mepc', 'mscratch'];
  const { register } = runToHalt(
    `li t0, -1\n${names.map((name, at) => `csrw ${name}, t0; csrr a${at}, ${name}`).join('\n')}`,
  );
  expect(names.map((_, at) => register(`a${at}`))).toEqual([
    0x1888, 0x4000_1100, 0x888, 0, 0xffff_fffd, 0xffff_fffc, 0xffff_ffff,
  ]);
});

test('the counters and mtime can be set', () => {
  const { register } = runToHalt(
    'li t0, 7; csrw minstret, t0; rdinstret a0; csrw mcycleh, t0; rdcycleh a1; li t1, CLINT_MTIME; sw t0, 4(t1); rdtimeh a2',
  );
  expect(['a0', 'a1', 'a2'].map(register)).toEqual([7, 7, 7]);
});

describe('host calls', () => {
  test('print, and exit', () => {
    const { run, output } =
      boot(`li a0, -42; li a7, 1; ecall; li a0, '!'; li a7, 11; ecall; la a0, text; li a7, 4; ecall
      li a0, 1; la a1, text; li a2, 2; li a7, 64; ecall; li a7, 93; ecall; text: .string "abc"`);
    expect(run()).toEqual({ kind: 'exit', code: 2 });
    run();
    expect(output()).toBe('-42!abcab');
  });

  test('reads wait for the line, and see the end of the input', () => {
    const read = 'li a0, 0; li a1, DDR2_BASE; li a2, 64; li a7, 63; ecall';
    const { board, run, send, register } = boot(
      `li a7, 5; ecall; mv s0, a0; li a7, 12; ecall; mv s1, a0; ${read}; mv s2, a0; ${read}; li a7, 10; ecall`,
    );
    send('\r\n -1');
    expect([run(), board.waitsForInput]).toEqual([undefined, true]);
    send('7\nxhello');
    run();
    board.apply({ type: 'endOfInput' });
    expect(run()).toEqual({ kind: 'exit', code: 0 });
    expect([register('s0') | 0, register('s1'), register('s2'), register('a0')]).toEqual([
      -17, 0x78, 5, 0,
    ]);
    expect(Buffer.from(board.bus.peekBytes(0x1000_0000, 5)).toString()).toBe('hello');
  });

  test('an odd value in tohost exits, and an even one does not', () => {
    const { run } = boot(
      'la s0, tohost; li s1, 5000; 1: slli a0, s1, 1; sw a0, 0(s0); addi s1, s1, -1; bnez s1, 1b; li a0, 11; sw a0, 0(s0); 2: j 2b; .data; tohost: .word 0',
    );
    expect(run()).toEqual({ kind: 'exit', code: 5 });
  });
});
