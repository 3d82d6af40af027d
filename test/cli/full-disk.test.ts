import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rvboardUnder } from '../support/limited';
import { folderWith } from '../support/tools';

const OLD = 'RVSTATE\nold';
const BIG = `li a7, 11; li a0, 'x'; li s0, 3000; 1: ecall; addi s0, s0, -1; bnez s0, 1b; 2: j 2b
  .set n, 1; .rept 3000; .word n; .set n, (n * 1103515245 + 12345) & 0x7fffffff; .endr`;

function project() {
  const cwd = folderWith({ 'big.s': BIG, out: OLD });
  return { cwd, out: () => readFileSync(join(cwd, 'out'), 'utf8') };
}

describe.skipIf(process.platform === 'win32')('where a write comes out short', () => {
  test.each([
    'asm big.s -s fits.json --hex out',
    'run big.s --report out',
    'run big.s --vcd out',
    'debug big.s',
  ])('%s fails, and leaves the old file', (line) => {
    const { cwd, out } = project();
    const { status, stderr } = rvboardUnder('-f 1', line, cwd, 'save out\n');
    expect([status, stderr]).toEqual([2, expect.stringMatching(/out: cannot write it: .*\n$/)]);
    expect([out(), readdirSync(cwd).sort()]).toEqual([OLD, ['big.s', 'out']]);
  });

  test.each(['asm big.s --hex - > out', 'run big.s > out', '--help > out'])('%s fails', (line) => {
    const { status, stderr } = rvboardUnder('-f 1', line, project().cwd);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^Cannot write the output: /m)]);
  });

  test('new leaves no half project, so that it can be tried again', () => {
    const { cwd } = project();
    expect(rvboardUnder('-f 1', 'new kit', cwd).status).toBe(2);
    expect(rvboardUnder('-f 1000', 'new kit', cwd).status).toBe(0);
  });

  test.runIf(process.platform === 'linux')(
    'a report to /dev/stdout follows the output, even in a file',
    () => {
      const { cwd, out } = project();
      expect(rvboardUnder('-f 1000', 'run big.s --report /dev/stdout > out', cwd).status).toBe(0);
      expect(out()).toMatch(/^x{3000}\{.*"stop": "halt".*\}\n$/s);
    },
  );
});
