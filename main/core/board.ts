import { BoardParts, type BoardOptions } from './board-parts';
import { handOver, resetAddress, writeFirmware, writeProgram } from './boot';
import { Interrupt } from './cpu/causes';
import type { Stop } from './cpu/state';
import type { BoardInput } from './inputs';
import type { ProgramImage } from './program';
import { QUEUE_SIZE } from './wires/serial-port';

/** A computer: it is powered on, takes inputs, and runs. */
export class Board extends BoardParts {
  private loaded?: ProgramImage;

  constructor(options: BoardOptions) {
    super(options);
    this.powerCycle();
  }

  /** Board time, in periods of its oscillator. */
  get time(): number {
    return this.clock.now;
  }

  /** Gives symbols to messages, and `tohost` its meaning. Setting it writes no memory. */
  get program(): ProgramImage | undefined {
    return this.loaded;
  }

  set program(program: ProgramImage | undefined) {
    this.loaded = program;
    this.cpu.setProgram(program);
  }

  /** Only an input can change anything now. */
  get waitsForInput(): boolean {
    const { state, csrs, cpu } = this;
    if (!this.cpuStopped && !cpu.blocked) {
      const timerOn = (csrs.state.mie & (1 << Interrupt.Timer)) !== 0;
      if (!state.sleeping || this.traps.wakeUpPending || (timerOn && this.timerCycle < Infinity))
        return false;
    }
    return this.nextEventTime() === Infinity;
  }

  /** The switches stay where they are. */
  powerCycle(): void {
    this.powerOn(undefined);
  }

  /** As programming the FPGA would, it begins with a power cycle. */
  load(image: ProgramImage): void {
    this.powerOn(image);
  }

  apply(input: BoardInput): void {
    const { state, line } = this;
    switch (input.type) {
      case 'control': {
        const { control, index, on, duration } = input;
        if (duration !== undefined)
          this.controls.schedule(this.time + duration, { control, index, on: !on });
        this.controls.change({ control, index, on });
        break;
      }
      case 'serial':
        line.enqueue(input.bytes);
        line.state.typed = input.typed ?? false;
        break;
      case 'turn':
        this.devices.faces.knob?.turn(input.detents);
        break;
      case 'scanCodes':
        this.devices.faces.keyboard?.send(input.bytes);
        break;
      case 'fileAnswer':
        this.host.expect(input);
        break;
      case 'break':
        line.enqueueBreak();
        break;
      case 'discardSerial':
        line.discardWaiting();
        break;
      case 'endOfInput':
        line.state.inputEnded = true;
        break;
      case 'baud':
        line.state.baud = input.baud;
        break;
      case 'reset':
        this.reset();
        break;
      case 'halt':
        state.ending ??= { kind: 'halt' };
        break;
      case 'debugger':
        state.debuggerAttached = input.attached;
        break;
      default:
        if (input.type === 'setRegister' && input.register !== 0)
          this.registers[input.register] = input.value;
        if (input.type === 'setFloatRegister') {
          this.floatRegisters[input.register] = input.bits;
          this.csrs.markFloatsDirty();
        }
        if (input.type === 'setPc')
          Object.assign(state, { pc: input.value >>> 0, sleeping: false });
        if (input.type === 'setCsr') this.csrs.write(input.csr, input.value);
        if (input.type === 'setMemory') this.memory.writeBytes(input.address, input.bytes);
        state.ending = null;
        this.host.leaveCall();
        this.request = undefined;
    }
    this.cpu.blocked = false;
    this.settle();
  }

  /**
   * Runs to the first instruction boundary at or after a (finite) board time, or until
   * `state.steps` is `lastStep`. How a run is cut into calls never changes its result. An ending is
   * returned once; after it, time goes on and the line drains.
   *
   * Devices, traps and tracers are slow to emulate, and each use of them ends a turn. A caller that
   * must stay responsive limits the turns, and so may get the board back before `until`. It also
   * gets it back as soon as the board begins to wait for an input.
   */
  run(until: number, lastStep = Infinity, turns = Infinity): Stop | undefined {
    const { state, clock, cpu } = this;
    const reportsWaiting = turns < Infinity && !this.waitsForInput;
    for (let turn = 0; turn < turns && clock.now < until && state.steps < lastStep; turn++) {
      const horizon = Math.ceil(Math.min(until, this.nextEventTime()));
      let stop: Stop | undefined;
      if (this.cpuStopped) {
        clock.setNow(horizon);
      } else {
        const { timerCycle } = this;
        const timer = timerCycle > state.cycles ? timerCycle : Infinity;
        const deadline = Math.min(clock.cycleAt(horizon), timer);
        stop =
          this.port.unsent.length >= QUEUE_SIZE
            ? cpu.idle(deadline)
            : cpu.advance(deadline, lastStep);
        if (this.request) stop = this.grant(this.request) ?? stop;
      }
      this.settle();
      if (stop || (reportsWaiting && this.waitsForInput)) return stop;
    }
    return undefined;
  }

  /** Brings all that is worked out from the parts' states up to date, after they were replaced. */
  restored(): void {
    this.cpu.blocked = this.cpu.justReset = false;
    this.cpu.engine.restored?.();
    if (this.description.spareMemory) this.pages.forgetAll();
    this.pages.refreshCopies();
  }

  private get cpuStopped(): boolean {
    return this.state.ending !== null || this.controls.isOn('reset');
  }

  private get timerCycle(): number {
    return this.devices.timer?.dueCycle ?? Infinity;
  }

  private nextEventTime(): number {
    const { line, controls, devices } = this;
    const alarm = Math.min(devices.nextAlarm(this.time), this.host.nextAlarm(this.time));
    return Math.min(line.nextEventTime, controls.nextEventTime, alarm);
  }

  private settle(): void {
    const { now } = this.clock;
    this.controls.advance(now);
    this.line.advance(now);
    this.devices.ringAlarms(now);
    if (now >= (this.host.state.wakeAt ?? Infinity)) this.cpu.blocked = false;
    this.pages.refreshCopies();
  }

  private grant(request: NonNullable<Board['request']>): Stop | undefined {
    this.request = undefined;
    if (request !== 'reset') return (this.state.ending = { kind: 'exit', code: request.exitCode });
    this.reset();
    return undefined;
  }

  private powerOn(image: ProgramImage | undefined): void {
    this.clearMemory();
    this.clearRegisters();
    this.port.clear();
    writeFirmware(this.bus, this.description, this.options.firmware);
    if (image) writeProgram(this.bus, this.description, image, true);
    if (image) handOver(this, image, this.options.firmware);
    this.program = image;
    this.resetParts();
  }

  protected override reset(): void {
    const { description, program } = this;
    if (description.reset === 'entry') {
      this.clearRegisters();
      // A process starts afresh, where a computer's RAM keeps what it held.
      const blank = description.process !== undefined;
      if (blank) this.clearMemory();
      if (program) writeProgram(this.bus, description, program, blank);
      if (program) handOver(this, program, this.options.firmware);
    }
    if (!this.port.instant) this.port.clear();
    this.resetParts();
  }

  private clearMemory(): void {
    this.ram.clear();
    this.bus.spare.pages = [];
    this.pages.forgetAll();
  }

  private clearRegisters(): void {
    this.registers.fill(0);
    // Without D there is no way to box a single, so they all begin boxed.
    const singlesOnly = this.extensions.includes('f') && !this.extensions.includes('d');
    this.floatRegisters.fill(singlesOnly ? 0xffff_ffff_0000_0000n : 0n);
  }

  private resetParts(): void {
    const { now } = this.clock;
    this.cpu.reset(resetAddress(this.description, this.program));
    this.clock.setNow(now);
    this.leds.set(0);
    this.devices.reset(now);
    this.host.reset();
    this.pages.refreshCopies();
  }
}
