import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { decodeLines } from '../../main/toolchain/text';
import { CLI, rvboard } from '../support/cli';
import { scratchFolder } from '../support/tools';

const PLAIN = `_start: li   t0, 5
        lui  a0, 0x80001
        sw   t0, 0(a0)
        lw   a1, 0(a0)
        sb   a1, 5(a0)
        add  a2, a1, t0     # ten
        li   a7, 93
        mv   a0, a2
        ecall`;

/** Written out from the format's description, and the encodings of GNU as. */
const PLAIN_LOG = `core   0: 3 0x80000000 (0x00500293) x5  0x00000005
core   0: 3 0x80000004 (0x80001537) x10 0x80001000
core   0: 3 0x80000008 (0x00552023) mem 0x80001000 0x00000005
core   0: 3 0x8000000c (0x00052583) x11 0x00000005 mem 0x80001000
core   0: 3 0x80000010 (0x00b502a3) mem 0x80001005 0x05
core   0: 3 0x80000014 (0x00558633) x12 0x0000000a
core   0: 3 0x80000018 (0x05d00893) x17 0x0000005d
core   0: 3 0x8000001c (0x00060513) x10 0x0000000a
core   0: 3 0x80000020 (0x00000073)
`;

function bench(source: string, ...flags: string[]) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'p.s'), source);
  const board = flags.length > 0 ? flags : ['--board', 'virt'];
  const run = (...more: string[]) => rvboard(['run', 'p.s', ...board, ...more], { cwd });
  const read = (name: string) => readFileSync(join(cwd, name), 'utf8');
  return {
    ...{ cwd, run, read },
    trace: (...more: string[]) => (run('--trace', 'own.log', ...more), read('own.log')),
    compare(log: string | Uint8Array, ...more: string[]) {
      writeFileSync(join(cwd, 'sim.log'), log);
      return run('--compare', 'sim.log', ...more);
    },
  };
}

test('--trace writes Spike’s format, from the entry on', () => {
  expect(bench(PLAIN).trace()).toBe(PLAIN_LOG);
  expect(bench(PLAIN, '--origin', '0x80000000').trace()).toBe(PLAIN_LOG);
});

test('--trace shows compressed, atomic and floating-point instructions, and modes', () => {
  const log = bench(`_start: li t0, 0x2000
        csrs mstatus, t0
        lui  a0, 0x80001
        c.li a1, 3
        amoadd.w a2, a1, (a0)
        lr.w a2, (a0)
        sc.w a3, a1, (a0)
        sc.w a3, a1, (a0)
        fcvt.s.w f1, a1
        fsd  f1, 8(a0)
        li   t0, -1
        csrw pmpaddr0, t0
        csrw pmpcfg0, 0x1f
        la   t0, user
        csrw mepc, t0
        mret
user:   j    user`).trace();
  const effects = log.split('\n').map((line) => line.replace(/^.*?\) ?/, ''));
  expect(log).toContain(' (0x458d) x11 0x00000003\n');
  expect(effects.slice(4, 10)).toEqual([
    'x12 0x00000000 mem 0x80001000 mem 0x80001000 0x00000003',
    'x12 0x00000003 mem 0x80001000',
    'x13 0x00000000 mem 0x80001000 0x00000003',
    'x13 0x00000001',
    'f1  0xffffffff40400000',
    'mem 0x80001008 0xffffffff40400000',
  ]);
  expect(log).toMatch(/: 3 \w+ \(0x30200073\)\n$/);
});

test('a difference shows the line, the source, both values and what came before', () => {
  const { compare, read } = bench(PLAIN);
  const wrong = PLAIN_LOG.replace('x12 0x0000000a', 'x12 0x0000000b');
  const { status, stderr } = compare(wrong, '--report', 'r.json');
  expect(status).toBe(1);
  expect(stderr).toMatch(
    /^sim\.log:6: after 5 instructions that agree, x12 \(a2\) is 0x0000000b in the log, and 0x0000000a on rvboard\./,
  );
  expect(stderr).toContain('(p.s:6): add a2, a1, t0\n  source   add  a2, a1, t0     # ten\n');
  expect(stderr).toMatch(/5 {2}0x80000010 {2}p\.s:5 {2}sb a1, 5\(a0\) +mem 0x80001005 0x05\n$/);
  expect(JSON.parse(read('r.json'))).toMatchObject({ exitCode: 1, instret: 6 });
});

test('a difference is traced to its operands, to the jump before it, or to the last store', () => {
  const { compare, trace } = bench(`_start: lui a0, 0x80001; li t0, -3; sb t0, 1(a0)
    lw a1, 0(a0)
    lw a2, 4(a0)
    bltz t0, 1f
    nop
1:  sub a3, a1, t0
2:  j 2b`);
  const log = trace();
  const told = (from: string, to: string) => compare(log.replace(from, to)).stderr;
  expect(told('x13 0x0', 'x13 0x1')).toContain('  reads    a1 = 0x0000fd00, t0 = 0xfffffffd\n');
  expect(told('0x8000001c', '0x80000018')).toMatch(/after .*p.s:4.*\n {2}reads +t0 = 0xfffffffd\n/);
  expect(told('x11 0x0', 'x11 0xf')).toMatch(/last store to that word:\n +3 .* sb t0, 1\(a0\)/);
  expect(told('x12 0x0', 'x12 0xx')).toContain('The log has no store to that word');
});

test.each([
  ['0x80000014', '0x80000018', 1, ':6: after 5 instructions that agree, the pc is 0x80000018'],
  ['0x00558633', '0x00558632', 1, 'the instruction is 0x00558632'],
  ['3 0x80000014', '0 0x80000014', 1, 'the mode is user in the log, and machine'],
  ['x12 0x0000000a', 'x13 0x0000000a', 1, 'x12 (a2) is not written in the log'],
  ['x12 0x0000000a', 'x12 0x000000xx', 1, 'x12 (a2) is 0x000000xx'],
  ['0x80001005 0x05', '0x80001004 0x05', 1, "the store's address is 0x80001004"],
  ['0x80001005 0x05', '0x80001005 0x06', 1, 'the stored value is 0x06'],
  ['0x80001005 0x05', '0x80001005 0x00000005', 1, "the store's width is 32 bits"],
  [' mem 0x80001005 0x05', '', 1, "the store's address is none"],
  ['5 mem 0x80001000', '5 mem 0x80001004', 1, "the load's address is 0x80001004"],
  ['x12 0x0000000a', 'x12 = 10', 2, "sim.log:6: cannot read 'x12 = 10'"],
  [/0x8000/g, '0x4000', 2, 'never comes to the program, which begins at 0x80000000'],
  [/: 3/g, ':', 2, 'no line of it is a commit'],
  [/core[^\n]*0x80000014[^]*/, '', 0, 'no difference in 5 instructions. The log ends before'],
  [/core[^\n]*0x80000020[^]*/, '', 10, 'no difference in 8 instructions.'],
  ['5 mem 0x80001000', '5', 10, 'no difference in 9 instructions.'],
])('a log with %s as "%s" gives %d', (from, to, status, message) => {
  expect(bench(PLAIN).compare(PLAIN_LOG.replace(from, to))).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
});

test('a real log has more in it, and may be saved in any way', () => {
  const spike = `warning: tohost and fromhost symbols not in ELF
core   0: 0x00001000 (0x00000297) auipc   t0, 0x0
core   0: 3 0x00001000 (0x00000297) x5  0x00001000
core   0: 3 0x00001004 (0x02028593) x 9 0x0000000000001020 c768_mstatus 0x00000080
core   0: >>>>  _start
${PLAIN_LOG.toUpperCase()}core   0: 3 0x80000024 (0x0000006f) x0 0x80000028
`;
  const { compare, read } = bench(PLAIN, '--origin', '0x80000000');
  const text = `\ufeff${spike.replaceAll('\n', '\r\n').replaceAll('  ', '\u00a0\t')}`;
  for (const log of [spike, Buffer.from(text), Buffer.from(text, 'utf16le')])
    expect(compare(log, '--report', 'r.json')).toMatchObject({
      status: 10,
      stderr: 'sim.log: no difference in 9 instructions. The run ended before line 15.\n',
    });
  expect(JSON.parse(read('r.json')).registers[9]).toBe(0x1020);
});

test('where rvboard stops with an error and the log goes on, they differ', () => {
  const log = 'core 0: 3 0x80000000 (0x00002283) x5 0x00000000 mem 0x00000000\n';
  expect(bench('lw t0, 0(zero)').compare(log)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('sim.log:1: after 0 instructions that agree, the log goes on'),
  });
});

const TIMED = `_start: la   t0, handler
        csrw mtvec, t0
        li   s0, CLINT_MTIMECMP
        sw   zero, 4(s0)
        li   t0, 300
        sw   t0, 0(s0)
        li   t0, 0x88
        csrw mie, t0
        csrsi mstatus, 8
1:      rdcycle t0
        add  s1, s1, t0
        li   t0, CLINT_MTIME
        lw   t0, 0(t0)
        add  s1, s1, t0
        ecall
        slti t0, s2, 3
        bnez t0, 1b
        wfi
2:      slti t0, s2, 5
        bnez t0, 2b
        csrw mie, zero
3:      j    3b
        .balign 4
handler: csrr t5, mcause
        bltz t5, 4f
        csrr t5, mepc
        addi t5, t5, 4
        csrw mepc, t5
        mret
4:      addi s2, s2, 1
        rdtime t5
        addi t5, t5, 300
        sw   t5, 0(s0)
        mret`;

test('counters, devices and interrupts follow a CPU with quite other clocks', () => {
  const { cwd, trace, run } = bench(TIMED, '--origin', '0x80000000');
  const measured = trace();
  const soc = {
    ...{ version: 1, name: 'fast', isa: 'rv32im' },
    memory: [{ name: 'ram', base: '0x80000000', size: '4K' }],
    devices: [{ type: 'clint', base: '0x60000000' }],
  };
  writeFileSync(join(cwd, 'b.json'), JSON.stringify(soc));
  writeFileSync(join(cwd, 'sim.log'), measured);
  expect(trace('--board', 'b.json')).not.toBe(measured);
  expect(run('--board', 'b.json', '--compare', 'sim.log')).toMatchObject({
    status: 0,
    stderr: `sim.log: no difference in ${measured.split('\n').length - 1} instructions.\n`,
  });
});

test('a log is not kept in memory', () => {
  const { cwd, run } = bench('1: addi t0, t0, 1\nj 1b');
  run('--trace', 'sim.log', '--max-cycles', '200000');
  const args = ['--max-old-space-size=16', CLI, 'run', 'p.s', '--board', 'virt'];
  const { stderr } = spawnSync(process.execPath, [...args, '--compare', 'sim.log'], { cwd });
  expect(stderr.toString()).toContain('no difference in 200000 instructions');
});

test.each(['utf8', 'utf16le'] as const)('lines are whole wherever %s is cut', (encoding) => {
  const lines = ['first line of some length', '', 'é\u010a\u0a00 third', 'last'];
  for (const end of ['\n', '\r\n', '\r'])
    for (let size = 1; size < 40; size++) {
      const bytes = Buffer.from(lines.join(end), encoding);
      const pieces = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
        bytes.subarray(at * size, (at + 1) * size),
      );
      expect([...decodeLines(pieces, 1000)], `${JSON.stringify(end)} ${size}`).toEqual(lines);
    }
});

test('--signature writes the words between its two symbols', () => {
  const { run, read } = bench(`la t0, begin_signature
        li t1, 0xC0FFEE
        sw t1, 4(t0)
1:      j  1b
        .data
begin_signature: .word 0xdeadbeef, 0, 1
end_signature: .word 7`);
  expect(run('--signature', 's.txt').status).toBe(0);
  expect(read('s.txt')).toBe('deadbeef\n00c0ffee\n00000001\n');
  expect(bench(PLAIN).run('--signature', 's.txt')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no symbol begin_signature'),
  });
});
