// Builds the C programs that run both on the board and under qemu-riscv32.

import { readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gnu } from '../support/gnu';

/** Those that need no library. */
export const WORKLOADS = readdirSync(join(import.meta.dirname, 'workloads'))
  .filter((name) => name.endsWith('.c'))
  .map((name) => basename(name, '.c'));

const ABIS = { rv32im: 'ilp32', rv32imac: 'ilp32', rv32imafdc: 'ilp32d' };

function sourcesOf(folder: string, name: string) {
  if (WORKLOADS.includes(name))
    return [
      '-ffreestanding',
      '-fno-tree-loop-distribute-patterns',
      '-nostdlib',
      `workloads/${name}.c`,
      '-lgcc',
    ];
  // Without a script of ours, picolibc's would put it into a microcontroller's flash.
  const script = join(folder, 'usual.ld');
  writeFileSync(script, 'SECTIONS {} INSERT AFTER .text;');
  const link = ['--specs=picolibc.specs', '-nostartfiles', '-T', script, '-Wl,-e,with_libc'];
  return [...link, 'with-libc/start.S', `with-libc/${name}.c`, '-lm'];
}

/** `scale` is in thousandths of the whole. */
export function buildWorkload(
  folder: string,
  name: string,
  scale = 1000,
  isa: keyof typeof ABIS = 'rv32im',
) {
  const elf = join(folder, `${name}-${scale}-${isa}.elf`);
  const flags = [
    `-march=${isa}`,
    `-mabi=${ABIS[isa]}`,
    '-O2',
    '-Wl,-Ttext=0x10000000',
    `-DSCALE=${scale}`,
  ];
  gnu('gcc', [...flags, ...sourcesOf(folder, name), '-o', elf], import.meta.dirname);
  return elf;
}
