import * as fs from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { DraftStore } from '../../main/host/storage/draft-store';
import { FileAccess } from '../../main/host/app/file-access';
import { OutputFile, writeFile, writeFiles } from '../../main/host/files/write';
import { scratchFolder } from '../support/tools';

/** Like a real disk, it takes what fits without a word, and fails only at the write after that. */
const disk = vi.hoisted(() => ({ room: Infinity, largestWrite: Infinity, mounted: false }));

vi.mock('node:fs', async (original) => {
  const real = await original<typeof fs>();
  const failure = (code: string) => Object.assign(new Error(code), { code });
  return {
    ...real,
    writeSync(descriptor: number, bytes: Uint8Array, start: number, length: number, at: number) {
      if (disk.room === 0) throw failure('ENOSPC');
      const count = Math.min(length, disk.room, disk.largestWrite);
      disk.room -= count;
      return real.writeSync(descriptor, bytes, start, count, at);
    },
    renameSync(from: string, to: string) {
      if (disk.mounted) throw failure('EBUSY');
      real.renameSync(from, to);
    },
  };
});

let folder: string;
let path: string;
const contents = () =>
  Object.fromEntries(
    fs.readdirSync(folder).map((name) => [name, fs.readFileSync(join(folder, name), 'utf8')]),
  );

beforeEach(() => {
  Object.assign(disk, { room: Infinity, largestWrite: Infinity, mounted: false });
  folder = scratchFolder();
  fs.writeFileSync((path = join(folder, 'a.s')), 'old');
});

test('short writes are carried on', () => {
  disk.largestWrite = 3;
  writeFile(path, 'Grüße, in pieces');
  expect(contents()).toEqual({ 'a.s': 'Grüße, in pieces' });
});

test('a full disk is told, and spoils none of the files that belong together', () => {
  disk.room = 10;
  const files = [path, join(folder, 'b.s')].map((path) => ({ path, data: '8 bytes.' }));
  expect(() => writeFiles(files)).toThrow(/b\.s: cannot write it: the disk is full\.$/);
  expect(contents()).toEqual({ 'a.s': 'old' });
});

test('a streamed file shows only once it is finished', () => {
  const [dropped, kept] = [new OutputFile(path), new OutputFile(path)];
  expect(contents()).toEqual({ 'a.s': 'old' });
  for (const piece of ['one', 'two']) [dropped, kept].forEach((output) => output.write(piece));
  dropped.discard();
  expect(contents()['a.s']).toBe('old');
  kept.finish();
  expect(contents()).toEqual({ 'a.s': 'onetwo' });
});

test('a file that cannot be renamed over is written in place, or left whole', () => {
  Object.assign(disk, { mounted: true, room: 12 });
  expect(() => writeFile(path, 'ten bytes.')).toThrow('the disk is full');
  expect(contents()).toEqual({ 'a.s': 'old' });
  disk.room = Infinity;
  for (const text of ['ten bytes.', 'x']) {
    writeFile(path, text);
    expect(contents()).toEqual({ 'a.s': text });
  }
});

describe.skipIf(process.platform === 'win32')('on Unix', () => {
  test('the mode and every kind of link stay', () => {
    fs.chmodSync(path, 0o751);
    fs.symlinkSync('a.s', join(folder, 'soft'));
    fs.symlinkSync('later', join(folder, 'dangling'));
    for (const name of ['soft', 'dangling']) writeFile(join(folder, name), name);
    expect(contents()).toMatchObject({ 'a.s': 'soft', later: 'dangling' });
    expect(fs.statSync(path).mode & 0o777).toBe(0o751);
    fs.linkSync(path, join(folder, 'hard'));
    writeFile(path, 'both');
    expect(contents()).toMatchObject({ hard: 'both', soft: 'both' });
  });

  test('a device is written to, not replaced', () => {
    writeFile('/dev/null', 'text');
    expect(fs.statSync('/dev/null').isCharacterDevice()).toBe(true);
  });
});

test('on a full disk Save fails, and the draft is kept until there is room for it', () => {
  const warnings: string[] = [];
  const home = scratchFolder();
  const drafts = new DraftStore(home, (message) => warnings.push(message));
  const files = new FileAccess(false);
  const document = files.documentFor(files.grant(path), 'a longer text');
  const draft = { id: crypto.randomUUID(), document, savedText: 'old' };
  disk.room = 5;
  expect(() => files.saveText(path, document.text, 'old')).toThrow('the disk is full');
  expect(contents()).toEqual({ 'a.s': 'old' });
  drafts.keep(draft);
  drafts.flush();
  expect([drafts.list(), warnings]).toEqual([[draft], [expect.stringContaining('disk is full')]]);
  disk.room = Infinity;
  drafts.flush();
  expect(new DraftStore(home, () => undefined).list()).toEqual([draft]);
});

test.each([
  ['utf8', '\r\n'],
  ['utf8', '\r'],
  ['utf16le', '\r\n'],
  ['utf16le', '\n'],
] as const)('Save keeps the line ends of a file in %s: %j', (encoding, end) => {
  fs.writeFileSync(path, `\ufeffnop${end}`, encoding);
  const files = new FileAccess(false);
  files.saveText(files.grant(path), 'nop\nret\n', 'nop\n');
  expect(contents()).toEqual({ 'a.s': `nop${end}ret${end}` });
});
