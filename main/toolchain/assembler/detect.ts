// Tells the two dialects apart by counting the lines that only one of them allows.

import { instructionNamed } from '../../core/isa/instructions';
import { registerNumber } from '../../core/isa/registers';
import { wordsOf } from './dialect-2017';
import { PSEUDO_FORMS } from './pseudo-instructions';

export type Dialect = '2017' | 'gnu';

/** Directives without operands, which look just like a 2017 label. */
const BARE_DIRECTIVE =
  /^\.(text|data|bss|rodata|end[a-z_]*|else|exitm|previous|popsection|cfi_\w+|(no)?list)$/i;
const LINES_TO_READ = 5000;

const isRegister = (word = ''): boolean => /^x\d+$/i.test(word);

function onlyIn([first, ...operands]: string[], mentioned: Set<string>): Dialect | undefined {
  if (/[#:("=;]|\/\*/.test(first + operands.join(' '))) return 'gnu';
  if (first.startsWith('.')) {
    if (operands.length > 0) return 'gnu';
    return BARE_DIRECTIVE.test(first) && !mentioned.has(first.slice(1)) ? undefined : '2017';
  }
  const name = first.toLowerCase();
  const format = instructionNamed(name)?.format;
  if (name === 'dw') return '2017';
  if ((format === 'load' || format === 'store') && isRegister(operands[1])) return '2017';
  if (!format && PSEUDO_FORMS.has(name) && !name.startsWith('rd')) return 'gnu';
  const named = operands.some((word) => !isRegister(word) && registerNumber(word) !== undefined);
  return named ? 'gnu' : undefined;
}

/** Lines that GNU as would parse, and then refuse or take for an absolute address. */
function hintsAt2017([first, ...operands]: string[]): boolean {
  const format = instructionNamed(first.toLowerCase())?.format;
  const last = operands.at(-1) ?? '';
  if (format === 'branch' || format === 'jal') return /^-?(\d+|0x[\da-f]+)$/i.test(last);
  const hasImmediate = format === 'immediate' || format === 'jalr';
  return hasImmediate && /^0x/i.test(last) && Number(last) >= 0x800 && Number(last) <= 0xfff;
}

export function detectDialect(source: string): Dialect {
  const lines = source
    .split('\n', LINES_TO_READ)
    .map((line) => wordsOf(line).map(([text]) => text))
    .filter((words) => words.length > 0);
  const mentioned = new Set(lines.flatMap((words) => words.slice(1)));
  const votes = { '2017': 0, gnu: 0 };
  for (const words of lines) {
    const dialect = onlyIn(words, mentioned);
    if (dialect) votes[dialect]++;
  }
  if (votes['2017'] + votes.gnu > 0) return votes['2017'] > votes.gnu ? '2017' : 'gnu';
  return source.includes('//') || lines.some(hintsAt2017) ? '2017' : 'gnu';
}
