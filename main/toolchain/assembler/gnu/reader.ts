// Reads one source file statement by statement, and hands each to its directive, macro or instruction.

import { quote } from '../../text';
import { SourceError, startOf, suggestion, type Span } from '../diagnostics';
import type { SourceFile } from '../source';
import { directivesOf } from '../textbook/directives';
import { withUsualLabels } from '../textbook/free-labels';
import { callPercentMacro, wrongArguments } from '../textbook/macros';
import type { Conditions } from './conditions';
import { Context, type Directive } from './context';
import { callMacro, CONTROL_DIRECTIVES } from './control-directives';
import { Cursor, NAME } from './cursor';
import { DATA_DIRECTIVES, requireContents } from './data-directives';
import { formsOf } from './forms';
import { INSN_DIRECTIVE } from './insn';
import { OPTION_DIRECTIVES } from './option-directives';
import { enter, SECTION_DIRECTIVES, usualSection } from './section-directives';
import { statementsOf, type Statement } from './statements';
import { assign, ignore, SYMBOL_DIRECTIVES } from './symbol-directives';

/** A key of the tables lists every spelling of its directive. */
const DIRECTIVES: ReadonlyMap<string, Directive> = new Map(
  [
    DATA_DIRECTIVES,
    SECTION_DIRECTIVES,
    SYMBOL_DIRECTIVES,
    CONTROL_DIRECTIVES,
    OPTION_DIRECTIVES,
    INSN_DIRECTIVE,
  ]
    .flatMap((table) => Object.entries(table))
    .flatMap(([names, directive]) => names.split(' ').map((name) => [name, directive] as const)),
);

const LABEL = new RegExp(`(${NAME.source}|\\d+)\\s*:`, 'y');
const ASSIGNMENT = /=(?!=)/y;
/** Their first operand is a name to be taken as written, even if `.eqv` gave it a meaning. */
const TAKES_A_NAME = /^\.(eqv|ifn?def|ifnotdef|globa?l|macro|import)$/;
const LIST = /^\.(byte|half|d?word|float|double|asciiz?|asciz|string)$/;

export class GnuReader extends Context {
  private sawLabel = false;
  private readonly directives = new Map([...DIRECTIVES, ...directivesOf(this.unit.syntax)]);
  /** The directive whose list a line of bare values goes on with. */
  private lastList = '.word';

  readFile({ name, text }: SourceFile): void {
    const { diagnostics, symbols, syntax } = this.unit;
    // GNU as always has these, ahead of any other of their kind.
    for (const section of ['.data', '.bss']) usualSection(this.unit, section);
    symbols.noteRedefinitions(text);
    const plain = syntax.freeLabels ? withUsualLabels(text) : text;
    this.input.push('file', statementsOf(plain, name, this.unit), startOf(name));
    for (let next = this.input.next(); next; next = this.input.next()) {
      const statement = next;
      diagnostics.attempt(() => this.read(statement, this.input.conditions));
    }
  }

  /** Words at the top of the code, with no label by which to read them, are there to be run. */
  private isEncodedByHand(directive: string): boolean {
    const { emissions, section } = this.unit;
    return directive === '.word' && !this.sawLabel && !emissions.length && section.kind === 'code';
  }

  private readLabels(cursor: Cursor, define: boolean): void {
    const { unit } = this;
    for (let start = cursor.mark(); ; start = cursor.mark()) {
      const name = cursor.match(LABEL)?.[1];
      if (name === undefined) return;
      // In RARS's data, `3:2` is a value and its count.
      const isNumber = /^\d/.test(this.macros.aliases.get(name) ?? name);
      if (unit.syntax.longLists && unit.section.kind !== 'code' && isNumber)
        return void (cursor.at = start);
      const span = cursor.span(start, start + name.length);
      if (!define) continue;
      // RARS takes `.data:` for the directive.
      if (unit.syntax.plainSections && /^\.(data|text)$/.test(name)) {
        enter(this, usualSection(unit, name));
        continue;
      }
      this.sawLabel = true;
      unit.keep(span);
      if (/^\d/.test(name)) unit.symbols.defineNumeric(name, unit.here(), span);
      else unit.diagnostics.attempt(() => unit.symbols.define(name, unit.here(), span, 'label'));
      if (unit.section.kind !== 'code') this.freshLabels.push(name);
    }
  }

  /** The rest of the statement, with the names from `.eqv` replaced. */
  private withAliases(cursor: Cursor, span: Span): Cursor {
    if (this.macros.aliases.size === 0) return cursor;
    const start = cursor.mark();
    const written = cursor.text.slice(start);
    const text = this.macros.substituteAliases(written, span);
    if (text === written) return cursor;
    this.input.charge(text.length, () => span);
    return new Cursor({ ...cursor.statement, text, blame: cursor.span(start, cursor.text.length) });
  }

  /** The directive that is meant by a line that begins with a value. */
  private impliedDirective(word: string | undefined, line: Cursor): string | undefined {
    const { syntax, section } = this.unit;
    if (section.kind === 'code')
      return syntax.bareWords && word === undefined && /\d/.test(line.peek()) ? '.insn' : undefined;
    if (!syntax.longLists) return undefined;
    if (word === undefined) return this.lastList;
    const isOther =
      word.startsWith('.') ||
      /^(=|\.[a-z])/i.test(line.text.slice(line.mark())) ||
      this.percentMacros.has(word) ||
      formsOf(word.toLowerCase());
    return isOther ? undefined : this.lastList;
  }

  private read(statement: Statement, conditions: Conditions): void {
    const { unit } = this;
    const { active } = conditions;
    let line = new Cursor(statement);
    this.readLabels(line, active);
    if (line.atEnd()) return;
    let start = line.mark();
    let written = line.match(NAME)?.[0];
    const isAlias = written && unit.syntax.blanksSeparate && this.macros.aliases.has(written);
    if (isAlias) {
      line.at = start;
      line = this.withAliases(line, line.span(start, line.text.length));
      start = line.mark();
      written = line.match(NAME)?.[0];
    }
    const span = line.span(start);
    const implied = this.impliedDirective(written, line);
    if (implied) [written, line.at] = [implied, start];
    if (written === undefined) {
      if (active) throw line.expected('a label, an instruction or a directive');
      return;
    }
    const name = written.toLowerCase();
    const cursor = isAlias || TAKES_A_NAME.test(name) ? line : this.withAliases(line, span);
    if (conditions.read(name, span, cursor, unit)) return void this.conditionsRead++;
    if (!active) return;
    if (unit.syntax.blanksSeparate) cursor.accept(',');
    this.perform(written, span, cursor);
    if (unit.syntax.blanksSeparate) cursor.accept(',');
    cursor.expectEnd();
  }

  private perform(written: string, span: Span, cursor: Cursor): void {
    const { unit } = this;
    const name = written.toLowerCase();
    const position = unit.here();
    const macro = this.macros.defined.get(name);
    if (cursor.match(ASSIGNMENT)) assign(written, span, cursor, this);
    else if (macro) callMacro(macro, span, cursor, this);
    else if (callPercentMacro(written, span, cursor, this)) return;
    else if (name.startsWith('.')) {
      if (LIST.test(name)) this.lastList = name;
      this.directiveNamed(name, span)(cursor, this, span);
      unit.record(position, span, name === '.insn' || this.isEncodedByHand(name));
    } else {
      const byCount = this.percentMacros.get(written);
      if (byCount && !formsOf(name)) throw wrongArguments(written, byCount, span, cursor);
      requireContents(unit, span);
      this.instructions.read(written, span, cursor);
      unit.record(position, span, true, this.compiledFrom);
    }
  }

  private directiveNamed(name: string, span: Span): Directive {
    const directive = name.startsWith('.cfi_') ? ignore : this.directives.get(name);
    if (directive) return directive;
    const unknown = `unknown directive ${quote(name)}`;
    const hint = suggestion(name, this.directives.keys());
    if (!this.unit.syntax.skipsUnknownDirectives) throw new SourceError(span, unknown + hint);
    this.unit.diagnostics.add('warning', span, `the ${unknown} is ignored, as in RARS${hint}`);
    return ignore;
  }
}
