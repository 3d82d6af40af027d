import {
  acceptCompletion,
  autocompletion,
  moveCompletionSelection,
  selectedCompletion,
} from '@codemirror/autocomplete';
import {
  defaultKeymap,
  history,
  historyKeymap,
  indentLess,
  indentMore,
} from '@codemirror/commands';
import { cpp } from '@codemirror/lang-cpp';
import { bracketMatching, indentUnit, syntaxHighlighting } from '@codemirror/language';
import { highlightSelectionMatches, search, searchKeymap } from '@codemirror/search';
import { EditorState, type Extension } from '@codemirror/state';
import {
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  type Command,
} from '@codemirror/view';
import { tagHighlighter, tags } from '@lezer/highlight';
import { hoverValue } from '../variables/hover';
import { assemblyLanguage } from './assembly-language';
import { breakpointGutter, toggleOnClick } from './breakpoint-gutter';
import { currentLine } from './current-line';
import { isC, type OpenDocument } from './documents';
import { complete, hoverHelp } from './help';
import { assemblyLinter } from './lint';

const TAB_SIZE = 8;

const highlighter = tagHighlighter([
  { tag: [tags.keyword, tags.typeName], class: 'syntax-keyword' },
  { tag: [tags.meta, tags.processingInstruction], class: 'syntax-directive' },
  { tag: tags.atom, class: 'syntax-register' },
  { tag: [tags.number, tags.constant(tags.name)], class: 'syntax-number' },
  { tag: [tags.string, tags.character], class: 'syntax-string' },
  { tag: tags.comment, class: 'syntax-comment' },
  { tag: tags.labelName, class: 'syntax-label' },
]);

/** Assembly is laid out in columns, so Tab goes to the next one instead of indenting the line. */
const nextColumn: Command = (view) => {
  const { empty, head } = view.state.selection.main;
  if (!empty) return indentMore(view);
  const column = head - view.state.doc.lineAt(head).from;
  view.dispatch(view.state.replaceSelection(' '.repeat(TAB_SIZE - (column % TAB_SIZE))));
  return true;
};

/** No completion is selected at first, so that Enter after `ret` still ends the line. */
const takeCompletion: Command = (view) =>
  (selectedCompletion(view.state) !== null || moveCompletionSelection(true)(view)) &&
  acceptCompletion(view);

export function extensionsFor(document: OpenDocument): Extension {
  return [
    breakpointGutter,
    lineNumbers({ domEventHandlers: { mousedown: toggleOnClick } }),
    currentLine,
    history(),
    search({ top: true }),
    highlightSpecialChars(),
    highlightActiveLine(),
    highlightSelectionMatches(),
    bracketMatching(),
    syntaxHighlighting(highlighter),
    EditorView.contentAttributes.of({ 'aria-label': 'Source code', tabindex: '0' }),
    // Mod-Enter belongs to Assemble and Run.
    keymap.of([
      ...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'),
      ...historyKeymap,
      ...searchKeymap,
      { key: 'Tab', run: (view) => takeCompletion(view) || nextColumn(view), shift: indentLess },
    ]),
    isC(document)
      ? [cpp(), hoverValue]
      : [
          EditorState.tabSize.of(TAB_SIZE),
          indentUnit.of(' '.repeat(TAB_SIZE)),
          assemblyLanguage,
          assemblyLinter(document.id),
          hoverHelp,
          autocompletion({ override: [complete], icons: false, selectOnOpen: false }),
        ],
  ];
}
