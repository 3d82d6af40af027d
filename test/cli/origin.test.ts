import { realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { served } from '../support/served';
import { rvboard } from '../support/cli';
import { folderWith } from '../support/tools';

/** Exits with the top byte of its own address. */
const SOURCE = 'auipc a0, 0\nsrli a0, a0, 24\nli a7, 93\necall\n';

function project() {
  const cwd = folderWith({ 'a.s': SOURCE, 'a.mem': '00000517 01855513 05d00893 00000073' });
  return { cwd, run: (line: string, input = '') => rvboard(line.split(' '), { cwd, input }) };
}

test('run puts a source, a flat binary and a memory file at --origin', () => {
  const { run } = project();
  expect(run('asm a.mem -b a.bin --word-hex a.hex').status).toBe(0);
  expect(run('run a.mem').status).toBe(0x40);
  for (const file of ['a.s', 'a.bin', 'a.hex'])
    expect(run(`run ${file} --origin 0x10000000`).status).toBe(0x10);
});

test.each(['debug', 'pipeline', 'serve', 'flash --serial pty'])('%s heeds --origin', (command) => {
  const { status, stderr } = project().run(`${command} a.mem --origin 0x78000000`);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^a.mem: .* at 0x78000000/)]);
});

test('in the app, a program in two memories is exported as a file for each', async () => {
  const { cwd } = project();
  const memory = [
    { name: 'rom', base: '0x0', size: '4K', readOnly: true },
    { name: 'ram', base: '0x10000000', size: '4K' },
  ];
  const board = { version: 1, name: 'two', isa: 'rv32i', reset: '0x0', memory };
  writeFileSync(join(cwd, 'two.json'), JSON.stringify(board));
  const { client } = await served(['--board', 'two.json'], cwd);
  const document = { name: 'b.s', bundled: false, text: 'nop\n.data\n.byte 7' };
  const files = await client.ask('export', { document, format: 'binary' });
  expect(files.map(({ name, bytes }) => [name, ...bytes])).toEqual([
    ['b.rom.bin', 0x13, 0, 0, 0],
    ['b.ram.bin', 7],
  ]);
  expect(await client.ask('export', { document, format: 'elf' })).toHaveLength(1);
});

test('in the app, --origin holds for the program that was named with it', async () => {
  const { cwd } = project();
  const { client } = await served(['a.s', '--origin', '0x10000100'], cwd);
  const exported = async (path?: string) => {
    const document = { name: 'a.s', path, bundled: false, text: SOURCE };
    const [{ bytes }] = await client.ask('export', { document, format: 'coe' });
    return Buffer.from(bytes).toString();
  };
  const lines = await client.ask('disassemble', { address: 0x1000_0100, count: 1 });
  expect(JSON.stringify(lines)).toContain('auipc');
  expect(await exported(join(realpathSync(cwd), 'a.s'))).toContain('origin 0x10000100');
  expect(await exported()).toContain('origin 0x40000000');
});

test('a flat binary that jumps to where it was linked is pointed to --origin', () => {
  const { cwd, run } = project();
  writeFileSync(join(cwd, 'far.s'), `lui t0, %hi(f)\njalr t0, %lo(f)(t0)\nf: ${SOURCE}`);
  run('asm far.s --origin 0x10000000 -b far.bin');
  expect(run('run far.bin').stderr).toMatch(/jumped out .* loaded at 0x40000000.*--origin/);
  expect(run('run far.bin --origin 0x10000000').status).toBe(0x10);
  writeFileSync(join(cwd, 'nop.bin'), Uint8Array.of(0x13, 0, 0, 0));
  expect(run('run nop.bin').stderr).toContain('ran off the end');
});
