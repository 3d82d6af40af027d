// While the keyboard is plugged in and the desk has the focus, all keys go to the PS/2 port.

import { useSyncExternalStore } from 'react';
import { isOnDesk } from '../app/desk-focus';
import { tell } from '../app/store';

function onFocusChange(changed: () => void): () => void {
  const events = ['focusin', 'focusout'];
  for (const name of events) window.addEventListener(name, changed);
  return () => events.forEach((name) => window.removeEventListener(name, changed));
}

export const useDeskHasFocus = (): boolean =>
  useSyncExternalStore(
    onFocusChange,
    () => document.activeElement !== document.body && isOnDesk(document.activeElement),
  );

/** Until what it returns is called. A second Esc in a row is not sent, and calls `leave`. */
export function sendKeys(leave: () => void): () => void {
  const held = new Set<string>();
  let last = '';

  const release = (key: string): void => {
    if (held.delete(key)) tell('setKey', { key, down: false });
  };
  const releaseAll = (): void => [...held].forEach(release);
  const onKeyDown = (event: KeyboardEvent): void => {
    // These belong to the system, and macOS never tells of their release.
    if (event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    // A key that was down before, such as the Enter that plugged it in, does not count.
    if (event.repeat && !held.has(event.code)) return;
    if (event.key === 'Escape' && last === 'Escape' && !event.repeat) return leave();
    last = event.key;
    held.add(event.code);
    tell('setKey', { key: event.code, down: true });
    // macOS tells only of the lock's going on, as a press, and of its going off, as a release.
    if (event.code === 'CapsLock') release(event.code);
  };
  const onKeyUp = ({ code }: KeyboardEvent): void => {
    const isLockGoingOff = code === 'CapsLock' && navigator.userAgent.includes('Mac');
    if (isLockGoingOff) for (const down of [true, false]) tell('setKey', { key: code, down });
    release(code);
  };

  const listening = new AbortController();
  const { signal } = listening;
  window.addEventListener('keydown', onKeyDown, { signal, capture: true });
  window.addEventListener('keyup', onKeyUp, { signal, capture: true });
  window.addEventListener('blur', releaseAll, { signal });
  return () => {
    releaseAll();
    listening.abort();
  };
}
