import { statSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { hex } from '../../core/hex';
import { blockAt } from '../../core/memory-map';
import { describeAddress } from '../../core/program';
import { UserError } from '../../core/user-error';
import { fileErrorCause, openProgram, type OpenedProgram } from '../../host/programs';
import type { Dialect } from '../../toolchain/assembler/assemble';
import { describeSize } from '../../toolchain/limits';
import {
  exportProgram,
  flatAddress,
  OUTPUT_FORMATS,
  type OutputFormat,
} from '../../toolchain/outputs';
import { printable } from '../../toolchain/text';
import type { BoardFlags } from '../options';

interface AsmFlags
  extends Pick<BoardFlags, 'board' | 'ext'>, Partial<Record<OutputFormat, string>> {
  input?: string;
  origin?: number;
  dialect?: Dialect;
}

const STDOUT = '-';

/** The same for two names of one file. Devices such as /dev/null have none. */
function identityOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return resolve(path);
  }
}

function checkOutputs(paths: string[], { path, assembly }: OpenedProgram): void {
  const inputs = new Set([path, ...(assembly?.inputs ?? [])].map(identityOf));
  const outputs = new Set<string>();
  for (const output of paths) {
    const identity = identityOf(output);
    if (identity === undefined) continue;
    if (inputs.has(identity))
      throw new UserError(`${printable(output)}: the output would overwrite the source.`);
    if (outputs.has(identity))
      throw new UserError(`${printable(output)}: two outputs cannot go to one file.`);
    outputs.add(identity);
  }
}

function write(path: string, bytes: Uint8Array): void {
  try {
    if (path === STDOUT) process.stdout.write(bytes);
    else if (identityOf(path) === undefined) writeFileSync(path, bytes);
    else writeFileAtomic.sync(path, Buffer.from(bytes), { fsync: false });
  } catch (error) {
    throw new UserError(`${printable(path)}: cannot write it: ${fileErrorCause(error)}.`);
  }
}

function summary({ name, image, assembly, format }: OpenedProgram): string {
  const start = flatAddress(image);
  const size = describeSize(image.segments.reduce((sum, { bytes }) => sum + bytes.length, 0));
  const language = assembly?.dialect === 'gnu' ? 'GNU syntax' : '2017 dialect';
  const place = `${blockAt('extended', start)?.name} at ${hex(start)}`;
  return `${name}: ${assembly ? language : format}, ${size} in ${place}`;
}

export default function asm(file: string | undefined, flags: AsmFlags): number {
  const { input, board, origin, dialect, ext: extensions } = flags;
  const source = file ?? input;
  if (source === undefined || (file !== undefined && input !== undefined))
    throw new UserError('Give one source file, as in: rvboard asm prog.s -b prog.bin');
  const program = openProgram(source, { board, origin, dialect, extensions });
  const { image, assembly, notes } = program;
  if (origin !== undefined && (program.format === 'elf' || program.format === 'hex'))
    throw new UserError(`${printable(source)}: it is linked already, so --origin cannot move it.`);

  const outputs = OUTPUT_FORMATS.flatMap((format) => {
    const path = flags[format];
    return path === undefined
      ? []
      : [{ path, bytes: exportProgram({ ...assembly, image }, format) }];
  });
  checkOutputs(
    outputs.map(({ path }) => path),
    program,
  );
  if ((flags.binary ?? flags.vhdl) !== undefined && image.entry !== flatAddress(image))
    notes.push(
      `${printable(source)}: warning: a flat file starts at its first byte, but this program ` +
        `starts at ${describeAddress(image, image.entry)}; move that to the top, or use --elf`,
    );
  if (outputs.length === 0) notes.push(`${summary(program)}; no output was asked for`);
  for (const note of notes) process.stderr.write(`${note}\n`);
  for (const { path, bytes } of outputs) write(path, bytes);
  return 0;
}
