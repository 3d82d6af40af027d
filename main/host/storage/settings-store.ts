import { dirname, join } from 'node:path';
import { DEFAULT_BOARD } from '../../core/boards/built-in';
import { OPTIONAL_EXTENSIONS } from '../../core/isa/extensions';
import type { Settings } from '../protocol';
import { settings } from '../protocol/settings';
import { fixedLayout, workspaceOf } from './fixed-layout';
import { StoredFile } from './stored-file';

const VERSION = 1;
const MAX_RECENT_FILES = 10;

const DEFAULTS: Settings = {
  board: DEFAULT_BOARD.name,
  engine: 'jit',
  extensions: [],
  speed: 'realTime',
  baud: null,
  endpoint: null,
  terminal: { localEcho: false, hexView: false, enterSends: 'cr', lineFeedReturns: true },
  workspace: { preset: 'board', arrangements: {}, front: {} },
  bitmap: { shown: false, unit: 1, width: 512, height: 256, base: 0 },
  zoom: 1,
  recentFiles: [],
  makeFolders: [],
  lastFolder: null,
  window: null,
};

const stored = settings
  .extend({ layout: fixedLayout })
  .partial()
  .transform(({ layout, ...rest }) =>
    layout ? { workspace: workspaceOf(layout), ...rest } : rest,
  );

export class SettingsStore {
  private readonly file: StoredFile<Partial<Settings>>;
  private stored: Settings;
  /** From flags and restored states: they hold until the user changes them, and are not kept. */
  private overrides: Partial<Settings>;

  constructor(folder: string, overrides: Partial<Settings>, warn: (message: string) => void) {
    this.file = new StoredFile(join(folder, 'settings.json'), VERSION, stored, warn);
    this.stored = { ...DEFAULTS, ...this.file.read() };
    this.overrides = overrides;
  }

  get value(): Settings {
    return { ...this.stored, ...this.overrides };
  }

  override(change: Partial<Settings>): void {
    this.overrides = { ...this.overrides, ...change };
  }

  update(change: Partial<Settings>): void {
    const { extensions } = change;
    const kept = extensions && { extensions: this.extensionsToKeep(extensions) };
    this.overrides = Object.fromEntries(
      Object.entries(this.overrides).filter(([name]) => !(name in change)),
    );
    if (extensions) this.override({ extensions });
    this.stored = { ...this.stored, ...change, ...kept };
    this.file.write(this.stored);
  }

  addRecentFile(path: string): void {
    this.update({
      recentFiles: [...new Set([path, ...this.stored.recentFiles])].slice(0, MAX_RECENT_FILES),
      lastFolder: dirname(path),
    });
  }

  flush(): void {
    this.file.flush();
  }

  /** Only those that the user has now turned on or off change, so that a flag's are not kept. */
  private extensionsToKeep(wanted: Settings['extensions']): Settings['extensions'] {
    const before = this.value.extensions;
    return OPTIONAL_EXTENSIONS.filter((name) =>
      (wanted.includes(name) === before.includes(name) ? this.stored.extensions : wanted).includes(
        name,
      ),
    );
  }
}
