// `npm run bench` runs every part; `npm run bench -- translator start-up` runs those.

import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { idle } from './app';
import { assembler, compressed, interpreter, short, startUp, translator } from './engines';
import { measureHistory } from './history';
import { printTable, timed } from './measure';
import { pipeline } from './pipeline';
import { buildWorkload, WORKLOADS } from './programs';
import { reloading } from './reloading';
import { soak } from './soak';
import { system } from './system';
import { video } from './video';

function history(folder: string) {
  const programs = measureHistory(WORKLOADS.map((name) => buildWorkload(folder, name)));
  printTable('History, after a billion instructions', [
    ['workload', 'slowest step back ms', '% of full speed lost to recording'],
    ...programs.map(({ name, stepBackMilliseconds, recordingCost }) => [
      name,
      stepBackMilliseconds.toFixed(0),
      (100 * recordingCost).toFixed(1),
    ]),
  ]);
}

const PARTS: Record<string, (folder: string) => unknown> = {
  translator,
  short,
  compressed,
  reloading,
  interpreter,
  system,
  'start-up': startUp,
  idle,
  video,
  history,
  pipeline,
  assembler,
  soak,
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (!wanted.every((name) => name in PARTS)) {
  console.error(`The parts are: ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}

const qemu = timed(['qemu-riscv32', '--version']).stdout.split('\n')[0];
console.log(`${cpus()[0].model}, ${cpus().length} cores; Node ${process.version}; ${qemu}`);
const folder = mkdtempSync(join(tmpdir(), 'rvboard-bench-'));
try {
  for (const name of wanted) await PARTS[name](folder);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
