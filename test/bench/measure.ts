import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const geometricMean = (values: number[]) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** Node's own variables, such as extra certificates, can slow its start and so flatter a ratio. */
const PLAIN_ENVIRONMENT = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith('NODE_')),
);

/** One whole process, by the wall clock. */
export function timed(command: string[]) {
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(command[0], command.slice(1), {
    encoding: 'utf8',
    env: PLAIN_ENVIRONMENT,
  });
  const seconds = (performance.now() - began) / 1000;
  if (status !== 0) throw new Error(`${command.join(' ')} ended with ${status}: ${stderr}`);
  return { seconds, stdout, stderr };
}

/** The commands take turns. Gives each one's best time, since a busy computer only ever adds to it. */
export function inTurn(commands: string[][], rounds: number) {
  const runs = Array.from({ length: rounds }, () => commands.map(timed));
  return commands.map((_, index) => ({
    ...runs[0][index],
    seconds: Math.min(...runs.map((round) => round[index].seconds)),
  }));
}

/** Node, told to print its peak memory in kilobytes on stderr as it exits. */
export function nodeReportingPeak(folder: string) {
  const hook = join(folder, 'peak.cjs');
  writeFileSync(hook, "process.on('exit', () => console.error(process.resourceUsage().maxRSS));");
  return [process.execPath, '--require', hook];
}

const TICKS_PER_SECOND = 100;

/** Of all the threads of a process, from Linux's /proc. */
export function cpuSeconds(pid: number) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) / TICKS_PER_SECOND;
}

export const residentMegabytes = (pid: number) =>
  Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]) / 1000;

export function printTable(title: string, rows: (string | number)[][]) {
  const cells = rows.map((row) => row.map(String));
  const widths = cells[0].map((_, column) =>
    Math.max(...cells.map((row) => row[column]?.length ?? 0)),
  );
  const lines = cells.map((row) =>
    row
      .map((cell, column) =>
        column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]),
      )
      .join('  '),
  );
  console.log(`\n${title}\n${lines.join('\n')}`);
}
