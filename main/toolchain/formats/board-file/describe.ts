// Turns the keys of a board file into a description, and checks that its parts go together.

import { blockAt, blocksOf, type Block } from '../../../core/boards/blocks';
import { BOARD_NAMES } from '../../../core/boards/built-in';
import type { BoardDescription, DeviceRow, MemoryRegion } from '../../../core/boards/description';
import { symbolPrefix, usualName } from '../../../core/boards/symbols';
import { deviceTypeOf } from '../../../core/devices/device-types';
import { hex } from '../../../core/hex';
import { extensionsIn, misalignment } from '../../../core/isa/extensions';
import { MAX_MEMORY } from '../../../core/memory/layout';
import { describeSize } from '../../limits';
import type { BoardFile } from './schema';

export type KeyPath = readonly (string | number)[];
/** Throws an error that names the key. */
export type Refuse = (path: KeyPath, cause: string) => never;

/** Two UARTs with no names become UART and UART2. */
function deviceRows(devices: BoardFile['devices']): DeviceRow[] {
  return devices.map(({ type, name, base, interrupt, ...options }, index) => {
    const earlier = devices.slice(0, index).filter((other) => other.type === type).length;
    const usual = usualName(type) + (earlier > 0 ? earlier + 1 : '');
    return { type, name: name ?? usual, base, interrupt, options } as DeviceRow;
  });
}

/** Code goes where the CPU begins. Variables follow it, or go in the largest RAM if they cannot. */
function linkOf(
  memory: readonly MemoryRegion[],
  reset: number | undefined,
  refuse: Refuse,
): BoardDescription['link'] {
  const code = reset ?? memory[0].base;
  const home = memory.find(({ base, size }) => code >= base && code < base + size);
  if (!home) return refuse(['reset'], `no memory is at ${hex(code)}`);
  const ram = home.readOnly
    ? memory.filter(({ readOnly }) => !readOnly).sort((a, b) => b.size - a.size)[0]
    : home;
  const { base, size } = ram ?? home;
  const stackTop = (base + size - ((base + size) % 16)) % 2 ** 32;
  return { code: [code], data: ram && ram !== home ? base : undefined, stackTop };
}

function checkBlocks(board: BoardDescription, refuse: Refuse): void {
  const pathOf = ({ device, memory }: Block): [string, number] =>
    device
      ? ['devices', board.devices.indexOf(device)]
      : ['memory', board.memory.findIndex((region) => region === memory)];
  const span = ({ name, base, size }: Block): string =>
    `${name} (${hex(base)} to ${hex(base + size - 1)})`;
  const blocks = blocksOf(board);
  blocks.forEach((block, index) => {
    const path = pathOf(block);
    const { base, size, name, device } = block;
    const sizeKey = [...path, device ? 'base' : 'size'];
    if (base % 4 !== 0) refuse([...path, 'base'], `${hex(base)} is not a multiple of 4`);
    if (size === 0 || size % 4 !== 0) refuse(sizeKey, 'give 4 bytes, or a multiple of that');
    if (base + size > 2 ** 32) refuse(sizeKey, `${name} would go past the last address`);
    const before = blocks[index - 1];
    if (index > 0 && before.base + before.size > base)
      refuse([...path, 'base'], `${span(block)} overlaps ${span(before)}`);
    if (blocks.slice(0, index).some((other) => symbolPrefix(other.name) === symbolPrefix(name)))
      refuse([...path, 'name'], `two parts are called ${name}`);
  });
}

const showsPixels = (row: DeviceRow): boolean =>
  ['video', 'ledMatrix'].includes(deviceTypeOf(row).face ?? '');

function checkDevices({ devices }: BoardDescription, refuse: Refuse): void {
  const hasController = devices.some((row) => deviceTypeOf(row).isInterruptController);
  devices.forEach((row, index) => {
    if (deviceTypeOf(row).single && devices.findIndex(({ type }) => type === row.type) < index)
      refuse(['devices', index, 'type'], `a board can have only one ${row.type}`);
    if (showsPixels(row) && devices.findIndex(showsPixels) < index)
      refuse(['devices', index, 'type'], 'a board can have only one video or ledMatrix');
    if (row.interrupt !== undefined && !hasController)
      refuse(
        ['devices', index, 'interrupt'],
        'the board has no plic to take a number; without one, every interrupt raises mip.MEIP',
      );
  });
}

export function describeBoard(keys: BoardFile, refuse: Refuse): BoardDescription {
  const { name, memory, modes, clockHz, reset, baud } = keys;
  if (BOARD_NAMES.includes(name)) refuse(['name'], `one of rvboard’s own boards is called ${name}`);
  const total = memory.reduce((sum, { size }) => sum + size, 0);
  if (total > MAX_MEMORY) {
    const largest = memory.findIndex(({ size }) => memory.every((other) => other.size <= size));
    const limit = describeSize(MAX_MEMORY);
    refuse(['memory', largest, 'size'], `the limit for all memory together is ${limit}`);
  }
  const isa = extensionsIn(keys.isa.slice('rv32'.length));
  if (isa.includes('d') && !isa.includes('f')) refuse(['isa'], 'd needs f as well');
  const parts = {
    ...{ name, isa, modes, clockHz, memory },
    summary: 'A board of your own',
    optionalIsa: ['abs'],
    paging: modes === 'msu' ? 'strict' : undefined,
    timing: 'oneEach',
    reset: reset ?? 'entry',
    devices: deviceRows(keys.devices),
    // Home-made consoles make the CPU wait, and so never lose a byte.
    serial: { baud, instant: true },
  } as const;
  const unlinked = { ...parts, link: { code: [], stackTop: 0 } };
  checkBlocks(unlinked, refuse);
  checkDevices(unlinked, refuse);
  const unit = misalignment({ extensions: isa }) + 1;
  if (reset !== undefined && blockAt(unlinked, reset) && reset % unit !== 0)
    refuse(['reset'], `${hex(reset)} is not a multiple of ${unit}`);
  return { ...parts, link: linkOf(memory, reset, refuse) };
}
