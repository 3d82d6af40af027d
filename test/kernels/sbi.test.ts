import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { firmwareImage } from '../../main/host/boards/firmware';
import { rvboard } from '../support/cli';
import { gnu, GNU_AS, GNU_CC, gnuAssemble, gnuConvert } from '../support/gnu';
import { QEMU_VIRT } from '../support/qemu';
import { scratchFile, scratchFolder, testWith } from '../support/tools';

const LESSONS = `hart 0
tree edfe0dd0
version 2000000
extensions 7fc
unknown extension 2
unknown function 2
legacy keeps a1 77
illegal 2
firmware's memory 5
bad mask 5
at 40000
ipi 80000001
ipi to hart 1 3
fence 0
start hart 0 6
ticks 3
getchar 78
abc
written 4
nothing more ffffffff
write from firmware 3
write past RAM 3
reserved reset 3
`;
const TYPED = { input: 'xabc\n' };

function buildLessons(origin: number) {
  const folder = scratchFolder();
  const sections = '.text : { *(.text.init) *(.text*) } . = ALIGN(4096);';
  writeFileSync(join(folder, 'kernel.ld'), `SECTIONS { . = ${origin}; ${sections} }`);
  const target = ['-march=rv32imac_zicsr', '-mabi=ilp32', '-mno-relax', '-O2', '-nostdlib'];
  const source = join(import.meta.dirname, 'lessons.c');
  gnu('gcc', [...target, '-T', 'kernel.ld', source, '-o', 'kernel.elf'], folder);
  return join(folder, 'kernel.elf');
}

const runKernel = (source: string, ...flags: string[]) =>
  rvboard(['run', '--kernel', scratchFile('kernel.s', source), ...flags]);
const reset = (type: number, reason: number) =>
  `li a0, ${type}; li a1, ${reason}; li a6, 0; li a7, 0x53525354; ecall`;

testWith(GNU_CC, 'a kernel gets its answers, as an ELF file anywhere or as a flat one', () => {
  const flat = scratchFile('kernel.bin', gnuConvert(buildLessons(0x8040_0000)));
  for (const [kernel, engine] of [
    [buildLessons(0x8020_0000), 'jit'],
    [flat, 'interpreter'],
  ])
    expect(rvboard(['run', '--kernel', kernel, '--engine', engine], TYPED)).toMatchObject({
      status: 0,
      stdout: LESSONS,
      stderr: '',
    });
});

testWith([...GNU_CC, QEMU_VIRT[0]], 'the firmware gives the same answers on QEMU', () => {
  const files = ['-bios', scratchFile('sbi.bin', firmwareImage('sbi'))];
  const args = [...QEMU_VIRT.slice(1), ...files, '-kernel', buildLessons(0x8040_0000)];
  const options = { ...TYPED, encoding: 'utf8', timeout: 20_000 } as const;
  expect(spawnSync(QEMU_VIRT[0], args, options)).toMatchObject({ status: 0, stdout: LESSONS });
});

test('a shutdown gives the exit code, and a reboot starts the kernel again', () => {
  expect(runKernel(reset(0, 1)).status).toBe(1);
  const twice = `lbu a0, 0(a1); li a7, 1; ecall; sb zero, 0(a1)
    li t0, 0x81000000; lw t1, 0(t0); sw t0, 0(t0); bnez t1, 1f
    ${reset(1, 0)}
    1: li a7, 8; ecall`;
  const { status, bytes } = runKernel(twice);
  expect([status, ...bytes]).toEqual([0, 0xd0, 0xd0]);
});

test('a trap before stvec is set names its cause and its place', () => {
  const { status, stderr } = runKernel('_start: nop\nlw a0, 8(zero)');
  expect(stderr).toMatch(/Load fault .* at 0x80400004.*scause 5 and stval 0x00000008.*stvec is 0/);
  expect(status).not.toBe(0);
});

testWith(
  GNU_AS,
  'a kernel that is linked in the upper half turns paging on, and goes there',
  () => {
    const source = `_start: lla t0, root; li t1, 0x80400000 >> 2 | 0xcf
    li t2, 0x804; add t2, t2, t0; sw t1, 0(t2)
    li t2, 0xc00; add t2, t2, t0; sw t1, 0(t2)
    srli t0, t0, 12; li t1, 1 << 31; or t0, t0, t1; csrw satp, t0; sfence.vma
    lui t0, %hi(high); jr %lo(high)(t0)
    high: auipc a0, 0; srli a0, a0, 24; li a7, 1; ecall; li a7, 8; ecall
    .bss; .balign 4096; root: .space 4096`;
    const kernel = gnuAssemble(scratchFolder(), source, { origin: 0xc000_0000 });
    const { status, bytes, stderr } = rvboard(['run', '--kernel', kernel]);
    expect([status, ...bytes]).toEqual([0, 0xc0]);
    expect(stderr).toContain('loaded at 0x80400000');
  },
);

test('the example’s two processes count apart, and one is ended for a fault', () => {
  expect(rvboard(['run', 'two-processes'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^A1\s+B9\s+A2\s+B8\s+A3\s+B7\s+A4\s+kernel: .*ended\s+A5\s+$/),
  });
});
