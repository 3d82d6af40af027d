// The packets that read and write registers and memory. Each is answered at once.

import type { Debugger } from '../debugger';
import {
  floatRegistersOf,
  modeRegisterOf,
  PC_NUMBER,
  registersOf,
  type FloatRegister,
} from '../registers';
import type { Download } from './download';
import { MAX_PACKET, unescapeBinary } from './packets';
import { targetDescription } from './target-description';

export const MALFORMED = 'E16';
const NO_MEMORY = 'E0e';
const READ_ONLY = 'E0d';

function wordToHex(value: number): string {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes.toString('hex');
}

const hexToWord = (text: string): number => Buffer.from(text, 'hex').readUInt32LE();

export function readRegisters({ board }: Debugger): string {
  const registers = registersOf(board).slice(0, PC_NUMBER + 1);
  return registers.map((register) => wordToHex(register.read())).join('');
}

export function writeRegisters(target: Debugger, text: string): string {
  if (!/^[\da-f]*$/i.test(text) || text.length !== 8 * (PC_NUMBER + 1)) return MALFORMED;
  for (const register of registersOf(target.board).slice(0, PC_NUMBER + 1)) {
    const value = hexToWord(text.slice(8 * register.number, 8 * register.number + 8));
    if (register.edit && value !== register.read()) target.input(register.edit(value));
  }
  return 'OK';
}

function accessFloat(target: Debugger, register: FloatRegister, value?: string): string {
  const bytes = Buffer.alloc(8);
  if (value === undefined) {
    bytes.writeBigUInt64LE(register.read());
    return bytes.toString('hex', 0, register.bytes);
  }
  if (value.length !== 2 * register.bytes) return MALFORMED;
  bytes.write(value, 'hex');
  target.input(register.edit(bytes.readBigUInt64LE()));
  return 'OK';
}

/** `NUMBER` reads, and `NUMBER=VALUE` writes. */
export function accessRegister(target: Debugger, text: string, writes: boolean): string {
  const match = (writes ? /^([\da-f]{1,8})=([\da-f]+)$/i : /^([\da-f]{1,8})$/i).exec(text);
  if (!match) return MALFORMED;
  const number = parseInt(match[1], 16);
  const float = floatRegistersOf(target.board).find((each) => each.number === number);
  if (float) return accessFloat(target, float, match.at(2));
  const registers = [...registersOf(target.board), modeRegisterOf(target.board)];
  const register = registers.find((each) => each.number === number);
  if (!register || (writes && match[2].length !== 8)) return MALFORMED;
  if (!writes) return wordToHex(register.read());
  if (!register.edit) return READ_ONLY;
  target.input(register.edit(hexToWord(match[2])));
  return 'OK';
}

export function readMemory(target: Debugger, text: string): string {
  const match = /^0*([\da-f]{1,8}),([\da-f]{1,8})$/i.exec(text);
  if (!match) return MALFORMED;
  const address = parseInt(match[1], 16);
  const length = target.board.memory.reachable(
    address,
    Math.min(parseInt(match[2], 16), MAX_PACKET / 2),
  );
  if (length === 0) return NO_MEMORY;
  return Buffer.from(target.board.memory.peekBytes(address, length)).toString('hex');
}

export function writeMemory(
  target: Debugger,
  text: string,
  encoding: 'hex' | 'binary',
  download: Download,
): string {
  const match = /^0*([\da-f]{1,8}),([\da-f]{1,8}):(.*)$/is.exec(text);
  if (!match) return MALFORMED;
  const [address, length] = [parseInt(match[1], 16), parseInt(match[2], 16)];
  const bytes = encoding === 'hex' ? Buffer.from(match[3], 'hex') : unescapeBinary(match[3]);
  if (bytes.length !== length || (encoding === 'hex' && match[3].length !== 2 * length))
    return MALFORMED;
  if (target.board.memory.reachable(address, length) < length) return NO_MEMORY;
  if (length === 0) return 'OK';
  target.input({ type: 'setMemory', address, bytes });
  download.wrote({ address, bytes });
  return 'OK';
}

export function readFeatures({ board }: Debugger, text: string): string {
  const match = /^target\.xml:([\da-f]{1,8}),([\da-f]{1,8})$/i.exec(text);
  if (!match) return 'E00';
  const xml = targetDescription(board);
  const start = parseInt(match[1], 16);
  const end = start + parseInt(match[2], 16);
  return `${end < xml.length ? 'm' : 'l'}${xml.slice(start, end)}`;
}
