import type { Watchpoint } from '../core/memory/watchpoints';
import { nearestSymbol, symbolNamed, type ProgramImage } from '../core/program';
import { UserError } from '../core/user-error';
import { addressesOfLine, type SourceLine } from './source-lines';

export interface Breakpoint {
  readonly id: number;
  /** Where it was asked for, if by line. It is looked up again in each new program. */
  readonly source?: SourceLine;
  /** Empty while the program has no code at or after its line. */
  readonly addresses: readonly number[];
}

export interface Watch extends Watchpoint {
  readonly id: number;
}

export const MAX_WATCH_LENGTH = 1 << 20;

/** The breakpoints and watchpoints that the window, the console and GDB share. */
export class Breakpoints {
  /** Replaced, never changed in place. */
  code: readonly Breakpoint[] = [];
  watches: readonly Watch[] = [];
  private lastId = 0;

  constructor(
    private readonly program: () => ProgramImage | undefined,
    private readonly onChange: () => void,
  ) {}

  get empty(): boolean {
    return this.code.length === 0 && this.watches.length === 0;
  }

  at(address: number): Breakpoint | undefined {
    return this.code.find(({ addresses }) => addresses.includes(address));
  }

  add(place: number | SourceLine): Breakpoint {
    const id = ++this.lastId;
    const breakpoint: Breakpoint =
      typeof place === 'number'
        ? { id, addresses: [place >>> 0] }
        : { id, source: place, addresses: addressesOfLine(this.program(), place) };
    this.code = [...this.code, breakpoint];
    this.onChange();
    return breakpoint;
  }

  /**
   * Leaves a file with breakpoints on just these lines. If its text has been edited, they stop at
   * `builtLines` until the next program comes.
   */
  setLines(file: string, lines: readonly number[], builtLines: readonly (number | null)[]): void {
    const old = this.code.filter(({ source }) => source?.file === file);
    const placed = lines.map((line, index) => {
      const built = builtLines[index];
      const addresses = built ? addressesOfLine(this.program(), { file, line: built }) : [];
      return { source: { file, line }, addresses };
    });
    // As many as before means that they have only moved, and they keep their numbers.
    const idOf = (line: number, index: number): number =>
      (old.length === lines.length ? old[index] : old.find(({ source }) => source?.line === line))
        ?.id ?? ++this.lastId;
    this.code = [
      ...this.code.filter((breakpoint) => !old.includes(breakpoint)),
      ...placed.map((point, index) => ({ ...point, id: idOf(point.source.line, index) })),
    ].sort((a, b) => a.id - b.id);
    this.onChange();
  }

  /** After a rebuild, those that were on a label go where that is now. */
  followLabels(before: ProgramImage): void {
    const program = this.program();
    const moved = (address: number): number => {
      const label = nearestSymbol(before, address);
      const same = program && label?.address === address && symbolNamed(program, label.name);
      return same ? same.address : address;
    };
    this.code = this.code.map((point) =>
      point.source ? point : { ...point, addresses: point.addresses.map(moved) },
    );
    this.watches = this.watches.map((watch) => ({ ...watch, address: moved(watch.address) }));
    this.onChange();
  }

  watch({ address, length, kind }: Watchpoint): Watch {
    if (length < 1 || length > MAX_WATCH_LENGTH)
      throw new UserError(`A watchpoint covers from 1 to ${MAX_WATCH_LENGTH} bytes.`);
    const watch: Watch = { id: ++this.lastId, address: address >>> 0, length, kind };
    this.watches = [...this.watches, watch];
    this.onChange();
    return watch;
  }

  /** Returns whether there was one with this id. */
  remove(id: number): boolean {
    const before = this.code.length + this.watches.length;
    this.code = this.code.filter((breakpoint) => breakpoint.id !== id);
    this.watches = this.watches.filter((watch) => watch.id !== id);
    this.onChange();
    return this.code.length + this.watches.length < before;
  }

  clear(): void {
    this.code = [];
    this.watches = [];
    this.onChange();
  }

  /** Takes over another debugger's, with their ids. */
  adopt(other: Breakpoints): void {
    this.code = other.code;
    this.watches = other.watches;
    this.lastId = other.lastId;
    this.findLines();
  }

  findLines(): void {
    this.code = this.code.map((breakpoint) =>
      breakpoint.source
        ? { ...breakpoint, addresses: addressesOfLine(this.program(), breakpoint.source) }
        : breakpoint,
    );
    this.onChange();
  }
}
