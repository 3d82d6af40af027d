import { CLI } from '../support/cli';
import { nodeReportingPeak, printTable, timed } from './measure';
import { buildWorkload } from './programs';

const MEMORY = ['--dcache', '64:4:32', '--icache', '64:2:16', '--store-buffer', '4'];

/** One core over a short run and one ten times as long, whole process, beside the bare interpreter. */
export function pipeline(folder: string) {
  const runs = [[], MEMORY].flatMap((flags) => [5, 50].map((scale) => ({ flags, scale })));
  const rows = runs.map(({ flags, scale }) => {
    const elf = buildWorkload(folder, 'pointers', scale);
    const { seconds, stdout, stderr } = timed([
      ...nodeReportingPeak(folder),
      CLI,
      'pipeline',
      elf,
      '--core',
      'cached',
      '--json',
      '--max-cycles',
      '1e12',
      ...flags,
    ]);
    const plain = timed([process.execPath, CLI, 'run', elf, '--engine', 'interpreter']);
    const millions = JSON.parse(stdout).instructions / 1e6;
    return [
      flags.length > 0 ? 'two caches, a store buffer' : 'its own',
      millions.toFixed(0),
      (millions / seconds).toFixed(1),
      (plain.seconds / seconds).toFixed(2),
      (Number(stderr) / 1000).toFixed(0),
    ];
  });
  printTable('Pipeline, the cached core', [
    ['memory', 'million instructions', 'million a second', "of the interpreter's speed", 'peak MB'],
    ...rows,
  ]);
}
