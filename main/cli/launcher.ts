#!/usr/bin/env node
// Starts the command line from the bytecode that the build saved, so that less has to be compiled.

import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { BYTECODE_FILE } from './bytecode';

const filename = join(import.meta.dirname, 'commands.cjs');
const bytecode = join(import.meta.dirname, BYTECODE_FILE);
const source = readFileSync(filename, 'latin1');

/** The build runs a program through this once, and then saves what was compiled for it. */
export const script = new Script(`(function (require, __filename, __dirname) {${source}\n})`, {
  filename,
  cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
});

const main = script.runInThisContext() as (require: NodeJS.Require, ...paths: string[]) => void;
main(createRequire(filename), filename, import.meta.dirname);
