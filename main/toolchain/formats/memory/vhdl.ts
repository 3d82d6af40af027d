// The block RAM initialiser of the 2017 assembler: the elements of a VHDL array of bytes.

import { UserError } from '../../../core/user-error';
import { plainSpaces, quote } from '../../text';
import { ByteWriter } from '../bytes';
import { errorAt } from './words';

const ENDING = "others=>(others=>'0')";
const TOKEN = /--.*|"([01]{8})"|(others\s*=>\s*\(\s*others\s*=>\s*'0'\s*\))|[^\s,();]+/gi;

export function readVhdl(source: string): Uint8Array {
  const text = plainSpaces(source);
  const bytes = new ByteWriter();
  let ended = false;
  for (const { 0: token, 1: bits, 2: ending, index } of text.matchAll(TOKEN)) {
    if (token.startsWith('--')) continue;
    if (ended || !(bits || ending)) {
      const cause = ended ? `comes after ${ENDING}` : 'is not a byte such as "00010011"';
      throw errorAt(text, index, `${quote(token)} ${cause}`);
    }
    if (bits) bytes.u8(parseInt(bits, 2));
    else ended = true;
  }
  if (!ended)
    throw new UserError(`it is a VHDL initialiser without ${ENDING}, so it was cut short`);
  return bytes.finish().slice();
}

/** `sourceAt` gives the line of source behind the word at an offset. */
export function writeVhdl(bytes: Uint8Array, sourceAt: (offset: number) => string): Uint8Array {
  const file = new ByteWriter();
  for (let offset = 0; offset < bytes.length; offset += 4) {
    const word = [0, 1, 2, 3].map((at) => (bytes[offset + at] ?? 0).toString(2).padStart(8, '0'));
    file.text(`--${sourceAt(offset)}\n"${word.join('","')}",\n\n`);
  }
  return file.text(ENDING).finish();
}
