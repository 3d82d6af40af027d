// Calls that more than one set has.

import { toUtf8 } from '../encodings';
import { Register } from '../isa/registers';
import { halves, type Call, type Caller } from './caller';
import { digits } from './numbers';
import { exit, refuse } from './outcome';
import { RandomStream } from './random';
import { MAX_READ } from './terminal';

export const printing =
  (format: (value: number) => string): Call =>
  ({ terminal }, value) =>
    terminal.print(format(value));

export const printInteger = printing(String);
export const printUnsigned = printing((value) => `${value >>> 0}`);
export const printString: Call = ({ terminal, memory }, at) => terminal.print(memory.text(at));
export const printUnicode = ({ terminal }: Caller, code: number): void =>
  terminal.send(toUtf8(String.fromCharCode(code)));

export const exitWithZero: Call = () => exit(0);
export const exitWithCode: Call = (_, code) => exit(code);

export const read: Call = ({ files }, file, address, length) => files.read(file, address, length);
export const write: Call = ({ files }, file, address, length) => files.write(file, address, length);
export const close: Call = ({ files }, file) => files.close(file);
export const seek: Call = ({ files }, file, offset, whence) => files.seek(file, offset, whence);

/** The simulators do not say why a call failed. */
export const orMinusOne =
  (call: Call): Call =>
  (...values) =>
    Math.max(call(...values) ?? 0, -1);

export const getFolder: Call = ({ files }, address, room) =>
  files.folder(address, room) < 0 ? -1 : undefined;

/** A count of 64 bits goes in a0 and a1. */
export function giveWide({ x }: Caller, value: number): void {
  x.set(halves(value), Register.A0);
}

export const milliseconds: Call = (caller) => giveWide(caller, caller.elapsed(1000));

/** As `fgets` does it. The rest of a longer line is lost. */
export function storeLine({ memory }: Caller, line: string, address: number, room: number): void {
  if (room > 0) memory.writeText(address, `${line}\n`.slice(0, Math.min(room, MAX_READ) - 1));
}

export function growHeap(caller: Caller, bytes: number): number {
  const { heapStart, heapEnd, heapLimit } = caller.link;
  if (bytes < 0) refuse(`it asks for ${bytes} bytes, but the heap cannot shrink`);
  if (caller.setHeapEnd(heapEnd + bytes)) return heapEnd;
  const limit = `${Math.round((heapLimit - heapStart) / 2 ** 20)} MiB`;
  const why = heapEnd + bytes > heapLimit ? `pass its limit of ${limit}` : 'reach the stack';
  return refuse(`with ${bytes} more bytes the heap would ${why}`);
}

/** A line of input, for a message. */
export const quoted = (line: string): string =>
  `"${line.slice(0, 40).replace(/[^ -~]/g, '?')}${line.length > 40 ? '...' : ''}"`;

export const streamOf = ({ link }: Caller, id: number): RandomStream =>
  new RandomStream(link.state, id);

/** Those of RARS that need no floating point and no files, and clash with nothing in Linux. */
export const PLAIN_CALLS: Readonly<Record<number, Call>> = {
  1: printInteger,
  4: printString,
  8: (caller, address, room) => storeLine(caller, caller.terminal.readLine() ?? '', address, room),
  9: (caller, bytes) => growHeap(caller, bytes < 0 ? bytes : Math.ceil(bytes / 4) * 4),
  10: exitWithZero,
  30: milliseconds,
  32: (caller, time) => caller.sleep(time),
  34: printing((value) => `0x${digits(value, 16, 8)}`),
  35: printing((value) => digits(value, 2, 32)),
  36: printUnsigned,
  40: (caller, id, seed) => streamOf(caller, id).seed(seed),
  41: (caller, id) => streamOf(caller, id).integer(),
  42: (caller, id, bound) =>
    bound > 0
      ? streamOf(caller, id).below(bound)
      : refuse(`the bound in a1 must be above 0, but is ${bound}`),
  93: exitWithCode,
};
