// How the assemblers of RARS, Ripes and Venus differ from GNU as. Whatever GNU syntax has, and a row
// here does not change, stays allowed.

import type { TextbookDialect } from '../../core/boards/description';
import { Register } from '../../core/isa/registers';
import { each, formsByName, type Form, type Row } from './pseudo-instructions';

export type Dialect = '2017' | 'gnu' | TextbookDialect;

export const DIALECT_TITLES: Readonly<Record<Dialect, string>> = {
  2017: '2017 dialect',
  gnu: 'GNU syntax',
  rars: 'RARS dialect',
  ripes: 'Ripes dialect',
  venus: 'Venus dialect',
};

export interface Syntax {
  /** Commas are blanks, so `8 -3` is two values, `"a" "b"` two strings, and `sp-4` two operands. */
  readonly blanksSeparate?: boolean;
  /** One section for code and one for data, and no start-up code is added. */
  readonly plainSections?: boolean;
  /** It starts at a global `main`. In RARS that is a setting, which is off where the top calls `main`. */
  readonly globalMain?: 'always' | 'unlessCalled';
  /** Numbers align themselves and their label, until `.align 0`. */
  readonly alignsData?: boolean;
  readonly alignCountsBytes?: boolean;
  /** `value:count` repeats, and a list goes on over lines. */
  readonly longLists?: boolean;
  /** `\u00e9` and `'é'` are taken, and `\0` is never the start of an octal number. */
  readonly javaEscapes?: boolean;
  /** `010` is ten. */
  readonly noOctal?: boolean;
  /** `0xFFF` is -1 in a field of 12 bits. */
  readonly hexFillsField?: boolean;
  /** `lui t0, -1`. */
  readonly signedUpper?: boolean;
  /** `lw t0, 0x10010000`. */
  readonly numberIsAddress?: boolean;
  /** `beq t0, t1, 8`. */
  readonly numberIsDistance?: boolean;
  /** `li` of a large number keeps its `addi` even where that adds 0. */
  readonly longConstants?: boolean;
  /** A number alone on a line is an instruction. */
  readonly bareWords?: boolean;
  /** `.macro name (%a)` up to `.end_macro`, in place of GNU's macros. */
  readonly percentMacros?: boolean;
  /** `#define NAME text`. */
  readonly hashDefine?: boolean;
  readonly imports?: boolean;
  /** `else-if:` and `2nd:`. */
  readonly freeLabels?: boolean;
  readonly skipsUnknownDirectives?: boolean;
  /** They are tried ahead of the usual ones. */
  readonly forms?: ReadonlyMap<string, readonly Form[]>;
}

const BASE_WITHOUT_BRACKETS: Row[] = [
  ...each('lb lh lw lbu lhu', (name) => [[name, 'rd, offset, rs1', name]]),
  ...each('sb sh sw', (name) => [[name, 'rs2, offset, rs1', name]]),
];

const TEXTBOOK: Syntax = { blanksSeparate: true, plainSections: true, signedUpper: true };

const SYNTAXES: Record<Dialect, Syntax> = {
  2017: {},
  gnu: {},
  rars: {
    ...TEXTBOOK,
    globalMain: 'unlessCalled',
    alignsData: true,
    longLists: true,
    javaEscapes: true,
    numberIsAddress: true,
    longConstants: true,
    percentMacros: true,
    skipsUnknownDirectives: true,
    forms: formsByName([
      ['mv', 'rd, rs2', 'add'],
      ['call', 'symbol', 'jalr', { rd: Register.Ra, rs1: Register.T1 }],
      ...each('w s c', (how) => [[`csr${how}`, 'rs1, csr', `csrr${how}`]]),
    ]),
  },
  ripes: {
    ...TEXTBOOK,
    alignCountsBytes: true,
    noOctal: true,
    hexFillsField: true,
    numberIsDistance: true,
    forms: formsByName(BASE_WITHOUT_BRACKETS),
  },
  venus: {
    ...TEXTBOOK,
    globalMain: 'always',
    noOctal: true,
    numberIsDistance: true,
    longConstants: true,
    bareWords: true,
    hashDefine: true,
    imports: true,
    freeLabels: true,
    forms: formsByName([
      ...BASE_WITHOUT_BRACKETS,
      ['seq', 'rd, rs1, rs2', 'equal'],
      ['sne', 'rd, rs1, rs2', 'unequal'],
      ['sge', 'rd, rs1, rs2', 'notLess'],
      ['sgeu', 'rd, rs1, rs2', 'notLessUnsigned'],
      ['sle', 'rd, rs2, rs1', 'notLess'],
      ['sleu', 'rd, rs2, rs1', 'notLessUnsigned'],
    ]),
  },
};

export const syntaxOf = (dialect: Dialect): Syntax => SYNTAXES[dialect];
