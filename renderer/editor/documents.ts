// The editor's tabs. Each edit goes to the host as a draft at once, so none is ever lost.

import { create } from 'zustand';
import type { Checked, Draft, SourceDocument, SourceLine } from '../../main/host/protocol';
import { ask } from '../app/connection';
import { saveFile } from '../app/files';
import { board, notify, tell, useApp, withdraw } from '../app/store';
import { showPanel } from '../layout/in-sight';
import { fileName } from '../ui/format';
import blink from './template-blink.s?raw';
import helloByA0 from './template-hello-a0.s?raw';
import hello from './template-hello.s?raw';

export interface OpenDocument extends SourceDocument {
  readonly id: string;
  /** The text as it was opened or saved. */
  readonly savedText: string;
  /** What its file now holds, if that changed while there were edits. */
  readonly textOnDisk?: string;
  /** Only a part of some program, so it may well not assemble by itself. */
  readonly linked?: boolean;
  readonly checked?: Checked;
}

interface Documents {
  documents: OpenDocument[];
  activeId?: string;
  /** Those that the user has made or edited since the board got its program. */
  touched: string[];
  /** A place in the active document that the editor should move its cursor to. */
  cursorRequest?: { line: number; column: number };
}

export const useDocuments = create<Documents>(() => ({ documents: [], touched: [] }));

const all = (): OpenDocument[] => useDocuments.getState().documents;

export const isEdited = ({ text, savedText }: OpenDocument): boolean => text !== savedText;
export const isC = ({ name }: { name: string }): boolean => /\.(c|h|cc|cpp|hpp)$/i.test(name);

/** Its name in diagnostics and line tables. */
export const fileOf = ({ path, name }: SourceDocument): string => path ?? name;

/** A browser does not tell where a file came from, so there its name has to do. */
export const holdsFile = ({ path, name }: SourceDocument, file: string): boolean =>
  path ? path === file : name === fileName(file);

export const plain = ({ name, path, bundled, text }: SourceDocument): SourceDocument => ({
  name,
  path,
  bundled,
  text,
});

export const activeOf = ({ documents, activeId }: Documents): OpenDocument | undefined =>
  documents.find(({ id }) => id === activeId);

export function activeDocument(): SourceDocument | undefined {
  const document = activeOf(useDocuments.getState());
  return document && plain(document);
}

/** The tab in front counts first, since a file can be open both with edits and without. */
export function editorTextOf(file: string | undefined): SourceDocument | undefined {
  const tabs = [activeOf(useDocuments.getState()), ...all()];
  const document = tabs.find((tab) => tab && !tab.linked && fileOf(tab) === file);
  return document && plain(document);
}

/** For the one in front. */
export function markTouched(): void {
  const { activeId, touched } = useDocuments.getState();
  if (activeId && !touched.includes(activeId))
    useDocuments.setState({ touched: [...touched, activeId] });
}

export function updateDocument(id: string, change: Partial<OpenDocument>): void {
  const before = all().find((document) => document.id === id);
  if (!before) return;
  const after = { ...before, ...change };
  useDocuments.setState({
    documents: all().map((document) => (document === before ? after : document)),
  });
  const { text, savedText } = after;
  const changed =
    text !== before.text || savedText !== before.savedText || after.path !== before.path;
  // What was said of its text, or of saving it, may no longer hold.
  if (changed)
    withdraw((notice) => notice.severity === 'error' && notice.text.startsWith(`${after.name}:`));
  if (isEdited(after) && changed) tell('keepDraft', { id, document: plain(after), savedText });
  else if (isEdited(before) && !isEdited(after)) tell('dropDraft', id);
}

export function showDocument(source: SourceDocument, linked = false): void {
  // Edits keep their own tab, beside the file as it is on disk.
  const same = all().find((document) => fileOf(document) === fileOf(source) && !isEdited(document));
  const id = same?.id ?? crypto.randomUUID();
  const opened = { ...same, ...source, id, linked, savedText: source.text };
  // Looking through the examples should not pile up tabs.
  const kept = all().filter(
    (document) => document === same || !source.bundled || !document.bundled || isEdited(document),
  );
  useDocuments.setState({
    documents: same
      ? kept.map((document) => (document === same ? opened : document))
      : [...kept, opened],
    activeId: id,
  });
}

function template(): string {
  const { picture, calls } = board();
  if (picture) return blink;
  return calls?.numberIn === 'a0' ? helloByA0 : hello;
}

export function newDocument(): void {
  let number = 1;
  const name = (): string => (number === 1 ? 'untitled.s' : `untitled-${number}.s`);
  while (all().some((document) => document.name === name())) number++;
  showDocument({ name: name(), bundled: false, text: template() });
  markTouched();
  useDocuments.setState({ cursorRequest: { line: 1, column: 1 } });
}

export function restoreDrafts(drafts: Draft[]): void {
  if (drafts.length === 0) return;
  const restored = drafts.map(({ id, document, savedText }) => ({ ...document, id, savedText }));
  const others = all().filter(
    (document) => !restored.some((draft) => fileOf(draft) === fileOf(document)),
  );
  useDocuments.setState({ documents: [...others, ...restored], activeId: restored.at(-1)?.id });
  refreshDocuments();
}

export function closeDocument(closed: OpenDocument): void {
  const { activeId } = useDocuments.getState();
  const documents = all().filter(({ id }) => id !== closed.id);
  useDocuments.setState({
    documents,
    activeId: activeId === closed.id ? documents.at(-1)?.id : activeId,
  });
  useApp.setState(({ loadDiagnostics }) => ({
    loadDiagnostics: loadDiagnostics.filter(({ file }) => !holdsFile(closed, file)),
  }));
  if (isEdited(closed)) tell('dropDraft', closed.id);
}

export function fileChanged({ path, text }: SourceDocument): void {
  for (const document of all()) {
    if (!path || document.path !== path || document.savedText === text) continue;
    updateDocument(
      document.id,
      isEdited(document) ? { textOnDisk: text } : { text, savedText: text },
    );
  }
}

/** After a rebuild, the sources beside the program have probably changed too. */
export function refreshDocuments(): void {
  for (const { path, bundled } of all()) {
    // A file that is gone simply stays in its tab.
    if (path && !bundled) ask('readSource', path).then(fileChanged, () => undefined);
  }
}

/** make reads the disk, so a build by make begins with saving the edits in its folder. */
export async function saveForMake(file: string): Promise<void> {
  if (!(await ask('usesMakefile', file))) return;
  const folderOf = (path: string): string => path.slice(0, -fileName(path).length);
  for (const document of all())
    if (isEdited(document) && document.path && folderOf(document.path) === folderOf(file))
      await saveDocument(false, document);
}

export async function saveDocument(
  elsewhere: boolean,
  document = activeOf(useDocuments.getState()),
): Promise<void> {
  if (!document) return;
  const { id, name, path, bundled, text, savedText } = document;
  if (path && !bundled && !elsewhere) {
    const textOnDisk = await ask('saveDocument', { path, text, savedText });
    if (textOnDisk === null) return updateDocument(id, { savedText: text, textOnDisk: undefined });
    showPanel('editor');
    notify(
      'warning',
      `${name} was not saved, because it has changed on disk. Choose which text to keep.`,
      'save',
    );
    return updateDocument(id, { textOnDisk });
  }
  const chosen = await saveFile({ name, bytes: new TextEncoder().encode(text) });
  if (chosen)
    updateDocument(id, {
      path: chosen,
      name: fileName(chosen),
      bundled: false,
      savedText: text,
      textOnDisk: undefined,
      ...(isC({ name: chosen }) && { checked: undefined }),
    });
  // A download may have been cancelled, so the draft stays.
  else if (chosen === undefined) notify('info', `${name} went to your browser’s downloads.`);
}

/** Brings a file's tab to the front, opening it if need be. */
export async function activateFile(file: string): Promise<void> {
  const active = activeOf(useDocuments.getState());
  if (active && holdsFile(active, file)) return;
  const open = all().findLast((document) => holdsFile(document, file));
  if (open) return useDocuments.setState({ activeId: open.id });
  const source = await ask('readSource', file);
  const id = crypto.randomUUID();
  if (!all().some((document) => holdsFile(document, file)))
    useDocuments.setState({
      documents: [...all(), { ...source, id, linked: true, savedText: source.text }],
      activeId: id,
    });
}

/** Shows a place in the text as it is now. */
export async function goToText({
  file,
  line,
  column = 1,
}: SourceLine & { column?: number }): Promise<void> {
  await activateFile(file);
  showPanel('editor');
  useDocuments.setState({ cursorRequest: { line, column } });
}
