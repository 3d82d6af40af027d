// The timing of a five-stage pipeline, worked out from the instructions that the board retires.
//
// It needs no loop over clocks: an instruction enters EX as soon as the one before has left it, the
// flushed ones have passed, and its operands can reach it. A wait for memory holds every stage at
// once, so the clocks in a `Passage` leave such holds out, and the diagram puts them back in.

import { Cache } from './cache';
import { FLOAT_CLOCKS, FLUSHED, STALL_CAUSES, type Core, type StallCause } from './cores';
import type { MemorySetup } from './memory-setup';
import { Passage } from './passage';
import { Predictor } from './predictor';
import { reusesResult, serialClocks } from './serial-unit';
import { isTaken, REGISTER_COUNT, type Shape } from './shape';
import { StoreBuffer, type Region } from './store-buffer';

export interface PipelineCounts {
  readonly instructions: number;
  readonly cycles: number;
  readonly stalls: Readonly<Record<StallCause, number>>;
  /** Both count conditional branches only. */
  readonly branches: number;
  readonly mispredictions: number;
}

/** The user's caches, and what they made of the instruction that is about to be fed. */
export interface MemoryCosts {
  readonly setup: MemorySetup;
  readonly fetchClocks: number;
  readonly dataClocks: number;
  readonly address: number;
  readonly region: Region;
}

const FILL_CLOCKS = 4;
const LONG_AGO = -10;

export class Pipeline {
  readonly predictor: Predictor;
  readonly storeBuffer?: StoreBuffer;
  instructions = 0;
  /** The clocks for which every stage was held. */
  held = 0;
  private branches = 0;
  private mispredictions = 0;
  private readonly stalls = Object.fromEntries(STALL_CAUSES.map((cause) => [cause, 0])) as Record<
    StallCause,
    number
  >;
  private readonly ring: Passage[];
  private next = 0;
  private last = new Passage();
  private readonly ownCache?: Cache;
  /** The line of its own cache that it fetched from last, which is sure to hit again. */
  private lineStart = 0;
  private lineEnd = 0;
  private readonly fetchesThroughCache: boolean;
  private readonly instructionCache?: MemoryCosts;
  private readonly dataSide?: MemoryCosts;
  /** For each register: its last writer's number, last clock in EX, and when a reader can be in EX. */
  private readonly writer = new Float64Array(REGISTER_COUNT).fill(-1);
  private readonly writtenAt = new Float64Array(REGISTER_COUNT).fill(LONG_AGO);
  private readonly readyAt = new Float64Array(REGISTER_COUNT).fill(LONG_AGO);
  /** From a writer's last clock in EX to its reader's first. */
  private readonly resultDelay: number;
  private readonly loadDelay: number;

  /** It remembers the last `kept` instructions, at least two. */
  constructor(
    readonly core: Core,
    kept = 2,
    private readonly memory?: MemoryCosts,
    buffer = memory?.setup.storeBuffer,
  ) {
    this.predictor = new Predictor(core.predictor);
    this.ring = Array.from({ length: kept }, () => new Passage());
    this.ownCache = core.cache && new Cache(core.cache);
    this.storeBuffer = buffer && new StoreBuffer(buffer);
    this.instructionCache = memory?.setup.icache && memory;
    this.fetchesThroughCache = (this.instructionCache ?? this.ownCache) !== undefined;
    this.resultDelay = core.forwarding ? 1 : 3;
    this.loadDelay = core.forwarding ? 2 : 3;
    this.dataSide = buffer || memory?.setup.dcache ? memory : undefined;
  }

  /** Those that are reported: a data cache and a store buffer bring their own. */
  get causes(): StallCause[] {
    return STALL_CAUSES.filter((cause) => {
      if (cause === 'dataCache') return this.memory?.setup.dcache;
      return cause === 'storeBuffer' || cause === 'fence' ? this.storeBuffer : true;
    });
  }

  get counts(): PipelineCounts {
    const { instructions, branches, mispredictions, stalls } = this;
    const cycles = instructions === 0 ? 0 : this.last.executed + FILL_CLOCKS - 1 + this.held;
    return { instructions, cycles, stalls: { ...stalls }, branches, mispredictions };
  }

  /** Oldest first. */
  get passages(): Passage[] {
    return this.ring.filter(({ number }) => number >= 0).sort((a, b) => a.number - b.number);
  }

  /**
   * Returns the clocks that this instruction is to blame for, those that it flushes included. Most
   * instructions neither wait nor jump, so a cheap test stands before each call that deals with that.
   */
  feed(pc: number, shape: Shape, nextPc: number, a: number, b: number): number {
    const { last, held, writer, writtenAt, readyAt } = this;
    const { rd, rs1, rs2, rs3, length } = shape;
    const passage = this.ring[this.next];
    this.next = this.next + 1 < this.ring.length ? this.next + 1 : 0;
    if (last.nextPc !== pc && last.shape) this.flush(last, FLUSHED[this.core.resolvesIn], 'jump');
    // A flush costs nothing until another instruction follows it.
    if (last.flushed > 0) this.charge(last.flushCause, last.flushed);

    passage.number = this.instructions++;
    passage.pc = pc;
    passage.shape = shape;
    passage.nextPc = nextPc;
    passage.decode = last.flushed > 0 ? last.executed + last.flushed : last.execute;
    passage.fetch = last.flushed > 0 ? passage.decode - 1 : last.decode;
    passage.missClocks = passage.wait = passage.flushed = 0;
    passage.guess = -1;
    passage.firstWriter = writer[rs1];
    passage.secondWriter = writer[rs2];
    passage.thirdWriter = rs3 === 0 ? -1 : writer[rs3];
    if (this.fetchesThroughCache && (pc < this.lineStart || pc + length > this.lineEnd))
      this.awaitFetch(passage, length);

    const earliest = (last.executed > passage.decode ? last.executed : passage.decode) + 1;
    passage.execute = earliest;
    if (this.mayWait(shape, earliest)) this.awaitOperands(passage, shape);
    const extra = shape.isSlow ? this.executeClocks(shape, a, b) - 1 : 0;
    passage.executed = passage.execute + extra;
    this.stalls.multiplyDivide += extra;
    if (shape.isControl || nextPc !== (pc + length) >>> 0) this.steer(passage, shape, a, b);
    if (this.dataSide) this.awaitMemory(passage, shape, this.dataSide);

    if (rd !== 0) {
      writer[rd] = passage.number;
      writtenAt[rd] = passage.executed;
      readyAt[rd] = passage.executed + (shape.kind === 'load' ? this.loadDelay : this.resultDelay);
    }
    this.last = passage;
    return 1 + this.held - held + passage.wait + extra + passage.flushed;
  }

  /** Whether an instruction needs its operands a stage early. */
  comparesInDecode({ kind }: Shape): boolean {
    return this.core.resolvesIn === 'ID' && (kind === 'branch' || kind === 'jalr');
  }

  /** V8 is slow to find a field by a name that varies, so the frequent ones are spelt out. */
  private charge(cause: StallCause, clocks: number): void {
    const { stalls } = this;
    if (cause === 'jump') stalls.jump += clocks;
    else if (cause === 'misprediction') stalls.misprediction += clocks;
    else if (cause === 'takenBranch') stalls.takenBranch += clocks;
    else if (cause === 'loadUse') stalls.loadUse += clocks;
    else if (cause === 'branchOperand') stalls.branchOperand += clocks;
    else stalls[cause] += clocks;
  }

  private mayWait(shape: Shape, earliest: number): boolean {
    const { readyAt } = this;
    if (readyAt[shape.rs1] > earliest || readyAt[shape.rs2] > earliest) return true;
    if (shape.rs3 !== 0 || (shape.isControl && this.comparesInDecode(shape))) return true;
    return this.core.waitsForWriteBack && this.inWriteBack(shape, earliest) !== 0;
  }

  private awaitFetch(passage: Passage, length: number): void {
    const { instructionCache, ownCache } = this;
    const { pc } = passage;
    if (instructionCache) passage.missClocks = instructionCache.fetchClocks;
    else if (ownCache)
      passage.missClocks = this.fetchHalf(ownCache, pc) + this.fetchHalf(ownCache, pc + length - 2);
    this.stalls.cacheMiss += passage.missClocks;
    this.held += passage.missClocks;
  }

  private fetchHalf(cache: Cache, address: number): number {
    if (address >= this.lineStart && address < this.lineEnd) return 0;
    const { lineBytes, missClocks } = cache.design;
    this.lineStart = (address & -lineBytes) >>> 0;
    this.lineEnd = this.lineStart + lineBytes;
    return cache.access(address, false) ? 0 : missClocks;
  }

  private awaitMemory(passage: Passage, { use }: Shape, memory: MemoryCosts): void {
    const { storeBuffer, stalls } = this;
    const { address, region, dataClocks } = memory;
    if (storeBuffer) {
      const now = passage.executed + 1 + this.held;
      passage.bufferClocks = storeBuffer.admit(now, use, address, region, dataClocks);
      passage.bufferCause = storeBuffer.cause;
      stalls[storeBuffer.cause] += passage.bufferClocks;
    }
    // A buffered store misses in the background.
    passage.dataClocks = storeBuffer && use === 'store' ? 0 : dataClocks;
    stalls.dataCache += passage.dataClocks;
    this.held += passage.bufferClocks + passage.dataClocks;
  }

  private awaitOperands(passage: Passage, shape: Shape): void {
    const { forwarding, waitsForWriteBack } = this.core;
    const { rs1, rs2, rs3 } = shape;
    const earliest = passage.execute;
    const early = this.comparesInDecode(shape);
    const sooner = early && forwarding ? 1 : 0;
    const first = this.readyAt[rs1] + sooner;
    const second = this.readyAt[rs2] + sooner;
    const third = this.readyAt[rs3];
    let execute = Math.max(earliest, first, second, third);
    let register = first === execute ? rs1 : second === execute ? rs2 : rs3;
    let cause: StallCause = !forwarding ? 'noForwarding' : early ? 'branchOperand' : 'loadUse';
    if (execute > earliest) this.charge(cause, execute - earliest);

    while (waitsForWriteBack && this.inWriteBack(shape, execute) !== 0) {
      if (execute === earliest) {
        register = this.inWriteBack(shape, execute);
        cause = 'writeBack';
      }
      this.stalls.writeBack++;
      execute++;
    }
    passage.execute = execute;
    passage.wait = execute - earliest;
    passage.waitRegister = register;
    passage.waitCause = cause;
  }

  /** The writer is in WB two clocks after EX, and the reader in ID one clock before it. 0 if none is. */
  private inWriteBack({ rs1, rs2, rs3 }: Shape, execute: number): number {
    const { writtenAt } = this;
    if (writtenAt[rs1] + 3 === execute) return rs1;
    if (writtenAt[rs2] + 3 === execute) return rs2;
    return writtenAt[rs3] + 3 === execute ? rs3 : 0;
  }

  private executeClocks(shape: Shape, a: number, b: number): number {
    const { kind, instruction } = shape;
    if (kind === 'float') return FLOAT_CLOCKS[instruction.timing] ?? 1;
    const clocks = kind === 'multiply' ? this.core.multiplyClocks : this.core.divideClocks;
    if (clocks !== 'serial') return clocks;
    return this.last.shape && reusesResult(this.last.shape, shape) ? 1 : serialClocks(shape, a, b);
  }

  private steer(passage: Passage, shape: Shape, a: number, b: number): void {
    const { core, predictor } = this;
    const { pc, nextPc } = passage;
    const { kind } = shape;
    const late = FLUSHED[core.resolvesIn];
    const { tagged } = predictor.design;
    const predicted =
      kind === 'branch' ||
      (tagged && ((kind === 'jal' && core.predictsJal) || (kind === 'jalr' && core.predictsJalr)));
    if (!predicted) {
      if (kind === 'jal') this.flush(passage, FLUSHED.ID, 'jump');
      else if (kind === 'jalr' || nextPc !== (pc + shape.length) >>> 0)
        this.flush(passage, late, 'jump');
      return;
    }

    const taken = kind !== 'branch' || isTaken(shape, a, b);
    const guessedTaken = predictor.predictsTaken(pc);
    if (guessedTaken) passage.guess = tagged ? predictor.targetOf(pc) : (pc + shape.imm) >>> 0;
    const wrong = guessedTaken !== taken || (taken && passage.guess !== nextPc);
    if (wrong) this.flush(passage, late, kind === 'branch' ? 'misprediction' : 'jump');
    // Without a stored target, the fetch can turn only when ID has worked it out.
    else if (taken && !tagged) this.flush(passage, FLUSHED.ID, 'takenBranch');
    predictor.train(pc, taken, nextPc);
    if (kind !== 'branch') return;
    this.branches++;
    if (wrong) this.mispredictions++;
  }

  private flush(passage: Passage, count: number, cause: StallCause): void {
    if (count <= passage.flushed) return;
    passage.flushed = count;
    passage.flushCause = cause;
  }
}
