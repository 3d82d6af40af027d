// Makes a program a kernel: one that starts in supervisor mode, under the board's SBI firmware.

import { BUILT_IN_BOARDS, DEFAULT_BOARD } from '../../core/boards/built-in';
import type { BoardDescription, Kernels } from '../../core/boards/description';
import { deviceTreeFor } from '../../core/boot';
import { freePlace } from '../../core/device-tree/placement';
import { hex } from '../../core/hex';
import { MAX_COMMAND_LINE, type ProgramImage, type Segment } from '../../core/program';
import { UserError } from '../../core/user-error';
import { viewOf } from '../../toolchain/formats/bytes';
import { describeSize } from '../../toolchain/limits';
import { checkFileSize, namingFile, type ParseOptions } from '../../toolchain/load';
import { fitProblem } from '../../toolchain/segments';
import { printable } from '../../toolchain/text';
import { readFile } from '../files/read';

export interface KernelOptions {
  readonly append?: string;
  /** A path. */
  readonly initrd?: string;
}

/** Linux's Documentation/riscv/boot-image-header.rst */
const LinuxHeader = { Size: 16, Magic: 56, End: 64 } as const;
const LINUX_MAGIC = 0x0543_5352;
/** The header's offset from the start of RAM, which is all that tells a 64-bit kernel. */
const LINUX_64_OFFSET = { at: 8, value: 0x20_0000 } as const;

/** Where a kernel runs when no board is named. */
export const KERNEL_BOARD = BUILT_IN_BOARDS.find(({ kernels }) => kernels) ?? DEFAULT_BOARD;

export const isLinuxImage = (bytes: Uint8Array): boolean =>
  bytes.length >= LinuxHeader.End &&
  viewOf(bytes).getUint32(LinuxHeader.Magic, true) === LINUX_MAGIC;

/** In machine mode its SBI calls would be taken for host calls, which have the same numbers. */
export function kernelHint({ entry }: ProgramImage, file: string): string[] {
  const { kernels } = KERNEL_BOARD;
  // Firmware for 64 bits leaves half as much room, and many lessons keep that address.
  if (!kernels || ![kernels.origin, (kernels.base + kernels.origin) / 2].includes(entry)) return [];
  return [
    `${printable(file)}: note: it starts in machine mode, though it is linked where kernels go; if it calls the SBI, give it with --kernel`,
  ];
}

function kernelsOf({ name, modes, kernels }: BoardDescription): Kernels {
  if (kernels) return kernels;
  const lacks = modes.includes('s') ? 'SBI firmware' : 'supervisor mode';
  throw new UserError(
    `The ${name} board has no ${lacks}, so it cannot start a kernel. Give --board ${KERNEL_BOARD.name}.`,
  );
}

/** What has no address of its own goes where kernels go. */
export function kernelParseOptions(board: BoardDescription = KERNEL_BOARD): ParseOptions {
  const { origin } = kernelsOf(board);
  return { board: { ...board, link: { ...board.link, code: [origin] } }, kernelOrigin: origin };
}

/** A flat Linux image says how much memory it takes beyond the end of its file. */
function linuxVariables({ segments }: ProgramImage, board: BoardDescription): Segment[] {
  const [{ address, bytes, kind }] = segments;
  const header = viewOf(bytes);
  if (kind || !isLinuxImage(bytes)) return [];
  if (header.getUint32(LINUX_64_OFFSET.at, true) === LINUX_64_OFFSET.value)
    throw new UserError('it is a 64-bit Linux, and the CPU has 32 bits; build it with ARCH_RV32I');
  const size = header.getUint32(LinuxHeader.Size, true);
  const problem = fitProblem([{ address, size }], board);
  if (problem) throw new UserError(`its ${problem}`);
  if (size <= bytes.length || segments.length > 1) return [];
  const room = new Uint8Array(size - bytes.length);
  return [{ address: address + bytes.length, bytes: room, kind: 'zero' }];
}

function checkClearOfFirmware({ segments }: ProgramImage, { base, size, origin }: Kernels): void {
  const clash = segments.find(
    ({ address, bytes }) => address < base + size && base < address + bytes.length,
  );
  if (!clash) return;
  throw new UserError(
    `its part at ${hex(clash.address)} would overwrite the SBI firmware, which ends at ` +
      `${hex(base + size)}. Link it at ${hex(origin)}, or, if it starts in machine mode, ` +
      'give it without --kernel',
  );
}

function withInitrd(image: ProgramImage, board: BoardDescription, path: string): ProgramImage {
  const bytes = new Uint8Array(readFile(path));
  const size = bytes.length;
  checkFileSize(size);
  const tree = deviceTreeFor(board, image);
  const address = tree && freePlace(board, image, tree.address - size, size);
  if (address !== undefined) {
    const segments: Segment[] = [...image.segments, { address, bytes, kind: 'data' }];
    const both = { ...image, segments, kernel: { ...image.kernel, initrd: { address, size } } };
    if (deviceTreeFor(board, both)) return both;
  }
  throw new UserError(`its ${describeSize(size)} do not fit in memory beside the kernel`);
}

export function asKernel(
  program: ProgramImage,
  fileName: string,
  board: BoardDescription,
  { append, initrd }: KernelOptions,
): ProgramImage {
  const kernels = kernelsOf(board);
  if (append !== undefined && Buffer.byteLength(append) > MAX_COMMAND_LINE)
    throw new UserError(`--append is too long: the limit is ${describeSize(MAX_COMMAND_LINE)}.`);
  const image = namingFile(fileName, () => {
    const segments = [...program.segments, ...linuxVariables(program, board)];
    const whole = { ...program, segments, kernel: { commandLine: append } };
    checkClearOfFirmware(whole, kernels);
    if (deviceTreeFor(board, whole)) return whole;
    throw new UserError('it leaves no room in memory for the device tree');
  });
  return initrd === undefined ? image : namingFile(initrd, () => withInitrd(image, board, initrd));
}
