// What the privileged specification asks, where QEMU is no guide or the random cases do not reach.

import { describe, expect, test } from 'vitest';
import { VIRT } from '../../main/core/boards/virt';
import { ENGINE_NAMES } from '../../main/core/choices';
import { boot, errorOf, runToHalt } from './support';

const ON_VIRT = { board: VIRT, origin: 0x8000_0000 };
const [ROOT, DATA] = [0x8010_0000, 0x8020_0000];
const OPEN_PMP = 'li t0, -1; csrw pmpaddr15, t0; li t0, 0x1f000000; csrw pmpcfg3, t0';

/** Gives a0, or the cause and mtval of the first trap. */
function outcome(source: string) {
  const start = 'la t0, trap; csrw mtvec, t0; li s0, -1';
  const end = 'j 9f; trap: csrr s0, mcause; csrr s1, mtval';
  const { register } = runToHalt(`${start}\n${source}\n${end}`, ON_VIRT);
  return register('s0') === 0xffff_ffff ? register('a0') : [register('s0'), register('s1')];
}

test.each([
  ['misa', 0x4014_112d],
  ['mstatus', 0x807e_79aa],
  ['sstatus', 0x800c_6122],
  ['mstatush', 0],
  ['medeleg', 0xb3ff],
  ['mideleg', 0x222],
  ['mie', 0xaaa],
  ['mepc', 0xffff_fffe],
  ['sepc', 0xffff_fffe],
  ['satp', 0xffff_ffff],
  ['pmpaddr15', 0xffff_ffff],
  ['mcountinhibit', 0],
  ['tdata1', 0],
])('%s keeps the bits that it has', (csr, bits) => {
  expect(outcome(`li t0, -1; csrw ${csr}, t0; csrr a0, ${csr}`)).toBe(bits);
});

test('tselect never reads back a trigger', () => {
  expect(outcome('csrw tselect, zero; csrr a0, tselect')).not.toBe(0);
});

test('instret wraps at 64 bits, and a write takes the place of a count', () => {
  const wrap = 'li t0, -1; csrw minstret, t0; csrw minstreth, t0; nop';
  expect(outcome(`${wrap}; csrr a0, minstret; csrr a1, minstreth; or a0, a0, a1`)).toBe(0);
});

describe('a locked PMP entry', () => {
  const lock = `li t0, ${DATA >>> 2}; csrw pmpaddr0, t0; addi t0, t0, 2; csrw pmpaddr1, t0
    li t0, 0x8900; csrw pmpcfg0, t0; li s2, ${DATA}`;

  test('holds for machine mode', () => {
    expect(outcome(`${lock}; lw a0, 4(s2); sw a0, 8(s2); sw a0, -4(s2)`)).toBe(0);
    expect(outcome(`${lock}; sw a0, 4(s2)`)).toEqual([7, DATA + 4]);
    expect(outcome(`${lock}; jr s2`)).toEqual([1, DATA]);
  });

  test('cannot be changed, and nor can the address below it', () => {
    const change = 'csrw pmpcfg0, zero; csrw pmpaddr0, zero; csrw pmpaddr1, zero';
    expect(
      ['pmpcfg0', 'pmpaddr0', 'pmpaddr1'].map((csr) =>
        outcome(`${lock}; ${change}; csrr a0, ${csr}`),
      ),
    ).toEqual([0x8900, DATA >>> 2, (DATA >>> 2) + 2]);
  });
});

test('an atomic access faults as a store, and must be aligned', () => {
  expect(outcome('li t0, 8; amoadd.w a0, a0, (t0)')).toEqual([7, 8]);
  expect(outcome(`li t0, ${DATA + 2}; amoor.w a0, a0, (t0)`)).toEqual([6, DATA + 2]);
  expect(outcome(`li t0, ${DATA + 2}; lr.w a0, (t0)`)).toEqual([4, DATA + 2]);
});

test('sc.w fails without a reservation, at another word, a second time, and after mret', () => {
  const reserve = `li t0, ${DATA}; addi t1, t0, 64; la t2, 1f; csrw mepc, t2; li t2, 0x1800; csrs mstatus, t2`;
  const tries = [
    'lr.w a0, (t0)',
    '',
    'lr.w a0, (t1)',
    'lr.w a0, (t0); sc.w a0, a0, (t0)',
    'lr.w a0, (t0); mret',
  ];
  expect(tries.map((first) => outcome(`${reserve}; ${first}\n1: sc.w a0, t0, (t0)`))).toEqual([
    0, 1, 1, 1, 1,
  ]);
});

test('the supervisor’s external interrupt comes before its others', () => {
  const raise = 'li t0, 0x222; csrw mie, t0; csrw mip, t0; csrsi mstatus, 8';
  expect(outcome(raise)).toEqual([0x8000_0009, 0]);
});

test('a message tells a program that has not opened PMP, or turned on floating point', () => {
  expect(errorOf('la t0, 1f; csrw mepc, t0; mret; 1: nop', ON_VIRT)).toContain(
    'no PMP entry lets user mode',
  );
  expect(errorOf('fmv.w.x f0, zero', ON_VIRT)).toContain('set mstatus.FS first');
});

// As in the `v` environment of the ISA tests, the kernel is only mapped at the top of the addresses,
// is entered by delegation alone, pages the program in on demand, and reports through `tohost`.
test.each(ENGINE_NAMES)('a kernel in the last superpage pages in its user, on the %s', (engine) => {
  const high = 0xffc0_0000 - 0x8000_0000;
  const { run } = boot(
    `_start: ${OPEN_PMP}
    li t0, ${ROOT}; li t1, ${((ROOT + 0x1000) >>> 2) | 1}; sw t1, (t0)
    li t0, ${ROOT + 0xffc}; li t1, ${(0x8000_0000 >>> 2) | 0xcf}; sw t1, (t0)
    li t0, ${(1 << 31) | (ROOT >>> 12)}; csrw satp, t0
    la t0, kernel + ${high}; csrw stvec, t0; li t0, 0xb100; csrw medeleg, t0
    li t0, 0x2000; csrs mstatus, t0; li t0, 0x1000; csrw sepc, t0; sret
    .balign 4
kernel: csrr t3, scause; addi t3, t3, -8; beqz t3, verdict
    csrr t3, stval; srli t3, t3, 12; slli t4, t3, 2; li t5, ${ROOT + 0x1000 + high}; add t4, t4, t5
    slli t5, t3, 10; li t6, ${(DATA >>> 2) | 0x1f}; sub t6, t6, t5; sw t6, (t4); sfence.vma
    slli t3, t3, 12; li t5, 0x40000; csrs sstatus, t5; li t4, 0xffc00000; add t4, t4, t3
    li t6, 1024
1:  lw s1, (t4); sw s1, (t3); addi t3, t3, 4; addi t4, t4, 4; addi t6, t6, -1; bnez t6, 1b
    csrc sstatus, t5; fence.i; addi s2, s2, 1; sret
verdict: add a0, a0, s2; slli a0, a0, 1; addi a0, a0, 1; sw a0, tohost, t0; sw zero, tohost + 4, t0
2:  j 2b
    .balign 8
tohost: .dword 0
    .org 0x1000
    li a1, 0x3ffc; li a2, 3000; j 1f
    .org 0x1ffe
1:  amoadd.w zero, a2, (a1); fld fa0, (a1); addi a2, a2, -1; bnez a2, 1b
    fsd fa0, 8(a1); lw a0, 8(a1); ecall
    .org 0x5000`,
    { ...ON_VIRT, engine },
  );
  expect(run()).toEqual({ kind: 'exit', code: (3000 * 3001) / 2 + 4 });
});
