import { positionIn } from '../boards/blocks';
import type { AccessRule } from '../boards/description';
import type { CpuParts } from '../cpu/parts';
import { profileIndex, type Profile } from '../cpu/profile';
import type { Timetable } from '../cpu/timetable';
import { decode, instructionLength, type Decoded } from '../isa/encoding';
import { misalignment } from '../isa/extensions';
import { Op } from '../isa/instructions';
import { Register } from '../isa/registers';
import { Control, PAGE_BITS, Row, Target } from '../memory/layout';
import type { Ram } from '../memory/ram';
import type { Source, Step } from './blocks';
import { readsCounter } from './counters';
import type { Machine } from './machine';
import { Rewrites } from './rewrites';
import { changesMode } from './system-calls';
import { fencesAddresses, usesTrapCsr } from './trap-csrs';

const TOLERATED_WORD_REWRITES = 3;
const TOLERATED_PAGE_REWRITES = 48;
/** An instruction is translated again after this many mispredictions, then twice as many, and so on. */
export const FIRST_RETRY = 32;
/** A jump that still surprises after this many goes through the dispatcher instead. */
export const MAX_MISPREDICTIONS = FIRST_RETRY << 10;

/** The program and its board, as the translator sees them. */
export class Guest implements Source, Machine {
  readonly ram: Ram;
  readonly timetable: Timetable;
  readonly misaligned: number;
  readonly timeDivider: number;
  readonly accessRule?: AccessRule;
  readonly mispredictions = new Map<number, number>();
  breakpoints: ReadonlySet<number> = new Set();
  /** Instructions that the engine has run, ever. */
  executed = 0;
  private readonly wordRewrites = new Rewrites(TOLERATED_WORD_REWRITES);
  private readonly pageRewrites = new Rewrites(TOLERATED_PAGE_REWRITES);

  constructor(
    private readonly parts: CpuParts,
    private readonly profile: Profile,
  ) {
    this.ram = parts.bus.ram;
    this.timetable = parts.timetable;
    this.misaligned = misalignment(parts);
    this.accessRule = parts.description.process?.accessRule;
    this.timeDivider = parts.csrs.lines.timer?.divider ?? 1;
  }

  get paged(): boolean {
    return !this.parts.pages.isPhysical;
  }

  forgetRewrites(): void {
    this.wordRewrites.clear();
    this.pageRewrites.clear();
  }

  noteRewrite(offset: number): void {
    this.wordRewrites.note(offset, this.executed);
    this.pageRewrites.note(offset >> PAGE_BITS, this.executed);
  }

  /** Where code lies in `Ram`; -1 unless it is in one piece that the present mode can run at once. */
  offsetOf(pc: number, size = 2): number {
    const { bus, pages } = this.parts;
    if (!this.paged) return bus.blockAt(pc)?.isSpare ? -1 : bus.offsetOfAll(pc, size);
    const known = pages.codeOffset(pc, size);
    return known < 0 && pages.fill(pc, size, 'fetch') ? pages.codeOffset(pc, size) : known;
  }

  stepAt(pc: number): Step | undefined {
    const { ram, executed } = this;
    const offset = this.offsetOf(pc);
    if (offset < 0 || this.breakpoints.has(pc >>> 0)) return undefined;
    if ((pc | 0) === ram.words[Control.EndOfCode >> 2]) return undefined;
    const word = ram.view.getInt32(offset, true);
    const length = instructionLength(word);
    const last = offset + length - 2;
    const banned =
      !this.wordRewrites.isEmpty &&
      (this.wordRewrites.isBanned(offset & ~3, executed) ||
        this.wordRewrites.isBanned(last & ~3, executed) ||
        this.pageRewrites.isBanned(offset >> PAGE_BITS, executed));
    const decoded =
      this.offsetOf(pc, length) >= 0 && !banned ? decode(word, this.parts.extensions) : undefined;
    if (!decoded) return undefined;
    const { instruction, imm } = decoded;
    const jumps = instruction.format === 'branch' || instruction.format === 'jal';
    if (jumps && (imm === 0 || imm & this.misaligned)) return undefined;
    if (instruction.op === Op.System && !this.translatesSystem(decoded)) return undefined;
    const { rd, rs1, rs2, frd, frs1, frs2, frs3, rm, ordering } = decoded;
    const row = this.paged ? this.fetchRow(pc) : undefined;
    // A spread would take several times as long.
    // prettier-ignore
    return { pc, offset, row, instruction, length, imm, rd, rs1, rs2, frd, frs1, frs2, frs3, rm, ordering, onlyIfTaken: undefined };
  }

  /** Whether what translated code has stopped at is not for the interpreter either. */
  isForCarefulPath(pc: number): boolean {
    const { pages, bus, extensions, registers } = this.parts;
    const offset = pages.codeOffset(pc, 4);
    const decoded =
      offset < 0 ? undefined : decode(this.ram.view.getInt32(offset, true), extensions);
    if (!decoded) return false;
    const { op, format } = decoded.instruction;
    if (!pages.isPhysical || (format !== 'load' && format !== 'store')) return op === Op.System;
    const address = registers[decoded.rs1] + decoded.imm;
    const route = bus.blockAt(address);
    if (!route?.registers) return false;
    const position = positionIn(route, address);
    const { steady } = route.registers;
    return format === 'store' || !steady || position < steady[0] || position >= steady[1];
  }

  visitsOf(pc: number): number {
    return this.profile.visits[profileIndex(pc)];
  }

  isFunction(pc: number): boolean {
    return this.profile.isFunction(pc);
  }

  hasFailed({ pc }: Step): boolean {
    return (this.mispredictions.get(pc) ?? 0) >= FIRST_RETRY;
  }

  targetsOf(pc: number): Iterable<number> | undefined {
    if ((this.mispredictions.get(pc) ?? 0) >= MAX_MISPREDICTIONS) return undefined;
    return this.profile.jumpTargets.get(pc) ?? [];
  }

  giveUpOn(pc: number): void {
    this.mispredictions.set(pc, MAX_MISPREDICTIONS);
  }

  isSlow(pc: number): boolean {
    return this.parts.bus.isSlow(pc);
  }

  /** An access that has not run yet is taken to go where the stack is, or else where the code is. */
  targetsOfAccess({ pc, rs1 }: Step): number {
    const seen = this.profile.targets[profileIndex(pc)];
    if (this.paged) return seen;
    const near = rs1 === Register.Sp ? this.ram.words[Register.Sp] - 1 : pc;
    return seen || (this.ram.windowAt(near)?.target ?? Target.Elsewhere);
  }

  private translatesSystem(decoded: Decoded): boolean {
    const { csrs, description } = this.parts;
    if (fencesAddresses(decoded)) return description.paging !== undefined;
    if (changesMode(decoded)) return this.paged && csrs.hasSupervisor;
    return usesTrapCsr(decoded) ? csrs.read(decoded.imm) !== undefined : readsCounter(decoded);
  }

  private fetchRow(pc: number): Step['row'] {
    const { words } = this.ram;
    const row = this.parts.pages.rowFor(pc, 'fetch') >> 2;
    return { start: words[row + Row.Start], length: words[row + Row.FetchLength] };
  }
}
