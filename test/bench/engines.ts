// Whole processes beside their peers: the two engines beside QEMU, and start-up beside Node.

import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CLI } from '../support/cli';
import { RV32IM } from '../support/gnu';
import { geometricMean, inTurn, nodeReportingPeak, printTable, timed } from './measure';
import { buildWorkload, WORKLOADS } from './programs';

const ROUNDS = 5;
const SHORT_ROUNDS = 9;
/** Under QEMU. */
const SHORT_SECONDS = 0.5;
/** In thousandths of a workload. The interpreter would take minutes over a whole one. */
const FIFTH = 200;

function besideQemu(elf: string, engine: string, rounds: number) {
  const run = [CLI, 'run', elf, '--engine', engine];
  const [qemu, ours] = inTurn(
    [
      ['qemu-riscv32', elf],
      [process.execPath, ...run],
    ],
    rounds,
  );
  if (ours.stdout !== qemu.stdout)
    throw new Error(`${elf}: QEMU printed ${qemu.stdout}, but we printed ${ours.stdout}`);
  // Finding these out takes time of its own.
  const { stderr } = timed([...nodeReportingPeak(dirname(elf)), ...run, '--report', `${elf}.json`]);
  const { instret } = JSON.parse(readFileSync(`${elf}.json`, 'utf8'));
  return {
    qemu: qemu.seconds,
    ours: ours.seconds,
    ratio: qemu.seconds / ours.seconds,
    mips: instret / ours.seconds / 1e6,
    megabytes: Number(stderr.trim().split('\n').at(-1)) / 1000,
  };
}

/** The geometric mean is of those in `names`, not of the `others`. */
function compare(
  title: string,
  measure: (name: string) => ReturnType<typeof besideQemu>,
  { names = WORKLOADS, others = [] as string[], showRatio = (ratio: number) => ratio.toFixed(2) },
) {
  const results = names.map(measure);
  const row = (name: string, { qemu, ours, ratio, mips, megabytes } = measure(name)) => [
    name,
    qemu.toFixed(2),
    ours.toFixed(2),
    showRatio(ratio),
    mips.toFixed(0),
    megabytes.toFixed(0),
  ];
  printTable(title, [
    ['workload', 'QEMU s', 'rvboard s', "of QEMU's speed", 'MIPS', 'peak MB'],
    ...names.map((name, index) => row(name, results[index])),
    ['geometric mean', '', '', showRatio(geometricMean(results.map(({ ratio }) => ratio)))],
    ...others.map((name) => row(name)),
  ]);
}

export function translator(folder: string) {
  const build = (name: string) =>
    buildWorkload(folder, name, 1000, name === 'floats' ? 'rv32imafdc' : 'rv32im');
  compare('Translator', (name) => besideQemu(build(name), 'jit', ROUNDS), {
    others: ['library', 'floats'],
  });
}

export function short(folder: string) {
  const build = (name: string) => {
    const [{ seconds }] = inTurn([['qemu-riscv32', buildWorkload(folder, name, FIFTH)]], ROUNDS);
    return buildWorkload(folder, name, Math.round((FIFTH * SHORT_SECONDS) / seconds));
  };
  compare(
    'Translator, on half a second of QEMU’s',
    (name) => besideQemu(build(name), 'jit', SHORT_ROUNDS),
    {
      names: [...WORKLOADS, 'library'],
    },
  );
}

export function compressed(folder: string) {
  const rows = [...WORKLOADS, 'library'].map((name) => {
    const elfs = (['rv32im', 'rv32imac'] as const).map((isa) =>
      buildWorkload(folder, name, 1000, isa),
    );
    const [plain, packed] = inTurn(
      elfs.map((elf) => [process.execPath, CLI, 'run', elf]),
      ROUNDS,
    );
    if (plain.stdout !== packed.stdout) throw new Error(`The two builds of ${name} differ.`);
    return [
      name,
      ...[plain.seconds, packed.seconds, packed.seconds / plain.seconds].map((each) =>
        each.toFixed(2),
      ),
    ];
  });
  printTable('Compressed code', [
    ['workload', 'rv32im s', 'rv32imac s', "of rv32im's time"],
    ...rows,
  ]);
}

export const interpreter = (folder: string) =>
  compare(
    'Interpreter, on a fifth of each workload',
    (name) => besideQemu(buildWorkload(folder, name, FIFTH), 'interpreter', 1),
    { showRatio: (ratio) => `1/${(1 / ratio).toFixed(1)}` },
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
