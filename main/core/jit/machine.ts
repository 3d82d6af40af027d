import type { AccessRule } from '../boards/description';
import type { Timetable } from '../cpu/timetable';
import type { Ram } from '../memory/ram';
import type { Step } from './blocks';

/** What is known of the board, and guessed of the program, while a region is written. */
export interface Machine {
  readonly ram: Ram;
  readonly timetable: Timetable;
  /** The bits of an address that must be 0 for an instruction to begin there. */
  readonly misaligned: number;
  /** Addresses are translated or protected, so every access and fetch goes by the page table. */
  readonly paged: boolean;
  readonly timeDivider: number;
  readonly accessRule?: AccessRule;
  isSlow(pc: number): boolean;
  /** An earlier translation's check at this step has failed again and again. */
  hasFailed(step: Step): boolean;
  /** The `Target` bits of where an access is expected to go. */
  targetsOfAccess(step: Step): number;
}
