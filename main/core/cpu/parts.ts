import type { BoardDescription } from '../boards/description';
import type { HostLink } from '../calls/host-link';
import type { Clock } from '../clock';
import type { Extension } from '../isa/instructions';
import type { Bus } from '../memory/bus';
import type { Mmu } from '../memory/mmu';
import type { PageTable } from '../memory/page-table';
import type { VisibleMemory } from '../memory/visible-memory';
import type { Watchpoints } from '../memory/watchpoints';
import type { ProgramImage } from '../program';
import type { SerialPort } from '../wires/serial-port';
import type { Csrs } from './csrs';
import type { FloatUnit } from './float-unit';
import type { Lookout } from './lookout';
import type { CpuState } from './state';
import type { Timetable } from './timetable';
import type { Traps } from './traps';

/** What the CPU and its engines are connected to. */
export interface CpuParts {
  readonly description: BoardDescription;
  readonly extensions: readonly Extension[];
  readonly timetable: Timetable;
  readonly state: CpuState;
  readonly registers: Int32Array;
  readonly csrs: Csrs;
  readonly traps: Traps;
  readonly floats: FloatUnit;
  readonly bus: Bus;
  readonly mmu: Mmu;
  readonly memory: VisibleMemory;
  readonly pages: PageTable;
  readonly watchpoints: Watchpoints;
  readonly port: SerialPort;
  readonly clock: Clock;
  readonly host: HostLink;
  readonly lookout: Lookout;
  /** An access where nothing is gets a warning, unless there is a trap handler. */
  readonly forgiving: boolean;
  readonly warn: (message: string) => void;
  readonly note: (message: string) => void;
}

/** What a message about the present instruction may look at. */
export interface Scene extends CpuParts {
  readonly pc: number;
  readonly program?: ProgramImage;
}
