import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { assetPath } from '../../main/host/assets/asset-path';
import { listExamples, openProgram } from '../../main/host/programs';
import { rvboard } from '../support/cli';
import { ORIGINAL } from '../support/kit';
import { folderWith } from '../support/tools';

function project(files: Record<string, string>) {
  const cwd = folderWith(files);
  return {
    cwd,
    run: (line: string) => rvboard(line.split(' '), { cwd }),
    read: (name: string) => readFileSync(join(cwd, name)),
  };
}

describe('asm', () => {
  test("takes the 2017 assembler's flags, and writes every output at once", () => {
    const { run, read, cwd } = project({ 'a.s': 'addi x1, x0, end\n.end\njal x0, end\n' });
    const result = run('asm -i a.s -o a.vhd -s a.json -b a.bin --elf a.elf --hex a.hex --origin 0');
    expect(result).toMatchObject({ status: 0, stdout: '', stderr: '' });
    expect(read('a.bin').toString('hex')).toBe('930040006f000000');
    expect(JSON.parse(read('a.json').toString())).toEqual({ end: 4 });
    expect(read('a.vhd').toString()).toMatch(/^--addi x1, x0, end\n"10010011",/);
    for (const name of ['a.elf', 'a.hex']) expect(openProgram(join(cwd, name)).image.entry).toBe(0);
  });

  test('with no output it checks the source, and - is stdout', () => {
    const { run } = project({ 'a.s': 'abs a0, t0' });
    expect(run('asm a.s --ext abs').stderr).toContain('a.s: GNU syntax, 4 bytes in SERIALRAM');
    expect(run('asm a.s --ext abs -b -').bytes.toString('hex')).toBe('07850200');
  });

  test('--memory writes what one memory of the board holds, from its first byte', () => {
    const board = (ram: string) =>
      `{ "version": 1, "name": "two", "isa": "rv32i", "reset": "0x8", "memory": [
        { "name": "rom", "base": "0x0", "size": "4K", "readOnly": true },
        { "name": "ram", "base": "${ram}", "size": "4K" }] }`;
    const { run } = project({
      'a.s': '_start: j _start\n.data\n.word 0x12345678',
      'bare.s': 'nop',
      'far.json': board('0x10000000'),
      'near.json': board('0x1000'),
    });
    const words = (line: string) =>
      run(`asm ${line} --readmemh -`).stdout.trim().split('\n').slice(1);
    expect(words('a.s --board far.json --memory rom')).toEqual([
      '00000000',
      '00000000',
      '0000006f',
    ]);
    expect(words('a.s --board far.json --memory RAM')).toEqual(['12345678']);
    expect(words('bare.s --board far.json --memory ram')).toEqual(['00000000']);
    for (const [flags, status, message] of [
      ['far.json -b a.bin', 2, '--memory NAME'],
      ['near.json -b a.bin', 0, 'one file holds rom and ram'],
      ['far.json -b a.bin --memory flash', 2, "no memory 'flash'; it has rom, ram"],
      ['far.json --elf a.elf --memory rom', 2, 'a file without addresses'],
    ] as const)
      expect(run(`asm a.s --board ${flags}`)).toMatchObject({
        status,
        stderr: expect.stringContaining(message),
      });
  });

  test('lists every fault, and leaves an earlier output as it was', () => {
    const { run, read } = project({ 'a.s': 'addi x1, x1, 0xFFC\n  j far\n', 'a.bin': 'old' });
    const { status, stderr } = run('asm a.s -b a.bin --dialect gnu');
    expect(status).toBe(2);
    expect(stderr).toMatch(/^a\.s:1:14: error: .*\na\.s:2:5: error: 'far' is not defined\n$/);
    expect(read('a.bin').toString()).toBe('old');
  });

  test('warns when a flat file would start in the wrong place', () => {
    const { status, stderr } = project({ 'a.s': 'nop\n_start: nop' }).run('asm a.s -b a.bin');
    expect([status, stderr]).toEqual([0, expect.stringContaining('starts at 0x40000004 <_start>')]);
  });

  test.each([
    ['asm', 'Give one source file'],
    ['asm none.s', 'none.s: no such file'],
    ['asm tic-tac-to', "did you mean 'tic-tac-toe'?"],
    ['asm .', '.: it is a folder'],
    ['asm empty.s', 'empty.s: the file is empty'],
    ['asm a.s -b ./a.s', 'would overwrite the source'],
    ['asm a.s -s a.json -o lib.s', 'would overwrite the source'],
    ['asm a.s -b out --hex out', 'two outputs cannot go to one file'],
    ['asm a.s -b none/out', 'none/out: cannot write it: no such file or folder'],
  ])('%s is refused and writes nothing', (line, cause) => {
    const files = { 'a.s': '.include "lib.s"', 'empty.s': '', 'lib.s': 'nop' };
    const { run, read, cwd } = project(files);
    expect(run(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
    const after = readdirSync(cwd).map((name) => [name, read(name).toString()]);
    expect(Object.fromEntries(after)).toEqual(files);
  });
});

describe('examples', () => {
  test('each is listed, describes itself, and assembles for the boards that it names', () => {
    const { stdout } = rvboard(['examples']);
    expect(listExamples().length).toBeGreaterThan(1);
    for (const { name, summary, hint, boards } of listExamples()) {
      expect(summary && hint, name).not.toBe('');
      expect(stdout).toMatch(new RegExp(`^${name} `, 'm'));
      const onOriginal = () => openProgram(name, { board: ORIGINAL });
      if (!boards.includes('original')) expect(onOriginal).toThrow(`needs the ${boards[0]} board`);
      else expect(onOriginal().name).toBe(name);
    }
  });

  test("a file with an example's name comes first, but a folder does not", () => {
    const { run, cwd } = project({ mandelbrot: 'nop' });
    mkdirSync(join(cwd, 'tic-tac-toe'));
    expect(run('asm mandelbrot -b -').bytes).toHaveLength(4);
    expect(run('asm tic-tac-toe').status).toBe(0);
  });
});

describe('new', () => {
  test('copies the kit into a new folder', () => {
    const { run, cwd } = project({});
    expect(run('new course/lab1')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('make run'),
    });
    expect(readdirSync(join(cwd, 'course', 'lab1'))).toEqual(readdirSync(assetPath('c-kit')));
  });

  test.each([
    ['.', 'not empty'],
    ['main.c', 'it is a file'],
  ])('leaves %s alone', (folder, cause) => {
    const { run, read, cwd } = project({ 'main.c': 'mine' });
    expect(run(`new ${folder}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    });
    expect([read('main.c').toString(), existsSync(join(cwd, 'Makefile'))]).toEqual(['mine', false]);
  });
});
