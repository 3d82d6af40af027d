// The commands that show the machine. None of them changes it.

import type { Board } from '../../core/board';
import { Privilege, PRIVILEGE_NAMES } from '../../core/cpu/causes';
import { SCREEN_COLUMNS } from '../../core/devices/charram';
import { hex } from '../../core/hex';
import { CSR } from '../../core/isa/registers';
import { Rounding, ROUNDING_NAMES } from '../../core/isa/rounding';
import { nearestSymbol } from '../../core/program';
import { UserError } from '../../core/user-error';
import { floatHex, floatText } from '../float-text';
import { instructionText, storedInstruction } from '../instructions';
import { floatRegistersOf, PC_NUMBER, registersOf } from '../registers';
import type { Call, Command } from './command';
import { printWalk } from './translate';
import { addressOf, countOf, screenOf } from './values';

const MAX_BYTES = 1 << 16;
const MAX_PER_LINE = 256;
const MAX_INSTRUCTIONS = 4096;
const REGISTERS_PER_LINE = 4;
const FLOATS_PER_LINE = 2;
/** The bits of `fflags`, from 0. */
const FLAG_NAMES = ['inexact', 'underflow', 'overflow', 'division by zero', 'invalid'];

export function borderedScreen(board: Board): string[] {
  const edge = `+${'-'.repeat(SCREEN_COLUMNS)}+`;
  return [edge, ...screenOf(board).map((row) => `|${row}|`), edge];
}

function printScreen({ target: { board }, flags, print }: Call): void {
  for (const row of '-b' in flags ? borderedScreen(board) : screenOf(board)) print(row);
}

function printTable(cells: string[], print: Call['print'], perLine = REGISTERS_PER_LINE): void {
  for (let at = 0; at < cells.length; at += perLine)
    print(
      cells
        .slice(at, at + perLine)
        .join('   ')
        .trimEnd(),
    );
}

function printFloats(board: Board, print: Call['print']): void {
  const cells = floatRegistersOf(board).map((each, number) => {
    const bits = each.read();
    return `${`f${number}`.padEnd(3)} ${each.name.padEnd(4)} ${floatHex(each, bits)} ${floatText(bits)}`;
  });
  if (cells.length === 0) throw new UserError('This CPU has no floating-point registers.');
  const width = Math.max(...cells.map(({ length }) => length));
  const aligned = cells.map((cell) => cell.padEnd(width));
  printTable(aligned, print, FLOATS_PER_LINE);
  const { frm, fflags } = board.csrs.state;
  const raised = FLAG_NAMES.filter((_, bit) => fflags & (1 << bit)).join(', ') || 'none';
  const fcsr = hex(board.csrs.read(CSR.fcsr) ?? 0);
  const rounding = (frm !== Rounding.Dynamic.valueOf() && ROUNDING_NAMES[frm]) || 'invalid';
  print(`fcsr ${fcsr}   rounding ${rounding}   flags ${raised}`);
}

function printRegisters({ target: { board }, flags, print }: Call): void {
  if ('-f' in flags) return printFloats(board, print);
  const all = registersOf(board);
  const { pc, cycles, instret } = board.state;
  printTable(
    all
      .slice(0, PC_NUMBER)
      .map((each) => `${`x${each.number}`.padEnd(3)} ${each.name.padEnd(4)} ${hex(each.read())}`),
    print,
  );
  const seconds = (board.time / board.clock.hertz).toFixed(8);
  print(`pc ${hex(pc)}   cycles ${cycles}   instret ${instret}   time ${seconds} s`);
  if (board.csrs.hasUser) print(`${PRIVILEGE_NAMES[board.csrs.state.privilege]} mode`);
  if (!('-a' in flags)) return;
  if (board.extensions.includes('f')) printFloats(board, print);
  printTable(
    all.slice(PC_NUMBER + 1).map((each) => `${each.name.padEnd(9)} ${hex(each.read())}`),
    print,
  );
}

function printMemory({ target: { board }, words, print }: Call): void {
  const address = addressOf(board, words[0]);
  const bytes = board.memory.peekBytes(address, countOf(words[1], 'COUNT', MAX_BYTES));
  const perLine = countOf(words[2] ?? '16', 'PER_LINE', MAX_PER_LINE);
  for (let at = 0; at < bytes.length; at += perLine) {
    const row = [...bytes.subarray(at, at + perLine)];
    const digits = row.map((byte) => hex(byte, 2).slice(2)).join(' ');
    const text = String.fromCharCode(...row).replace(/[^ -~]/g, '.');
    const width = 3 * Math.min(perLine, bytes.length);
    print(`${hex(address + at)}: ${digits.padEnd(width)} |${text}|`);
  }
}

function printCode({ target: { board }, words, print }: Call): void {
  const { program, state } = board;
  let next = words.length > 0 ? addressOf(board, words[0]) : state.pc;
  const count = countOf(words[1] ?? '8', 'COUNT', MAX_INSTRUCTIONS);
  for (let shown = 0; shown < count; shown++) {
    const { address, length, word } = storedInstruction(board, next);
    next = address + length;
    const symbol = program && nearestSymbol(program, address);
    if (symbol?.address === address) print(`${symbol.name}:`);
    const digits = hex(word, 2 * length)
      .slice(2)
      .padEnd(8);
    const mark = address === state.pc ? '=>' : '  ';
    print(`${mark} ${hex(address)}  ${digits}  ${instructionText(board, address)}`);
  }
}

function printPins({ target: { board }, print }: Call): void {
  const groups: [string, number, number][] = [
    ['BUTTON', board.controls.counts.buttons, board.controls.state.buttons],
    ['SWITCH', board.controls.counts.switches, board.controls.state.switches],
    ['LED', board.leds.count, board.leds.state.value],
  ];
  for (const [name, count, bits] of groups)
    for (let index = 0; index < count; index++) print(`${name}_${index} ${(bits >> index) & 1}`);
}

function printTrap({ target: { board }, print }: Call): void {
  if (board.csrs.state.privilege === Privilege.User)
    return print('The CPU is in user mode, and so in no trap handler.');
  print(board.cpu.describeLastTrap() ?? 'This mode has taken no trap.');
}

export const LOOKING_COMMANDS: readonly Command[] = [
  {
    name: 'regs',
    syntax: '[-a] [-f]',
    summary: 'show the registers; -f those for floats, -a all with the CSRs',
    atOnce: printRegisters,
  },
  {
    name: 'm',
    syntax: 'ADDR COUNT [PER_LINE]',
    summary: 'show COUNT bytes of memory',
    atOnce: printMemory,
  },
  {
    name: 'dis',
    syntax: '[ADDR] [COUNT]',
    summary: 'disassemble, from the PC if no address is given',
    atOnce: printCode,
  },
  {
    name: 'printchars',
    syntax: '[-b]',
    summary: 'show the text screen; with -b in a border',
    atOnce: printScreen,
  },
  {
    name: 'translate',
    syntax: 'ADDR',
    summary: 'show the walk through the page tables',
    atOnce: printWalk,
  },
  {
    name: 'trap',
    syntax: '',
    summary: 'in a trap handler: say what the trap was, and why',
    atOnce: printTrap,
  },
  { name: 'pin show', syntax: '', summary: 'show buttons, switches and LEDs', atOnce: printPins },
];
