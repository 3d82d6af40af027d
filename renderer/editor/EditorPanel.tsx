import { FilePlus, Play, Save, X, Zap } from 'lucide-react';
import { useEffect, useRef, useState, type JSX } from 'react';
import { ask } from '../app/connection';
import { saveFiles } from '../app/files';
import { attempt, catalogue, useApp, useBoard, useView } from '../app/store';
import { RegistersBeside } from '../debugger/DebuggerPanel';
import { ActionButton, Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Menu, MenuItem } from '../ui/Menu';
import {
  activeOf,
  closeDocument,
  isC,
  isEdited,
  plain,
  updateDocument,
  useDocuments,
  type OpenDocument,
} from './documents';
import './editor.css';
import { LinkedSources } from './LinkedSources';
import { MakefileChoice } from './MakefileChoice';
import { NotRunning } from './NotRunning';
import { mountEditor } from './view';

function DocumentTabs({ active }: { active?: OpenDocument }): JSX.Element {
  const documents = useDocuments((state) => state.documents);
  const [closing, setClosing] = useState<OpenDocument>();
  const discard = (document: OpenDocument): void => {
    closeDocument(document);
    setClosing(undefined);
  };
  return (
    <div className="documents">
      {documents.map((document) => (
        <span key={document.id} className={document === active ? 'active' : undefined}>
          <Button
            title={document.path}
            aria-current={document === active}
            onClick={() => useDocuments.setState({ activeId: document.id })}
          >
            {document.name}
            {isEdited(document) && <span className="dot" role="img" aria-label="edited" />}
          </Button>
          <Button
            icon={X}
            title={`Close ${document.name}`}
            onClick={() => (isEdited(document) ? setClosing(document) : closeDocument(document))}
          />
        </span>
      ))}
      <ActionButton action="newFile" icon={FilePlus} />
      {closing && (
        <Dialog
          title={`Discard the changes to ${closing.name}?`}
          onClose={() => setClosing(undefined)}
        >
          <p>They have not been saved. As long as the tab stays open, rvboard keeps them.</p>
          <div className="row">
            <span className="spacer" />
            <Button outlined onClick={() => discard(closing)}>
              Discard
            </Button>
            <Button primary onClick={() => setClosing(undefined)}>
              Keep them
            </Button>
          </div>
        </Dialog>
      )}
    </div>
  );
}

function Conflict({ id, name, textOnDisk = '' }: OpenDocument): JSX.Element {
  return (
    <div className="banner" role="alert">
      <span className="spacer">{name} has changed on disk.</span>
      <Button
        outlined
        onClick={() =>
          updateDocument(id, { text: textOnDisk, savedText: textOnDisk, textOnDisk: undefined })
        }
      >
        Load it
      </Button>
      <Button
        outlined
        onClick={() => updateDocument(id, { savedText: textOnDisk, textOnDisk: undefined })}
      >
        Keep my edits
      </Button>
    </div>
  );
}

export function EditorPanel(): JSX.Element {
  const active = useDocuments(activeOf);
  const { hasLoader } = useBoard();
  const stopped = useView((view) => view.run.state !== 'running');
  const parent = useRef<HTMLDivElement>(null);
  useEffect(() => (parent.current ? mountEditor(parent.current) : undefined), []);

  const { dialect = 'gnu', dialectTitle } = active?.checked ?? {};
  const compiles = active !== undefined && isC(active);
  const assembles = active !== undefined && !compiles;
  const busy = useApp((app) => app.builds > 0);
  return (
    <>
      <div className="editor-bar">
        <DocumentTabs active={active} />
        {dialect !== 'gnu' && <span className="badge">{dialectTitle}</span>}
        <div className="row editor-actions">
          <ActionButton action="save" icon={Save} disabled={!active} />
          <Menu label="Export" disabled={!assembles}>
            {catalogue().exports.map(({ format, title }) => (
              <MenuItem
                key={format}
                onSelect={() =>
                  active &&
                  attempt(ask('export', { document: plain(active), format }).then(saveFiles))
                }
              >
                {title}
              </MenuItem>
            ))}
          </Menu>
          {hasLoader && (
            <ActionButton action="flashDocument" icon={Zap} disabled={!active}>
              Flash
            </ActionButton>
          )}
          <ActionButton action="assembleAndRun" primary icon={Play} disabled={!active || busy}>
            {busy ? 'Building…' : compiles ? 'Build and Run' : 'Assemble and Run'}
          </ActionButton>
        </div>
      </div>
      {active && <LinkedSources document={active} />}
      {active?.textOnDisk !== undefined && <Conflict {...active} />}
      {!active && <p className="empty">Pick an example, open a file, or start a new program.</p>}
      <div className="editor-area" hidden={!active}>
        <div ref={parent} className="editor" />
        {stopped && <RegistersBeside />}
      </div>
      {compiles && active.path && <MakefileChoice key={active.path} path={active.path} />}
      {active && <NotRunning document={active} />}
    </>
  );
}
