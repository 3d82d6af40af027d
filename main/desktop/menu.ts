import { Menu, type MenuItemConstructorOptions } from 'electron';
import { ACTIONS, keysOf, MENUS, type ActionId } from '../host/protocol/actions';

interface MenuTargets {
  perform(action: ActionId): void;
  open(path: string): void;
}

const SEPARATOR: MenuItemConstructorOptions = { type: 'separator' };

export function installMenu(recentFiles: readonly string[], targets: MenuTargets): void {
  const isMac = process.platform === 'darwin';
  const items = (groups: readonly (readonly ActionId[])[]): MenuItemConstructorOptions[] =>
    groups.flatMap((group, index) => [
      ...(index > 0 ? [SEPARATOR] : []),
      ...group.map((action) => ({
        id: action,
        label: ACTIONS[action].label,
        accelerator: keysOf(action),
        click: () => targets.perform(action),
      })),
    ]);
  const recent: MenuItemConstructorOptions = {
    label: 'Open Recent',
    enabled: recentFiles.length > 0,
    // A single & would underline the next letter.
    submenu: recentFiles.map((path) => ({
      label: path.replaceAll('&', '&&'),
      click: () => targets.open(path),
    })),
  };
  const [opening, ...saving] = MENUS.File;

  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(isMac ? [{ role: 'appMenu' } as const] : []),
      {
        label: '&File',
        submenu: [
          ...items([opening]),
          recent,
          SEPARATOR,
          ...items(saving),
          SEPARATOR,
          { role: isMac ? 'close' : 'quit' },
        ],
      },
      { role: 'editMenu' },
      // F11 steps into a call, so full screen takes another key where it would have had that one.
      {
        label: '&View',
        submenu: [
          ...items(MENUS.View),
          SEPARATOR,
          { role: 'togglefullscreen', accelerator: isMac ? 'Ctrl+Cmd+F' : 'Alt+Enter' },
        ],
      },
      { label: '&Board', submenu: items(MENUS.Board) },
      { label: '&Debug', submenu: items(MENUS.Debug) },
      ...(isMac ? [{ role: 'windowMenu' } as const] : []),
      { role: 'help', submenu: items(MENUS.Help) },
    ]),
  );
}
