// What the window needs to know of a board, to draw it and to explain it.

import { blockAt, blocksOf } from '../../core/boards/blocks';
import type { BoardDescription } from '../../core/boards/description';
import { symbolsOf } from '../../core/boards/symbols';
import { deviceTypeOf, pinsOf } from '../../core/devices/device-types';
import { hex } from '../../core/hex';
import { isaString } from '../../core/isa/extensions';
import type { BoardFace } from '../protocol';
import { callsOf } from './call-help';

/** `extensions` are those that its CPU has on. */
export function faceOf(board: BoardDescription, extensions = board.isa): BoardFace {
  const { name, picture, clockHz, memory, devices, link, bios, modes } = board;
  const largest = memory.reduce((a, b) => (b.size > a.size ? b : a));
  const dataBlock = link.data === undefined ? undefined : blockAt(board, link.data);
  return {
    ...{ name, picture, clockHz },
    isa: isaString(extensions).toUpperCase(),
    pins: pinsOf(board),
    faces: devices.flatMap((row) => deviceTypeOf(row).face ?? []),
    bitmapBases: [...(board.bitmapBases ?? [])],
    transmits: modes !== '',
    hasLoader: bios !== undefined,
    memory: memory.map((region) => ({ name: region.name, size: region.size })),
    mainMemory: (dataBlock ?? largest).base,
    blocks: blocksOf(board).map(({ name, base, size, span, summary }) => ({
      ...{ name, base, size, span, summary },
    })),
    calls: callsOf(board),
    symbols: symbolsOf(board).map(({ name, value, summary, isAddress }) => ({
      ...{ name, summary, details: [] },
      kind: 'symbol',
      syntax: isAddress ? hex(value) : `${value}`,
      isRegister: isAddress && !name.endsWith('_BASE') && blockAt(board, value) !== undefined,
    })),
  };
}
