// Electron's main process: the app's life cycle, and the wiring between its window and the host.

import { app, dialog, ipcMain, type BrowserWindow, type IpcMainEvent } from 'electron';
import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { AppHost } from '../host/app/app-host';
import { Channel } from './channels';
import { systemDialogs } from './dialogs';
import {
  HANDED_OVER,
  isFromCommandLine,
  launchArgument,
  launchOptions,
  WINDOW_LOADED,
  type LaunchOptions,
} from './launch';
import { installMenu } from './menu';
import { isOurPage, lockDown, serveRenderer } from './security';
import { createWindow } from './window';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const fromCommandLine = isFromCommandLine(process.argv);

function run({ file, choices }: LaunchOptions): void {
  let window: BrowserWindow | undefined;
  let firstFile = file;
  let started = false;
  let leaving = false;
  const dialogs = systemDialogs(
    () => window,
    () => host.settings,
  );
  let host: AppHost = new AppHost(choices, dialogs);
  /** Launches are taken one after the other. */
  let launches: Promise<unknown>;

  // A serial port that is still open can keep the process alive, so close everything first.
  const leave = (code: number): void => {
    if (leaving) return;
    leaving = true;
    void host.close().finally(() => app.exit(code));
  };
  const fail = (why: string): void => {
    if (leaving) return;
    console.error(why);
    if (!fromCommandLine) dialog.showErrorBox('rvboard cannot show its window', why);
    leave(1);
  };
  // Electron would show a box and stay, with no window, and the command line would wait for ever.
  const failOnFault = (error: unknown): void => fail(String(error));
  process.on('uncaughtException', failOnFault);

  const show = (): void => {
    window ??= createWindow(() => host, {
      loaded: () => {
        process.off('uncaughtException', failOnFault);
        if (fromCommandLine) console.log(WINDOW_LOADED);
      },
      failed: (why) => fail(`the window did not load: ${why}`),
    }).on('closed', () => (window = undefined));
    if (window.isMinimized()) window.restore();
    window.focus();
  };
  const open = (named: string | undefined): void => {
    if (!started) return void (firstFile = named ?? firstFile);
    show();
    if (named) launches = launches.then(() => host.attempt(host.openNamed(named)));
  };
  const fromOurWindow = ({ sender, senderFrame }: IpcMainEvent): boolean =>
    sender === window?.webContents && isOurPage(senderFrame);

  let menuFiles: readonly string[] | undefined;
  const applySettings = (): void => {
    const { recentFiles, zoom } = host.settings.value;
    window?.webContents.setZoomFactor(zoom);
    if (recentFiles === menuFiles) return;
    menuFiles = recentFiles;
    installMenu(recentFiles, {
      open,
      perform: (action) => (window ? host.notify({ type: 'action', action }) : show()),
    });
  };

  const startHost = (named: string | undefined): Promise<unknown> => {
    host.on('settings', applySettings);
    applySettings();
    show();
    return host.attempt(host.start(named));
  };
  /** A new host makes flags mean just what they do at a first launch. Edits come back as drafts. */
  const startOver = async (launch: LaunchOptions): Promise<void> => {
    await host.close();
    if (leaving) return;
    // This also writes the edits that came while it closed.
    host.setWindow(undefined);
    host = new AppHost(launch.choices, dialogs);
    window?.webContents.reload();
    await startHost(launch.file);
  };

  lockDown();
  ipcMain.on(
    Channel.Message,
    (event, message: unknown) => fromOurWindow(event) && void host.receive(message),
  );
  ipcMain.on(
    Channel.Dropped,
    (event, path: unknown) =>
      fromOurWindow(event) && typeof path === 'string' && host.files.grant(path),
  );

  // macOS sends this for a double-clicked file, perhaps before the app is ready.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open(path);
  });
  app.on('second-instance', (_event, argv, _folder, data) => {
    // The arguments may have been reordered, so they serve only if an older rvboard sends no other.
    const { argument } = (data ?? {}) as { argument?: string };
    const launch = launchOptions(argument ? [argument] : argv.slice(1), process.defaultApp);
    if (Object.keys(launch.choices).length === 0) open(launch.file);
    else launches = launches.then(() => host.attempt(startOver(launch)));
  });
  app.on('activate', () => open(undefined));
  app.on('window-all-closed', () => process.platform === 'darwin' || app.quit());
  app.on('will-quit', (event) => {
    event.preventDefault();
    // Electron ignores a second `quit` that comes before it has wound up the first.
    leave(0);
  });

  launches = app
    .whenReady()
    .then(() => {
      // Electron's own handlers serve only once, and Node's first listener for a signal unseats
      // them. Those set before it is ready would be unseated in turn.
      for (const signal of SIGNALS) process.on(signal, () => app.quit());
      serveRenderer();
      started = true;
      return startHost(firstFile);
    })
    .catch(failOnFault);
}

const options = launchOptions(process.argv.slice(1), process.defaultApp);
// Another instance has a working folder of its own. What is not a file may be an example's name.
const isFile = (name: string): boolean => existsSync(name) && !statSync(name).isDirectory();
const file = options.file && isFile(options.file) ? resolve(options.file) : options.file;
// As plain text, since Electron has lost such data when its encoding held a zero byte.
if (app.requestSingleInstanceLock({ argument: launchArgument({ ...options, file }) })) run(options);
else {
  if (fromCommandLine) console.log(HANDED_OVER);
  app.quit();
}
