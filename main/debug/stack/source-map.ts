// What a program's DWARF says of its code. Nothing is read until a question needs it, and whatever
// is damaged throws `OutOfBytes`.

import { symbolNamed, type ProgramImage } from '../../core/program';
import { OutOfBytes } from '../../toolchain/formats/bytes';
import {
  readFrameDescriptions,
  type FrameDescription,
} from '../../toolchain/formats/dwarf/call-frames';
import { Attribute, Tag } from '../../toolchain/formats/dwarf/constants';
import { DebugInfo, type Entry, type Unit } from '../../toolchain/formats/dwarf/entries';
import { filesOf } from '../../toolchain/formats/dwarf/lines';
import { rangesOf, type Range } from '../../toolchain/formats/dwarf/lists';
import type { SourceLine } from '../source-lines';

export const DAMAGED = 'debug information is damaged, or too large to read';

/** What `read` gives, or `fallback` if the DWARF that it needs is damaged. */
export function unlessDamaged<T>(read: () => T, fallback: T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof OutOfBytes) return fallback;
    throw error;
  }
}

export const isBlock = ({ tag }: Entry): boolean => tag === Tag.Block;
const isScope = (entry: Entry): boolean => isBlock(entry) || entry.tag === Tag.Inlined;

export class SourceMap {
  private info?: DebugInfo;
  private descriptions?: FrameDescription[];
  private readonly files = new Map<Unit, readonly string[]>();
  private readonly startsAtZero: boolean;
  private last?: { readonly pc: number; readonly scopes: readonly Entry[] };

  constructor(readonly image: ProgramImage) {
    this.startsAtZero = image.segments.some(({ address }) => address === 0);
  }

  get units(): readonly Unit[] {
    return (this.info ??= new DebugInfo((name) => this.section(name))).units;
  }

  /** A function, and then the blocks and inlined functions in it that hold an address. */
  scopesAt(pc: number): readonly Entry[] {
    if (this.last?.pc === pc) return this.last.scopes;
    const functions = this.units
      .filter(({ head }) => this.rangeAt(rangesOf(head), pc))
      .flatMap(({ children }) => children.filter(({ tag }) => tag === Tag.Function))
      .flatMap((entry) => {
        const range = this.rangeAt(rangesOf(entry), pc);
        return range ? [{ entry, start: range.start }] : [];
      });
    const outermost = functions.sort((a, b) => b.start - a.start).at(0)?.entry;
    const scopes: Entry[] = [];
    for (let scope = outermost; scope; scope = this.scopeWithin(scope, pc)) scopes.push(scope);
    this.last = { pc, scopes };
    return scopes;
  }

  /** The function at an address, and then those that are inlined there. */
  functionsAt(pc: number): Entry[] {
    return this.scopesAt(pc).filter((scope) => !isBlock(scope));
  }

  /** Where a call of a function leads, be the entry its definition or a declaration. */
  startOf(entry: Entry): number | undefined {
    return rangesOf(entry).at(0)?.start ?? symbolNamed(this.image, entry.name ?? '')?.address;
  }

  /** The line that an inlined function was called from. */
  callLineOf(inlined: Entry): SourceLine | undefined {
    const line = inlined.number(Attribute.CallLine) ?? 0;
    const file = this.filesOf(inlined.unit)[inlined.number(Attribute.CallFile) ?? -1];
    return file && line > 0 ? { file, line } : undefined;
  }

  /** Where each function that is inlined in the one at an address begins, and the line that calls it. */
  inlinedCallsNear(pc: number): (SourceLine & { address: number })[] {
    const within = ({ children }: Entry): Entry[] =>
      children.filter(isScope).flatMap((scope) => [scope, ...within(scope)]);
    return this.scopesAt(pc)
      .slice(0, 1)
      .flatMap(within)
      .flatMap((scope) => {
        const source = this.callLineOf(scope);
        const first = rangesOf(scope).find(({ start, end }) => start < end);
        return source && first ? [{ ...source, address: first.start }] : [];
      });
  }

  frameDescriptionAt(pc: number): FrameDescription | undefined {
    this.descriptions ??= [
      ...readFrameDescriptions(this.section('.debug_frame')),
      ...readFrameDescriptions(
        this.section('.eh_frame'),
        this.image.dwarf?.['.eh_frame']?.address ?? 0,
      ),
    ].sort((a, b) => b.start - a.start);
    return this.rangeAt(this.descriptions, pc);
  }

  private section(name: string): Uint8Array {
    return this.image.dwarf?.[name]?.bytes ?? new Uint8Array();
  }

  /** The linker leaves what it dropped at address 0. */
  private rangeAt<T extends Range>(ranges: readonly T[], pc: number): T | undefined {
    return ranges.find(
      ({ start, end }) => start <= pc && pc < end && (start > 0 || this.startsAtZero),
    );
  }

  private scopeWithin({ children }: Entry, pc: number): Entry | undefined {
    for (const child of children.filter(isScope)) {
      const ranges = rangesOf(child);
      if (this.rangeAt(ranges, pc)) return child;
      const inner = ranges.length === 0 && this.scopeWithin(child, pc);
      if (inner) return inner;
    }
    return undefined;
  }

  /** By the names that the image's lines give them, which the host may have made absolute. */
  private filesOf(unit: Unit): readonly string[] {
    let files = this.files.get(unit);
    if (!files) {
      const known = [...new Set(this.image.lines.map(({ file }) => file))];
      const slashed = (path: string): string =>
        `/${path.replaceAll('\\', '/').replace(/^[./]+/, '')}`;
      files = filesOf(unit).map((file) =>
        !file || known.includes(file)
          ? file
          : (known.find((path) => slashed(path).endsWith(slashed(file))) ?? file),
      );
      this.files.set(unit, files);
    }
    return files;
  }
}

const maps = new WeakMap<ProgramImage, SourceMap>();

export function sourceMapOf(image: ProgramImage): SourceMap {
  const map = maps.get(image) ?? new SourceMap(image);
  maps.set(image, map);
  return map;
}
