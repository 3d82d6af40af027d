import { useApp } from './store';

export const DESK_ID = 'desk';

/** Hands the keys to the board. */
export function focusDesk(): void {
  const desk = document.getElementById(DESK_ID);
  // A board without buttons has no use for the keys, but its terminal has.
  const terminal = useApp.getState().board?.pins.buttons ? null : desk?.querySelector('textarea');
  (terminal ?? desk)?.focus({ preventScroll: true });
}

/** Whether an event there is for the hardware. The terminal and the fields keep their own. */
export function isOnDesk(target: EventTarget | null): boolean {
  if (target === document.body) return true;
  if (!(target instanceof Element) || target.closest('.desk-terminal, input, select')) return false;
  return target.closest(`#${DESK_ID}`) !== null;
}

/** Even on a board whose terminal usually gets the keys. */
export function focusHardware(): void {
  document.getElementById(DESK_ID)?.focus({ preventScroll: true });
}
