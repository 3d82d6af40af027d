// A Value Change Dump (IEEE 1364) of the board's pins.

import type { Board } from '../../core/board';
import type { Probe } from '../../core/board-parts';
import type { Tracer } from '../../core/cpu/engine';
import { BREAK, BREAK_BITS, type LineFrame } from '../../core/wires/serial-line';
import { TICKS_PER_CLOCK } from '../../core/isa/clocks';
import { decode } from '../../core/isa/encoding';

export interface VcdOptions {
  /** Add the program counter. The board then goes an instruction at a time. */
  readonly pc?: boolean;
}

export type VcdSink = (text: string) => void;

interface Change {
  readonly time: number;
  readonly signal: number;
  readonly value: number;
}

const numbered = (name: string, count: number): string[] =>
  Array.from({ length: count }, (_, index) => `${name}${index}`);

/** Single wires, since sigrok reads no vectors. */
function pinNames({ controls: { counts }, leds }: Board): string[] {
  return [
    ...numbered('btn', counts.buttons),
    ...numbered('sw', counts.switches),
    ...numbered('led', leds.count),
  ];
}

/** The format's units are powers of ten: the longest that is at most half a clock. */
function timescaleFor(hertz: number): { text: string; unitsPerClock: number } {
  const exponent = Math.ceil(Math.log10(2 * hertz));
  const prefix = Math.ceil(exponent / 3);
  const text = `${10 ** (3 * prefix - exponent)} ${['s', 'ms', 'us', 'ns', 'ps'][prefix]}`;
  return { text, unitsPerClock: 10 ** exponent / hertz };
}

const CHANGES_PER_WRITE = 4096;

/** The wire's level in each bit time of a frame. */
function bitsOf(value: number): number[] {
  if (value === BREAK) return [...Array<number>(BREAK_BITS).fill(0), 1];
  return [0, ...Array.from({ length: 8 }, (_, bit) => (value >> bit) & 1), 1];
}

const codeOf = (signal: number): string => String.fromCharCode(0x21 + ((0x20 + signal) % 94));

/** Watches a board from now until `finish`, and hands on the text in pieces. */
export class VcdWriter {
  /** A frame's bits are known before their time, and a frame may be noticed an instruction late. */
  private pending: Change[] = [];
  private readonly values: number[];
  /** When each signal's last known change is due. */
  private readonly lastChange: number[] = [];
  private readonly lineSignals: Record<LineFrame['wire'], number>;
  private readonly pcSignal: number;
  private readonly unitsPerClock: number;
  private pins: number[];
  private nextPc: number;
  /** These two are in the file's units. */
  private readonly start: number;
  private written: number;
  /** Board time that was given up for new futures. The file's time goes on regardless. */
  private offset = 0;

  private readonly probe: Probe = {
    pinsChanged: () => this.repeating() || this.pinsChanged(),
    frameBegins: (frame) => this.repeating() || this.frameBegins(frame),
  };
  private readonly tracer: Tracer = (pc, word, nextPc) =>
    this.repeating() || this.retired(pc, word, nextPc);

  constructor(
    private readonly board: Board,
    private readonly sink: VcdSink,
    { pc }: VcdOptions,
    private readonly repeating: () => boolean = () => false,
  ) {
    const wires = [...pinNames(board), 'rx', 'tx'];
    const timescale = timescaleFor(board.clock.hertz);
    this.lineSignals = { rx: wires.length - 2, tx: wires.length - 1 };
    this.pcSignal = wires.length;
    this.unitsPerClock = timescale.unitsPerClock;
    this.pins = this.readPins();
    this.nextPc = board.state.pc;
    // The first values get a moment of their own, or an edge at the very start would not show.
    this.start = Math.max(0, Math.round(board.time * this.unitsPerClock) - 1);
    this.written = this.start;
    this.values = [...this.pins, 1, 1];
    const variables = wires.map((name, wire) => `$var wire 1 ${codeOf(wire)} ${name} $end\n`);
    if (pc) {
      variables.push(`$var wire 32 ${codeOf(this.pcSignal)} pc [31:0] $end\n`);
      this.values.push(board.state.pc);
      board.cpu.tracers.add(this.tracer);
    }
    board.probes.add(this.probe);
    sink(
      `$version rvboard $end\n$timescale ${timescale.text} $end\n$scope module board $end\n${variables.join('')}` +
        `$upscope $end\n$enddefinitions $end\n#${this.written}\n$dumpvars\n` +
        `${this.values.map((value, signal) => this.valueLine(signal, value)).join('')}$end\n`,
    );
    this.joinFrames();
  }

  /** The board leaves a future that had reached `lostEnd`, and goes on from where it is now. */
  branch(lostEnd: number): void {
    this.write(lostEnd + this.offset);
    this.pending = [];
    this.offset += lostEnd - this.board.time;
    for (const signal of Object.values(this.lineSignals)) this.add(this.board.time, signal, 1);
    this.pinsChanged();
    this.joinFrames();
  }

  finish(end = this.board.time): void {
    this.board.probes.delete(this.probe);
    this.board.cpu.tracers.delete(this.tracer);
    this.write(end + this.offset);
    const last = Math.round((end + this.offset) * this.unitsPerClock);
    if (last > this.written) this.sink(`#${last}\n`);
  }

  private valueLine(signal: number, value: number): string {
    return `${signal === this.pcSignal ? `b${value.toString(2)} ` : value}${codeOf(signal)}\n`;
  }

  private readPins(): number[] {
    const { controls, leds } = this.board;
    const levels = (bits: number, length: number): number[] =>
      Array.from({ length }, (_, bit) => (bits >> bit) & 1);
    return [
      ...levels(controls.state.buttons, controls.counts.buttons),
      ...levels(controls.state.switches, controls.counts.switches),
      ...levels(leds.state.value, leds.count),
    ];
  }

  private pinsChanged(): void {
    const { time, line } = this.board;
    const pins = this.readPins();
    for (const [wire, level] of pins.entries())
      if (level !== this.pins[wire]) this.add(time, wire, level);
    this.pins = pins;
    // A reset cuts a frame off.
    if (!line.sending) this.releaseLine(time, this.lineSignals.tx);
  }

  private retired(pc: number, word: number, nextPc: number): void {
    const { time, bus, extensions, timetable } = this.board;
    if (pc !== this.nextPc) {
      // A trap or a reset led here unseen, so go back by what the instruction itself takes.
      const timing = decode(word, extensions)?.instruction.timing ?? 'simple';
      this.add(
        time - Math.floor(timetable.fetchTicks(timing, bus.isSlow(pc)) / TICKS_PER_CLOCK),
        this.pcSignal,
        pc,
      );
    }
    this.add(time, this.pcSignal, (this.nextPc = nextPc));
  }

  /** Draws the rest of the frames that are on the wires now. */
  private joinFrames(): void {
    const { line, port, time: now } = this.board;
    const { rxEndAt, rxValue, txEndAt, txValue } = line.state;
    const { bitTime } = line;
    const join = (wire: LineFrame['wire'], end: number, value: number): void =>
      this.frameBegins({ wire, time: end - bitsOf(value).length * bitTime, bitTime, value }, now);
    if (rxEndAt !== null) join('rx', rxEndAt, rxValue);
    if (txEndAt !== null && !port.loopback) join('tx', txEndAt, txValue);
  }

  private frameBegins({ wire, time, bitTime, value }: LineFrame, from = time): void {
    const signal = this.lineSignals[wire];
    this.releaseLine(from, signal);
    for (const [index, level] of bitsOf(value).entries()) {
      const begins = time + index * bitTime;
      if (begins + bitTime > from) this.add(Math.max(begins, from), signal, level);
    }
  }

  /** Takes back the bits of a frame that lie after `time`. */
  private releaseLine(time: number, signal: number): void {
    if ((this.lastChange[signal] ?? 0) <= time + this.offset) return;
    this.pending = this.pending.filter(
      (change) => change.signal !== signal || change.time <= time + this.offset,
    );
    this.add(time, signal, 1);
  }

  private add(time: number, signal: number, value: number): void {
    const { board, offset } = this;
    this.lastChange[signal] = time + offset;
    if (this.pending.push({ time: time + offset, signal, value }) % CHANGES_PER_WRITE === 0)
      this.write(Math.min(time, board.time, board.line.nextEventTime) + offset);
  }

  private write(until: number): void {
    const due = this.pending.filter(({ time }) => time <= until).sort((a, b) => a.time - b.time);
    this.pending = this.pending.filter(({ time }) => time > until);
    let text = '';
    for (const { time, signal, value } of due) {
      if (this.values[signal] === value) continue;
      this.values[signal] = value;
      const stamp = Math.max(this.start + 1, Math.round(time * this.unitsPerClock));
      if (stamp > this.written) text += `#${(this.written = stamp)}\n`;
      text += this.valueLine(signal, value);
    }
    if (text) this.sink(text);
  }
}
