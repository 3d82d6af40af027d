import { homedir } from 'node:os';
import { join } from 'node:path';

/** Electron's own `userData` folder, so that both shells share it. */
export function storageFolder(): string {
  const { RVBOARD_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (RVBOARD_HOME) return RVBOARD_HOME;
  if (process.platform === 'win32')
    return join(APPDATA ?? join(homedir(), 'AppData', 'Roaming'), 'rvboard');
  if (process.platform === 'darwin')
    return join(homedir(), 'Library', 'Application Support', 'rvboard');
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'rvboard');
}
