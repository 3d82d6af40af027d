// Paging, traps and devices on `virt`, beside qemu-system-riscv32 with the same SBI firmware.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buildInitrd, CACHED_IMAGE } from '../linux/build';
import { CLI } from '../support/cli';
import { gnu } from '../support/gnu';
import { QEMU_VIRT } from '../support/qemu';
import { inTurn, printTable } from './measure';
import { WORKLOADS } from './programs';

const SOURCES = join(import.meta.dirname, 'system');
const SBI = join(dirname(CLI), 'sbi.bin');
/** Of each paged workload's thousand parts. QEMU takes a minute over all of `memory`. */
const SCALE = 300;
const ROUNDS = 3;
const ELF_ENTRY = 24;

function build(output: string, args: string[]) {
  const target = ['-march=rv32imac', '-misa-spec=2.2', '-mabi=ilp32'];
  const bare = ['-ffreestanding', '-fno-tree-loop-distribute-patterns', '-nostdlib'];
  gnu('gcc', [...target, '-O2', ...bare, ...args, '-lgcc', '-o', output], SOURCES);
  return output;
}

/** What rvboard and QEMU are each given. */
type Starts = [ours: string[], qemu: string[]];

const asKernel = (kernel: string, initrd?: string, append?: string): Starts => {
  const flags = (dashes: string) =>
    Object.entries({ kernel, initrd, append }).flatMap(([name, value]) =>
      value ? [dashes + name, value] : [],
    );
  return [flags('--'), ['-bios', SBI, ...flags('-')]];
};

function paged(folder: string, name: string, ...source: string[]) {
  const user = build(join(folder, `${name}-user.elf`), ['-Wl,-Ttext=0x10000000', ...source]);
  gnu('objcopy', ['-O', 'binary', user, `${user}.bin`], folder);
  const entry = readFileSync(user).readUInt32LE(ELF_ENTRY);
  const flags = [`-DIMAGE="${user}.bin"`, `-DENTRY=${entry}`, '-Wl,-Ttext=0x80400000,--no-relax'];
  return asKernel(build(join(folder, `${name}-paged.elf`), [...flags, 'kernel.S']));
}

function devices(folder: string): Starts {
  const script = join(folder, 'machine.ld');
  writeFileSync(
    script,
    `SECTIONS { . = 0x80000000; .text : { begin = .; *(.init) *(.text*) }
       . = ALIGN(4096); .data : { __global_pointer$ = .; *(.sdata* .data*) } } ENTRY(begin)`,
  );
  const elf = build(join(folder, 'devices.elf'), ['-T', script, 'machine.S', 'devices.c']);
  return [
    ['--board', 'virt', elf],
    ['-bios', elf],
  ];
}

function linux(folder: string): [string, Starts][] {
  const image = CACHED_IMAGE;
  if (!existsSync(image)) return [];
  const initrd = buildInitrd(folder);
  return [
    ['Linux: boot', asKernel(image, initrd, 'quiet -- poweroff')],
    ['Linux: 200 forks', asKernel(image, initrd, 'quiet -- work poweroff')],
  ];
}

function compare(name: string, [ours, qemu]: Starts) {
  const commands = [
    [...QEMU_VIRT, ...qemu],
    [process.execPath, CLI, 'run', ...ours],
  ];
  const [first, second] = inTurn(commands, ROUNDS);
  if (first.stdout !== second.stdout)
    throw new Error(`${name}: QEMU printed ${first.stdout}, but we printed ${second.stdout}`);
  const [theirs, own] = [first.seconds, second.seconds];
  return [name, theirs.toFixed(2), own.toFixed(2), (theirs / own).toFixed(2)];
}

export function system(folder: string) {
  const workloads: [string, Starts][] = [
    ...WORKLOADS.map((name): [string, Starts] => [
      `${name}, paged`,
      paged(folder, name, `-DSCALE=${SCALE}`, `../workloads/${name}.c`),
    ]),
    ['traps', paged(folder, 'traps', 'traps.c')],
    ['devices', devices(folder)],
    ...linux(folder),
  ];
  printTable('Whole systems', [
    ['workload', 'QEMU s', 'rvboard s', "of QEMU's speed"],
    ...workloads.map(([name, starts]) => compare(name, starts)),
  ]);
}
