import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view';

/** The start of the line that the board is paused at, if it is in this document. */
export const markCurrentLine = StateEffect.define<number | null>();

const MARK = Decoration.line({ class: 'current-line', attributes: { 'aria-current': 'step' } });

export const currentLine = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(before, { changes, effects }) {
    const position = effects.find((effect) => effect.is(markCurrentLine))?.value;
    if (position === undefined) return before.map(changes);
    return position === null ? Decoration.none : Decoration.set(MARK.range(position));
  },
  provide: (field) => EditorView.decorations.from(field),
});
