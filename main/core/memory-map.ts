// The one description of the address space. It feeds the bus, the assembler's predefined symbols
// and the C header.

import { CLOCK_HZ, MODELS, type BoardName } from './models';

export const BIOS_BASE = 0x0000_0000;
export const DDR2_BASE = 0x1000_0000;
export const CHARRAM_BASE = 0x2000_0000;
export const IORAM_BASE = 0x3000_0000;
export const SERIALRAM_BASE = 0x4000_0000;
export const UART_BASE = 0x5000_0000;
export const CLINT_BASE = 0x6000_0000;
export const DDR2_HIGH_BASE = 0x8000_0000;

export const BLOCK_RAM_SIZE = 2048;
/** The BIOS keeps the address that it starts here, in the word after its first jump. */
export const BIOS_ENTRY_WORD = 4;
export const SCREEN_COLUMNS = 64;
export const SCREEN_ROWS = 32;

export const IoRegister = { Inputs: 0, Leds: 2, Received: 4, ReceiverStatus: 5 } as const;
export const UartRegister = {
  Data: 0,
  Ier: 1,
  Iir: 2,
  Lcr: 3,
  Mcr: 4,
  Lsr: 5,
  Msr: 6,
  Scr: 7,
} as const;
export const ClintRegister = { Msip: 0, Mtimecmp: 0x4000, Mtime: 0xbff8 } as const;

export type BlockName = 'BIOS' | 'DDR2' | 'CHARRAM' | 'IORAM' | 'SERIALRAM' | 'UART' | 'CLINT';

/** A block repeats through the 256 MiB window that starts at `base`. */
export interface Block {
  readonly name: BlockName;
  readonly base: number;
  readonly size: number;
  /** Plain memory, into which a program can be loaded. */
  readonly ram: boolean;
  readonly summary: string;
}

export function memoryMap(board: BoardName): Block[] {
  const { ddr2Size, prefixes } = MODELS[board];
  const rows: [BlockName, number, number, boolean, string][] = [
    ['BIOS', BIOS_BASE, BLOCK_RAM_SIZE, true, 'Boot code and loader; the top 512 bytes are free'],
    ['DDR2', DDR2_BASE, ddr2Size, true, 'Main memory'],
    ['CHARRAM', CHARRAM_BASE, BLOCK_RAM_SIZE, true, 'The text screen, 64 x 32 cells'],
    ['IORAM', IORAM_BASE, 8, false, 'Buttons, switches, LEDs and the last byte received'],
    ['SERIALRAM', SERIALRAM_BASE, BLOCK_RAM_SIZE, true, 'Where programs normally start'],
    ['UART', UART_BASE, 8, false, 'A 16550'],
    ['CLINT', CLINT_BASE, 64 << 10, false, 'The timer and the software interrupt'],
    ['DDR2', DDR2_HIGH_BASE, ddr2Size, true, 'Main memory again, at the customary address'],
  ];
  return rows
    .map(([name, base, size, ram, summary]) => ({ name, base, size, ram, summary }))
    .filter(({ base }) => prefixes.includes(base >>> 28));
}

export function blockAt(board: BoardName, address: number): Block | undefined {
  return memoryMap(board).find(({ base }) => base >>> 28 === address >>> 28);
}

export interface BoardSymbol {
  readonly name: string;
  readonly value: number;
  readonly summary: string;
}

const SYMBOL_ROWS: [string, number, string][] = [
  ['BIOS_BASE', BIOS_BASE, 'BIOS block RAM, 2 KiB'],
  ['DDR2_BASE', DDR2_BASE, 'Main memory'],
  ['CHARRAM_BASE', CHARRAM_BASE, 'Text screen: a cell is byte 64 * row + column'],
  ['IORAM_BASE', IORAM_BASE, 'Buttons, switches, LEDs and the simple receiver'],
  ['SERIALRAM_BASE', SERIALRAM_BASE, 'Program block RAM, 2 KiB'],
  ['UART_BASE', UART_BASE, '16550 UART (extended board)'],
  ['CLINT_BASE', CLINT_BASE, 'Timer and software interrupt (extended board)'],
  [
    'IO_INPUTS',
    IORAM_BASE + IoRegister.Inputs,
    'Halfword: BTN0-4 in bits 7-11, SW0-3 in bits 12-15',
  ],
  ['IO_LEDS', IORAM_BASE + IoRegister.Leds, 'Byte: LED0-7'],
  ['IO_RX_DATA', IORAM_BASE + IoRegister.Received, 'Byte: the last byte received'],
  ['IO_RX_STATUS', IORAM_BASE + IoRegister.ReceiverStatus, 'Byte: VALID in bit 1, ERR in bit 0'],
  ['UART_RBR', UART_BASE + UartRegister.Data, 'Receive buffer, read'],
  ['UART_THR', UART_BASE + UartRegister.Data, 'Transmit holding register, write'],
  ['UART_IER', UART_BASE + UartRegister.Ier, 'Interrupt enable: bit 0 received, bit 1 sent'],
  ['UART_IIR', UART_BASE + UartRegister.Iir, 'Interrupt identification, read'],
  ['UART_FCR', UART_BASE + UartRegister.Iir, 'FIFO control, write'],
  ['UART_LCR', UART_BASE + UartRegister.Lcr, 'Line control'],
  ['UART_MCR', UART_BASE + UartRegister.Mcr, 'Modem control'],
  ['UART_LSR', UART_BASE + UartRegister.Lsr, 'Line status: bit 0 data ready, bit 5 ready to send'],
  ['UART_MSR', UART_BASE + UartRegister.Msr, 'Modem status'],
  ['UART_SCR', UART_BASE + UartRegister.Scr, 'Scratch register'],
  ['CLINT_MSIP', CLINT_BASE + ClintRegister.Msip, 'Word: bit 0 raises the software interrupt'],
  ['CLINT_MTIMECMP', CLINT_BASE + ClintRegister.Mtimecmp, '64 bits: when the timer interrupts'],
  ['CLINT_MTIME', CLINT_BASE + ClintRegister.Mtime, '64 bits: clocks since reset'],
  ['CLOCK_HZ', CLOCK_HZ, 'Clocks in a second'],
  ['SCREEN_COLUMNS', SCREEN_COLUMNS, 'Cells in a row of text'],
  ['SCREEN_ROWS', SCREEN_ROWS, 'Rows of text'],
];

export const BOARD_SYMBOLS: readonly BoardSymbol[] = SYMBOL_ROWS.map(([name, value, summary]) => ({
  name,
  value,
  summary,
}));
