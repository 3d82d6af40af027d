import type { JSX } from 'react';
import { Board } from '../board/Board';
import { FlashProgress } from '../board/FlashProgress';
import { usePresentLines } from '../editor/present-lines';
import { usePanels } from '../layout/in-sight';
import { Monitor } from '../monitor/Monitor';
import { TerminalPanel, TerminalTools } from '../terminal/TerminalPanel';
import { BoardOffer } from './BoardOffer';
import { DESK_ID } from './desk-focus';
import { hasScreen, useApp, useBoard, useBoardIsGone, useView } from './store';

/** One line: why the board has stopped, or else how to use the program. */
export function Caption(): JSX.Element {
  const { state, detail, waitingAt } = useView((view) => view.run);
  const flash = useView((view) => view.flash);
  const program = useApp((app) => app.program);
  const board = useBoard();
  const { inMessage } = usePresentLines();
  const hint = program?.hint;
  if (useBoardIsGone()) return <p className="caption">This is how the board was last seen.</p>;
  if (flash) return <FlashProgress {...flash} />;
  if (waitingAt !== undefined)
    return <p className="caption running">The program waits for input. Type in the terminal.</p>;
  const isEmpty = !program && !board.hasLoader && state === 'paused';
  const usualHint =
    board.pins.buttons > 0
      ? 'The arrow keys and Enter press the buttons.'
      : 'What you type in the terminal goes to the program.';
  const showsHint = (state === 'running' && !detail) || (state === 'halt' && hint);
  return (
    <p className={`caption ${state}`} role={state === 'error' ? 'alert' : undefined}>
      {showsHint
        ? hint || usualHint
        : isEmpty
          ? 'No program. Open a file, or start a new one.'
          : inMessage(detail)}
      {state === 'error' && <BoardOffer message={detail} />}
    </p>
  );
}

function DeskTerminal(): JSX.Element {
  return (
    <section className="desk-terminal" aria-label="Terminal">
      <div className="tab-bar">
        <h2>Terminal</h2>
        <TerminalTools />
      </div>
      <TerminalPanel />
    </section>
  );
}

/** The hardware. A click anywhere on it gives it the keys. */
export function Desk(): JSX.Element {
  const board = useBoard();
  const terminalHasPanel = usePanels(({ open }) => open.includes('terminal'));
  return (
    <section id={DESK_ID} className="desk" aria-label="The computer" tabIndex={-1}>
      <Monitor />
      {!hasScreen(board) && !terminalHasPanel && <DeskTerminal />}
      <Caption />
      <Board />
    </section>
  );
}
