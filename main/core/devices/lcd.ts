// A character LCD of 16 x 2 cells, as a Hitachi HD44780U at 270 kHz drives it.
//
// Unlike the real part it is ready at once after a reset, and its address counter moves with an
// instruction, not 4 µs after the busy flag has fallen.

import { asciiOf } from '../screen';
import type { Device, DeviceType, Wiring } from './device';
import type { LcdFace } from './faces';

export const LCD_COLUMNS = 16;
const LCD_ROWS = 2;
const LCD_CELL = { width: 5, height: 8 } as const;

const COMMAND = 0;
const DATA = 4;
const POLLED = [COMMAND, DATA] as const;
const BUSY = 0x80;

const DDRAM_SIZE = 80;
const CGRAM_SIZE = 64;
const LINE_LENGTH = DDRAM_SIZE / 2;
const SECOND_LINE = 0x40;
const USER_CODES = 16;
const TALL_CELL_HEIGHT = 11;
const ALL_DOTS = 0x1f;
const SPACE = 0x20;

const SHORT_MICROSECONDS = 37;
const LONG_MICROSECONDS = 1520;
const BLINK_SECONDS = 102_400 / 270_000;

/** An instruction is known by its highest bit. */
const enum Instruction {
  Clear,
  Home,
  EntryMode,
  DisplayControl,
  Shift,
  FunctionSet,
  CgramAddress,
  DdramAddress,
}

/** The bits that three of them set. */
const Entry = { Shifts: 1, Increments: 2 };
const Display = { Blink: 1, Cursor: 2, On: 4 };
const Setup = { Tall: 4, TwoLines: 8, EightBits: 16 };

interface LcdState {
  ddram: readonly number[];
  cgram: readonly number[];
  address: number;
  inCgram: boolean;
  /** What a read gives. It is fetched ahead, and so is stale after a write. */
  dataRegister: number;
  /** How far the display has moved to the left. */
  shift: number;
  entry: number;
  display: number;
  setup: number;
  /** With 4 bits: the first half of a transfer, while the second is to come. */
  firstHalf: number | null;
  busyUntil: number | null;
}

const modulo = (value: number, size: number): number => (value + size) % size;
const blank = (): number[] => Array<number>(DDRAM_SIZE).fill(SPACE);

class Lcd implements Device<LcdState>, LcdFace {
  readonly faces = { lcd: this };

  constructor(
    private readonly wiring: Wiring,
    public state: LcdState,
  ) {}

  /** With 4 bits, each poll moves on to the other half. */
  get steady(): Device['steady'] {
    return this.state.setup & Setup.EightBits ? POLLED : undefined;
  }

  get alarm(): number {
    return this.state.busyUntil ?? Infinity;
  }

  get isOn(): boolean {
    return (this.state.display & Display.On) !== 0;
  }

  peek(position: number): number {
    const { address, dataRegister, setup, firstHalf } = this.state;
    if (position % 4 !== 0) return 0;
    const byte = position === DATA ? dataRegister : address | (this.isBusy ? BUSY : 0);
    if (setup & Setup.EightBits) return byte;
    return (firstHalf === null ? byte : byte << 4) & 0xf0;
  }

  afterRead(position: number): void {
    if (position % 4 !== 0 || (position === DATA && this.refuses('read'))) return;
    if (this.transfer(0) === undefined || position === COMMAND) return;
    this.moveCursor(this.direction);
    this.fetch();
    this.work(SHORT_MICROSECONDS);
  }

  write(position: number, _size: number, value: number): void {
    if (position % 4 !== 0 || this.refuses('write')) return;
    if (!(this.state.setup & Setup.EightBits) && value & 0xf)
      this.wiring.warn(
        'a function set has put the LCD in 4-bit mode, where it ignores bits 3-0. ' +
          'Send each byte as two halves in bits 7-4, or set it up with 0x38 for whole bytes.',
      );
    const byte = this.transfer(value & 0xff);
    if (byte === undefined) return;
    if (position === DATA) this.store(byte);
    else if (byte !== 0) this.execute(byte);
  }

  ring(): void {
    this.state.busyUntil = null;
  }

  text(): string[] {
    return Array.from({ length: LCD_ROWS }, (_, line) =>
      asciiOf(
        new Uint8Array(LCD_COLUMNS).map((_, column) =>
          this.isOn && (line === 0 || this.twoLines)
            ? this.state.ddram[this.placeAt(line, column)]
            : SPACE,
        ),
      ),
    );
  }

  dots(font: Uint8Array): Uint8Array {
    const { height } = LCD_CELL;
    return new Uint8Array(LCD_ROWS * LCD_COLUMNS * height).map((_, at) => {
      const cell = Math.floor(at / height);
      const [line, column] = [Math.floor(cell / LCD_COLUMNS), cell % LCD_COLUMNS];
      if (!this.isOn) return 0;
      // The rows of one tall line go on into the top of the second line's cells.
      return this.twoLines
        ? this.rowOfDots(font, this.placeAt(line, column), at % height)
        : this.rowOfDots(font, this.placeAt(0, column), line * height + (at % height));
    });
  }

  private get isBusy(): boolean {
    return this.state.busyUntil !== null;
  }

  private get twoLines(): boolean {
    return (this.state.setup & Setup.TwoLines) !== 0;
  }

  private get direction(): number {
    return this.state.entry & Entry.Increments ? 1 : -1;
  }

  /** The place in `ddram` of the address counter, or -1 if there is none at that address. */
  private get cursor(): number {
    const { address } = this.state;
    if (!this.twoLines) return address < DDRAM_SIZE ? address : -1;
    const column = address % SECOND_LINE;
    return column < LINE_LENGTH ? column + (address < SECOND_LINE ? 0 : LINE_LENGTH) : -1;
  }

  private placeAt(line: number, column: number): number {
    const length = this.twoLines ? LINE_LENGTH : DDRAM_SIZE;
    return line * LINE_LENGTH + ((column + this.state.shift) % length);
  }

  private rowOfDots(font: Uint8Array, place: number, row: number): number {
    const { ddram, cgram, display, setup, inCgram } = this.state;
    const { now, hertz } = this.wiring.clock;
    const isTall = !this.twoLines && (setup & Setup.Tall) !== 0;
    const height = isTall ? TALL_CELL_HEIGHT : LCD_CELL.height;
    if (row >= height) return 0;
    if (place === this.cursor && !inCgram) {
      if (display & Display.Cursor && row === height - 1) return ALL_DOTS;
      if (display & Display.Blink && Math.floor(now / hertz / BLINK_SECONDS) % 2) return ALL_DOTS;
    }
    const code = ddram[place];
    if (code < USER_CODES) return cgram[(code & (isTall ? 6 : 7)) * 8 + row] & ALL_DOTS;
    return row < LCD_CELL.height ? font[code * LCD_CELL.height + row] : 0;
  }

  private refuses(access: string): boolean {
    if (this.isBusy)
      this.wiring.warn(
        `the LCD is busy, so the ${access} is lost. Wait until bit 7 of its command register is 0.`,
      );
    return this.isBusy;
  }

  /** Gives the byte once all of it has crossed. */
  private transfer(bits: number): number | undefined {
    const { state } = this;
    const { firstHalf } = state;
    if (state.setup & Setup.EightBits) return bits;
    state.firstHalf = firstHalf === null ? bits & 0xf0 : null;
    return firstHalf === null ? undefined : firstHalf | (bits >> 4);
  }

  private execute(byte: number): void {
    const { state } = this;
    const instruction: Instruction = 31 - Math.clz32(byte);
    const bits = byte - (1 << instruction);
    this.work(instruction <= Instruction.Home ? LONG_MICROSECONDS : SHORT_MICROSECONDS);
    switch (instruction) {
      case Instruction.Clear:
      case Instruction.Home:
        Object.assign(state, { address: 0, inCgram: false, shift: 0 });
        if (instruction === Instruction.Home) break;
        state.ddram = blank();
        state.entry |= Entry.Increments;
        break;
      case Instruction.EntryMode:
        state.entry = bits;
        break;
      case Instruction.DisplayControl:
        state.display = bits;
        break;
      case Instruction.Shift: {
        const right = bits & 4 ? 1 : -1;
        if (bits & 8) return this.shiftLeft(-right);
        this.moveCursor(right);
        return this.fetch();
      }
      case Instruction.FunctionSet:
        state.setup = bits;
        break;
      default:
        state.inCgram = instruction === Instruction.CgramAddress;
        state.address = bits;
        this.fetch();
    }
  }

  private store(byte: number): void {
    const { state, cursor, direction } = this;
    state.dataRegister = byte;
    if (state.inCgram) state.cgram = state.cgram.with(state.address % CGRAM_SIZE, byte);
    else if (cursor >= 0) state.ddram = state.ddram.with(cursor, byte);
    if (!state.inCgram && state.entry & Entry.Shifts) this.shiftLeft(direction);
    this.moveCursor(direction);
    this.work(SHORT_MICROSECONDS);
  }

  private fetch(): void {
    const { state, cursor } = this;
    if (state.inCgram) state.dataRegister = state.cgram[state.address % CGRAM_SIZE];
    else state.dataRegister = cursor < 0 ? SPACE : state.ddram[cursor];
  }

  /** The end of each line leads to the start of the other. */
  private moveCursor(step: number): void {
    const { state, cursor } = this;
    if (state.inCgram || cursor < 0) {
      state.address = modulo(state.address + step, state.inCgram ? CGRAM_SIZE : BUSY);
      return;
    }
    const place = modulo(cursor + step, DDRAM_SIZE);
    const onSecondLine = this.twoLines && place >= LINE_LENGTH;
    state.address = onSecondLine ? SECOND_LINE + place - LINE_LENGTH : place;
  }

  private shiftLeft(step: number): void {
    this.state.shift = modulo(this.state.shift + step, DDRAM_SIZE);
  }

  private work(microseconds: number): void {
    const { now, hertz } = this.wiring.clock;
    this.state.busyUntil = now + Math.ceil((microseconds * hertz) / 1e6);
  }
}

export const LCD: DeviceType<LcdState> = {
  summary: 'A character LCD of 16 x 2, with an HD44780',
  size: () => DATA + 4,
  single: true,
  face: 'lcd',
  registers: () => [
    ['COMMAND', COMMAND, 'Byte: an instruction; a load gives busy in bit 7, and the address'],
    ['DATA', DATA, 'Byte: a character, or a row of a glyph'],
  ],
  initial: () => ({
    ...{ ddram: blank(), cgram: Array<number>(CGRAM_SIZE).fill(0) },
    ...{ address: 0, inCgram: false, dataRegister: SPACE, shift: 0 },
    ...{ entry: Entry.Increments, display: 0, setup: Setup.EightBits },
    ...{ firstHalf: null, busyUntil: null },
  }),
  schema: ({ z, flag, byte, time }) =>
    z.object({
      ...{ ddram: z.array(byte).length(DDRAM_SIZE), cgram: z.array(byte).length(CGRAM_SIZE) },
      ...{ address: byte.refine((value) => value < BUSY), inCgram: flag, dataRegister: byte },
      ...{ shift: byte, entry: byte, display: byte, setup: byte },
      ...{ firstHalf: byte.nullable(), busyUntil: time.nullable() },
    }),
  create: (wiring, state) => new Lcd(wiring, state),
};
