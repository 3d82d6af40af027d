import { resolve } from 'node:path';
import { hex } from '../../core/hex';
import { blockAt } from '../../core/boards/blocks';
import { describeAddress } from '../../core/program';
import { UserError } from '../../core/user-error';
import { writeFiles } from '../../host/files/write';
import type { OpenedProgram } from '../../host/programs';
import { DIALECT_TITLES } from '../../toolchain/assembler/dialects';
import { describeSize } from '../../toolchain/limits';
import { OUTPUTS } from '../../toolchain/output-formats';
import {
  exportProgram,
  flatAddress,
  OUTPUT_FORMATS,
  type OutputFormat,
} from '../../toolchain/outputs';
import { printable } from '../../toolchain/text';
import type { BoardFlags } from '../flags/board-flags';
import { openNamed } from '../open-named';
import { checkOutputs } from '../output-files';

interface AsmFlags
  extends
    Pick<BoardFlags, 'board' | 'ext' | 'files' | 'origin' | 'link' | 'make' | 'dialect'>,
    Partial<Record<OutputFormat, string>> {
  input?: string;
}

const STDOUT = '-';

function summary({ name, image, assembly, format, board }: OpenedProgram): string {
  const start = flatAddress(image);
  const size = describeSize(image.segments.reduce((sum, { bytes }) => sum + bytes.length, 0));
  const place = `${blockAt(board, start)?.name} at ${hex(start)}`;
  return `${name}: ${assembly ? DIALECT_TITLES[assembly.dialect] : format}, ${size} in ${place}`;
}

export default async function asm(file: string | undefined, flags: AsmFlags): Promise<number> {
  const { input } = flags;
  const source = file ?? input;
  if (source === undefined || (file !== undefined && input !== undefined))
    throw new UserError('Give one source file, as in: rvboard asm prog.s -b prog.bin');
  const program = await openNamed(source, flags);
  const { image, assembly, notes } = program;

  const outputs = OUTPUT_FORMATS.flatMap((format) => {
    const path = flags[format];
    return path === undefined
      ? []
      : [{ path, data: exportProgram({ ...assembly, image }, format, resolve) }];
  });
  checkOutputs(
    outputs.map(({ path }) => path),
    program.inputs,
  );
  const flat = OUTPUT_FORMATS.some((format) => OUTPUTS[format].flat && flags[format] !== undefined);
  if (flat && image.entry !== flatAddress(image))
    notes.push(
      `${printable(source)}: warning: a flat file starts at its first byte, but this program ` +
        `starts at ${describeAddress(image, image.entry)}; move that to the top, or use --elf`,
    );
  if (outputs.length === 0) notes.push(`${summary(program)}; no output was asked for`);
  for (const note of notes) process.stderr.write(`${note}\n`);
  writeFiles(outputs.filter(({ path }) => path !== STDOUT));
  for (const { path, data } of outputs) if (path === STDOUT) process.stdout.write(data);
  return 0;
}
