import type { Board } from '../board';
import { holds, positionIn, type Block } from '../boards/blocks';
import { Op } from '../isa/instructions';
import { PAGE_SIZE } from '../memory/layout';
import { ChangedCode } from './changed-code';
import type { MemorySetup } from './memory-setup';
import type { MemoryCosts } from './pipeline';
import type { Shape } from './shape';
import { StackExtent } from './stack-extent';
import type { Region } from './store-buffer';
import { WatchedCache } from './watched-cache';

/**
 * Where each instruction goes in memory, and what the caches make of that. It is the same on every
 * core, so the pipelines share one, and read here what the last instruction cost.
 */
export class MemorySystem implements MemoryCosts {
  readonly dcache?: WatchedCache;
  readonly icache?: WatchedCache;
  readonly changedCode = new ChangedCode();
  fetchClocks = 0;
  dataClocks = 0;
  /** Physical, as the caches see it. */
  address = 0;
  region: Region = 'memory';
  private readonly stack?: StackExtent;
  private readonly paged: boolean;
  private readonly firmware: readonly Block[];
  private physicalPc = 0;
  /** Where the next fetch is, if it is sure to be translated as the last was. */
  private samePagePc = -1;
  private pageShift = 0;

  /** `board` is the one that runs the instructions, whose page tables apply. */
  constructor(
    public board: Board,
    readonly setup: MemorySetup = {},
  ) {
    this.dcache = setup.dcache && new WatchedCache(setup.dcache);
    this.icache = setup.icache && new WatchedCache(setup.icache);
    this.stack = setup.storeBuffer && new StackExtent();
    this.firmware = board.bus.routes.filter(({ memory }) => memory?.image);
    this.paged = board.description.paging !== undefined;
  }

  /** Whether it needs to hear of an instruction that has run there before. */
  isConcernedWith({ use }: Shape): boolean {
    const seesAll = this.paged || this.dcache || this.icache || this.stack;
    return Boolean(seesAll) || (use !== 'none' && use !== 'load');
  }

  /** `fresh` unless the same word is known to have run there last time. */
  retire(pc: number, shape: Shape, nextPc: number, a: number, b: number, fresh: boolean): void {
    const physicalPc = this.paged ? this.translateFetch(pc, shape, nextPc) : pc;
    this.physicalPc = physicalPc;
    if (fresh) this.changedCode.ran(pc, this.board.bus.offsetOf(physicalPc), shape.length);
    if (this.icache) this.fetchClocks = this.icache.use(pc, physicalPc, shape.length, false);
    this.stack?.see(shape, a, b);
    this.dataClocks = 0;
    if (shape.use === 'none' || shape.use === 'fence') return;
    if (shape.use === 'fence.i') {
      this.changedCode.fenced();
      this.icache?.empty();
    } else if (shape.use !== 'load' || this.dcache || this.stack) {
      this.accessData(pc, shape, (a + shape.imm) >>> 0);
    }
  }

  /** What the board's loader stores is not the program's to fence. */
  private isFirmware(address: number): boolean {
    return this.firmware.some((block) => holds(block, address));
  }

  private accessData(pc: number, shape: Shape, virtual: number): void {
    const { bus, memory } = this.board;
    const address = this.paged ? (memory.physical(virtual) ?? virtual) : virtual;
    const block = bus.blockAt(address);
    const write = shape.use !== 'load';
    this.address = address;
    if (write && block?.memory && !block.memory.readOnly && !this.isFirmware(this.physicalPc))
      this.changedCode.stored(pc, block.offset + positionIn(block, address), shape.size);
    if (!block || block.device) {
      this.region = 'device';
      return;
    }
    this.region = this.stack?.holds(shape, virtual) ? 'stack' : 'memory';
    if (this.dcache) this.dataClocks = this.dcache.use(pc, address, shape.size, write);
  }

  /** We hear of `mret` or a write to `satp` only afterwards, so it keeps the page of the one before. */
  private translateFetch(pc: number, shape: Shape, nextPc: number): number {
    if (pc !== this.samePagePc) this.pageShift = (this.board.memory.physical(pc) ?? pc) - pc;
    const leaves = (pc ^ nextPc) >>> 0 >= PAGE_SIZE || shape.instruction.op === Op.System;
    this.samePagePc = leaves ? -1 : nextPc;
    return pc + this.pageShift;
  }
}
