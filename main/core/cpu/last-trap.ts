// Puts the trap that a mode's CSRs hold into words. It works from the CSRs alone, so it is as true
// after going backwards as after running.

import { hex } from '../hex';
import type { Access } from '../memory/bus';
import { Mmu } from '../memory/mmu';
import { describeCode } from '../program';
import { Cause, MPP_SHIFT, Privilege, PRIVILEGE_NAMES, Status, type Fault } from './causes';
import { describePlace, explainFault, whyNowhere } from './faults';
import { whyIllegal } from './illegal';
import type { Scene } from './parts';
import { INTERRUPT_BIT } from './traps';

const EXCEPTIONS: Readonly<Partial<Record<number, readonly [name: string, access?: Access]>>> = {
  [Cause.MisalignedJump]: ['Misaligned jump'],
  [Cause.FetchFault]: ['Fetch fault', 'fetch'],
  [Cause.IllegalInstruction]: ['Illegal instruction'],
  [Cause.Breakpoint]: ['Breakpoint'],
  [Cause.MisalignedLoad]: ['Misaligned load'],
  [Cause.LoadFault]: ['Load fault', 'load'],
  [Cause.MisalignedStore]: ['Misaligned store'],
  [Cause.StoreFault]: ['Store fault', 'store'],
  [Cause.UserCall]: ['Call'],
  [Cause.SupervisorCall]: ['Call'],
  [Cause.MachineCall]: ['Call'],
  [Cause.FetchPageFault]: ['Fetch page fault', 'fetch'],
  [Cause.LoadPageFault]: ['Load page fault', 'load'],
  [Cause.StorePageFault]: ['Store page fault', 'store'],
};

/** By an interrupt's number, without the two bits that tell its mode. */
const INTERRUPTS = ['Software interrupt', 'Timer interrupt', 'External interrupt'];

/** What a mode's trap CSRs begin with. */
const letterOf = ({ csrs }: Scene, mode: Privilege): string =>
  csrs.hasUserTraps ? 'u' : mode === Privilege.Machine ? 'm' : 's';

function modeBefore({ csrs: { state, hasUser } }: Scene, mode: Privilege): Privilege {
  if (!hasUser) return Privilege.Machine;
  if (mode === Privilege.Machine) return (state.mstatus & Status.Mpp) >> MPP_SHIFT;
  return state.mstatus & Status.Spp ? Privilege.Supervisor : Privilege.User;
}

/** Makes the access again. If that sets a page's A and D bits, the first attempt has set them. */
function whyRefused(
  scene: Scene,
  privilege: Privilege,
  address: number,
  access: Access,
): string | undefined {
  const { csrs, bus, description } = scene;
  const mmu = new Mmu({ ...csrs.state, privilege }, bus, description);
  const outcome = mmu.translate(address, 1, access);
  if (typeof outcome !== 'number' && outcome.why) return outcome.why;
  const block = typeof outcome === 'number' ? bus.blockAt(outcome) : undefined;
  if (!block) return whyNowhere(scene, address, mmu.walk(address, privilege));
  if (access === 'store' && block.memory?.readOnly) return `${block.name} is read-only`;
  return access === 'fetch' && !block.memory ? `${block.name} is a device` : undefined;
}

/** One sentence, or undefined if the mode has taken no trap. It holds until the handler returns. */
export function describeLastTrap(scene: Scene, mode: Privilege): string | undefined {
  const { csrs, program, description } = scene;
  const { state } = csrs;
  const of = mode === Privilege.Machine ? 'm' : 's';
  const cause: Cause = state[`${of}cause`];
  const [pc, value] = [state[`${of}epc`] >>> 0, state[`${of}tval`]];
  // Both begin as 0, which no misaligned jump has as its target.
  if (cause === Cause.MisalignedJump && value === 0) return undefined;

  const from = modeBefore(scene, mode);
  const isInterrupt = (cause & INTERRUPT_BIT) !== 0;
  const [name = 'Trap', access] = isInterrupt
    ? [INTERRUPTS.at((cause & ~INTERRUPT_BIT) >> 2)]
    : (EXCEPTIONS[cause] ?? []);
  const seesSameMemory = !description.paging || from === mode || mode === Privilege.Supervisor;
  const place = seesSameMemory
    ? describePlace({ ...scene, pc })
    : `at ${describeCode(program, pc)}`;
  const inMode = csrs.hasUser ? ` in ${PRIVILEGE_NAMES[from]} mode` : '';
  const x = letterOf(scene, mode);
  const numbers = `${x}cause ${isInterrupt ? hex(cause) : cause} and ${x}tval ${hex(value)}`;
  // `whyIllegal` judges by the present mode.
  const isIllegalHere = cause === Cause.IllegalInstruction && from === mode;
  const why = access
    ? whyRefused(scene, from, value >>> 0, access)
    : isIllegalHere && whyIllegal({ ...scene, pc }, value);
  return `${name}${inMode} ${place}, with ${numbers}${why ? `: ${why}` : ''}.`;
}

/** For a fault at a handler's first instruction. The trap that led there is most often the mistake. */
export function explainStuckHandler(scene: Scene, mode: Privilege, fault: Fault): string {
  const { pc, program, csrs } = scene;
  const vector = `${letterOf(scene, mode)}tvec`;
  const trap = describeLastTrap(scene, mode);
  if (pc === 0)
    return `${trap ?? explainFault(scene, fault)} No handler can take it, since ${vector} is 0.`;
  const handler = `The handler that ${vector} names`;
  const cause: Cause = mode === Privilege.Machine ? csrs.state.mcause : csrs.state.scause;
  const stuck =
    cause === fault.cause && EXCEPTIONS[cause]?.[1] === 'fetch'
      ? `${handler}, ${describeCode(program, pc)}, cannot be fetched either.`
      : `${handler} cannot start. ${explainFault(scene, fault)}`;
  return trap ? `${trap} ${stuck}` : stuck;
}
