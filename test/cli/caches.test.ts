import { describe, expect, test } from 'vitest';
import { rvboard } from '../support/cli';
import { scratchFile } from '../support/tools';

const pipeline = (line: string) => rvboard(['pipeline', ...line.split(' ')]);
const json = (line: string) => JSON.parse(pipeline(`${line} --core lite --json`).stdout);

test('the JSON gains only what was asked for', () => {
  const plain = json('write-policies');
  const cached = json('write-policies --dcache 16:2:16 --icache 4:2:32:fifo:miss=5');
  expect(JSON.stringify(plain)).not.toMatch(/dcache|icache|dataCache|storeBuffer|fence/);
  expect(cached.dcache).toMatchObject({ replacement: 'lru', writeBack: true, allocate: true });
  expect(cached.dcache.writeBacks).toBe(513 - 32);
  expect(cached.icache.hits + cached.icache.misses).toBe(plain.instructions);
  expect(cached.cycles - plain.cycles).toBe(
    16 * (cached.dcache.misses + cached.dcache.writeBacks) + 5 * cached.icache.misses,
  );
  expect(json('write-policies --dcache 16:2:16:write-through:no-allocate').dcache).toMatchObject({
    writeBacks: 0,
    writeThroughs: 1024,
  });
});

test('the text names the lines that miss, and the diagram why it waits', () => {
  const file = scratchFile('a.s', 'li s0, DDR2_BASE\nsw s0, 0(s0)\nfence\n1: j 1b');
  const flags = '--core lite --dcache 1:1:16 --store-buffer 1 --diagram'.split(' ');
  const { stdout } = rvboard(['pipeline', file, ...flags]);
  expect(stdout).toMatch(/miss most\n +a\.s:2 +1 {2}sw s0/);
  expect(stdout).toMatch(/\nfence.* MEM (-- {2})+WB +earlier stores must first leave/);
});

test('changed code is warned of without any flag', () => {
  const { status, stderr, stdout } = pipeline('changed-code --json');
  expect([status, JSON.parse(stdout).length]).toEqual([0, 4]);
  expect(stderr).toMatch(/^warning: The code at changed-code\.s:\d+ .* no fence\.i since.*\n$/);
});

describe('bad flags', () => {
  test.each([
    ['--dcache 3:1:16', /sets must be a power of two/],
    ['--dcache 4:1', /Give SETS:WAYS:LINE/],
    ['--dcache 65536:2:4', /131072 lines, and the most is 65536/],
    ['--dcache 4:1:16:lru:fifo', /already settled/],
    ['--icache 4:1:16:write-through', /lru, fifo, random, miss=CLOCKS/],
    ['--store-buffer 0', /depth must be from 1/],
    ['--fence stack', /Add --store-buffer/],
  ])('%s', (flags, message) => {
    const { status, stdout, stderr } = pipeline(`fences ${flags}`);
    expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(message)]);
  });
});
