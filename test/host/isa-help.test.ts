import { expect, test } from 'vitest';
import { buildCatalogue } from '../../main/host/help/catalogue';
import { allMnemonics } from '../../main/toolchain/assembler/gnu/forms';

const { vocabulary } = buildCatalogue();
const helpFor = (name: string) => vocabulary.find((help) => help.name === name);

test('every mnemonic has help, and every word of help says something', () => {
  expect([...allMnemonics()].filter((name) => !helpFor(name))).toEqual([]);
  expect(vocabulary.filter(({ summary }) => !summary)).toEqual([]);
});

test.each([
  ['c.jalr', 'jalr in 16 bits, with rd = ra, imm = 0. Jump and link register: rd = pc + 2'],
  ['c.lwsp', 'Takes rd other than x0; rs1 = sp; imm from 0 to 252 in steps of 4'],
  ['amoadd.w.aq', 'Needs the A extension'],
  ['fdiv.d', '(assumed)'],
  ['f10', 'Floating-point argument and result'],
  ['stimecmph', 'timer interrupts'],
  ['pmpaddr15', '0x3bf'],
])('%s', (name, text) => expect(JSON.stringify(helpFor(name))).toContain(text));
