// The default engine. It makes WebAssembly of the code that the interpreter finds hot.
// docs/architecture.md follows one loop through it.
//
// Code that runs with translated or protected addresses has a cache of its own; see
// `mapping-checks.ts`. Both engines give the same results and clocks, at every stop.

import { Outcome, type Engine } from '../cpu/engine';
import type { Interpreter } from '../cpu/interpreter';
import type { CpuParts } from '../cpu/parts';
import { profileIndex, type Profile } from '../cpu/profile';
import { retire, ticksUntil } from '../cpu/state';
import { TICKS_PER_CLOCK } from '../isa/clocks';
import { Op } from '../isa/instructions';
import { OPEN_PAGE_MARGIN, PAGE_SIZE, Target } from '../memory/layout';
import { isAccess, isStore } from './access-groups';
import type { Step } from './blocks';
import { CodeCache } from './code-cache';
import { Exit, MAX_RUN_INSTRUCTIONS } from './convention';
import { noteCounters, readsCounter } from './counters';
import { FIRST_RETRY, Guest, MAX_MISPREDICTIONS } from './guest';
import { Heat } from './heat';
import { findRegion } from './region';
import { RegionWriter } from './region-writer';
import { lendTrapCsrs, takeBackTrapCsrs } from './trap-csrs';

/**
 * These are in instructions of the quickest kind. Closer than the first to a deadline, translated
 * code that has given up is not tried again. V8 swaps in optimised code only between calls, so runs
 * are as short as the second after each translation, and then grow.
 */
const HANDOVER = 1365;
const FIRST_RUN = 700_000;
const RUN_GROWTH = 1.25;
/** What has filled one page and gone on to the next will probably fill these too. */
const PAGES_AHEAD = 16;
/** Code that was left out is added once it has been reached once for so many words of its region. */
const WORDS_PER_VISIT = 4;

export class Translator implements Engine {
  readonly profile: Profile;
  /** How many regions have been translated, ever. */
  translations = 0;
  private readonly guest: Guest;
  private readonly heat: Heat;
  private readonly quickest: number;
  /** For physical addresses, and for paged ones. */
  private readonly caches: (CodeCache | undefined)[] = [undefined, undefined];
  private usesCounters = false;
  private usesTrapCsrs = false;
  /** The careful path has had the last instruction, which may have been a trap or a return from one. */
  private handedBack = false;
  private runLength = FIRST_RUN;

  constructor(
    private readonly parts: CpuParts,
    private readonly interpreter: Interpreter,
    private readonly beforeTranslating?: () => void,
  ) {
    this.profile = interpreter.profile;
    this.guest = new Guest(parts, this.profile);
    this.heat = new Heat(this.profile);
    this.quickest = parts.timetable.fewestClocks * TICKS_PER_CLOCK;
    parts.bus.ram.onCodeWrite = (offset) => {
      this.guest.noteRewrite(offset);
      for (const cache of this.caches) cache?.dropWord(offset);
    };
  }

  /** No translation includes a breakpoint's instruction, so only the interpreter passes one. */
  setBreakpoints(addresses: ReadonlySet<number>): void {
    const before = this.guest.breakpoints;
    const [physical, paged] = this.caches;
    for (const address of [...before, ...addresses]) {
      if (before.has(address) === addresses.has(address)) continue;
      physical?.dropWord(this.parts.bus.offsetOf(address) & ~3);
      paged?.dropAddress(address | 0);
    }
    this.guest.breakpoints = addresses;
    this.interpreter.setBreakpoints(addresses);
  }

  reset(): void {
    for (const cache of this.caches) cache?.clear();
    this.heat.clear();
    this.guest.mispredictions.clear();
    this.guest.forgetRewrites();
  }

  restored(): void {
    this.guest.forgetRewrites();
  }

  run(deadline: number): Outcome {
    this.profile.isUsed = true;
    if (this.handedBack) this.arrive();
    const outcome = this.runInTurn(deadline);
    this.handedBack = outcome === Outcome.NeedsCare;
    return outcome;
  }

  private runInTurn(deadline: number): Outcome {
    const { state } = this.parts;
    const { interpreter, guest } = this;
    while (state.cycles < deadline) {
      const { cache } = this;
      if (cache && this.select(state.pc | 0)) {
        const { steps } = state;
        const exit = this.enter(cache, deadline);
        const moved = state.steps !== steps;
        guest.executed += state.steps - steps;
        if (moved && guest.breakpoints.size > 0 && guest.breakpoints.has(state.pc))
          return Outcome.Breakpoint;
        if (exit === Exit.Exhausted && ticksUntil(state, deadline) < HANDOVER * this.quickest)
          return interpreter.run(deadline);
        if (
          exit === Exit.Untranslated &&
          state.cycles < deadline &&
          guest.isForCarefulPath(state.pc)
        )
          return Outcome.NeedsCare;
        if (exit === Exit.Unseen) this.noteUnseen(cache);
        if (exit === Exit.Mispredicted) this.learn(cache);
        else if (moved && this.arrive(exit === Exit.Untranslated)) continue;
      }
      const { steps } = state;
      const outcome = interpreter.run(deadline, true);
      guest.executed += state.steps - steps;
      if (outcome !== Outcome.Hot) return outcome;
      this.arrive();
    }
    return Outcome.Deadline;
  }

  private get cache(): CodeCache | undefined {
    return this.caches[this.guest.paged ? 1 : 0];
  }

  /** Says whether there is code for an address, and makes sure that the dispatcher finds it. */
  private select(pc: number): boolean {
    const { cache, guest } = this;
    return cache !== undefined && cache.select(pc, guest.paged ? guest.offsetOf(pc) : 0);
  }

  private enter({ dispatcher }: CodeCache, deadline: number): Exit {
    const { state } = this.parts;
    const budget = Math.min(ticksUntil(state, deadline), this.runLength * this.quickest);
    if (this.usesCounters) noteCounters(this.parts, budget + state.refreshTicks);
    if (this.usesTrapCsrs) lendTrapCsrs(this.parts);
    const left = dispatcher.enter(state.pc | 0, budget);
    if (this.usesTrapCsrs) takeBackTrapCsrs(this.parts);
    const { exit } = dispatcher;
    state.pc = dispatcher.pc;
    retire(state, dispatcher.instructionsDone, budget - left);
    if (exit === Exit.Exhausted)
      this.runLength = Math.min(Math.floor(this.runLength * RUN_GROWTH), MAX_RUN_INSTRUCTIONS);
    return exit;
  }

  /** Counts an arrival at the PC, and says whether there is code for it. */
  private arrive(byJump = false): boolean {
    const { heat, guest } = this;
    const root = this.parts.state.pc | 0;
    if (this.select(root)) return true;
    if (!heat.isHot(root)) {
      heat.noteArrival(root, byJump);
      return false;
    }
    const step = guest.stepAt(root);
    if (!step || (this.cache?.covers(step.offset) && !heat.deservesCopy(root))) {
      heat.cool(root);
      return false;
    }
    // A loop gets hot before its function does, and would then be translated twice.
    const entry = this.profile.busyFunctionAt(root) ?? root;
    if (!this.select(entry)) this.translate(entry);
    if (entry !== root && heat.isHot(root)) this.translate(root);
    return this.select(root);
  }

  private translate(root: number): void {
    const { guest } = this;
    const first = root & guest.misaligned ? undefined : guest.stepAt(root);
    if (!first) return this.heat.cool(root);
    const blocks = findRegion(guest, root);
    const words = new Set<number>();
    const addresses = new Set<number>();
    for (const { pc, steps } of blocks) {
      for (const { offset, length } of steps)
        words.add(offset & ~3).add((offset + length - 1) & ~3);
      for (const step of guest.paged ? steps : []) addresses.add(step.pc);
      this.usesCounters ||= steps.some(readsCounter);
      this.usesTrapCsrs ||= steps.some(
        (step) => step.instruction.op === Op.System && !readsCounter(step),
      );
      // So that removing the breakpoint joins the code up again.
      if (guest.breakpoints.has(pc >>> 0) && guest.offsetOf(pc) >= 0) {
        words.add(guest.offsetOf(pc) & ~3);
        addresses.add(pc);
      }
    }
    if (this.translations === 0) this.beforeTranslating?.();
    const cache = (this.caches[guest.paged ? 1 : 0] ??= new CodeCache(
      guest.ram,
      this.parts.floats,
      guest.paged,
    ));
    if (!cache.hasRoomFor(words.size)) {
      // Everything has to prove itself anew, and more thoroughly, or it would all come straight back.
      cache.clear();
      this.profile.coolDown();
    }
    this.heat.noteRegion(blocks, (pc) => this.select(pc));
    const unseen = blocks.filter(({ end }) => end.kind === 'unseen').map(({ pc }) => pc);
    cache.add(first, new RegionWriter(blocks, guest), { words, addresses, unseen });
    this.translations++;
    this.runLength = FIRST_RUN;
  }

  private noteUnseen(cache: CodeCache): void {
    const pc = this.parts.state.pc | 0;
    const visits = this.heat.noteUnseen(pc);
    if (visits >= FIRST_RETRY) cache.dropLacking(pc, visits * WORDS_PER_VISIT);
  }

  /** The instruction at the PC failed its check. The interpreter runs it next, and notes what it does. */
  private learn(cache: CodeCache): void {
    const { guest } = this;
    const pc = this.parts.state.pc | 0;
    const step = guest.stepAt(pc);
    if (step && isAccess(step) && this.onlyLackedItsPage(step)) return;
    const count = (guest.mispredictions.get(pc) ?? 0) + 1;
    guest.mispredictions.set(pc, count);
    const givenUp = count > MAX_MISPREDICTIONS && !(step && isAccess(step));
    if (!givenUp && (count < FIRST_RETRY || (count & (count - 1)) !== 0)) return;
    // The first time, the fault may lie with another member of its group.
    if (count > FIRST_RETRY) this.profile.targets[profileIndex(pc)] |= Target.Elsewhere;
    cache.dropWord(guest.offsetOf(pc) & ~3);
  }

  /** Then it will pass its check the next time. */
  private onlyLackedItsPage(step: Step): boolean {
    const { ram, paged } = this.guest;
    const address = ram.words[step.rs1] + step.imm;
    if (paged) return !this.parts.pages.hasRow(address, isStore(step) ? 'store' : 'load');
    // The check may have been for a neighbour of the access, which lies on the next page.
    const lacked = ram.openPage(address) || ram.openPage(address + OPEN_PAGE_MARGIN);
    if (lacked && ram.isOpen(address - PAGE_SIZE))
      for (let page = 1; page <= PAGES_AHEAD; page++) ram.openPage(address + page * PAGE_SIZE);
    return lacked;
  }
}
