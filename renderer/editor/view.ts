// One CodeMirror view, kept in step with the active document. Each tab keeps its own undo history.

import { EditorState, StateEffect, type Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { useApp, useView } from '../app/store';
import { recolour } from './assembly-language';
import { markBreakpoints } from './breakpoint-gutter';
import { markCurrentLine } from './current-line';
import {
  activeOf,
  fileOf,
  holdsFile,
  isC,
  markTouched,
  updateDocument,
  useDocuments,
  type OpenDocument,
} from './documents';
import { extensionsFor } from './extensions';
import { editor } from './instance';
import { breakpointLines, useSentLines } from './line-breakpoints';
import { compilerUnderlines, targetChanged } from './lint';
import { inEditor } from './running-text';

const parked = new Map<string, EditorState>();
let shown: OpenDocument | undefined;

function allExtensions(document: OpenDocument): Extension {
  const keepText = EditorView.updateListener.of(({ docChanged, state }) => {
    if (!docChanged || !shown) return;
    shown = { ...shown, text: state.doc.toString() };
    markTouched();
    updateDocument(document.id, { text: shown.text });
    queueMicrotask(showMarks);
  });
  return [extensionsFor(document), keepText];
}

const newState = (document: OpenDocument): EditorState =>
  EditorState.create({ doc: document.text, extensions: allExtensions(document) });

const lineStart = (line: number): number =>
  editor.state.doc.line(Math.min(line, editor.state.doc.lines)).from;

function showCurrentLine(scroll = true): void {
  const { source } = useView.getState();
  const place = source && shown && holdsFile(shown, source.file) && inEditor(shown, source.line);
  const position = place && !place.gone ? lineStart(place.line) : null;
  const effects: StateEffect<unknown>[] = [markCurrentLine.of(position)];
  if (position !== null && scroll)
    effects.push(EditorView.scrollIntoView(position, { yMargin: 80 }));
  editor.dispatch({ effects });
}

function showBreakpoints(): void {
  if (shown)
    editor.dispatch({ effects: markBreakpoints.of(breakpointLines(shown).map(lineStart)) });
}

/** By document: the build whose findings it shows. */
const underlined = new Map<string, unknown>();

function showCompilerErrors(): void {
  const { loadDiagnostics } = useApp.getState();
  if (!shown || !isC(shown) || underlined.get(shown.id) === loadDiagnostics) return;
  underlined.set(shown.id, loadDiagnostics);
  editor.dispatch(compilerUnderlines(editor.state, shown, loadDiagnostics));
}

function showMarks(): void {
  showBreakpoints();
  showCurrentLine(false);
}

function showActiveDocument(): void {
  const { documents, cursorRequest } = useDocuments.getState();
  const document = activeOf(useDocuments.getState());
  const before = shown;
  shown = document;
  if (!document) return;
  const switched = document.id !== before?.id;
  if (switched) {
    if (before) parked.set(before.id, editor.state);
    editor.setState(parked.get(document.id) ?? newState(document));
    editor.dispatch({
      effects: EditorView.scrollIntoView(editor.state.selection.main.head, { y: 'center' }),
    });
    for (const id of parked.keys())
      if (!documents.some((open) => open.id === id)) parked.delete(id);
  }
  // Save As can give a text another language.
  if (!switched && isC(document) !== isC(before))
    editor.dispatch({ effects: StateEffect.reconfigure.of(allExtensions(document)) });
  const replaced =
    (switched || document.text !== before.text) && document.text !== editor.state.doc.toString();
  if (replaced)
    editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: document.text } });
  if (switched || replaced || fileOf(document) !== fileOf(before)) {
    showBreakpoints();
    showCurrentLine();
  }
  if (!switched && document.checked?.board !== before.checked?.board) recolour(editor);
  showCompilerErrors();
  if (!cursorRequest) return;
  useDocuments.setState({ cursorRequest: undefined });
  const line = editor.state.doc.lineAt(lineStart(cursorRequest.line));
  const anchor = Math.min(line.from + cursorRequest.column - 1, line.to);
  editor.dispatch({
    selection: { anchor },
    effects: EditorView.scrollIntoView(anchor, { y: 'center' }),
  });
  editor.focus();
}

/** Moves the editor into a panel, and returns what undoes that. */
export function mountEditor(parent: HTMLElement): () => void {
  parent.append(editor.dom);
  showActiveDocument();
  showBreakpoints();
  editor.dispatch({
    effects: EditorView.scrollIntoView(editor.state.selection.main.head, { y: 'center' }),
  });
  showCurrentLine();
  const subscriptions = [
    // CodeMirror cannot be changed from inside its own update.
    useDocuments.subscribe(() => queueMicrotask(showActiveDocument)),
    useSentLines.subscribe(() => queueMicrotask(showBreakpoints)),
    useView.subscribe((now, before) => {
      if (now.breakpoints !== before.breakpoints) showBreakpoints();
      if (now.source !== before.source) showCurrentLine();
    }),
    useApp.subscribe((now, before) => {
      if (now.loadDiagnostics !== before.loadDiagnostics) queueMicrotask(showCompilerErrors);
      if (now.program !== before.program) queueMicrotask(showMarks);
      if (
        now.board === before.board &&
        `${now.settings?.extensions.join()}` === `${before.settings?.extensions.join()}`
      )
        return;
      editor.dispatch({ effects: targetChanged.of(null) });
    }),
  ];
  return () => subscriptions.forEach((unsubscribe) => unsubscribe());
}
