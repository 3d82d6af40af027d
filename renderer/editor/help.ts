// Hover help and completion, from the host's vocabulary.

import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { syntaxTree } from '@codemirror/language';
import type { EditorState } from '@codemirror/state';
import { hoverTooltip } from '@codemirror/view';
import type { Help } from '../../main/host/protocol';
import { board, catalogue } from '../app/store';
import { activeOf, useDocuments } from './documents';
import { tooltipBox } from './tooltip';

const OPERATIONS: Help['kind'][] = ['instruction', 'pseudo', 'directive'];
/** Labels in every dialect, and constants. */
const DEFINITIONS =
  /^\s*([A-Za-z_.$][\w.$]*):|^\s*\.(?:equ|set|eqv)\s+([\w.$]+)|^\s*\.(\w+)\s*(?:\/\/.*)?$/gm;

let byName: Map<string, Help> | undefined;

/** Those of the board that the text in front is for, which need not be the one that is running. */
const boardWords = (): readonly Help[] =>
  activeOf(useDocuments.getState())?.checked?.words ?? board().symbols;

export function helpFor(word: string): Help | undefined {
  byName ??= new Map(catalogue().vocabulary.map((help) => [help.name, help]));
  const own = boardWords().find(({ name }) => name === word);
  return own ?? byName.get(word) ?? byName.get(word.toLowerCase());
}

const inProse = (state: EditorState, position: number): boolean =>
  /comment|string/.test(syntaxTree(state).resolveInner(position, -1).name);

const describe = ({ name, syntax, summary, details }: Help): HTMLElement =>
  tooltipBox(`${name} ${syntax}`, summary, details);

export const hoverHelp = hoverTooltip(({ state }, position) => {
  const line = state.doc.lineAt(position);
  for (const { 0: word, index } of line.text.matchAll(/[\w.]+/g)) {
    const [from, to] = [line.from + index, line.from + index + word.length];
    const help =
      from <= position && position <= to && !inProse(state, to) ? helpFor(word) : undefined;
    if (help) return { pos: from, end: to, above: true, create: () => ({ dom: describe(help) }) };
  }
  return null;
});

export function complete(context: CompletionContext): CompletionResult | null {
  const { state, pos, explicit } = context;
  const from = context.matchBefore(/[\w.$]+/)?.from ?? pos;
  if ((from === pos && !explicit) || inProse(state, pos) || /^\d/.test(state.sliceDoc(from, pos)))
    return null;
  const atStart = /^(\s*[\w.$]+:)*\s*$/.test(state.sliceDoc(state.doc.lineAt(pos).from, from));
  const words = new Map(
    [...catalogue().vocabulary, ...boardWords()].map((help) => [help.name, help]),
  );
  const options: Completion[] = [...words.values()]
    .filter(({ kind }) => OPERATIONS.includes(kind) === atStart)
    .map((help) => ({ label: help.name, detail: help.syntax, info: () => describe(help) }));
  const names = atStart
    ? []
    : [...state.doc.toString().matchAll(DEFINITIONS)].map(
        (match) => match[1] ?? match[2] ?? match[3],
      );
  for (const label of new Set(names)) if (!helpFor(`.${label}`)) options.push({ label, boost: 1 });
  return { from, options, validFor: /^[\w.$]*$/ };
}
