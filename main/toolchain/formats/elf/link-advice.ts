// How to link a program so that it loads. It depends on the linker script that is in use.

import { blockAt, positionIn } from '../../../core/boards/blocks';
import type { BoardDescription } from '../../../core/boards/description';
import { hex } from '../../../core/hex';
import { isaString } from '../../../core/isa/extensions';
import type { Extent } from '../../segments';

/** The roomiest of the places where the board takes code. */
const codeAddress = ({ link }: BoardDescription): number => link.code[link.code.length - 1];
const textFlag = (board: BoardDescription): string => `-Wl,-Ttext=${hex(codeAddress(board))}`;

function roomFrom(board: BoardDescription, address: number): number {
  const block = blockAt(board, address);
  return block ? block.size - positionIn(block, address) : 0;
}

export const objectAdvice = (board: BoardDescription): string =>
  `Link it with -march=${isaString(board.isa)} -mabi=ilp32 -nostdlib ${textFlag(board)} or, if it starts at main, ` +
  "build its source in a project from 'rvboard new'";

/** Sections that picolibc's own script makes. They are there even in a stripped file. */
const PICOLIBC_SECTIONS = ['.init', '.tbss_space', '.stack'];

/** For a program that does not fit where it is. Undefined if it would fit nowhere. */
export function relinkAdvice(
  sectionNames: readonly string[],
  parts: readonly Extent[],
  board: BoardDescription,
): string | undefined {
  const [flash, { data }] = [codeAddress(board), board.link];
  const room = roomFrom(board, flash);
  if (
    parts.reduce((sum, { size }) => sum + size, 0) >
    room + (data === undefined ? 0 : roomFrom(board, data))
  )
    return undefined;
  if (PICOLIBC_SECTIONS.filter((name) => sectionNames.includes(name)).length < 2)
    return `Link it with ${textFlag(board)} or, if it has a linker script, put that address there`;
  // That script has two regions, and ld refuses to move the text out of its own.
  const half = room / 2;
  const places =
    data === undefined
      ? { flash, flash_size: half, ram: flash + half, ram_size: half }
      : { flash, flash_size: room, ram: data, ram_size: roomFrom(board, data) };
  const symbols = Object.entries(places).map(
    ([name, value]) => `--defsym=__${name}=${hex(value, 1)}`,
  );
  return `Link it with -Wl,${symbols.join(',')}`;
}
