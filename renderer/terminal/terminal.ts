// The terminal outlives its panel, so that nothing is missed while another tab is in front.

import { FitAddon } from '@xterm/addon-fit';
import { Terminal } from '@xterm/xterm';
import '@xterm/xterm/css/xterm.css';
import { create } from 'zustand';
import { actionFor } from '../app/shortcuts';
import { board, hasScreen, settings, tell, useApp, useView } from '../app/store';
import { showPanel, usePanels } from '../layout/in-sight';
import { hexDump, OutputLog } from './output-log';

const LINE_ENDS = { cr: '\r', lf: '\n', crlf: '\r\n' };
/** What is drawn again when the hex view is switched. */
const REDRAWN_BYTES = 64 << 10;

export const log = new OutputLog();
/** `unread` is output that came while another tab was in front. */
export const useTerminal = create(() => ({ empty: true, unread: false }));

export const terminal = new Terminal({
  fontFamily: getComputedStyle(document.documentElement).getPropertyValue('--mono') || 'monospace',
  fontSize: 12.5,
  scrollback: 5000,
  minimumContrastRatio: 4.5,
  theme: { background: '#101317', foreground: '#dfe4ea', cursor: '#4fd1ab' },
  // A program's escape sequences must not reach beyond the terminal, so its links do nothing.
  linkHandler: { activate: () => undefined },
});
const fitter = new FitAddon();
const element = Object.assign(document.createElement('div'), { className: 'terminal-screen' });
terminal.loadAddon(fitter);

/** Moves the terminal into a panel, and returns what undoes that. */
export function mountTerminal(parent: HTMLElement): () => void {
  parent.append(element);
  useTerminal.setState({ unread: false });
  if (!terminal.element) terminal.open(element);
  // A change of board moves it, which drops the focus.
  if (document.activeElement === document.body) focusIfWaiting();
  const observer = new ResizeObserver(() => fitter.fit());
  observer.observe(element);
  return () => observer.disconnect();
}

export function showOutput(bytes: Uint8Array): Promise<void> {
  const data = settings().terminal.hexView ? hexDump(bytes, log.total) : bytes;
  log.append(bytes);
  useTerminal.setState({ empty: false, unread: !element.isConnected });
  return new Promise((resolve) => terminal.write(data, resolve));
}

/** A rule between two runs' output, named for the one below it. It is not part of what is saved. */
export function markNewRun(name: string): void {
  if (log.total === 0 || settings().terminal.hexView) return;
  terminal.write(`\x1b[0m\r\n\x1b[2m── ${name.replace(/\p{Cc}/gu, '')} ──\x1b[0m\r\n`);
}

export function clearTerminal(): void {
  log.clear();
  terminal.reset();
  useTerminal.setState({ empty: true });
}

let redrawing = false;

function send(bytes: Uint8Array, echo: string): void {
  // Old output may hold questions to the terminal, which the board must not get answers to again.
  if (redrawing) return;
  tell('type', bytes);
  // A call that waits echoes by itself.
  if (settings().terminal.localEcho && useView.getState().run.waitingAt === undefined)
    void showOutput(new TextEncoder().encode(echo));
}

terminal.onData((typed) => {
  const lineEnd = LINE_ENDS[settings().terminal.enterSends];
  send(
    new TextEncoder().encode(typed.replaceAll('\r', lineEnd)),
    typed.replaceAll('\r', '\r\n').replaceAll('\x7f', '\b \b'),
  );
});

/** False leaves a key to the window: the function keys, copy, paste, and the way out. */
terminal.attachCustomKeyEventHandler((event) => {
  const key = event.key.toLowerCase();
  const copies = key === 'c' && (event.shiftKey || terminal.hasSelection());
  if (event.ctrlKey && (copies || key === 'v')) return false;
  if (key === 'tab' && event.shiftKey) return false;
  return !(actionFor(event) && /^f\d|enter/.test(key));
});

// Reading every line out costs time, so it is done only for a user who is in the terminal.
element.addEventListener('focusin', () => (terminal.options.screenReaderMode = true));
element.addEventListener('focusout', ({ relatedTarget }) => {
  if (!element.contains(relatedTarget as Node | null)) terminal.options.screenReaderMode = false;
});

export function focusIfWaiting(): void {
  if (useView.getState().run.waitingAt === undefined) return;
  const isOnDesk = !hasScreen(board()) && !usePanels.getState().open.includes('terminal');
  showPanel(isOnDesk ? 'board' : 'terminal');
  // By the next frame its tab is in front.
  requestAnimationFrame(() => {
    if (!document.activeElement?.closest('[role=menu], dialog')) terminal.focus();
  });
}

useView.subscribe(({ run }, { run: before }) => {
  if (run.waitingAt !== before.waitingAt) focusIfWaiting();
});

useApp.subscribe(({ settings: now }, { settings: before }) => {
  if (!now || now.terminal === before?.terminal) return;
  terminal.options.convertEol = now.terminal.lineFeedReturns;
  if (!before || now.terminal.hexView === before.terminal.hexView) return;
  const recent = log.bytes().subarray(-REDRAWN_BYTES);
  redrawing = true;
  terminal.reset();
  terminal.write(
    now.terminal.hexView ? hexDump(recent, log.total - recent.length) : recent,
    () => (redrawing = false),
  );
});
