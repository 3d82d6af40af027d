// Notices a program that was written for a board that looks like this one. Its devices' addresses
// are memory here, so it would hang or print nothing, and never fault.

import { biosBlock, blocksOf, holds, type Block } from '../boards/blocks';
import type { BoardDescription } from '../boards/description';
import { hex } from '../hex';
import type { Access, Bus } from '../memory/bus';
import { Guard, PAGE_BITS } from '../memory/layout';
import { segmentAt, type ProgramImage } from '../program';
import { tryBoard, tryLookalike } from './suspicions';

/** A page is watched on the careful path, so one that is in real use must be let go soon. */
const PATIENCE = 256;
/** Nobody reads a byte of memory that was never written so often in a row. */
const POLLS = 4;
/** The fields of a small record, through a null pointer. */
const NULL_RANGE = 64;

interface Sighting {
  readonly device: Block;
  readonly boards: readonly string[];
}

/** The devices that the lookalikes have at an address. */
export function foreignDeviceAt(board: BoardDescription, address: number): Sighting | undefined {
  const found = (board.lookalikes ?? []).flatMap((other) =>
    blocksOf(other)
      .filter((block) => block.device && holds(block, address))
      .map((device) => ({ device, name: other.name })),
  );
  if (found.length === 0) return undefined;
  return { device: found[0].device, boards: found.map(({ name }) => name) };
}

export const describeSighting = ({ device, boards }: Sighting): string =>
  `the ${boards.join(' and ')} board${boards.length > 1 ? 's have their' : ' has its'} ${device.name} there`;

export class Lookout {
  private program?: ProgramImage;
  private hasSpoken = false;
  private mirrorVisits = 0;
  /** The blocks that hold the BIOS, or a part of a source. */
  private occupied = new Set<string | undefined>();
  private readonly visits = new Map<number, number>();
  /** For each byte of a foreign device: how many loads in a row, or stores as a negative number. */
  private readonly streaks = new Map<number, number>();

  constructor(
    private readonly board: BoardDescription,
    private readonly bus: Bus,
  ) {}

  setProgram(program: ProgramImage | undefined): void {
    this.program = program;
    this.hasSpoken = false;
    this.mirrorVisits = 0;
    const blocks = program?.source && [
      biosBlock(this.board),
      ...program.segments.map(({ address }) => this.bus.blockAt(address)),
    ];
    this.occupied = new Set(blocks?.map((block) => block?.name));
    this.visits.clear();
    this.streaks.clear();
  }

  /** While this holds, loads and stores in the page must come to `notice`. */
  watchesPage(address: number): boolean {
    const page = address >>> PAGE_BITS;
    if (!this.program || this.hasSpoken || (this.visits.get(page) ?? 0) > PATIENCE) return false;
    if (page === 0) return this.board.bios !== undefined && !segmentAt(this.program, 0);
    if (!this.bus.blockAt(address)?.memory) return false;
    return foreignDeviceAt(this.board, page << PAGE_BITS) !== undefined;
  }

  /** While this holds, loads and stores in the block's mirrors must come to `noticeMirror`. */
  watchesMirrorsOf({ name, size, span }: Block): boolean {
    return (
      span > size && this.occupied.has(name) && !this.hasSpoken && this.mirrorVisits < PATIENCE
    );
  }

  /** A pointer that was never set leads into the BIOS. `Complaints` sees to stores there. */
  noticeNearZero(
    address: number,
    access: Access,
    pc: number,
    why: () => string | undefined,
  ): string | undefined {
    if (address >>> PAGE_BITS !== 0 || !this.watchesPage(address)) return undefined;
    this.visits.set(0, (this.visits.get(0) ?? 0) + 1);
    const isNull = address < NULL_RANGE && this.program?.source?.knowsBoard === false;
    const unset = why() ?? (isNull ? 'a pointer is probably null' : undefined);
    if (access !== 'load' || this.bus.blockAt(pc)?.memory?.image) return undefined;
    return unset && `${unset}. The load reads the BIOS.${tryLookalike(this.board, this.program)}`;
  }

  /** An array that outgrows a small block comes round to the program itself. */
  noticeMirror(address: number, access: Access): string | undefined {
    const { bus, program, board } = this;
    const block = bus.blockAt(address);
    if (!block || !program || !this.watchesMirrorsOf(block)) return undefined;
    if (address - block.base < block.size) return undefined;
    this.mirrorVisits++;
    const home = bus.canonical(address);
    const isOwn = segmentAt(program, home) && !segmentAt(program, address);
    const isFree = block.memory?.image && !(bus.ram.guardsAt(bus.offsetOf(home)) & Guard.Bios);
    if (!(isOwn || (isFree && access === 'store')) || !this.maySpeak()) return undefined;
    const other = tryLookalike(
      board,
      program,
      isOwn ? undefined : ({ spareMemory }) => spareMemory,
    );
    const own = isOwn ? ', which is part of this program' : '';
    return `${block.name} holds only ${block.size} bytes, so that wraps round to ${hex(home)}${own}.${other}`;
  }

  /** True the first time only: one warning about the board is enough. */
  maySpeak(): boolean {
    const first = !this.hasSpoken;
    this.hasSpoken = true;
    return first;
  }

  /** Gives a sentence or two, if this access gives the program away. */
  notice(address: number, size: number, access: Access): string | undefined {
    const page = address >>> PAGE_BITS;
    if (page === 0 || !this.watchesPage(address)) return undefined;
    const sighting = foreignDeviceAt(this.board, address);
    const own = this.program && segmentAt(this.program, address) !== undefined;
    // What goes on past the device's last byte, and is no part of the program, is an array.
    const isArray = !sighting && !own;
    this.visits.set(page, isArray ? Infinity : (this.visits.get(page) ?? 0) + 1);
    const here = sighting && this.whyNotMemory(address, size, access, own === true);
    if (!sighting || !here || !this.maySpeak()) return undefined;
    return `${describeSighting(sighting)}, but here it is ${here}. ${tryBoard(sighting.boards[0])}`;
  }

  private whyNotMemory(
    address: number,
    size: number,
    access: Access,
    own: boolean,
  ): string | undefined {
    const { bus, program } = this;
    const block = bus.blockAt(address);
    if (!block || !program) return undefined;
    if (block.memory?.image && address - block.base >= block.size)
      return `a mirror of the ${block.name}`;
    const fromEntry = bus.canonical(address) - bus.canonical(program.entry);
    if (fromEntry >= 0 && fromEntry < 8 && (!own || (access === 'store' && size === 1)))
      return `${block.name}, and holds this program's first instructions`;
    const before = this.streaks.get(address) ?? 0;
    // A byte that is both written and read is a variable.
    const isVariable = before !== 0 && before < 0 !== (access === 'store');
    const streak = isVariable || size > 1 ? NaN : before + (access === 'store' ? -1 : 1);
    this.streaks.set(address, streak);
    return streak <= -2 || (streak >= POLLS && (!own || fromEntry < 8)) ? block.name : undefined;
  }
}
