// The value of the C variable under the pointer, while the program is paused.

import { syntaxTree } from '@codemirror/language';
import { hoverTooltip } from '@codemirror/view';
import { ask } from '../app/connection';
import { useChosenFrame } from '../call-stack/chosen-frame';
import { activeOf, fileOf, useDocuments } from '../editor/documents';
import { builtLinesOf } from '../editor/running-text';
import { tooltipBox } from '../editor/tooltip';

const NAMES = ['Identifier', 'FieldIdentifier'];

export const hoverValue = hoverTooltip(
  async ({ state }, position, side) => {
    const name = syntaxTree(state).resolveInner(position, side);
    const shown = activeOf(useDocuments.getState());
    if (!shown || !NAMES.includes(name.name)) return null;
    // A member means nothing without what it is a member of.
    const whole = name.name === 'Identifier' ? name : name.parent;
    if (whole !== name && whole?.name !== 'FieldExpression') return null;
    const expression = state.sliceDoc(whole.from, whole.to);
    const [line] = builtLinesOf(shown, [state.doc.lineAt(position).number]);
    if (line === null) return null;
    const source = { file: fileOf(shown), line };
    const frame = useChosenFrame.getState().index;
    const found = await ask('valueOnLine', { frame, source, expression }).catch(() => null);
    if (!found) return null;
    const create = (): { dom: HTMLElement } => ({
      dom: tooltipBox(`${expression} = ${found.value}`, '', [found.type]),
    });
    return { pos: whole.from, end: whole.to, above: true, create };
  },
  { hideOnChange: true },
);
