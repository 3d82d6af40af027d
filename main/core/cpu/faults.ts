// Says what went wrong, where, and what probably caused it.

import { blockAt } from '../boards/blocks';
import { hex, physicalHex } from '../hex';
import { disassemble } from '../isa/disassemble';
import { decode, instructionLength } from '../isa/encoding';
import { misalignment } from '../isa/extensions';
import { Register } from '../isa/registers';
import type { Walk } from '../memory/sv32';
import { describeAddress, describeCode } from '../program';
import { Cause, type Fault } from './causes';
import { fullStack } from './course-mistakes';
import { whyIllegal } from './illegal';
import { describeSighting, foreignDeviceAt } from './lookout';
import type { Scene } from './parts';
import { tryLookalike, unsetPointer } from './suspicions';

/** `at 0x40000010 <main+0x10>, word 0x00a12023 (sw a0, 0(sp))` */
export function describePlace(scene: Scene): string {
  const { pc, memory, program, extensions } = scene;
  const place = `at ${describeCode(program, pc)}`;
  const fetched = pc & misalignment(scene) ? undefined : memory.fetch(pc);
  if (fetched === undefined) return place;
  const known = decode(fetched, extensions);
  const text = known ? ` (${disassemble(fetched, pc, extensions)})` : '';
  const short = instructionLength(fetched) === 2 && extensions.includes('c');
  return `${place}, word ${short ? hex(fetched, 4) : hex(memory.peekNumber(pc, 4))}${text}`;
}

function mappedToNothing({ bus }: Scene, walk: Walk | undefined): string | undefined {
  const physical = walk?.physical;
  if (physical === undefined || (physical < 2 ** 32 && bus.blockAt(physical))) return undefined;
  const hint = physical < 2 ** 32 ? '' : '; an entry holds its page’s address shifted right by 2';
  return `it is mapped to ${physicalHex(physical)}, where nothing is${hint}`;
}

/** `walk` is that of the mode which made the access. */
export function whyNowhere(
  scene: Scene,
  address: number,
  walk = scene.memory.walk(address),
): string {
  const mapped = mappedToNothing(scene, walk);
  if (mapped) return mapped;
  const { bus, description } = scene;
  const known = unsetPointer(scene, address) ?? fullStack(scene, address);
  if (known) return known;
  const { fuller } = description;
  const missing = fuller && !bus.blockAt(address) && blockAt(fuller, address);
  if (missing) return `only the ${fuller.name} board has ${missing.name} there`;
  const foreign = foreignDeviceAt(description, address);
  if (foreign) return `${describeSighting(foreign)}, so try --board ${foreign.boards[0]}`;
  const tool = [description, ...(description.lookalikes ?? [])]
    .flatMap(({ missingDevices = [] }) => missingDevices)
    .find(({ base, size }) => (address - base) >>> 0 < size);
  if (tool) return `that is ${tool.name}, which rvboard does not have`;
  const pointer = address < 0x1000 ? ', so a pointer is probably null' : '';
  return `no block of the memory map is there${pointer}`;
}

/** A sentence that names a board on which the access would have worked, with a space before it. */
export const whereItWorks = (scene: Scene, { value }: Fault): string =>
  unsetPointer(scene, value) ? tryLookalike(scene.description, scene.program) : '';

export function explainFault(scene: Scene, { cause, value, why }: Fault): string {
  const place = describePlace(scene);
  switch (cause) {
    case Cause.MisalignedJump:
      return value & 1
        ? `Misaligned jump to ${hex(value)} ${place}: the target is odd.`
        : `Misaligned jump to ${hex(value)} ${place}: the target is not a multiple of 4, and this CPU has no compressed instructions.`;
    case Cause.FetchFault: {
      const refusal = why ?? mappedToNothing(scene, scene.memory.walk(value));
      return refusal
        ? `Fetch refused ${place}: ${refusal}.`
        : `Fetch from nowhere ${place}: no RAM is there, so a return address or a function pointer was probably wrong (ra is ${describeAddress(scene.program, scene.registers[Register.Ra] >>> 0)}).`;
    }
    case Cause.FetchPageFault:
      return `Fetch refused ${place}: ${why}.`;
    case Cause.IllegalInstruction:
      return `Illegal instruction ${place}: ${whyIllegal(scene, value)}.`;
    case Cause.Breakpoint:
      return `Breakpoint ${place}: no debugger is attached and ${scene.csrs.hasUserTraps ? 'no trap handler is on' : 'mtvec is 0'}.`;
    case Cause.MisalignedLoad:
    case Cause.MisalignedStore:
      if (why) return `Misaligned access to ${hex(value)} ${place}: ${why}.`;
      return `Misaligned atomic access to ${hex(value)} ${place}: the address must be a multiple of 4.`;
    case Cause.LoadFault:
    case Cause.LoadPageFault:
      return `Load from ${hex(value)} ${place}: ${why ?? whyNowhere(scene, value)}.`;
    case Cause.StoreFault:
    case Cause.StorePageFault:
      return `Store to ${hex(value)} ${place}: ${why ?? whyNowhere(scene, value)}.`;
    case Cause.UserCall:
    case Cause.SupervisorCall:
    case Cause.MachineCall:
      return `Call ${place}: no trap handler takes it.`;
  }
}
