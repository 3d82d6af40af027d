// Mistakes of a first course whose symptom, an access to a strange address, lies far from their cause.

import { Register } from '../isa/registers';
import { segmentAt, type ProgramImage } from '../program';
import type { CpuParts } from './parts';

const LARGEST_FRAME = 4096;

/** Says so, if `sp` has come down through the whole of the block in which the stack began. */
export function fullStack(
  { bus, description, memory, registers }: CpuParts,
  address: number,
): string | undefined {
  const top = description.process?.sp ?? description.link.stackTop;
  const block = top === undefined ? undefined : bus.blockAt(top - 1);
  if (!block) return undefined;
  const isJustBelow = (at: number): boolean => (block.base - 1 - at) >>> 0 < LARGEST_FRAME;
  if (!isJustBelow(address) || !isJustBelow(registers[Register.Sp])) return undefined;
  // A program may have pointed sp here itself.
  for (let offset = 0; offset < LARGEST_FRAME; offset += 4)
    if (memory.peekNumber(block.base + offset, 4) !== 0)
      return `the stack has filled ${block.name}, so a recursion probably never ends, or sp is never moved back`;
  return undefined;
}

const isText = (byte: number): boolean =>
  (byte >= 0x20 && byte < 0x7f) || byte === 9 || byte === 10;

/** The labels of a source's strings, by what `lw` gives there. None of those points into the program. */
export function stringsByFirstWord(program: ProgramImage): Map<number, string> {
  const labels = new Map<number, string>();
  for (const { name, address } of program.symbols) {
    const segment = segmentAt(program, address);
    if (!segment || segment.kind === 'code') continue;
    const start = address - segment.address;
    const bytes = segment.bytes.subarray(start, start + 4);
    const word = bytes.reduce((sum, byte, at) => sum + byte * 256 ** at, 0);
    const isString = isText(bytes[0]) && (isText(bytes[1]) || bytes[1] === 0);
    if (isString && !segmentAt(program, word)) labels.set(word, name);
  }
  return labels;
}
