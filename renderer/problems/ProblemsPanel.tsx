import { CircleAlert, Info, TriangleAlert } from 'lucide-react';
import type { JSX } from 'react';
import type { Diagnostic } from '../../main/host/protocol';
import { BoardOffer } from '../app/BoardOffer';
import { attempt, useApp } from '../app/store';
import { activeOf, fileOf, goToText, useDocuments } from '../editor/documents';
import { usePresentLines } from '../editor/present-lines';
import { fileName } from '../ui/format';
import './problems.css';

const ICONS = { error: CircleAlert, warning: TriangleAlert, note: Info };

/** The editor's own findings are newer than those of the last load, where it has any. */
function useProblems(): { diagnostics: Diagnostic[]; notes: string[] } {
  const documents = useDocuments((state) => state.documents);
  const active = useDocuments(activeOf);
  const loaded = useApp((state) => state.loadDiagnostics);
  const notes = useApp((state) => state.notes);
  // The tabs of one program each have all its findings, and the one in front has the newest.
  const checks = [...documents, active].flatMap((document) => document?.checked ?? []);
  const byMain = new Map(checks.map(({ main, diagnostics }) => [main, diagnostics]));
  const front = active?.checked;
  const behind = [...byMain].filter(([main]) => main !== front?.main);
  const fresh = [
    ...(front?.diagnostics ?? []),
    ...behind.flatMap(([, diagnostics]) => diagnostics),
  ];
  const covered = new Set([
    ...documents.filter(({ checked }) => checked).map(fileOf),
    ...byMain.keys(),
    ...fresh.map(({ file }) => file),
  ]);
  return { diagnostics: [...fresh, ...loaded.filter(({ file }) => !covered.has(file))], notes };
}

export function ProblemCount(): JSX.Element | null {
  const { diagnostics, notes } = useProblems();
  const total = diagnostics.length + notes.length;
  const grave = diagnostics.some(({ severity }) => severity === 'error');
  return total > 0 ? <span className={`badge${grave ? ' error' : ''}`}>{total}</span> : null;
}

export function ProblemsPanel(): JSX.Element {
  const { diagnostics, notes } = useProblems();
  const { inMessage } = usePresentLines();
  if (diagnostics.length + notes.length === 0) return <p className="empty">No problems.</p>;
  return (
    <ul className="problems" tabIndex={0} aria-label="Problems">
      {diagnostics.map((diagnostic, index) => {
        const { severity, file, line, column, message } = diagnostic;
        const Icon = ICONS[severity];
        return (
          <li key={index} className={severity}>
            <Icon size={14} role="img" aria-label={severity} />
            <button className="link" onClick={() => attempt(goToText(diagnostic))}>
              {message}{' '}
              <span className="muted">
                {fileName(file)}:{line}:{column}
              </span>
            </button>
            <BoardOffer message={message} />
          </li>
        );
      })}
      {notes.map((note, index) => (
        <li key={`note-${index}`} className="warning">
          <TriangleAlert size={14} aria-hidden />
          {inMessage(note)}
          <BoardOffer message={note} />
        </li>
      ))}
    </ul>
  );
}
