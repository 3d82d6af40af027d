// Gives every section its address, fills in what waited for that, and builds the image.

import type { BoardDescription } from '../../core/boards/description';
import { hex } from '../../core/hex';
import type { LineEntry, ProgramImage, ProgramSymbol } from '../../core/program';
import { LIMITS } from '../limits';
import {
  alignUp,
  byAddress,
  chooseOrigin,
  fitProblem,
  type Extent,
  type SectionSegment,
} from '../segments';
import { FatalError, type Span } from './diagnostics';
import { mergeStrings } from './merge-strings';
import { addressOf, fillWithNops, offsetOf, Section, type Position } from './section';
import type { Sign } from './signs';
import { tooLarge, type Emission, type SourceLine, type Unit } from './unit';

export interface Linked {
  readonly image: ProgramImage;
  readonly origin: number;
  readonly signs: readonly Sign[];
  /** The line of assembly behind every byte, data included. */
  readonly listing: readonly LineEntry[];
}

export const STARTUP_SECTION = '.init';
export const COMMON_SECTION = '.common';
export const EXTERN_SECTION = '.extern';

const OUTPUT_SECTIONS = [
  ['code', '.text'],
  ['constant', '.rodata'],
  ['data', '.data'],
  ['zero', '.bss'],
] as const;

const isThreadLocal = (name: string): boolean => /^\.t(data|bss)\b/.test(name);

/** The order of GNU ld's usual scripts. Sections of one rank keep the order of the source. */
function rank({ name, kind }: Section): number {
  const small = /^\.s(rodata|data|bss)\b/.test(name);
  if (kind === 'code') return name === STARTUP_SECTION ? 0 : name === '.text.init' ? 1 : 2;
  if (kind === 'constant') return small ? 4 : 3;
  if (isThreadLocal(name)) return kind === 'data' ? 7 : 8;
  if (kind === 'data') return small ? 6 : 5;
  return small ? 9 : name === COMMON_SECTION ? 11 : 10;
}

/** Where `tp` must point, if there are thread-local variables. */
export function threadPointer({ sections }: Unit): Position | undefined {
  const own = sections.filter(({ name }) => isThreadLocal(name));
  const first = own.find(({ kind }) => kind === 'data') ?? own.at(0);
  return first && { fragment: first.fragments[0], offset: 0 };
}

function layOut(unit: Unit, section: Section): void {
  section.layOut((tail, offset) => {
    let size = 0;
    unit.diagnostics.attempt(() => (size = tail.measure(offset)));
    if (offset + size > LIMITS.programBytes) throw tooLarge(tail.span);
    return size;
  });
  if (section.kind !== 'code') return;
  const isCompressed = unit.architecture.extensions.includes('c');
  section.alignment = Math.max(section.alignment, isCompressed ? 2 : 4);
  section.size = alignUp(section.size, section.alignment);
}

/**
 * Gives the stretches that it takes, of which the first holds the code. As with ld,
 * each kind starts on the strictest of its alignments.
 */
function place(sections: readonly Section[], origin: number, { link }: BoardDescription): Extent[] {
  const stretches: Extent[] = [];
  let [start, end] = [origin, origin];
  const moveTo = (address: number): void => {
    stretches.push({ address: start, size: end - start });
    start = end = address;
  };
  const apart = (section: Section): boolean =>
    section.fixedAddress !== undefined ||
    (section.name === EXTERN_SECTION && link.extern !== undefined);
  const put = (section: Section): void => {
    section.address = section.size > 0 ? alignUp(end, section.alignment) : end;
    end = section.address + section.size;
  };
  for (const [kind] of OUTPUT_SECTIONS) {
    // A program that is put among the variables by --origin keeps its own behind it.
    if (kind === 'data' && link.data !== undefined && (link.data < origin || link.data >= end))
      moveTo(link.data);
    if (kind === 'zero' && link.bss !== undefined) moveTo(link.bss);
    const parts = sections.filter((section) => section.kind === kind && !apart(section));
    const filled = parts.filter(({ size }) => size > 0);
    if (kind !== 'code') for (const { alignment } of filled) end = alignUp(end, alignment);
    parts.forEach(put);
  }
  if (link.extern !== undefined) {
    moveTo(link.extern);
    sections.filter(({ name }) => name === EXTERN_SECTION).forEach(put);
  }
  for (const section of sections) {
    if (section.fixedAddress === undefined) continue;
    moveTo((section.address = section.fixedAddress));
    end += section.size;
  }
  return [...stretches, { address: start, size: end - start }];
}

function fill(unit: Unit, section: Section): void {
  if (section.moved) return;
  const output = (section.output = new Uint8Array(section.size));
  if (section.kind === 'zero') return;
  let end = 0;
  for (const fragment of section.fragments) {
    const { offset, size, tail, tailSize } = fragment;
    output.set(section.fixedBytes(fragment), offset);
    end = offset + size + tailSize;
    const bytes = output.subarray(offset + size, end);
    if (tail) unit.diagnostics.attempt(() => tail.write(bytes, section.address + offset + size));
  }
  fillWithNops(output.subarray(end));
}

/** Sections that follow each other, with no more between them than alignment asks for. */
function runsOf(sections: readonly Section[]): Section[][] {
  const runs: Section[][] = [];
  let end = NaN;
  for (const section of sections) {
    if (section.address === alignUp(end, section.alignment)) runs[runs.length - 1].push(section);
    else runs.push([section]);
    end = section.address + section.size;
  }
  return runs;
}

/** Like ld, joins the sections of one kind. */
function segmentsOf(sections: readonly Section[]): SectionSegment[] {
  return OUTPUT_SECTIONS.flatMap(([kind, name]) => {
    const filled = sections.filter((section) => section.kind === kind && section.size > 0);
    return runsOf(filled).map((parts, index) => {
      const [{ address }, last] = [parts[0], parts[parts.length - 1]];
      const bytes = new Uint8Array(last.address + last.size - address);
      if (kind !== 'zero') for (const part of parts) bytes.set(part.output, part.address - address);
      return { name: index > 0 ? `${name}.${index}` : name, kind, address, bytes };
    });
  });
}

/** The symbols that are places in a section, and not plain numbers. */
function symbolsOf({ symbols, diagnostics }: Unit): ProgramSymbol[] {
  const listed: ProgramSymbol[] = [];
  for (const { name, value = 0n, kind, size = 0n } of symbols.all()) {
    if (/^\.L|^\d+:/.test(name)) continue;
    diagnostics.attempt(() => {
      const { base, offset } = symbols.evaluate(value) ?? {};
      if (!(base instanceof Section) || !base.kind) return;
      listed.push({
        name,
        address: (base.address + Number(offset)) >>> 0,
        size: Math.max(0, Number(symbols.constant(size) ?? 0)),
        kind: kind ?? (base.kind === 'code' ? 'code' : 'data'),
      });
    });
  }
  return listed.sort(byAddress);
}

function linesOf(
  emissions: readonly Emission[],
  sourceOf: (emission: Emission) => SourceLine | undefined,
): LineEntry[] {
  const lines: { address: number; end: number; file: string; line: number }[] = [];
  for (const emission of emissions) {
    // Merged strings are no longer where their lines put them.
    if (emission.start.fragment.section.moved) continue;
    const source = sourceOf(emission);
    const [address, end] = [addressOf(emission.start), addressOf(emission.end)];
    if (!source || end <= address) continue;
    const last = lines.at(-1);
    if (last?.end === address && last.line === source.line && last.file === source.file)
      last.end = end;
    else lines.push({ address, end, file: source.file, line: source.line });
  }
  return lines.sort(byAddress);
}

function warnOfMisalignedCode({ architecture, emissions, diagnostics }: Unit): void {
  const step = architecture.has('c') ? 2 : 4;
  const first = emissions.find(({ instruction, start }) => instruction && addressOf(start) % step);
  if (!first) return;
  const cause = `this instruction is at ${hex(addressOf(first.start))}, not a multiple of ${step}, so it cannot run`;
  diagnostics.add(
    'warning',
    first.span,
    `${cause}; put '.balign ${step}, 0' after the data before it`,
  );
}

export function link(unit: Unit, top: Span, wanted?: number): Linked {
  const { diagnostics, symbols, board } = unit;
  const sections = unit.sections.filter(({ kind }) => kind).sort((a, b) => rank(a) - rank(b));
  symbols.stage = 'layout';
  // Data first, since `li` of its length takes one instruction or two.
  for (const section of sections.toReversed()) layOut(unit, section);
  mergeStrings(sections, unit.fixups);

  const { origin, note } =
    wanted === undefined
      ? chooseOrigin(board, (at) => place(sections, at, board)[0].size)
      : { origin: wanted, note: undefined };
  const stretches = place(sections, origin, board).filter(({ size }) => size > 0);
  if (origin % 4) throw new FatalError(top, `the origin ${hex(origin)} is not a multiple of 4`);
  if (stretches.some(({ size }) => size > LIMITS.programBytes)) throw tooLarge(top);
  const problem = fitProblem(stretches, board);
  if (problem) diagnostics.add('error', top, `the program's ${problem}`);
  else if (note) diagnostics.add('note', top, `the program ${note}`);

  const labels = symbolsOf(unit);
  symbols.stage = 'placed';
  for (const section of sections) fill(unit, section);
  for (const fixup of unit.fixups) {
    const at = offsetOf(fixup.position);
    const bytes = fixup.position.fragment.section.output.subarray(at, at + fixup.size);
    diagnostics.attempt(() => fixup.write(bytes, addressOf(fixup.position)));
  }
  if (diagnostics.errors === 0) warnOfMisalignedCode(unit);

  const lines = linesOf(unit.emissions, ({ instruction, compiledFrom, span }) =>
    instruction ? (compiledFrom ?? span) : undefined,
  );
  const isCode = (address: number): boolean =>
    sections.some((each) => each.kind === 'code' && (address - each.address) >>> 0 < each.size);
  const first = lines.find(({ address }) => !unit.syntax.plainSections || isCode(address));
  const firstInstruction = BigInt(first?.address ?? origin);
  const entry = Number(BigInt.asUintN(32, symbols.resolve(unit.entry ?? firstInstruction)));
  const firstEmitted = unit.emissions.find(({ instruction }) => instruction);
  if (unit.calledMain && firstEmitted)
    unit.signs.noteStartAtMain(unit.calledMain, firstEmitted, symbols);
  const segments = segmentsOf(sections).sort(byAddress);
  const code = segments.findLast(({ kind }) => kind === 'code');
  const startsAtLabel = unit.entry !== undefined;
  const { knowsBoard } = unit;
  const source = code && { end: code.address + code.bytes.length, startsAtLabel, knowsBoard };
  return {
    signs: unit.signs.all(),
    image: { entry, segments, symbols: labels, lines, source },
    origin,
    listing: linesOf(unit.emissions, ({ span }) => span),
  };
}
