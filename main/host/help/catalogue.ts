import { version } from '../../../package.json';
import { BUILT_IN_BOARDS } from '../../core/boards/built-in';
import type { BoardDescription } from '../../core/boards/description';
import { REGISTER_NAMES } from '../../core/isa/registers';
import { TEXTBOOK_WORDS } from '../../toolchain/assembler/textbook/vocabulary';
import { DIRECTIVES, PSEUDO_INSTRUCTIONS } from '../../toolchain/assembler/vocabulary';
import { OUTPUT_FORMATS, OUTPUTS } from '../../toolchain/output-formats';
import { loadFont } from '../assets/font';
import { listExamples } from '../programs';
import type { Catalogue, Help } from '../protocol';
import { faceOf } from './board-face';
import { isaHelp } from './isa-help';

const PSEUDO_DETAILS = ['A pseudo-instruction: the assembler writes real ones for it.'];

/** What a source for this board has besides the catalogue's vocabulary, or in its place. */
export const wordsOf = (board: BoardDescription): Help[] => [
  ...(TEXTBOOK_WORDS[board.dialect ?? 'gnu'] ?? []).map((word): Help =>
    word.name.startsWith('.')
      ? { ...word, kind: 'directive', details: [] }
      : { ...word, kind: 'pseudo', details: PSEUDO_DETAILS },
  ),
  ...faceOf(board).symbols,
];

function vocabulary(): Help[] {
  const word = (
    kind: Help['kind'],
    name: string,
    syntax: string,
    summary: string,
    details: string[] = [],
  ): Help => ({ name, kind, syntax, summary, details });
  const all = [
    ...isaHelp(),
    ...PSEUDO_INSTRUCTIONS.map(({ name, syntax, summary }) =>
      word('pseudo', name, syntax, summary, PSEUDO_DETAILS),
    ),
    ...DIRECTIVES.map(({ name, syntax, summary }) => word('directive', name, syntax, summary)),
  ];
  return all.filter((help, index) => all.findIndex(({ name }) => name === help.name) === index);
}

export function buildCatalogue(): Catalogue {
  return {
    version,
    platform: process.platform,
    font: loadFont(),
    examples: listExamples().map(({ name, title, summary, topic, boards }) => ({
      name,
      title,
      summary,
      topic,
      boards: [...boards],
    })),
    exports: OUTPUT_FORMATS.map((format) => ({ format, title: OUTPUTS[format].title })),
    vocabulary: vocabulary(),
    registerNames: [...REGISTER_NAMES],
    boards: BUILT_IN_BOARDS.map(({ name, summary, picture }) => ({
      name,
      summary,
      isKit: picture !== undefined,
    })),
  };
}
