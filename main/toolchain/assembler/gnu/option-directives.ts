// `.option` and `.attribute`, by which the source asks for extensions and for compression. They
// take nothing away that the board has.

import { extensionsIn } from '../../../core/isa/extensions';
import { quote } from '../../text';
import { SourceError, type Span } from '../diagnostics';
import { REBUILD } from '../instruction-names';
import type { Unit } from '../unit';
import type { Directive } from './context';

/** Nothing is relaxed here, and there is no global offset table. */
const WITHOUT_EFFECT = /^((no)?(relax|pic)|(no-)?csr-check)$/;

function setArchitecture({ architecture, diagnostics }: Unit, isa: string, span: Span): void {
  if (/^rv(64|128)/.test(isa))
    throw new SourceError(span, `this is 64-bit code, and the CPU has 32 bits; ${REBUILD}`);
  if (!/^rv32[ieg]\w*$/.test(isa))
    return diagnostics.add(
      'warning',
      span,
      `${quote(isa)} is ignored: it is not an ISA such as rv32imac`,
    );
  const granted = extensionsIn(isa.slice(4)).filter((extension) => architecture.ask(extension));
  architecture.compressing = granted.includes('c');
}

function changeArchitecture(unit: Unit, change: string, span: Span): void {
  const { architecture, diagnostics } = unit;
  if (!/^[-+]/.test(change)) return setArchitecture(unit, change.replace(/^=/, ''), span);
  const adds = change.startsWith('+');
  for (const extension of extensionsIn(change.slice(1))) {
    const granted = adds && architecture.ask(extension);
    if (extension !== 'c') continue;
    architecture.compressing = granted;
    if (adds && !granted)
      diagnostics.add(
        'warning',
        span,
        'the CPU has no compressed instructions, so full-size ones are written',
      );
  }
}

const option: Directive = (cursor, { unit, optionStack }, span) => {
  const { architecture, diagnostics } = unit;
  const text = cursor.rest();
  const [name, ...changes] = text.toLowerCase().split(/[\s,]+/);
  if (name === 'rvc') changeArchitecture(unit, '+c', span);
  else if (name === 'norvc') changeArchitecture(unit, '-c', span);
  else if (name === 'arch') for (const change of changes) changeArchitecture(unit, change, span);
  else if (name === 'push') optionStack.push(architecture.compressing);
  else if (name === 'pop') {
    if (optionStack.length === 0)
      diagnostics.add('warning', span, '.option pop without .option push');
    architecture.compressing = optionStack.pop() ?? architecture.compressing;
  } else if (!WITHOUT_EFFECT.test(name))
    diagnostics.add('warning', span, `the option ${quote(text)} is unknown, and is ignored`);
};

const attribute: Directive = (cursor, { unit }, span) => {
  const isa = /^(?:arch|5|tag_riscv_arch)[\s,]+"(.*)"$/.exec(cursor.rest().toLowerCase())?.[1];
  if (isa !== undefined) setArchitecture(unit, isa, span);
};

export const OPTION_DIRECTIVES: Record<string, Directive> = {
  '.option': option,
  '.attribute': attribute,
};
