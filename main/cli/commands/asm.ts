import { resolve } from 'node:path';
import { hex } from '../../core/hex';
import { blockAt } from '../../core/boards/blocks';
import { describeAddress } from '../../core/program';
import { UserError } from '../../core/user-error';
import { writeFiles } from '../../host/files/write';
import type { OpenedProgram } from '../../host/programs';
import { DIALECT_TITLES } from '../../toolchain/assembler/dialects';
import { describeSize } from '../../toolchain/limits';
import { memoriesUsed, partIn } from '../../toolchain/memory-parts';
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
import { say } from '../say';

interface AsmFlags
  extends
    Pick<BoardFlags, 'board' | 'ext' | 'files' | 'origin' | 'link' | 'make' | 'dialect'>,
    Partial<Record<OutputFormat, string>> {
  input?: string;
  memory?: string;
}

const STDOUT = '-';

function summary({ name, image, assembly, format, board }: OpenedProgram): string {
  const start = flatAddress(image);
  const size = describeSize(image.segments.reduce((sum, { bytes }) => sum + bytes.length, 0));
  const others = memoriesUsed(image, board).slice(1);
  const place = [`${blockAt(board, start)?.name} at ${hex(start)}`, ...others].join(' and ');
  return `${name}: ${assembly ? DIALECT_TITLES[assembly.dialect] : format}, ${size} in ${place}`;
}

export default async function asm(file: string | undefined, flags: AsmFlags): Promise<number> {
  const { input, memory } = flags;
  const source = file ?? input;
  if (source === undefined || (file !== undefined && input !== undefined))
    throw new UserError('Give one source file, as in: rvboard asm prog.s -b prog.bin');
  const asked = OUTPUT_FORMATS.filter((format) => flags[format] !== undefined);
  const fillsMemory = asked.some((format) => !OUTPUTS[format].addressed);
  if (memory !== undefined && !fillsMemory)
    throw new UserError(
      '--memory is for a file without addresses, such as that of --readmemh or -b.',
    );
  const program = await openNamed(source, flags);
  const { image, assembly, board, notes } = program;

  const part = memory === undefined ? image : partIn(image, board, memory);
  const outputs = asked.flatMap((format) => {
    const path = flags[format];
    const written = { ...assembly, image: OUTPUTS[format].addressed ? image : part };
    return path === undefined ? [] : [{ path, data: exportProgram(written, format, resolve) }];
  });
  checkOutputs(
    outputs.map(({ path }) => path),
    program.inputs,
  );
  const used = memoriesUsed(image, board);
  if (fillsMemory && memory === undefined && used.length > 1)
    notes.push(
      `${printable(source)}: note: one file holds ${used.join(' and ')}; --memory NAME writes one of them`,
    );
  const flat = memory === undefined && asked.some((format) => OUTPUTS[format].flat);
  if (flat && image.entry !== flatAddress(image))
    notes.push(
      `${printable(source)}: warning: a flat file starts at its first byte, but this program ` +
        `starts at ${describeAddress(image, image.entry)}; move that to the top, or use --elf`,
    );
  if (outputs.length === 0) notes.push(`${summary(program)}; no output was asked for`);
  notes.forEach(say);
  writeFiles(outputs.filter(({ path }) => path !== STDOUT));
  for (const { path, data } of outputs) if (path === STDOUT) process.stdout.write(data);
  return 0;
}
