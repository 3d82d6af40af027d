// The way out of a beginner's usual slips, as the end of the message about each.

import { instructionNamed } from '../../../core/isa/instructions';
import { registerNumber } from '../../../core/isa/registers';
import { suggestion } from '../diagnostics';
import { NAME, type Cursor } from './cursor';
import type { Operand } from './operands';

/** Instructions of other CPUs, and forms with a number that RISC-V lacks. */
const INSTEAD: [RegExp, string][] = [
  [/^subi$/, "; write 'addi' with the negative number"],
  [
    /^(mul|divu?|remu?|beq|bne|b[lg][te]u?)i$/,
    "; put the number in a register with 'li', and leave out the 'i'",
  ],
  [/^syscall$/, "; did you mean 'ecall'?"],
];

/** The cursor stands after the name. */
export function afterUnknownName(name: string, cursor: Cursor, known: Set<string>): string {
  if (cursor.statement.column > 1)
    return suggestion(name, known) || "; a comment begins with '#', since ';' begins a statement";
  const noColon = "; a label ends with ':'";
  const next = cursor.match(NAME)?.[0].toLowerCase() ?? '';
  if (/^\.[a-z]/.test(next) || known.has(next)) return noColon;
  return (
    INSTEAD.find(([pattern]) => pattern.test(name))?.[1] ??
    (suggestion(name, known) || (next === '' && cursor.atEnd() ? noColon : ''))
  );
}

/** For an operand that is no register, where one is needed. */
export function afterNoRegister(slot: string, { text, value, base }: Operand): string {
  if (text.startsWith('$') && registerNumber(text.slice(1)) !== undefined)
    return ", without the '$'";
  return slot !== 'rd' && typeof value === 'bigint' && base === undefined
    ? "; 'li' puts a number in a register"
    : '';
}

/** For a register's name where a value is needed, should no symbol have that name. */
export function afterRegister(mnemonic: string, { text, base }: Operand): string {
  const format = instructionNamed(mnemonic)?.format ?? '';
  if (/load|store/i.test(format))
    return base === undefined
      ? `; for the address in it, write 0(${text})`
      : "; 'add' the two registers first, and use the sum as the base";
  const other = /^l[ia]$/.test(mnemonic) ? 'mv' : mnemonic.replace(/i(u?)$/, '$1');
  return other !== mnemonic && (other === 'mv' || instructionNamed(other))
    ? `; '${other}' takes a register`
    : '';
}
