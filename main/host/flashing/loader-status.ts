// What a host can see of the loader on an emulated board. It goes by the PC and the screen, not by
// symbols, because a saved state brings its own BIOS, which may be an older one.

import type { Board } from '../../core/board';
import { biosBlock, blockAt } from '../../core/boards/blocks';
import { screenText } from '../../core/screen';
import { FRAME_BITS } from '../../core/wires/serial-line';

/** Enough for the loader to answer a block, and far less than any of its time-outs. */
const ANSWER_SECONDS = 0.02;
/** The boot code follows the entry word, and is the same in every BIOS that we have shipped. */
const BOOT_CODE_SIZE = 20;

/** The firmware that a program or an older saved state has replaced, with its bytes as they should be. */
export function changedFirmware(board: Board): { address: number; bytes: Uint8Array }[] {
  const { description, options, bus } = board;
  const inEntryWord = (address: number): boolean =>
    address >>> 2 === (description.bios?.entryWord ?? -1) >> 2;
  return description.memory
    .flatMap(({ base, image }) => (image ? { address: base, bytes: options.firmware(image) } : []))
    .filter(({ address, bytes }) => {
      const now = bus.peekBytes(address, bytes.length);
      return bytes.some((byte, at) => byte !== now[at] && !inEntryWord(address + at));
    });
}

/** Which firmware the CPU is in. A program that has taken the BIOS's place is none. */
function runningFirmware({
  description,
  options,
  bus,
  state,
}: Board): 'bios' | 'loader' | undefined {
  const block = description.bios && blockAt(description, state.pc);
  if (!description.bios || !block?.memory?.image) return undefined;
  if (block !== biosBlock(description)) return 'loader';
  const start = description.bios.entryWord + 4;
  const bootCode = options.firmware(block.memory.image).subarray(start - block.base);
  const ours = bus.peekBytes(start, BOOT_CODE_SIZE).every((byte, at) => byte === bootCode[at]);
  return ours ? 'bios' : undefined;
}

/** With the loader's switch off, the BIOS is left again after a few instructions. */
export const isInLoader = (board: Board): boolean => runningFirmware(board) !== undefined;

const biosScreen = (board: Board): string =>
  board.screen && runningFirmware(board) === 'bios' ? screenText(board.screen).join('\n') : '';

/**
 * The loader is waiting for a sender, with a time-out in board time. A sender outside the emulator
 * needs that to pass in real time.
 */
export function loaderIsListening(board: Board): boolean {
  if (!board.line.quiet || board.port.received.length > 0) return false;
  // The BIOS clears its screen before the slow work of putting a file in place.
  return runningFirmware(board) === 'loader' || biosScreen(board).includes('BIOS LOADER');
}

/**
 * A board time not to run past before asking `loaderIsListening` again. One slice at full speed
 * would otherwise reach from the end of a block through several time-outs.
 */
export function loaderHorizon(board: Board): number {
  if (!runningFirmware(board)) return Infinity;
  const { waiting, bitTime } = board.line;
  return (
    board.time +
    Math.ceil(waiting.length * FRAME_BITS * bitTime) +
    Math.ceil(ANSWER_SECONDS * board.clock.hertz)
  );
}

/** Why the loader's screen says that it did not start a program, such as `too large`. */
export const loaderRefusal = (board: Board): string | undefined =>
  /Not started: (.*\S)/.exec(biosScreen(board))?.[1];

/** The count on the screen while the BIOS takes raw bytes, or else 0. */
export const rawBytesReceived = (board: Board): number =>
  Number(/Received +(\d+) bytes/.exec(biosScreen(board))?.[1] ?? 0);
