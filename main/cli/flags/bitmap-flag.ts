// What `run --screenshot` looks at.

import { InvalidArgumentError } from 'commander';
import type { Board } from '../../core/board';
import { MAX_SIDE } from '../../core/devices/faces';
import { hex } from '../../core/hex';
import { pictureOf, type BitmapChoice } from '../../core/picture';

export type BitmapFlag = Omit<BitmapChoice, 'address'> & Partial<BitmapChoice>;

/** As RARS opens its display. */
const USUAL_SIZE = { width: 512, height: 256 };

export function bitmapFlag(text: string): BitmapFlag {
  const [, across, down, base] = /^(\d+)x(\d+)(?:@(0x[\da-f]{1,8}))?$/i.exec(text) ?? [];
  const [width, height] = [Number(across), Number(down)];
  if ([width, height].every((side) => side >= 1 && side <= MAX_SIDE))
    return { width, height, address: base ? Number(base) : undefined };
  throw new InvalidArgumentError(
    `Give WIDTHxHEIGHT of up to ${MAX_SIDE} words each, and perhaps a base: 64x32@0x10008000.`,
  );
}

export function bitmapOf(board: Board, flag: BitmapFlag = USUAL_SIZE): BitmapChoice | undefined {
  const usual = board.description.bitmapBases?.[0];
  return usual && { ...flag, address: flag.address ?? usual.address };
}

export function screenshotProblem(
  { screenshot, bitmap }: { screenshot?: string; bitmap?: BitmapFlag },
  board: Board,
): string | undefined {
  const { name } = board.description;
  if (screenshot === undefined) return bitmap && '--bitmap goes with --screenshot OUT.';
  const choice = bitmapOf(board, bitmap);
  if (choice)
    return pictureOf(board, 'present', choice)?.pixels
      ? undefined
      : `--bitmap: the ${name} board has no memory for so many pixels at ${hex(choice.address)}.`;
  if (bitmap) return `The ${name} board has no bitmap display, so leave --bitmap out.`;
  if (board.screen || board.devices.faces.video) return undefined;
  return `The ${name} board has no screen, so leave --screenshot out.`;
}
