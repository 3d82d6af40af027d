// RISC-V semihosting: Arm's operations, asked for by an `ebreak` between two marked no-ops. a1 points
// to a block of words, unless the operation takes a single value.

import { toUtf8 } from '../../encodings';
import { hex } from '../../hex';
import type { VisibleMemory } from '../../memory/visible-memory';
import { halves, type Call, type Caller, type CallSet } from '../caller';
import { printString } from '../common';
import { Errno } from '../file-service';
import { MODES } from '../files';
import { exit } from '../outcome';

/** `slli zero, zero, 0x1f`, `ebreak` and `srai zero, zero, 7`. */
const SEQUENCE = [0x01f0_1013, 0x0010_0073, 0x4070_5013];
const APPLICATION_EXIT = 0x2_0026;
/** By half the number, whose lowest bit says "binary". */
const OPEN_MODES = [MODES.r, MODES['r+'], MODES.w, MODES['w+'], MODES.a, MODES['a+']];

export const isSemihostingCall = (memory: VisibleMemory, pc: number): boolean =>
  SEQUENCE.every((word, index) => memory.fetch(pc + 4 * (index - 1)) === word);

const withBlock =
  (count: number, call: Call): Call =>
  (caller, block) =>
    call(caller, ...caller.memory.words(block, count), block);

/** An error is kept for `SYS_ERRNO`. */
function checked({ link }: Caller, result: number): number {
  if (result < 0) link.state.errno = -result;
  return Math.max(result, -1);
}

const open: Call = (caller, name, number) => {
  const { files, memory } = caller;
  const [path, mode] = [memory.text(name), OPEN_MODES[number >> 1]];
  if (path === ':semihosting-features')
    return checked(caller, mode === MODES.r ? files.open(path, mode, 'features') : -Errno.EACCES);
  return checked(caller, files.open(path, mode, path === ':tt' ? 'console' : 'host'));
};

/** It gives how many bytes were not moved. */
const transfer =
  (direction: 'read' | 'write'): Call =>
  (caller, file, address, length) =>
    length - Math.max(0, checked(caller, caller.files[direction](file, address, length)));

const commandLine: Call = ({ link, memory }, address, room, block) => {
  const bytes = toUtf8(link.program?.arguments?.slice(1).join(' ') ?? '');
  if (bytes.length >= room >>> 0) return -1;
  memory.write(address, [...bytes, 0]);
  memory.writeWords(block + 4, [bytes.length]);
  return 0;
};

const heapInfo: Call = ({ link, memory, parts }, address) => {
  const { heapStart, heapLimit } = link;
  const { stackTop } = parts.description.link;
  const stackBlock = parts.bus.blockAt(stackTop - 1)?.base ?? 0;
  const stackLimit = stackTop === heapLimit ? heapStart : stackBlock;
  memory.writeWords(address, [heapStart, heapLimit, stackTop, stackLimit]);
  return 0;
};

const temporaryName: Call = ({ memory }, address, id, room) => {
  const name = `rvboard-${hex(id & 0xff, 2).slice(2)}.tmp`;
  if (name.length >= room) return -1;
  memory.writeText(address, name);
  return 0;
};

export const SEMIHOSTING: CallSet = {
  numberIn: 'A0',
  calls: {
    0x01: withBlock(2, open),
    0x02: withBlock(1, (caller, file) => checked(caller, caller.files.close(file))),
    0x03: ({ terminal, memory }, address) => terminal.send(memory.read(address, 1)),
    0x04: printString,
    0x05: withBlock(3, transfer('write')),
    0x06: withBlock(3, transfer('read')),
    0x07: ({ terminal }) => terminal.read(1).codePointAt(0) ?? -1,
    0x08: withBlock(1, (_, status) => Number(status < 0)),
    0x09: withBlock(1, (caller, descriptor) => {
      const file = caller.files.at(descriptor);
      return checked(caller, file ? Number(file.kind === 'console') : -Errno.EBADF);
    }),
    0x0a: withBlock(2, (caller, file, position) =>
      checked(caller, Math.min(caller.files.seek(file, position, 0), 0)),
    ),
    0x0c: withBlock(1, (caller, file) => checked(caller, caller.files.size(file))),
    0x0d: withBlock(3, temporaryName),
    0x0e: withBlock(1, (caller, name) =>
      checked(caller, caller.files.ask({ kind: 'remove', path: caller.memory.text(name) }).value),
    ),
    0x0f: withBlock(3, (caller, from, _length, name) => {
      const [path, to] = [caller.memory.text(from), caller.memory.text(name)];
      return checked(caller, caller.files.ask({ kind: 'rename', path, to }).value);
    }),
    0x10: (caller) => caller.elapsed(100),
    0x11: (caller) => caller.elapsed(1),
    0x12: (caller) => {
      caller.complaints.noteOnce('system', 'the program may not run commands on this computer');
      return checked(caller, -Errno.EACCES);
    },
    0x13: ({ link }) => link.state.errno,
    0x15: withBlock(2, commandLine),
    0x16: withBlock(1, heapInfo),
    0x18: (_, reason) => exit(reason === APPLICATION_EXIT ? 0 : 1),
    0x20: withBlock(2, (_, reason, code) => exit(reason === APPLICATION_EXIT ? code : 1)),
    0x30: (caller, block) => {
      caller.memory.writeWords(block, halves(caller.elapsed(1e6)));
      return 0;
    },
    // picolibc's `clock` takes the ticks for microseconds.
    0x31: () => 1e6,
  },
};
