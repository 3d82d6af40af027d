// The usual mistakes of a first kernel, and whether the words name their true cause.

import { expect, test } from 'vitest';
import { VIRT } from '../../main/core/boards/virt';
import { ENGINE_NAMES } from '../../main/core/choices';
import { boot, errorOf } from '../core/support';
import { consoleOn, debugging } from '../debug/support';
import { assembled } from '../toolchain/helpers';

const RIGHT = {
  pmp: 'li t0, -1; csrw pmpaddr0, t0; csrwi pmpcfg0, 0x1f',
  stvec: 'la t0, handler; csrw stvec, t0',
  /** The kernel's own 4 MiB, and the same memory for a process at 0x400000. */
  kernelPage: 0x2000_00cf,
  userPage: 0x2000_00df,
  satp: 0x8008_0100,
  kernel: '',
  user: 'ecall',
};

function kernel(mistake: Partial<typeof RIGHT>) {
  const { pmp, stvec, kernelPage, userPage, satp, kernel, user } = { ...RIGHT, ...mistake };
  return `_start: ${pmp}
    li t0, 0xffff; csrw medeleg, t0; li t0, 0x800; csrw mstatus, t0; la t0, super; csrw mepc, t0; mret
super: ${stvec}
    li t0, 0x80100800; li t1, ${kernelPage}; sw t1, (t0); li t1, ${userPage}; sw t1, -2044(t0)
    li t0, ${satp}; csrw satp, t0
paged: ${kernel}
    li t0, 0x400000 + user - _start; csrw sepc, t0; sret
user: ${user}
handler: j handler`;
}

test.each<[Partial<typeof RIGHT>, RegExp]>([
  [
    { kernelPage: 0 },
    /^Fetch page fault in supervisor mode .*<paged>.*: the page is not mapped\. The handler that stvec names, .*<handler>.*, cannot be fetched either\.$/,
  ],
  [
    { kernelPage: 0x8000_00cf },
    /^Fetch fault .*mapped to 0x2000000\w\w, where nothing is; .*shifted right by 2\. The handler/,
  ],
  [{ kernelPage: 0x2000_04cf }, /^Fetch page fault .*multiple of 4 MiB\. The handler/],
  [{ satp: 0x8010_0000 | 0x3000 }, /^Fetch fault .*page table at 0x03000000 cannot be read\. The/],
  [
    { stvec: 'li t0, 0x1000; csrw stvec, t0' },
    /^Call .* cannot start\. Fetch refused at 0x00001000: the page is not mapped/,
  ],
  [{ pmp: '' }, /^Fetch fault .*<super>.*no PMP entry lets supervisor mode.* stvec is 0\.$/],
  [{ stvec: '' }, /^Call in user mode at 0x004.*\(ecall\), with scause 8 .* stvec is 0\.$/],
  [
    { stvec: '', kernel: 'csrr t0, mepc' },
    /^Illegal instruction .*supervisor mode may not use mepc/,
  ],
  [
    { stvec: '', kernel: 'jr zero' },
    /^Fetch refused at 0x00000000: the page is not mapped\. No handler/,
  ],
])('a kernel with %o is told why it stops', (mistake, message) => {
  for (const engine of ENGINE_NAMES)
    expect(errorOf(kernel(mistake), { board: VIRT, engine })).toMatch(message);
});

test.each<[Partial<typeof RIGHT>, RegExp]>([
  [{}, /^Call in user mode/],
  [{ userPage: 0x2000_00cf }, /^Fetch page fault in user mode .*lacks the U bit\.$/],
  [{ userPage: 0x2000_00db, user: 'auipc t0, 0; sw t0, (t0)' }, /^Store page fault .*the W bit\.$/],
  [{ kernel: 'li t0, 0x400000; lw t0, (t0)' }, /^Load page fault in supervisor .*SUM is clear\.$/],
  [{ kernel: 'li t0, 2; csrw sie, t0; csrw sip, t0' }, /^Software interrupt in user mode/],
])('trap explains %o, from the CSRs alone', async (mistake, message) => {
  const source = kernel(mistake).replace('_start:', '_start: csrwi mideleg, 2;');
  const run = consoleOn(debugging(assembled(source, { board: VIRT }).image, { board: VIRT }));
  expect(await run('trap')).toBe('This mode has taken no trap.');
  expect(await run('bp handler', 'c', 'trap')).toMatch(message);
});

test('a handler that is two bytes off a word gets a warning', () => {
  const warningsWith = (gap: string) => {
    const source = `la t0, handler; csrw mtvec, t0; 1: j 1b; ${gap}; handler: mret`;
    const { run, warnings } = boot(source, { board: VIRT });
    run();
    return warnings;
  };
  expect(warningsWith('c.nop')).toEqual([
    expect.stringMatching(/<handler> is not a multiple of 4/),
  ]);
  expect(warningsWith('nop')).toEqual([]);
});
