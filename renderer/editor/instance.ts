import { EditorView } from '@codemirror/view';

/** It outlives its panel, so that the cursor and the undo history do too. */
export const editor = new EditorView();
