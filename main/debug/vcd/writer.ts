// A Value Change Dump (IEEE 1364) of the board's pins.

import type { Board, Probe } from '../../core/board';
import type { Tracer } from '../../core/cpu/engine';
import { BUTTON_COUNT, SWITCH_COUNT } from '../../core/devices/controls';
import { LED_COUNT } from '../../core/devices/ioram';
import { BREAK, BREAK_BITS, type Frame } from '../../core/devices/serial-line';
import { fetchTicks, TICKS_PER_CLOCK } from '../../core/isa/clocks';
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
const WIRES = [
  ...numbered('btn', BUTTON_COUNT),
  ...numbered('sw', SWITCH_COUNT),
  ...numbered('led', LED_COUNT),
  'rx',
  'tx',
];
const LINE_SIGNALS = { rx: WIRES.indexOf('rx'), tx: WIRES.indexOf('tx') };
const PC_SIGNAL = WIRES.length;
/** A clock is 20 ns, and the format's units are powers of ten. */
const UNITS_PER_CLOCK = 2;
const CHANGES_PER_WRITE = 4096;

/** The wire's level in each bit time of a frame. */
function bitsOf(value: number): number[] {
  if (value === BREAK) return [...Array<number>(BREAK_BITS).fill(0), 1];
  return [0, ...Array.from({ length: 8 }, (_, bit) => (value >> bit) & 1), 1];
}

const codeOf = (signal: number): string => String.fromCharCode(0x41 + signal);

const valueLine = (signal: number, value: number): string =>
  signal === PC_SIGNAL
    ? `b${value.toString(2)} ${codeOf(signal)}\n`
    : `${value}${codeOf(signal)}\n`;

/** Watches a board from now until `finish`, and hands on the text in pieces. */
export class VcdWriter {
  /** A frame's bits are known before their time, and a frame may be noticed an instruction late. */
  private pending: Change[] = [];
  private readonly values: number[];
  /** When each signal's last known change is due. */
  private readonly lastChange = Array<number>(PC_SIGNAL + 1).fill(0);
  private pins: number;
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
    this.pins = this.readPins();
    this.nextPc = board.state.pc;
    // The first values get a moment of their own, or an edge at the very start would not show.
    this.start = Math.max(0, board.time * UNITS_PER_CLOCK - 1);
    this.written = this.start;
    this.values = WIRES.map((_, wire) => (wire < LINE_SIGNALS.rx ? (this.pins >> wire) & 1 : 1));
    const variables = WIRES.map((name, wire) => `$var wire 1 ${codeOf(wire)} ${name} $end\n`);
    if (pc) {
      variables.push(`$var wire 32 ${codeOf(PC_SIGNAL)} pc [31:0] $end\n`);
      this.values.push(board.state.pc);
      board.cpu.tracers.add(this.tracer);
    }
    board.probes.add(this.probe);
    sink(
      `$version rvboard $end\n$timescale 10 ns $end\n$scope module board $end\n${variables.join('')}` +
        `$upscope $end\n$enddefinitions $end\n#${this.written}\n$dumpvars\n` +
        `${this.values.map((value, signal) => valueLine(signal, value)).join('')}$end\n`,
    );
    this.joinFrames();
  }

  /** The board leaves a future that had reached `lostEnd`, and goes on from where it is now. */
  branch(lostEnd: number): void {
    this.write(lostEnd + this.offset);
    this.pending = [];
    this.offset += lostEnd - this.board.time;
    for (const signal of Object.values(LINE_SIGNALS)) this.add(this.board.time, signal, 1);
    this.pinsChanged();
    this.joinFrames();
  }

  finish(end = this.board.time): void {
    this.board.probes.delete(this.probe);
    this.board.cpu.tracers.delete(this.tracer);
    this.write(end + this.offset);
    const last = Math.round((end + this.offset) * UNITS_PER_CLOCK);
    if (last > this.written) this.sink(`#${last}\n`);
  }

  private readPins(): number {
    const { buttons, switches } = this.board.controls.state;
    const { leds } = this.board.ioram.state;
    return buttons | (switches << BUTTON_COUNT) | (leds << (BUTTON_COUNT + SWITCH_COUNT));
  }

  private pinsChanged(): void {
    const { time, line } = this.board;
    const pins = this.readPins();
    for (let wire = 0; wire < LINE_SIGNALS.rx; wire++)
      if (((pins ^ this.pins) >> wire) & 1) this.add(time, wire, (pins >> wire) & 1);
    this.pins = pins;
    // A reset cuts a frame off.
    if (!line.sending) this.releaseLine(time, LINE_SIGNALS.tx);
  }

  private retired(pc: number, word: number, nextPc: number): void {
    const { time, bus, extensions } = this.board;
    if (pc !== this.nextPc) {
      // A trap or a reset led here unseen, so go back by what the instruction itself takes.
      const timing = decode(word, extensions)?.instruction.timing ?? 'simple';
      this.add(
        time - Math.floor(fetchTicks(timing, bus.inDdr2(pc)) / TICKS_PER_CLOCK),
        PC_SIGNAL,
        pc,
      );
    }
    this.add(time, PC_SIGNAL, (this.nextPc = nextPc));
  }

  /** Draws the rest of the frames that are on the wires now. */
  private joinFrames(): void {
    const { line, uart, time: now } = this.board;
    const { rxEndAt, rxValue, txEndAt, txValue } = line.state;
    const { bitTime } = line;
    const join = (wire: Frame['wire'], end: number, value: number): void =>
      this.frameBegins({ wire, time: end - bitsOf(value).length * bitTime, bitTime, value }, now);
    if (rxEndAt !== null) join('rx', rxEndAt, rxValue);
    if (txEndAt !== null && !uart.loopback) join('tx', txEndAt, txValue);
  }

  private frameBegins({ wire, time, bitTime, value }: Frame, from = time): void {
    const signal = LINE_SIGNALS[wire];
    this.releaseLine(from, signal);
    for (const [index, level] of bitsOf(value).entries()) {
      const begins = time + index * bitTime;
      if (begins + bitTime > from) this.add(Math.max(begins, from), signal, level);
    }
  }

  /** Takes back the bits of a frame that lie after `time`. */
  private releaseLine(time: number, signal: number): void {
    if (this.lastChange[signal] <= time + this.offset) return;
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
      const stamp = Math.max(this.start + 1, Math.round(time * UNITS_PER_CLOCK));
      if (stamp > this.written) text += `#${(this.written = stamp)}\n`;
      text += valueLine(signal, value);
    }
    if (text) this.sink(text);
  }
}
