import type { AppEvent, ViewFrame, ProgramInfo } from '../../main/host/protocol';
import { printToConsole } from '../console/transcript';
import {
  activateFile,
  fileChanged,
  markTouched,
  refreshDocuments,
  restoreDrafts,
  showDocument,
  useDocuments,
} from '../editor/documents';
import { keepBreakpointsOnTheirLines } from '../editor/line-breakpoints';
import { isInSight, showPanel, usePanels } from '../layout/in-sight';
import { forgetPosition } from '../memory/position';
import { showPixels } from '../monitor/paint';
import { focusIfWaiting, markNewRun, showOutput } from '../terminal/terminal';
import { perform } from './actions';
import { ask, connect } from './connection';
import { listenToKeys } from './keyboard';
import { attempt, notify, showSettings, useApp, useView, withdraw } from './store';

const MAX_NOTES = 200;

/** The next frame is asked for only when this one is on the screen, which holds a flood back. */
async function showFrame({ changes, pixels, terminal, newRun, console }: ViewFrame): Promise<void> {
  useView.setState(changes);
  // A library's sources are usually not on this computer, and stepping there is no error.
  if (changes.source) activateFile(changes.source.file).catch(() => undefined);
  if (pixels) showPixels(pixels);
  if (console) printToConsole(console);
  if (newRun !== undefined) {
    markNewRun(newRun);
    // It may wait at the very step at which the last run did.
    focusIfWaiting();
  }
  if (terminal) await showOutput(terminal);
  // If the worker has just died, its own event says so.
  await ask('frameDone').catch(() => undefined);
}

function startAfresh(before: ProgramInfo | null, now: ProgramInfo): void {
  if (before?.file !== now.file || before.dataAddress !== now.dataAddress) forgetPosition();
  // The errors that brought Problems to the front are gone, and the program may be about to print.
  if (isInSight('problems') && usePanels.getState().open.includes('terminal'))
    showPanel('terminal');
}

function receive(event: AppEvent): void {
  switch (event.type) {
    case 'frame':
      return attempt(showFrame(event));
    case 'notice':
      return notify(event.severity, event.text);
    case 'settings':
      return showSettings(event.settings);
    case 'board':
      return useApp.setState({ board: event.board });
    case 'program':
      document.title = event.program ? `${event.program.name} – rvboard` : 'rvboard';
      refreshDocuments();
      if (event.program) useDocuments.setState({ touched: [] });
      if (event.fresh && event.program) startAfresh(useApp.getState().program, event.program);
      return useApp.setState(({ notices }) => ({
        program: event.program,
        notices: event.fresh ? [] : notices,
      }));
    case 'document':
      if (event.reason === 'changed') return fileChanged(event.document);
      return showDocument(event.document, event.reason === 'linked');
    case 'problems':
      if (event.diagnostics.some(({ severity }) => severity === 'error')) {
        markTouched();
        // They are about the program before, and would cover the errors.
        withdraw(({ severity, topic }) => severity === 'warning' && !topic);
        showPanel('editor');
        showPanel('problems');
      }
      return useApp.setState({ loadDiagnostics: event.diagnostics, notes: event.notes });
    case 'warning':
      if (useApp.getState().notes.length === 0 || event.text.includes('--board '))
        notify('warning', event.text);
      return useApp.setState(({ notes }) => ({ notes: [...notes, event.text].slice(-MAX_NOTES) }));
    case 'serial':
      return useApp.setState({ serial: event.status });
    case 'worker':
      return useApp.setState({ workerFailure: event.failure });
    case 'action':
      return perform(event.action);
  }
}

export function start(): void {
  connect(receive, (connectionLost) => useApp.setState({ connectionLost }));
  attempt(
    ask('hello').then(({ catalogue, drafts }) => {
      useApp.setState({ catalogue });
      restoreDrafts(drafts);
      keepBreakpointsOnTheirLines();
      listenToKeys();
    }),
  );
}
