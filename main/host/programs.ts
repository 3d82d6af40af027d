// Finds programs on disk: the user's files, the bundled examples and the BIOS.

import {
  closeSync,
  existsSync,
  fstatSync,
  openSync,
  readdirSync,
  readSync,
  statSync,
} from 'node:fs';
import { basename, resolve } from 'node:path';
import { EXTENSIONS, type Extension } from '../core/isa/instructions';
import type { ProgramImage } from '../core/program';
import { UserError } from '../core/user-error';
import { suggestion } from '../toolchain/assembler/diagnostics';
import { LIMITS } from '../toolchain/limits';
import {
  checkFileSize,
  namingFile,
  parseProgram,
  type ParsedProgram,
  type ParseOptions,
} from '../toolchain/load';
import { decodeText, printable } from '../toolchain/text';
import { assetPath } from './assets';

export interface Example {
  readonly name: string;
  readonly path: string;
  readonly title: string;
  readonly summary: string;
  /** One line that says how to use it. */
  readonly hint: string;
  readonly needsExtended: boolean;
  readonly extensions: readonly Extension[];
}

export interface OpenedProgram extends ParsedProgram {
  /** The file's name without its folder, or the example's name. */
  readonly name: string;
  readonly path: string;
  /** Those that were asked for, and those that an example needs. */
  readonly extensions: readonly Extension[];
  readonly example?: Example;
}

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  ELOOP: 'its links go round in a circle',
  ENAMETOOLONG: 'the name is too long',
};

/** Why a file could not be read or written, in words. */
export function fileErrorCause(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? printable(message);
}

/** Reads a pipe or a device too, but never more than the limit. */
function readAll(descriptor: number): Uint8Array {
  const stats = fstatSync(descriptor);
  if (stats.isDirectory()) throw new UserError(CAUSES.EISDIR);
  if (stats.size > 0) checkFileSize(stats.size);
  const bytes = Buffer.allocUnsafeSlow((stats.size || LIMITS.fileBytes) + 1);
  let length = 0;
  for (let count = 1; count > 0 && length < bytes.length; length += count)
    count = readSync(descriptor, bytes, length, bytes.length - length, null);
  if (length > 0) checkFileSize(length);
  return stats.size ? bytes.subarray(0, length) : Buffer.from(bytes.subarray(0, length));
}

/** The assembler's `readFile`. Its `UserError` gives the cause alone, without the path. */
export function readFile(path: string): Uint8Array {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    return readAll(descriptor);
  } catch (error) {
    throw error instanceof UserError ? error : new UserError(fileErrorCause(error));
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function exampleNames(): string[] {
  return readdirSync(assetPath('examples'))
    .filter((file) => file.endsWith('.s'))
    .map((file) => basename(file, '.s'))
    .sort();
}

function describeExample(name: string): Example {
  const path = assetPath('examples', `${name}.s`);
  const header = decodeText(readFile(path));
  const field = (key: string): string => new RegExp(`^# ${key}: (.*)`, 'm').exec(header)?.[1] ?? '';
  const needs = field('Needs').split(/[\s,]+/);
  return {
    name,
    path,
    title: field('Title') || name,
    summary: field('Summary'),
    hint: field('Hint'),
    needsExtended: needs.includes('extended'),
    extensions: EXTENSIONS.filter((extension) => needs.includes(extension)),
  };
}

export const listExamples = (): Example[] => exampleNames().map(describeExample);

/** A file of that name comes first; a folder of that name does not hide the example. */
function exampleFor(name: string): Example | undefined {
  if (/[./\\]/.test(name)) return undefined;
  const stats = existsSync(name) ? statSync(name) : undefined;
  if (stats && !stats.isDirectory()) return undefined;
  const names = exampleNames();
  if (names.includes(name)) return describeExample(name);
  if (stats) return undefined;
  const hint = suggestion(name, names) || "; 'rvboard examples' lists them.";
  throw new UserError(`${printable(name)}: no such file or example${hint}`);
}

const withAbsolutePaths = (image: ProgramImage): ProgramImage => {
  const paths = new Map(
    [...new Set(image.lines.map(({ file }) => file))].map((f) => [f, resolve(f)]),
  );
  return {
    ...image,
    lines: image.lines.map((entry) => ({ ...entry, file: paths.get(entry.file) ?? entry.file })),
  };
};

/** Messages name the file as it was given; line entries name it so that it can be opened. */
export function openProgram(fileOrExample: string, options: ParseOptions = {}): OpenedProgram {
  const example = exampleFor(fileOrExample);
  if (example?.needsExtended && options.board === 'original')
    throw new UserError(`The example ${example.name} needs the extended board.`);
  const file = example?.path ?? fileOrExample;
  const extensions = [...new Set([...(options.extensions ?? []), ...(example?.extensions ?? [])])];
  const bytes = namingFile(file, () => readFile(file));
  const parsed = parseProgram(bytes, file, { readFile, ...options, extensions });
  return {
    ...parsed,
    image: parsed.format === 'assembly' ? withAbsolutePaths(parsed.image) : parsed.image,
    name: example?.name ?? printable(basename(file)),
    path: resolve(file),
    extensions,
    example,
  };
}
