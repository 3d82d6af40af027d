// Builds programs with Debian's RISC-V toolchain. Each helper gives the path of what it made.

import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const PREFIX = 'riscv64-unknown-elf-';

/** For `testWith`. */
export const GNU_AS = ['as', 'ld', 'objcopy'].map((tool) => PREFIX + tool);
export const GNU_CC = [...GNU_AS, `${PREFIX}gcc`];
export const RV32IM = ['-march=rv32im', '-mabi=ilp32'];

/** Runs `gcc`, `objdump` or another of the tools in a folder, and gives what it printed. */
export function gnu(tool: string, args: string[], cwd: string) {
  const result = spawnSync(PREFIX + tool, args, { cwd, encoding: 'utf8', maxBuffer: 256 << 20 });
  if (result.status !== 0) throw new Error(`${tool} ${args.join(' ')}\n${result.stderr}`);
  return result.stdout;
}

/** Every section straight after the one before, in the order of our own assembler. */
const linkerScript = (origin: number) => `SECTIONS {
  . = ${origin};
  .text . : { *(.init) *(.text.init) *(.text .text.*) }
  .rodata : { *(.rodata .rodata.*) *(.srodata .srodata.*) }
  .data : { *(.data .data.*) *(.sdata .sdata.*) }
  .tdata : { *(.tdata .tdata.*) }
  .tbss : { *(.tbss .tbss.*) }
  . += SIZEOF(.tbss);
  .bss : { *(.sbss .sbss.*) *(.bss .bss.*) *(COMMON) }
}`;

/** Assembles and links `source` into `folder`/NAME.elf, with no relaxation. */
export function gnuAssemble(
  folder: string,
  source: string,
  { origin = 0x4000_0000, name = 'program', flags = [] as string[] } = {},
) {
  const hasStart = /^\s*_start:/m.test(source);
  writeFileSync(join(folder, `${name}.s`), `${source}\n${hasStart ? '.globl _start\n' : ''}`);
  writeFileSync(join(folder, `${name}.ld`), linkerScript(origin));
  const target = ['-march=rv32im_zicsr_zifencei_zihintpause', '-mabi=ilp32', '-mno-relax'];
  gnu('as', [...target, ...flags, `${name}.s`, '-o', `${name}.o`], folder);
  const link = ['-melf32lriscv', '--no-relax', '-T', `${name}.ld`];
  const entry = hasStart ? ['-e', '_start'] : [];
  gnu('ld', [...link, ...entry, `${name}.o`, '-o', `${name}.elf`], folder);
  return join(folder, `${name}.elf`);
}

/** Compiles C that has its own `_start` and needs no library but libgcc. */
export function gnuCompile(
  folder: string,
  source: string,
  { origin = 0x1000_0000, name = 'program', flags = ['-O2'] } = {},
) {
  writeFileSync(join(folder, `${name}.c`), source);
  const bare = ['-ffreestanding', '-nostdlib', '-mno-relax', `-Wl,-Ttext=${origin.toString(16)}`];
  gnu('gcc', [...RV32IM, ...bare, ...flags, `${name}.c`, '-lgcc', '-o', `${name}.elf`], folder);
  return join(folder, `${name}.elf`);
}

/** The bytes of an ELF file as `objcopy` writes them. */
export function gnuConvert(elf: string, format: 'binary' | 'ihex' = 'binary') {
  gnu('objcopy', ['-O', format, elf, `${elf}.${format}`], '.');
  return readFileSync(`${elf}.${format}`);
}
