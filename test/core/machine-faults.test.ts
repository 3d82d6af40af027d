// Corners of the machine in which a program once went wrong in silence.

import { describe, expect, test } from 'vitest';
import { ENGINE_NAMES } from '../../main/core/choices';
import { debugging, go } from '../debug/support';
import { boot, errorOf, runToHalt } from './support';

test.each(['sh', 'sw'])('%s to the UART’s data register sends a byte, and no more', (store) => {
  const { register, output, run } =
    runToHalt(`li t0, UART_BASE; li t1, 1; sb t1, 1(t0); sb t1, 2(t0)
    li t1, 'A'; sb t1, (t0); li t1, 'B'; sb t1, (t0); li t1, 'C'; ${store} t1, (t0); lbu a0, 1(t0)`);
  run(1e6);
  expect([output(), register('a0')]).toEqual(['ABC', 1]);
});

test('a write to minstreth takes the place of its own count', () => {
  const source = 'li t0, 100; csrw minstret, t0; csrw minstreth, zero; csrr a0, minstret';
  expect(runToHalt(source).register('a0')).toBe(100);
});

test.each([
  'mstatush',
  'mconfigptr',
  'mhpmcounter3',
  'mhpmcounter31h',
  'hpmcounter17',
  'mhpmevent31',
])('%s reads 0', (csr) => expect(runToHalt(`li a0, 1; csrr a0, ${csr}`).register('a0')).toBe(0));

describe.each([
  ['read', 'li a0, 0; li a1, 0xe0000000; li a2, 4; li a7, 63', 'Store to'],
  ['write', 'li a0, 1; li a1, 0xe0000000; li a2, 4; li a7, 64', 'Load from'],
  ['print string', 'li a0, 0xe0000000; li a7, 4', 'Load from'],
])('the host call %s with a buffer in no block', (_, setUp, what) => {
  const started = (strict: boolean) => {
    const machine = boot(`${setUp}; ecall; 1: j 1b`, { strict });
    machine.send('text');
    return machine;
  };
  const complaint = expect.stringContaining(`${what} 0xe0000000`);

  test('stops under --strict', () => {
    expect(started(true).run()).toEqual({ kind: 'error', message: complaint });
  });

  test('otherwise warns', () => {
    const { run, warnings } = started(false);
    expect([run(), warnings]).toEqual([{ kind: 'halt' }, [complaint]]);
  });
});

test.each(ENGINE_NAMES)(
  'a watchpoint across the edge of a mirror sees both sides, on the %s',
  (engine) => {
    for (const address of [0x2000_07fc, 0x2000_0800, 0x2000_0003]) {
      const { board, run } = boot(`li t0, ${address}; sb t0, (t0); nop; 1: j 1b`, { engine });
      board.watchpoints.set([{ address: 0x2000_07fc, length: 8, kind: 'write' }]);
      expect(run()?.kind).toBe('watchpoint');
    }
  },
);

test('a breakpoint at 0 is hit after each reset, and can be left', () => {
  const target = debugging('nop; 1: j 1b');
  target.breakpoints.add(0);
  for (let round = 0; round < 2; round++) {
    target.input({ type: 'reset' });
    expect([go(target, { kind: 'continue' }).kind, target.board.state.pc]).toEqual([
      'breakpoint',
      0,
    ]);
    expect(go(target, { kind: 'continue' }).kind).toBe('halt');
  }
});

test.each(['beqz zero, _start', 'j _start', 'wfi'])(
  'a test that halts by %s has not passed',
  (halt) => {
    expect(errorOf(`_start: ${halt}\n.data\ntohost: .dword 0`)).toContain('wrote no verdict');
  },
);

test('unimp is named, in both of its lengths', () => {
  expect(errorOf('.word 0xc0001073')).toContain('this is unimp, a deliberate trap');
  expect(errorOf('.option rvc\nunimp\nnop', { ext: ['c'] })).toContain('this is unimp');
});

test.each(ENGINE_NAMES)('a store through a null pointer warns once, on the %s', (engine) => {
  const loop = (offset: number) =>
    `li t0, 5000; 1: sw t0, ${offset}(zero); addi t0, t0, -1; bnez t0, 1b`;
  expect(runToHalt(loop(8), { engine }).warnings).toEqual([
    expect.stringContaining('a pointer is probably null'),
  ]);
  expect(runToHalt(loop(0x7fc), { engine }).warnings).toEqual([]);
});
