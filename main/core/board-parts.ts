import { blocksOf } from './boards/blocks';
import { extensionsOf, type BoardDescription, type DeviceRow } from './boards/description';
import type { Firmware } from './boot';
import type { FileService } from './calls/file-service';
import { HostLink } from './calls/host-link';
import type { EngineName } from './choices';
import { Clock } from './clock';
import { Cpu } from './cpu/cpu';
import { Csrs } from './cpu/csrs';
import { FloatUnit } from './cpu/float-unit';
import { Interpreter } from './cpu/interpreter';
import { Lookout } from './cpu/lookout';
import { CpuState } from './cpu/state';
import { Timetable } from './cpu/timetable';
import { Traps } from './cpu/traps';
import type { BoardWiring } from './devices/device';
import { DeviceSet } from './devices/device-set';
import { deviceTypeOf, pinsOf } from './devices/device-types';
import type { Extension } from './isa/instructions';
import { Translator } from './jit/translator';
import { Bus } from './memory/bus';
import { Layout } from './memory/layout';
import { Mmu } from './memory/mmu';
import { PageTable } from './memory/page-table';
import { Ram } from './memory/ram';
import { VisibleMemory } from './memory/visible-memory';
import { Watchpoints } from './memory/watchpoints';
import { Controls } from './wires/controls';
import { Leds } from './wires/leds';
import type { LineFrame, SerialLine } from './wires/serial-line';
import { SerialPort } from './wires/serial-port';

export interface BoardOptions {
  readonly description: BoardDescription;
  readonly engine: EngineName;
  readonly firmware: Firmware;
  readonly baud?: number;
  /** Those to turn on, besides the board's own. */
  readonly extensions?: readonly Extension[];
  /** Stop at a load or store where no block is, even on a board that would only warn. */
  readonly strict?: boolean;
  /** Without it, a call that names a file fails. */
  readonly files?: FileService;
  /** Called once, when the first translation is about to be made. */
  readonly beforeTranslating?: () => void;
}

/** Watches the board's pins. It must not change the board. */
export interface Probe {
  /** A byte has left the board, stop bit and all. */
  transmitted?(byte: number): void;
  frameBegins?(frame: LineFrame): void;
  /** A button, a switch or an LED has changed. */
  pinsChanged?(): void;
  warned?(message: string): void;
  noted?(message: string): void;
}

/** Builds a computer's parts from its description, and wires them together. `Board` runs them. */
export abstract class BoardParts {
  readonly description: BoardDescription;
  readonly state = new CpuState();
  readonly probes = new Set<Probe>();
  /** All that are on. */
  readonly extensions: readonly Extension[];
  readonly timetable: Timetable;
  readonly clock: Clock;
  readonly ram: Ram;
  readonly bus: Bus;
  readonly registers: Int32Array;
  /** The bits of f0-f31. */
  readonly floatRegisters: BigUint64Array;
  readonly csrs: Csrs;
  readonly traps: Traps;
  readonly mmu: Mmu;
  readonly memory: VisibleMemory;
  readonly cpu: Cpu;
  readonly watchpoints: Watchpoints;
  readonly controls: Controls;
  readonly leds: Leds;
  readonly port: SerialPort;
  readonly line: SerialLine;
  readonly devices: DeviceSet;
  readonly host: HostLink;
  /** A live view of the text screen's cells, on a board that has one. */
  readonly screen?: Uint8Array;
  protected readonly pages: PageTable;
  /** What a device has asked for during the present instruction. */
  protected request?: 'reset' | { readonly exitCode: number };

  constructor(readonly options: BoardOptions) {
    const { state } = this;
    const description = (this.description = options.description);
    const pins = pinsOf(description);
    const extensions = extensionsOf(description, options.extensions);
    this.extensions = extensions;
    this.timetable = new Timetable(description);
    this.clock = new Clock(state, description.clockHz);
    this.controls = new Controls(description, pins, () => this.controlsChanged());
    this.leds = new Leds(pins.leds, this.clock, () => this.pinsChanged());
    this.port = this.makePort();
    this.line = this.port.line;
    this.devices = new DeviceSet(description, this.wiring());
    this.ram = new Ram(description);
    this.registers = new Int32Array(this.ram.wasm.buffer, Layout.Registers, 32);
    this.floatRegisters = new BigUint64Array(this.ram.wasm.buffer, Layout.FloatRegisters, 32);
    this.bus = this.makeBus();
    this.host = new HostLink(description, state, this.bus, options.files);
    this.watchpoints = new Watchpoints(this.bus);
    this.csrs = new Csrs(state, this.devices, description, extensions);
    this.traps = new Traps(state, this.csrs);
    const mmu = (this.mmu = new Mmu(this.csrs.state, this.bus, description));
    this.memory = new VisibleMemory(this.bus, mmu);
    const lookout = new Lookout(description, this.bus);
    this.pages = new PageTable(this.bus, mmu, this.csrs.state, this.watchpoints, lookout);
    const screen = this.bus.routes.find(({ device }) => showsText(device));
    this.screen = screen && this.ram.bytes.subarray(screen.offset, screen.offset + screen.size);

    const { registers, csrs, bus, pages, port, watchpoints, timetable, traps, memory } = this;
    const parts = {
      ...{ description, state, registers, csrs, bus, pages, port, watchpoints },
      ...{ extensions, timetable, traps, mmu, memory, lookout, clock: this.clock, host: this.host },
      floats: new FloatUnit({ bus, extensions }),
      forgiving: description.forgiving === true && !options.strict,
      warn: (message: string) => this.probes.forEach((probe) => probe.warned?.(message)),
      note: (message: string) => this.probes.forEach((probe) => probe.noted?.(message)),
    };
    const interpreter = new Interpreter(parts);
    const jit = options.engine === 'jit';
    const engine = jit
      ? new Translator(parts, interpreter, options.beforeTranslating)
      : interpreter;
    this.cpu = new Cpu(parts, interpreter, engine);
  }

  /** What the reset switch does. */
  protected abstract reset(): void;

  private controlsChanged(): void {
    this.clock.setSlow(this.controls.isOn('slowClock'));
    if (this.controls.isOn('reset')) this.reset();
    this.pinsChanged();
  }

  private pinsChanged(): void {
    for (const probe of this.probes) probe.pinsChanged?.();
  }

  private makePort(): SerialPort {
    const { serial, modes, devices } = this.description;
    return new SerialPort(this.clock, {
      baud: this.options.baud ?? serial.baud,
      instant: serial.instant ?? false,
      queues: modes !== '' || devices.some((row) => deviceTypeOf(row).readsPort),
      inReset: () => this.controls.isOn('reset'),
      moved: () => (this.cpu.blocked = false),
      frameBegins: (frame) => this.probes.forEach((probe) => probe.frameBegins?.(frame)),
      transmitted: (byte) => this.probes.forEach((probe) => probe.transmitted?.(byte)),
    });
  }

  private wiring(): BoardWiring {
    const { clock, controls, leds, port } = this;
    return {
      ...{ clock, controls, leds, port },
      isMemory: (address, length) => this.bus.viewOf(address, length) !== undefined,
      warn: (why) => this.cpu.complain(why),
      exit: (exitCode) => (this.request = { exitCode }),
      reset: () => (this.request = 'reset'),
    };
  }

  private makeBus(): Bus {
    const routes = blocksOf(this.description).map((block) => {
      const { name, summary, base, size, span, home, memory, device } = block;
      const offset = this.ram.offsetOf(block);
      const registers = this.devices.all.find(({ row }) => row === device)?.device;
      // A spread would give each route a shape of its own, which V8 reads far more slowly.
      return { name, summary, base, size, span, home, memory, device, offset, registers };
    });
    return new Bus(this.ram, routes);
  }
}

const showsText = (row: DeviceRow | undefined): boolean =>
  row !== undefined && deviceTypeOf(row).face === 'textScreen';
