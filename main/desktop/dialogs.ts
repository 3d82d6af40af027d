import { dialog, type BrowserWindow, type FileFilter } from 'electron';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, extname, join } from 'node:path';
import { STATE_EXTENSION } from '../debug/saved/machine-file';
import type { Dialogs } from '../host/app/app-host';
import type { SettingsStore } from '../host/storage/settings-store';
import type { FileKind } from '../host/protocol';

const ALL_FILES = { name: 'All files', extensions: ['*'] };

const FILTERS: Record<FileKind, FileFilter[]> = {
  // A linker's output often has no extension, so all files come first.
  program: [
    ALL_FILES,
    {
      name: 'Programs',
      extensions: [
        's',
        'S',
        'asm',
        'c',
        'elf',
        'hex',
        'bin',
        'vhd',
        'mem',
        'vh',
        'coe',
        'mif',
        'srec',
      ],
    },
  ],
  state: [{ name: 'Saved states', extensions: ['rvstate'] }, ALL_FILES],
  board: [{ name: 'Board files', extensions: ['json'] }],
  any: [ALL_FILES],
};

/** Windows starts on the first filter that names extensions, wherever in the list that stands. */
const openFilters = (kind: FileKind): FileFilter[] =>
  process.platform === 'win32' && FILTERS[kind][0] === ALL_FILES ? [ALL_FILES] : FILTERS[kind];

/** Windows hides a known extension, and puts it back only if a filter names it. */
function saveFilters(name: string): FileFilter[] {
  const extension = extname(name).slice(1);
  return extension ? [{ name: `.${extension} files`, extensions: [extension] }, ALL_FILES] : [];
}

export function systemDialogs(
  parent: () => BrowserWindow | undefined,
  settings: () => SettingsStore,
): Dialogs {
  /** Electron would start in Downloads every time. */
  const startFolder = (): string => {
    const { lastFolder, recentFiles } = settings().value;
    const known = [lastFolder, ...recentFiles.map((file) => dirname(file))];
    return known.find((folder) => folder !== null && existsSync(folder)) ?? homedir();
  };
  const remember = (path: string | undefined): string | undefined => {
    if (path) settings().update({ lastFolder: dirname(path) });
    return path;
  };

  async function askWhereToSave(defaultPath: string): Promise<string | undefined> {
    const window = parent();
    if (!window) return undefined;
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      defaultPath,
      filters: saveFilters(defaultPath),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    if (canceled) return undefined;
    if (!defaultPath.endsWith(STATE_EXTENSION) || filePath.endsWith(STATE_EXTENSION))
      return filePath;
    // Open knows a state by its extension. The dialog has not asked about replacing this name.
    const whole = filePath + STATE_EXTENSION;
    return existsSync(whole) ? askWhereToSave(whole) : whole;
  }

  return {
    open: async (kind) => {
      const window = parent();
      if (!window) return undefined;
      const { canceled, filePaths } = await dialog.showOpenDialog(window, {
        defaultPath: startFolder(),
        properties: ['openFile'],
        filters: openFilters(kind),
      });
      return canceled ? undefined : remember(filePaths[0]);
    },
    folder: async () => {
      const window = parent();
      if (!window) return undefined;
      const { canceled, filePaths } = await dialog.showOpenDialog(window, {
        defaultPath: startFolder(),
        properties: ['openDirectory', 'createDirectory'],
      });
      return canceled ? undefined : filePaths[0];
    },
    save: async (name) => remember(await askWhereToSave(join(startFolder(), name))),
  };
}
