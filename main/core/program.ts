import { hex } from './hex';

export type SectionKind = 'code' | 'constant' | 'data' | 'zero';

export interface Segment {
  readonly address: number;
  readonly bytes: Uint8Array;
  /** `zero` is room that a file need not hold, such as `.bss`. Absent if the format does not say. */
  readonly kind?: SectionKind;
}

export interface ProgramSymbol {
  readonly name: string;
  readonly address: number;
  /** In bytes; 0 when the source does not say. */
  readonly size: number;
  readonly kind: 'code' | 'data';
}

/** The bytes from `address` up to `end` came from this line of source. */
export interface LineEntry {
  readonly address: number;
  readonly end: number;
  readonly file: string;
  readonly line: number;
  /** The optimiser has moved these bytes away from their statement, so a step does not end here. */
  readonly midStatement?: boolean;
}

/** Sections of an ELF file, by name. */
export type DebugSections = Readonly<
  Partial<Record<string, { readonly address: number; readonly bytes: Uint8Array }>>
>;

/** In bytes. */
export const MAX_COMMAND_LINE = 4096;

/** What the device tree tells a kernel. */
export interface KernelStart {
  readonly commandLine?: string;
  /** Its bytes are one of the image's segments. */
  readonly initrd?: { readonly address: number; readonly size: number };
}

/** What every input format becomes. Addresses are unsigned; symbols and lines are sorted by them. */
export interface ProgramImage {
  readonly entry: number;
  readonly segments: readonly Segment[];
  readonly symbols: readonly ProgramSymbol[];
  readonly lines: readonly LineEntry[];
  /** What a compiler wrote for debuggers. It stays unread until a debugger asks. */
  readonly dwarf?: DebugSections;
  /** Present if it starts in supervisor mode, under the board's SBI firmware. */
  readonly kernel?: KernelStart;
  /** Present if rvboard assembled it. The program is over when it comes to the `end` of its code. */
  readonly source?: {
    readonly end: number;
    readonly startsAtLabel: boolean;
    /** It names an address of its board, or `mtvec`, so it was not written for a simulator. */
    readonly knowsBoard: boolean;
  };
  /** Its `argv`, with its own name first. */
  readonly arguments?: readonly string[];
}

function lastAtOrBelow<T extends { address: number }>(
  sorted: readonly T[],
  address: number,
): T | undefined {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle].address <= address) low = middle + 1;
    else high = middle;
  }
  return low > 0 ? sorted[low - 1] : undefined;
}

export const holdsAddress = (segments: readonly Segment[], wanted: number): boolean =>
  segments.some(({ address, bytes }) => address <= wanted && wanted < address + bytes.length);

export function symbolNamed(image: ProgramImage, name: string): ProgramSymbol | undefined {
  return image.symbols.find((symbol) => symbol.name === name);
}

export const segmentAt = ({ segments }: ProgramImage, at: number): Segment | undefined =>
  segments.find(({ address, bytes }) => (at - address) >>> 0 < bytes.length);

/** Further past a symbol's end than this, an address has nothing to do with it. */
const SYMBOL_RANGE = 1 << 24;

/** The closest symbol at or below an address, unless that is far away. */
export function nearestSymbol(image: ProgramImage, address: number): ProgramSymbol | undefined {
  const symbol = lastAtOrBelow(image.symbols, address);
  return symbol && address - symbol.address < symbol.size + SYMBOL_RANGE ? symbol : undefined;
}

/** Without a size, a symbol may reach as far as its segment does. Code is often left by its end. */
function reaches(image: ProgramImage, symbol: ProgramSymbol, address: number): boolean {
  const isCode = symbol.kind === 'code';
  if (!isCode && symbol.size > 0) return address < symbol.address + symbol.size;
  const segment = segmentAt(image, symbol.address);
  if (!segment) return isCode;
  return address < segment.address + segment.bytes.length + Number(isCode);
}

/** `main` or `main+0x10`. */
export function symbolicAddress(image: ProgramImage, address: number): string | undefined {
  const symbol = nearestSymbol(image, address);
  if (!symbol || symbol.address === address) return symbol?.name;
  if (!reaches(image, symbol, address)) return undefined;
  return `${symbol.name}+${hex(address - symbol.address, 1)}`;
}

/** `0x40000010 <main+0x10>`, or the bare address where no symbol is near. */
export function describeAddress(image: ProgramImage | undefined, address: number): string {
  const name = image && symbolicAddress(image, address);
  return name ? `${hex(address)} <${name}>` : hex(address);
}

export function lineAt(image: ProgramImage, address: number): LineEntry | undefined {
  const entry = lastAtOrBelow(image.lines, address);
  return entry && address < entry.end ? entry : undefined;
}

/** `game.s:12` */
export const describeLine = ({ file, line }: Pick<LineEntry, 'file' | 'line'>): string =>
  `${file.replace(/^.*[/\\]/, '')}:${line}`;

/** `0x40000010 <main+0x10> (game.s:12)` */
export function describeCode(
  image: ProgramImage | undefined,
  address: number,
  source: Pick<LineEntry, 'file' | 'line'> | undefined = image && lineAt(image, address),
): string {
  const line = source ? ` (${describeLine(source)})` : '';
  return `${describeAddress(image, address)}${line}`;
}
