import { RangeSet, StateEffect, StateField } from '@codemirror/state';
import { gutter, GutterMarker, keymap, type BlockInfo, type EditorView } from '@codemirror/view';
import { activeDocument } from './documents';
import { toggleBreakpoint } from './line-breakpoints';

class Dot extends GutterMarker {
  override elementClass = 'breakpoint-dot';
}
const DOT = new Dot();

/** The positions of the lines that have one. */
export const markBreakpoints = StateEffect.define<number[]>();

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

function toggle({ state }: EditorView, position: number): true {
  const document = activeDocument();
  if (document) toggleBreakpoint(document, state.doc.lineAt(position).number);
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
