import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect } from 'vitest';
import { symbolsOf } from '../../main/core/boards/symbols';
import { VIRT } from '../../main/core/boards/virt';
import { assetPath } from '../../main/host/assets/asset-path';
import { listExamples, openProgram } from '../../main/host/programs';
import { boardForExample } from '../../main/host/programs/examples';
import { flatBinary } from '../../main/toolchain/outputs';
import { GNU_AS, gnuAssemble, gnuConvert } from '../support/gnu';
import { BIOS_BASE, DDR2_BASE, EXTENDED } from '../support/kit';
import { scratchFolder, testWith } from '../support/tools';

const programs = [
  { name: 'the BIOS', path: assetPath('bios', 'bios.s'), origin: BIOS_BASE, board: EXTENDED },
  // Nothing can be opened where it really lies, and its code is the same anywhere.
  { name: 'the loader', path: assetPath('bios', 'loader.s'), origin: DDR2_BASE, board: EXTENDED },
  { name: 'the SBI', path: assetPath('bios', 'sbi.s'), origin: VIRT.link.code[0], board: VIRT },
  ...listExamples()
    // GNU as has no custom instructions, and adds no start-up code before a `main`.
    .filter(
      ({ extensions, path }) => !extensions.length && /^_start:/m.test(readFileSync(path, 'utf8')),
    )
    .map((example) => {
      const board = boardForExample(example);
      return { ...example, board, origin: board.link.code[0] };
    }),
];

for (const { name, path, origin, board } of programs)
  testWith(GNU_AS, `GNU as makes the same bytes of ${name}`, () => {
    const symbols = symbolsOf(board).map(({ name, value }) => `.equ ${name}, ${value}\n`);
    const source = symbols.join('') + readFileSync(path, 'utf8');
    const elf = gnuAssemble(scratchFolder(), source, { origin, flags: ['-I', dirname(path)] });
    const ours = Buffer.from(flatBinary(openProgram(path, { origin, board }).image));
    expect(ours.toString('hex')).toBe(gnuConvert(elf).toString('hex'));
  });
