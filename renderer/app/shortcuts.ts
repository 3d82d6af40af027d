import { ACTION_IDS, DESKTOP_ONLY, keysOf, type ActionId } from '../../main/host/protocol/actions';
import { desktop } from './connection';

const isMac = navigator.userAgent.includes('Macintosh');

export const isAvailable = (action: ActionId): boolean =>
  desktop !== undefined || !DESKTOP_ONLY.includes(action);

/** As a user would write it. A browser keeps Ctrl+N for itself. */
export function shortcutOf(action: ActionId): string | undefined {
  if (action === 'newFile' && !desktop) return undefined;
  return keysOf(action)?.replace('CmdOrCtrl', isMac ? 'Cmd' : 'Ctrl');
}

export function actionFor({
  key,
  ctrlKey,
  metaKey,
  shiftKey,
  altKey,
}: KeyboardEvent): ActionId | undefined {
  const parts = [
    ctrlKey && 'ctrl',
    metaKey && 'cmd',
    altKey && 'alt',
    shiftKey && 'shift',
    key.toLowerCase(),
  ];
  const pressed = parts.filter(Boolean).join('+');
  return ACTION_IDS.find(
    (action) => isAvailable(action) && shortcutOf(action)?.toLowerCase() === pressed,
  );
}
