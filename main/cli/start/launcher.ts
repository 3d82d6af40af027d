#!/usr/bin/env node
// Starts the command line from the bytecode that the build saved, so that less has to be compiled.

import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { endWithParent, needsRelaunch, relaunch } from './address-space';
import { bytecodeFile } from './bytecode';
import { ExitCode } from '../exit-codes';

function start(): Script {
  const bundle = process.argv[2] === 'run' ? 'run' : 'commands';
  const filename = join(import.meta.dirname, `${bundle}.cjs`);
  const bytecode = join(import.meta.dirname, bytecodeFile(bundle));
  const script = new Script(readFileSync(filename, 'latin1'), {
    filename,
    cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
  });
  const main = script.runInThisContext() as (require: NodeJS.Require, ...paths: string[]) => void;
  main(createRequire(filename), filename, import.meta.dirname);
  return script;
}

function fail({ message }: Error): void {
  process.stderr.write(`rvboard cannot start with Node ${process.versions.node}: ${message}\n`);
  process.exitCode = ExitCode.OurFailure;
}

/** The build runs a program through this once, and then saves what was compiled for it. */
export let script: Script | undefined;

try {
  endWithParent();
  if (needsRelaunch()) relaunch(fail);
  else script = start();
} catch (error) {
  fail(error as Error);
}
