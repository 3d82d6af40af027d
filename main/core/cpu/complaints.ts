import { hex } from '../hex';
import type { Access } from '../memory/bus';
import { Guard } from '../memory/layout';
import { describeAddress, segmentAt, symbolNamed, type ProgramImage } from '../program';
import { Cause, type Fault } from './causes';
import { fullStack, stringsByFirstWord } from './course-mistakes';
import { describePlace, explainFault, whereItWorks } from './faults';
import { foreignDeviceAt } from './lookout';
import type { CpuParts, Scene } from './parts';
import { lookalikeFor } from './privileged-code';
import { tryLookalike, unsetPointer } from './suspicions';

/** A program that runs through rubbish must not flood the user. */
const MAX_WARNINGS = 1000;

/** Warnings about the running program, at most one for each instruction. */
export class Complaints {
  private program?: ProgramImage;
  private strings?: ReadonlyMap<number, string>;
  private readonly warnedAt = new Set<number>();
  private readonly advised = new Set<string>();
  private readonly noted = new Set<string>();

  constructor(private readonly parts: CpuParts) {}

  get scene(): Scene {
    return { ...this.parts, pc: this.parts.state.pc, program: this.program };
  }

  setProgram(program: ProgramImage | undefined): void {
    this.program = program;
    this.strings = undefined;
    this.warnedAt.clear();
    this.noted.clear();
    this.advised.clear();
    this.parts.lookout.setProgram(program);
    this.parts.pages.forgetAll();
  }

  /** Gives the fault back, unless the board lets the program go on after a warning. */
  unlessForgiven(fault: Fault): Fault | undefined {
    const { forgiving, traps } = this.parts;
    if (!forgiving || traps.hasHandlerFor(fault.cause)) return fault;
    const unset = unsetPointer(this.parts, fault.value);
    if (unset && this.repeatsAdvice(unset)) return undefined;
    const effect = fault.cause === Cause.StoreFault ? 'The store is dropped.' : 'The load gives 0.';
    this.warn((scene) => `${explainFault(scene, fault)} ${effect}${whereItWorks(scene, fault)}`);
    return undefined;
  }

  noticeAccess(address: number, size: number, access: Access): void {
    const { lookout } = this.parts;
    const sign =
      lookout.noticeNearZero(address, access, this.parts.state.pc, () =>
        unsetPointer(this.parts, address),
      ) ??
      lookout.notice(address, size, access) ??
      lookout.noticeMirror(address, access);
    const what = access === 'store' ? 'Store to' : 'Load from';
    if (!sign) return;
    const full = fullStack(this.parts, address);
    this.warn(
      (scene) => `${what} ${hex(address)} ${describePlace(scene)}: ${full ? `${full}.` : sign}`,
    );
  }

  /** Most addresses are a mirror of something, so `lw` in place of `la` would only print nothing. */
  noticeString(address: number): void {
    if (this.program?.source?.knowsBoard !== false) return;
    const label = (this.strings ??= stringsByFirstWord(this.program)).get(address >>> 0);
    if (label)
      this.warn(
        (scene) =>
          `String from ${hex(address)} ${describePlace(scene)}: that is the text of ${label}, and not its address. ` +
          'Load the address with la instead of lw.',
      );
  }

  /** A call that would do something else on the simulator that the program may be for. */
  noticeDifference(what: string, why: string): void {
    const stricter = tryLookalike(this.parts.description, this.program);
    this.warn((scene) => `${what} ${describePlace(scene)}: ${why}.${stricter}`);
  }

  noticeMisuse(why: string): void {
    this.warn((scene) => `Device access ${describePlace(scene)}: ${why}`);
  }

  /** With compressed code a handler may lie two bytes off a word, and CPUs then differ. */
  noticeVector(value: number): void {
    const { program } = this;
    const handler = value >>> 0;
    if (handler % 4 !== 2 || !program || !segmentAt(program, handler)) return;
    this.warn(
      (scene) =>
        `Trap vector set ${describePlace(scene)}: ${describeAddress(program, handler)} is not a ` +
        `multiple of 4, so traps go to ${hex(handler - 2)}. Put .balign 4 before the handler.`,
    );
  }

  noteOnce(topic: string, message: string): void {
    if (!this.noted.has(topic)) this.parts.note(message);
    this.noted.add(topic);
  }

  /** The program's own trap handler would hide why. The architecture tests do it on purpose. */
  noticeIllegal(fault: Fault): void {
    const { description, lookout } = this.parts;
    const isTest = this.program && symbolNamed(this.program, 'tohost');
    if (!isTest && lookalikeFor(description, fault.value) && lookout.maySpeak())
      this.warn((scene) => explainFault(scene, fault));
  }

  /** Nothing but the firmware itself has a reason to store into the BIOS's code. */
  noticeStore(address: number): void {
    const { bus, state, description } = this.parts;
    const offset = bus.offsetOf(address);
    if (offset < 0 || !(bus.ram.guardsAt(offset) & Guard.Bios)) return;
    if (bus.blockAt(state.pc)?.memory?.image || foreignDeviceAt(description, address)) return;
    if (this.repeatsAdvice('bios')) return;
    const full = fullStack(this.parts, address);
    if (full)
      return this.warn((scene) => `Store to ${hex(address)} ${describePlace(scene)}: ${full}.`);
    const mirrored = bus.canonical(address) !== address;
    const cause = mirrored
      ? 'the BIOS repeats at that address, which is probably wrong'
      : 'that is in the BIOS, so a pointer is probably null';
    const unset = unsetPointer(this.parts, address);
    const other = unset
      ? tryLookalike(description, this.program)
      : tryLookalike(description, this.program, ({ spareMemory }) => spareMemory);
    // To read back what was stored is no second mistake, and must not name a second board.
    if (other) this.parts.lookout.maySpeak();
    this.warn(
      (scene) =>
        `Store to ${hex(address)} ${describePlace(scene)}: ${unset ?? cause}. ` +
        `The BIOS is now damaged, and a reset may fail until the program is opened again.${other}`,
    );
  }

  /** A source for another board makes the same mistake at every line, and is told of it once. */
  private repeatsAdvice(topic: string): boolean {
    const isRepeat = this.advised.has(topic);
    this.advised.add(topic);
    return isRepeat && this.program?.source?.knowsBoard === false;
  }

  private warn(message: (scene: Scene) => string): void {
    const { state, warn } = this.parts;
    if (this.warnedAt.has(state.pc) || this.warnedAt.size >= MAX_WARNINGS) return;
    this.warnedAt.add(state.pc);
    warn(message(this.scene));
  }
}
