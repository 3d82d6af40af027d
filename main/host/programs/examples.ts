// The bundled examples, each described by the comments at its top.

import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import {
  BOARD_NAMES,
  BUILT_IN_BOARDS,
  builtInBoard,
  DEFAULT_BOARD,
} from '../../core/boards/built-in';
import type { BoardDescription } from '../../core/boards/description';
import { OPTIONAL_EXTENSIONS, type Extension } from '../../core/isa/instructions';
import { UserError } from '../../core/user-error';
import { suggestion } from '../../toolchain/assembler/diagnostics';
import { decodeText, printable } from '../../toolchain/text';
import { assetPath } from '../assets/asset-path';
import { readFile } from '../files/read';

export interface Example {
  readonly name: string;
  readonly path: string;
  readonly title: string;
  readonly summary: string;
  /** One line that says how to use it. */
  readonly hint: string;
  /** Those that have one share a submenu. */
  readonly topic: string;
  /** The names of the boards that it runs on, its own first. */
  readonly boards: readonly string[];
  readonly extensions: readonly Extension[];
}

/** What runs when no program is named. */
export const THE_GAME = 'tic-tac-toe';

/** An example that names no board runs on the default one, and on what that is a fuller form of. */
const KIT_BOARDS = [
  DEFAULT_BOARD,
  ...BUILT_IN_BOARDS.filter(({ fuller }) => fuller === DEFAULT_BOARD),
].map(({ name }) => name);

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
  const named = BOARD_NAMES.filter((board) => needs.includes(board));
  return {
    name,
    path,
    title: field('Title') || name,
    summary: field('Summary'),
    hint: field('Hint'),
    topic: field('Topic'),
    boards: named.length > 0 ? named : KIT_BOARDS,
    extensions: OPTIONAL_EXTENSIONS.filter((extension) => needs.includes(extension)),
  };
}

/** The preferred board if it runs there, and else its own. */
export const boardForExample = (
  { boards }: Example,
  preferred = DEFAULT_BOARD,
): BoardDescription =>
  boards.includes(preferred.name) ? preferred : (builtInBoard(boards[0]) ?? DEFAULT_BOARD);

export const listExamples = (): Example[] => exampleNames().map(describeExample);

export const exampleNamed = (name: string): Example | undefined =>
  exampleNames().includes(name) ? describeExample(name) : undefined;

export function exampleAt(path: string): Example | undefined {
  const example = exampleNamed(basename(path, '.s'));
  return example?.path === path ? example : undefined;
}

/** A file of that name comes first; a folder of that name does not hide the example. */
export function exampleFor(name: string): Example | undefined {
  if (/[./\\]/.test(name)) return undefined;
  const stats = existsSync(name) ? statSync(name) : undefined;
  if (stats && !stats.isDirectory()) return undefined;
  const names = exampleNames();
  if (names.includes(name)) return describeExample(name);
  if (stats) return undefined;
  const hint = suggestion(name, names) || "; 'rvboard examples' lists them.";
  throw new UserError(`${printable(name)}: no such file or example${hint}`);
}
