// The editor's help for instructions, registers and CSRs.

import { hex } from '../../core/hex';
import { CLOCKS } from '../../core/isa/clocks';
import { COMPRESSED, operandLimits, type CompressedInstruction } from '../../core/isa/compressed';
import { FORMATS, ORDERING_SUFFIXES } from '../../core/isa/formats';
import {
  INSTRUCTIONS,
  knownInstruction,
  type Extension,
  type Instruction,
} from '../../core/isa/instructions';
import { allCsrs, FLOAT_REGISTER_NAMES, REGISTER_NAMES } from '../../core/isa/registers';
import { ROUNDING_NAMES } from '../../core/isa/rounding';
import type { Help } from '../protocol';

const REGISTER_ROLES: [pattern: RegExp, role: string][] = [
  [/^zero/, 'Always 0'],
  [/^ra/, 'Return address'],
  [/^sp/, 'Stack pointer'],
  [/^gp/, 'Global pointer'],
  [/^tp/, 'Thread pointer'],
  [/^t/, 'Temporary: a call may change it'],
  [/^s/, 'Saved: a call must preserve it'],
  [/^a[01]/, 'Argument and result'],
  [/^a/, 'Argument'],
];

const FLOAT_ROLES: [pattern: RegExp, role: string][] = [
  [/^ft/, 'Floating-point temporary: a call may change it'],
  [/^fs/, 'Floating-point, saved: a call must preserve it'],
  [/^fa[01]/, 'Floating-point argument and result'],
  [/^fa/, 'Floating-point argument'],
];

const CSR_ROLES: [pattern: RegExp, role: string][] = [
  [/^mstatus$/, 'Bit 3, MIE, turns interrupts on'],
  [/^mie/, 'Enables the interrupts: bit 3 software, 7 timer, 11 UART'],
  [/^mip/, 'The pending interrupts: bit 3 software, 7 timer, 11 UART'],
  [/^mtvec/, 'The trap handler’s address; bit 0 makes it a table'],
  [/^mscratch/, 'Free for the trap handler'],
  [/^mepc/, 'Where mret goes back to'],
  [/^mcause/, 'Why the last trap came'],
  [/^mtval$/, 'The address or word that caused the last trap'],
  [/(cycle|time|instret)h$/, 'The high word of the counter'],
  [/(cycle|time)$/, 'Clocks since reset'],
  [/instret/, 'Instructions since reset'],
  [/^(misa|m\w+id)$/, 'Identifies the CPU'],
  [
    /^fflags/,
    'Floating-point flags: bit 0 inexact, 1 underflow, 2 overflow, 3 division by zero, 4 invalid',
  ],
  [/^frm/, 'The rounding mode: 0 nearest, 1 towards zero, 2 down, 3 up, 4 nearest with ties away'],
  [/^fcsr/, 'frm in bits 7-5, and fflags in bits 4-0'],
  [/^ustatus/, 'On the rars board, bit 0 turns the trap handler on'],
  [/^uie/, 'Enables interrupts on the rars board: bit 0 software, 4 timer, 8 keyboard and display'],
  [/^uip/, 'Pending interrupts on the rars board: bit 0 software, 4 timer, 8 keyboard and display'],
  [/^utvec/, 'The address of the trap handler on the rars board'],
  [/^uscratch/, 'Free for the trap handler on the rars board'],
  [/^uepc/, 'Where uret goes back to'],
  [/^ucause/, 'Why the last trap came, on the rars board'],
  [/^utval/, 'The address or word that caused the last trap, on the rars board'],
  [/^sstatus/, 'The supervisor’s part of mstatus; bit 1, SIE, turns its interrupts on'],
  [/^sie/, 'Enables the supervisor’s interrupts: bit 1 software, 5 timer, 9 external'],
  [/^sip/, 'The supervisor’s pending interrupts: bit 1 software, 5 timer, 9 external'],
  [/^stvec/, 'The address of the supervisor’s trap handler'],
  [/^sscratch/, 'Free for the supervisor’s trap handler'],
  [/^sepc/, 'Where sret goes back to'],
  [/^scause/, 'Why the supervisor’s last trap came'],
  [/^stval/, 'The address or word that caused the supervisor’s last trap'],
  [/^stimecmp/, 'When the supervisor’s own timer interrupts'],
  [/^satp/, 'Bit 31 turns paging on; bits 21-0 are the page number of the root table'],
  [/^medeleg/, 'The exceptions that go to the supervisor'],
  [/^mideleg/, 'The interrupts that go to the supervisor'],
  [/counteren/, 'The counters that the next lower mode may read'],
  [/^mcountinhibit/, 'Stops counters'],
  [/^mstatush/, 'The high word of mstatus'],
  [/envcfg/, 'Features that are on for lower modes'],
  [/^mconfigptr/, 'The address of a description of the machine, or 0'],
  [/^pmpcfg/, 'Memory protection: the rights and the kind of four regions, a byte each'],
  [/^pmpaddr/, 'Memory protection: a region’s address, shifted right by 2'],
  [/^mseccfg/, 'Further rules for memory protection'],
  [/hpmcounter/, 'A performance counter'],
  [/hpmevent/, 'What a performance counter counts'],
  [/^(mtinst|mtval2)/, 'More about a trap from a hypervisor’s guest'],
  [/^t|context/, 'For hardware breakpoints'],
  [/^d/, 'For a hardware debugger'],
];

const roleOf = (roles: [RegExp, string][], name: string): string =>
  roles.find(([pattern]) => pattern.test(name))?.[1] ?? '';

function needs(extension?: Extension): string[] {
  if (extension === undefined || extension === 'm') return [];
  if (extension === 'abs') return ['Turn it on in the Board menu.'];
  return [`Needs the ${extension.toUpperCase()} extension: .option arch, +${extension}`];
}

function instructionHelp({ name, format, match, timing, summary, extension }: Instruction): Help[] {
  const { syntax, mask, fields } = FORMATS[format];
  const { base, ddr2Data, ddr2Fetch } = CLOCKS[timing];
  const field = (title: string, shift: number, bits: number): string[] => {
    const ones = 2 ** bits - 1;
    return ((mask >>> shift) & ones) === ones
      ? [`${title} ${((match >>> shift) & ones).toString(2).padStart(bits, '0')}`]
      : [];
  };
  const encoding =
    format === 'none'
      ? hex(match)
      : [...field('opcode', 0, 7), ...field('funct3', 12, 3), ...field('funct7', 25, 7)].join(', ');
  const clocks = `${base} clocks; ${ddr2Data > 0 ? `${ddr2Data} more for data in DDR2, ` : ''}${ddr2Fetch} more when run from DDR2`;
  const isAssumed = extension === 'a' || extension === 'f' || extension === 'd';
  const modes = `rm may be left out, or is one of ${ROUNDING_NAMES.filter(Boolean).join(', ')}`;
  const suffixes = fields.includes('ordering') ? ORDERING_SUFFIXES : [''];
  return suffixes.map((suffix) => ({
    name: name + suffix,
    kind: 'instruction',
    extension,
    syntax,
    summary,
    details: [
      `Encoding: ${encoding}`,
      isAssumed ? `${clocks} (assumed)` : clocks,
      ...(fields.includes('rm') ? [modes] : []),
      ...needs(extension),
    ],
  }));
}

function compressedHelp(row: CompressedInstruction): Help {
  const { name, syntax, base } = row;
  const limits = operandLimits(row);
  const implied = Object.entries(row.registers).flatMap(([field, place]) => {
    if (syntax.split(/\W+/).includes(field)) return [];
    return [`${field} = ${typeof place === 'number' ? REGISTER_NAMES[place] : 'rd'}`];
  });
  const { format, summary, extension } = knownInstruction(base);
  const zeros = FORMATS[format].fields
    .filter((field) => !row.registers[field])
    .map((field) => `${field} = zero`);
  const given = [
    ...implied,
    ...zeros,
    ...(!row.immediate && FORMATS[format].readImmediate ? ['imm = 0'] : []),
  ];
  return {
    name,
    kind: 'instruction',
    extension: 'c',
    syntax,
    summary: `${base} in 16 bits${given.length > 0 ? `, with ${given.join(', ')}` : ''}. ${summary.replace('pc + 4', 'pc + 2')}`,
    details: [
      ...(limits.length > 0 ? [`Takes ${limits.join('; ')}`] : []),
      ...needs('c'),
      ...needs(extension),
    ],
  };
}

const registerHelp = (names: readonly string[], file: string, roles: [RegExp, string][]): Help[] =>
  names.flatMap((name, number): Help[] => {
    const summary = roleOf(roles, name);
    return [
      { name, kind: 'register', syntax: file + number, summary, details: [] },
      { name: file + number, kind: 'register', syntax: name, summary, details: [] },
    ];
  });

export function isaHelp(): Help[] {
  return [
    ...INSTRUCTIONS.flatMap(instructionHelp),
    ...COMPRESSED.map(compressedHelp),
    ...registerHelp(REGISTER_NAMES, 'x', REGISTER_ROLES),
    {
      name: 'fp',
      kind: 'register',
      syntax: 'x8',
      summary: 'Frame pointer, the same as s0',
      details: [],
    },
    ...registerHelp(FLOAT_REGISTER_NAMES, 'f', FLOAT_ROLES),
    ...[...allCsrs()].map(([name, number]): Help => ({
      name,
      kind: 'csr',
      syntax: hex(number, 3),
      summary: roleOf(CSR_ROLES, name),
      details: [],
    })),
  ];
}
