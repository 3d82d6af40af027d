import { RangeSet, StateEffect, StateField } from '@codemirror/state';
import { gutter, GutterMarker, keymap, type BlockInfo, type EditorView } from '@codemirror/view';
import { tell } from '../app/store';
import { activeDocument, fileOf } from './documents';
import { editor } from './instance';

class Dot extends GutterMarker {
  override elementClass = 'breakpoint-dot';
}
const DOT = new Dot();

/** The positions of the lines that have one. */
export const markBreakpoints = StateEffect.define<number[]>();

/** The dots move with their lines as the text is edited. */
const dots = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty as RangeSet<GutterMarker>,
  update(before, { changes, effects }) {
    const marked = effects.find((effect) => effect.is(markBreakpoints))?.value;
    return marked
      ? RangeSet.of(
          marked.map((position) => DOT.range(position)),
          true,
        )
      : before.map(changes);
  },
});

function markedLines(): Set<number> {
  const lines = new Set<number>();
  const { state } = editor;
  state
    .field(dots, false)
    ?.between(0, state.doc.length, (from) => void lines.add(state.doc.lineAt(from).number));
  return lines;
}

/** Tells the host where the dots are now. */
export function pushBreakpoints(lines = markedLines()): void {
  const document = activeDocument();
  if (document && editor.dom.isConnected)
    tell('setLineBreakpoints', { file: fileOf(document), lines: [...lines] });
}

function toggle({ state }: EditorView, position: number): true {
  const lines = markedLines();
  const { number } = state.doc.lineAt(position);
  if (!lines.delete(number)) lines.add(number);
  pushBreakpoints(lines);
  return true;
}

export const toggleOnClick = (view: EditorView, line: BlockInfo): true => toggle(view, line.from);

export const breakpointGutter = [
  dots,
  gutter({
    class: 'breakpoint-gutter',
    renderEmptyElements: true,
    markers: ({ state }) => state.field(dots),
    domEventHandlers: { mousedown: toggleOnClick },
  }),
  keymap.of([{ key: 'F9', run: (view) => toggle(view, view.state.selection.main.head) }]),
];
