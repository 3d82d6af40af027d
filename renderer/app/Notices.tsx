import { X } from 'lucide-react';
import type { JSX } from 'react';
import { usePresentLines } from '../editor/present-lines';
import { Button } from '../ui/Button';
import { BoardOffer } from './BoardOffer';
import { dismiss, tell, useApp } from './store';

export function Notices({ ready }: { ready: boolean }): JSX.Element {
  const notices = useApp((state) => state.notices);
  const { inMessage } = usePresentLines();
  return (
    <section className="notices" aria-label="Messages">
      {notices.map(({ id, severity, text }) => (
        <div
          key={id}
          className={`notice ${severity}`}
          role={severity === 'info' ? 'status' : 'alert'}
        >
          {/* An error is about the text that failed, and a warning about the program that runs. */}
          <p>{severity === 'warning' ? inMessage(text) : text}</p>
          {ready && <BoardOffer message={text} />}
          <Button icon={X} title="Dismiss" onClick={() => dismiss(id)} />
        </div>
      ))}
    </section>
  );
}

/** Nothing else works until these are put right, so they get a banner. */
export function Failure(): JSX.Element | null {
  const connectionLost = useApp((state) => state.connectionLost);
  const workerFailure = useApp((state) => state.workerFailure);
  if (!connectionLost && !workerFailure) return null;
  return (
    <div className="banner failure" role="alert">
      <span>{connectionLost ?? workerFailure}</span>
      {connectionLost ? (
        <Button outlined onClick={() => location.reload()}>
          Connect again
        </Button>
      ) : (
        <Button outlined onClick={() => tell('restartWorker')}>
          Restart the board
        </Button>
      )}
    </div>
  );
}
