// What shows that a source was written for RARS, Ripes or Venus.

import { blockAt } from '../../core/boards/blocks';
import { DEFAULT_BOARD } from '../../core/boards/built-in';
import type { TextbookDialect } from '../../core/boards/description';
import { RARS, RIPES } from '../../core/boards/textbook';
import { foreignDeviceAt } from '../../core/cpu/lookout';
import { hex } from '../../core/hex';
import { symbolNamed, type LineEntry } from '../../core/program';
import { startOf } from '../../toolchain/assembler/diagnostics';
import { habitsOf, type Habits, type Use } from '../../toolchain/assembler/habits';
import type { Sign } from '../../toolchain/assembler/signs';
import type { OpenedProgram } from './open';

type Source = Pick<OpenedProgram, 'image' | 'assembly' | 'source'>;

export interface Signs {
  /** It uses a device of the default board. */
  readonly isOurs: boolean;
  readonly makesCalls: boolean;
  readonly hasUnknownCalls: boolean;
  /** Its first instruction is one that it also calls. */
  readonly startIsCalled: boolean;
  readonly callsLikeVenus: boolean;
  /** With one of these, it cannot work on the default board once it gets there. */
  readonly fatal: readonly Sign[];
  /** With one of these, it may give another result there. */
  readonly quiet: readonly Sign[];
}

export const DIALECTS = ['rars', 'ripes', 'venus'] as const;
const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, step) => first + step);
/** Those that the default board lacks. */
const OWN_CALLS: [TextbookDialect, number[]][] = [
  ['rars', [2, 3, 6, 7, 17, 31, 33, 43, 44, ...range(50, 60), 62, 1024]],
  ['ripes', [2, 17, 31, 57, 62, 80, 214, 1024]],
];
const VENUS_CALLS = [1, 4, 5, 9, 10, 11, ...range(13, 20), 34, 0x130, 0x131, 0x3cc];
const PEER_DATA = [
  { start: RARS.link.data, who: 'RARS puts', dialects: ['rars'] },
  { start: RIPES.link.data, who: 'Ripes and Venus put', dialects: ['ripes', 'venus'] },
] as const;
/** How far into a device's window an address is still taken to mean that device. */
const NEAR = 1 << 16;

const at = ({ file, line }: LineEntry): Sign['span'] => ({ ...startOf(file), line });

function callSigns({ calls }: Habits, { assembly }: Source): Sign[] {
  return calls.flatMap(({ value, line }) => {
    const dialects = OWN_CALLS.filter(([, own]) => own.includes(value)).map(([name]) => name);
    // Ripes prints a float from a0, and RARS has no such clock.
    const isRipes = value === 2 && !assembly?.extensions.includes('f');
    if (isRipes || (value === 31 && !calls.some((call) => call.value === 33))) dialects.reverse();
    return dialects.length > 0
      ? [{ span: at(line), cause: `it makes call ${value}`, dialects }]
      : [];
  });
}

/** The first use of an address at which another assembler would have put the program's data. */
function dataSigns({ addresses, uppers, usesLabels }: Habits, { image }: Source): Sign[] {
  const size = image.segments.find(({ kind }) => kind === 'data')?.bytes.length ?? 0;
  const stored = new Set<number>();
  // What it has stored first is its own scratch memory, and a byte there may be a UART's register.
  const reads = addresses.filter(({ value, by }) => {
    if (/^f?s/.test(by)) stored.add(value);
    return (
      !stored.has(value) &&
      !(by.startsWith('lb') && foreignDeviceAt(DEFAULT_BOARD, value) && usesLabels)
    );
  });
  const unseen = uppers.filter(({ line }) => !addresses.some((use) => use.line === line));
  return PEER_DATA.flatMap(({ start = 0, who, dialects }) => {
    // A round number may be a mask, unless the data can be reached in no other way.
    const isTelling = start % (1 << 24) > 0 || !usesLabels;
    const use = [...reads, ...(isTelling ? unseen : [])].find(
      ({ value }) => (value - start) >>> 0 < size,
    );
    const cause = `${who} .data at ${hex(start)}, but here it follows the code`;
    return use ? [{ span: at(use.line), cause, dialects }] : [];
  });
}

/** A program that draws for RARS's bitmap display would run here, and show nothing. */
function bitmapSigns({ uppers, calls }: Habits): Sign[] {
  // A round number may be a mask, or the default board's own RAM.
  const use = uppers.find(
    ({ value }) =>
      value % (1 << 24) > 0 && RARS.bitmapBases?.some(({ address }) => address === value),
  );
  if (!use || calls.length === 0) return [];
  const cause = `RARS has its data or its bitmap display at ${hex(use.value)}, but here it is plain memory`;
  return [{ span: at(use.line), cause, dialects: ['rars'] }];
}

function nowhereSign({ value, line }: Use): Sign[] {
  if (blockAt(DEFAULT_BOARD, value)) return [];
  const dialects = blockAt(RARS, value) ? DIALECTS : (['ripes'] as const);
  return [{ span: at(line), cause: `it uses the address ${hex(value)}`, dialects }];
}

function isOurDevice({ value }: Use): boolean {
  const block = blockAt(DEFAULT_BOARD, value);
  return block?.device !== undefined && value - block.base < NEAR;
}

/** The program may be assembled for any board. */
export function signsOf(program: Source): Signs {
  const { image, assembly, source = '' } = program;
  const addsStartup = !assembly?.image?.lines.some(({ address }) => address === image.entry);
  const main = addsStartup ? symbolNamed(image, 'main') : undefined;
  const habits = habitsOf(assembly?.image ?? image, main?.address ?? image.entry);
  const { unsetPointer, unsetRa, misaligned } = habits;
  // With %hi, a `lui` holds a label's address and not a number from the source.
  const hasNumbers = !/%hi/i.test(source);
  const addresses = hasNumbers ? habits.addresses : [];
  const venus = habits.callsInA0.find(({ value }) => VENUS_CALLS.includes(value));
  const fatal: Sign[] = [...callSigns(habits, program), ...addresses.flatMap(nowhereSign)];
  if (venus) {
    const cause = "it puts a call's number in a0";
    fatal.unshift({ span: at(venus.line), cause, dialects: ['venus'] });
  }
  if (unsetPointer) {
    const cause = 'it uses sp or gp without setting it';
    fatal.push({ span: at(unsetPointer.line), cause, dialects: DIALECTS });
  }
  const quiet = [...(hasNumbers ? dataSigns(habits, program) : []), ...(assembly?.signs ?? [])];
  if (hasNumbers) quiet.push(...bitmapSigns(habits));
  if (unsetRa) {
    const cause = 'ra starts with a return address here, but with 0 in RARS, Ripes and Venus';
    quiet.unshift({ span: at(unsetRa), cause, dialects: DIALECTS });
  }
  if (misaligned && habits.calls.length > 0) {
    const cause = 'this access is not aligned, which works here, but is an error in RARS';
    quiet.push({ span: at(misaligned), cause, dialects: ['rars'] });
  }
  return {
    isOurs: addresses.some(isOurDevice),
    startIsCalled: habits.startIsCalled,
    hasUnknownCalls: habits.hasUnknownCalls,
    makesCalls: habits.calls.length > 0,
    callsLikeVenus: venus !== undefined,
    fatal,
    quiet,
  };
}
