// Whole processes beside their peers: the two engines beside QEMU, and start-up beside Node.

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { CLI } from '../support/cli';
import { gnu, RV32IM } from '../support/gnu';
import { geometricMean, inTurn, nodeReportingPeak, printTable, timed } from './measure';

const SOURCES = join(import.meta.dirname, 'workloads');
const ROUNDS = 3;
/** In thousandths of a workload. The interpreter would take minutes over a whole one. */
const INTERPRETER_SCALE = 200;

export const WORKLOADS = readdirSync(SOURCES)
  .filter((name) => name.endsWith('.c'))
  .map((name) => basename(name, '.c'));

export function buildWorkload(folder: string, name: string, scale = 1000) {
  const elf = join(folder, `${name}${scale === 1000 ? '' : `-${scale}`}.elf`);
  const bare = [
    '-ffreestanding',
    '-fno-tree-loop-distribute-patterns',
    '-nostdlib',
    '-Wl,-Ttext=0x10000000',
  ];
  gnu(
    'gcc',
    [...RV32IM, '-O2', ...bare, `-DSCALE=${scale}`, `${name}.c`, '-lgcc', '-o', elf],
    SOURCES,
  );
  return elf;
}

function besideQemu(elf: string, engine: string, rounds: number) {
  const [qemu, ours] = inTurn(
    [
      ['qemu-riscv32', elf],
      [
        ...nodeReportingPeak(dirname(elf)),
        CLI,
        'run',
        elf,
        '--engine',
        engine,
        '--report',
        `${elf}.json`,
      ],
    ],
    rounds,
  );
  if (ours.stdout !== qemu.stdout)
    throw new Error(`${elf}: QEMU printed ${qemu.stdout}, but we printed ${ours.stdout}`);
  const { instret } = JSON.parse(readFileSync(`${elf}.json`, 'utf8'));
  return {
    qemu: qemu.seconds,
    ours: ours.seconds,
    ratio: qemu.seconds / ours.seconds,
    mips: instret / ours.seconds / 1e6,
    megabytes: Number(ours.stderr) / 1000,
  };
}

function compare(
  title: string,
  folder: string,
  engine: string,
  scale: number,
  rounds: number,
  showRatio: (ratio: number) => string,
) {
  const results = WORKLOADS.map((name) =>
    besideQemu(buildWorkload(folder, name, scale), engine, rounds),
  );
  printTable(title, [
    ['workload', 'QEMU s', 'rvboard s', "of QEMU's speed", 'MIPS', 'peak MB'],
    ...results.map(({ qemu, ours, ratio, mips, megabytes }, index) => [
      WORKLOADS[index],
      qemu.toFixed(2),
      ours.toFixed(2),
      showRatio(ratio),
      mips.toFixed(0),
      megabytes.toFixed(0),
    ]),
    ['geometric mean', '', '', showRatio(geometricMean(results.map(({ ratio }) => ratio)))],
  ]);
}

export const translator = (folder: string) =>
  compare('Translator', folder, 'jit', 1000, ROUNDS, (ratio) => ratio.toFixed(2));

export const interpreter = (folder: string) =>
  compare(
    'Interpreter, on a fifth of each workload',
    folder,
    'interpreter',
    INTERPRETER_SCALE,
    1,
    (ratio) => `1/${(1 / ratio).toFixed(1)}`,
  );

export function startUp(folder: string) {
  const tiny = join(folder, 'tiny.s');
  writeFileSync(tiny, 'li a0, 0\nli a7, 93\necall\n');
  const commands = [
    [process.execPath, '-e', '0'],
    [process.execPath, CLI, 'run', tiny],
  ];
  commands.forEach(timed);
  const [node, ours] = inTurn(commands, 31);
  printTable('Start-up', [
    ['command', 'ms', 'of node -e 0'],
    ['node -e 0', (node.seconds * 1000).toFixed(0), '1.00'],
    [
      'rvboard run tiny.s',
      (ours.seconds * 1000).toFixed(0),
      (ours.seconds / node.seconds).toFixed(2),
    ],
  ]);
}

export function assembler(folder: string) {
  const rows = [10_000, 100_000].map((lines) => {
    const source = join(folder, `lines-${lines}.s`);
    const piece = (index: number) =>
      `f${index}: addi a0, a0, ${index % 2000}\n la a1, f${index}\n lw a2, 8(a1)\n bnez a2, f${index}\n`;
    writeFileSync(source, Array.from({ length: lines / 4 }, (_, index) => piece(index)).join(''));
    const [theirs, ours] = inTurn(
      [
        ['riscv64-unknown-elf-as', ...RV32IM, '-mno-relax', source, '-o', `${source}.o`],
        [process.execPath, CLI, 'asm', source, '-b', `${source}.bin`],
      ],
      ROUNDS,
    );
    return [
      lines,
      theirs.seconds.toFixed(2),
      ours.seconds.toFixed(2),
      (ours.seconds / theirs.seconds).toFixed(1),
    ];
  });
  printTable('Assembler', [['lines', 'GNU as s', 'rvboard s', "of GNU's time"], ...rows]);
}
