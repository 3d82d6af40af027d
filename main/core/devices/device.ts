// What a device is. docs/devices.md walks through writing one.

import type * as Zod from 'zod';
import type { Clock } from '../clock';
import type { TreeNode } from '../device-tree/flatten';
import type { Controls } from '../wires/controls';
import type { Leds } from '../wires/leds';
import type { SerialPort } from '../wires/serial-port';
import type { FaceName, Faces } from './faces';

export type Options = Readonly<Record<string, number>>;

/** A symbol's name, its offset or value, and its line of Help. */
export type Named = readonly [name: string, value: number, summary: string];

/** The pieces of a state's schema. They are handed in, since loading Zod would slow every start. */
export interface Schemas {
  readonly z: typeof Zod;
  readonly flag: Zod.ZodType<boolean>;
  readonly byte: Zod.ZodType<number>;
  /** Signed, as JavaScript's bit operations leave it. */
  readonly word: Zod.ZodType<number>;
  readonly count: Zod.ZodType<number>;
  readonly time: Zod.ZodType<number>;
  readonly bigint: Zod.ZodType<bigint>;
}

/** What a device is connected to. */
export interface Wiring {
  /** Its own address. */
  readonly base: number;
  readonly clock: Clock;
  readonly controls: Controls;
  readonly leds: Leds;
  readonly port: SerialPort;
  /** For an interrupt controller: the numbers of the sources that are raised, or that could be. */
  sources(which: 'raised' | 'possible'): number[];
  /** Whether these bytes lie in one region of memory. */
  isMemory(address: number, length: number): boolean;
  /** Tells the user what is wrong with the present access, once for each instruction. */
  warn(why: string): void;
  /** These two take effect once the present instruction has finished. */
  exit(code: number): void;
  reset(): void;
}

/** The part of it that is the same for all of a board's devices. */
export type BoardWiring = Omit<Wiring, 'base' | 'sources'>;

/** A device that is wired straight to the CPU. */
export interface CpuInterrupts {
  /** Bits of `mip`. */
  pending(): number;
  /** Those that could rise without the program's doing anything more. */
  possible(): number;
  /** For one that is over once the CPU has taken it. It gives the trap's value. */
  claim?(): number;
}

/** The source of the `time` CSR. */
export interface Timer {
  /** CPU clocks for each count. */
  readonly divider: number;
  /** The CPU's count from which it interrupts. */
  readonly dueCycle: number;
  half(high: boolean): number;
}

export interface Device<State extends object = object> {
  /**
   * All that it knows, as plain data, which is how it rewinds and saves. Replace an array in it,
   * and never change one in place.
   */
  state: State;
  /** What a load of `size` bytes would give, with no side effect. */
  peek?(position: number, size: number): number;
  /** The side effects of a load, after `peek` has given its value. */
  afterRead?(position: number, size: number): void;
  write?(position: number, size: number, value: number): void;
  /**
   * Up to 8 positions that programs poll. The engines read a copy of them at full speed, so they
   * must have no side effect, and change only through an access, an alarm or an input.
   */
  readonly steady?: readonly [from: number, end: number];
  /** The board time of its next event, worked out from `state`. `ring` must then move it on. */
  readonly alarm?: number;
  ring?(): void;
  /** The level of its interrupt line, and whether that could rise with no more help from the program. */
  readonly interrupting?: boolean;
  readonly mayInterrupt?: boolean;
  readonly cpuInterrupts?: CpuInterrupts;
  readonly timer?: Timer;
  readonly faces?: Faces;
}

/** A device in the device tree, which adds its address, its interrupt and its `phandle`. */
export interface DeviceNode extends Pick<TreeNode, 'name' | 'properties'> {
  /** Further nodes that refer to it. */
  readonly atRoot?: readonly TreeNode[];
  readonly isConsole?: boolean;
  /** CPU clocks for each count of `time`. */
  readonly timerDivider?: number;
}

export interface DeviceType<State extends object = object> {
  readonly summary: string;
  /** What a board file may set. */
  readonly options?: Readonly<
    Record<
      string,
      {
        readonly default: number;
        readonly allowed: readonly number[] | { readonly max: number };
        readonly summary: string;
      }
    >
  >;
  readonly size: (options: Options) => number;
  /** Its bytes are plain RAM, which it only looks at. */
  readonly isMemory?: boolean;
  /** It takes the other devices' interrupts, in place of the CPU. */
  readonly isInterruptController?: boolean;
  readonly interrupts?: boolean;
  /** A board can have only one. */
  readonly single?: boolean;
  /** It takes bytes from the serial port's queue, which is otherwise not filled. */
  readonly readsPort?: boolean;
  /** How many of the board's buttons, switches and LEDs it is wired to. */
  readonly pins?: (options: Options) => Partial<Pins>;
  /** What the window draws for it. */
  readonly face?: FaceName;
  /** Each becomes the symbol `PREFIX_NAME`. The prefix is the device's name, unless one is given. */
  readonly registers: (options: Options) => readonly Named[];
  /** Named in the same way, but they are plain numbers. */
  readonly measures?: (options: Options) => readonly Named[];
  readonly prefix?: string;
  readonly constants?: readonly Named[];
  /**
   * `handles` are the `phandle`s of its own node and of the CPU's interrupt controller. Without
   * this, its node is only compatible with `rvboard,TYPE`.
   */
  readonly node?: (options: Options, handles: { self: number; cpu: number }) => DeviceNode;
  /** The state at power-on and after a reset, at that board time. */
  readonly initial: (now: number) => State;
  readonly schema: (schemas: Schemas) => Zod.ZodType<State>;
  create(wiring: Wiring, state: State, options: Options): Device<State>;
}

export interface Pins {
  readonly buttons: number;
  readonly switches: number;
  readonly leds: number;
}

/** For a device that remembers nothing. */
export const STATELESS: Pick<DeviceType, 'initial' | 'schema'> = {
  initial: () => ({}),
  schema: ({ z }) => z.object({}),
};

/** The `steady` of a device that is one word. */
export const WHOLE_WORD = [0, 4] as const;

/** The bytes of a 32-bit register that an access at `position` reads. */
export const bytesOf = (register: number, position: number, size: number): number =>
  (register >>> (8 * (position & 3))) & (-1 >>> (32 - 8 * size));

/** A 32-bit register after an access at `position` has written to it. */
export function withBytes(register: number, position: number, size: number, value: number): number {
  const shift = 8 * (position & 3);
  const mask = (-1 >>> (32 - 8 * size)) << shift;
  return (register & ~mask) | ((value << shift) & mask);
}

/** A load from registers that are a byte each. */
export function byteByByte(position: number, size: number, byteAt: (at: number) => number): number {
  let value = 0;
  for (let byte = 0; byte < size; byte++) value |= byteAt(position + byte) << (8 * byte);
  return value;
}
