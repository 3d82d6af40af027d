import { createHash } from 'node:crypto';
import { unwatchFile, watchFile } from 'node:fs';
import { unlessRefused } from '../../core/user-error';
import { readRegularFile } from '../files/read';

/** Polling sees a file that a linker deletes and makes anew, on any file system. */
const POLL_MILLISECONDS = 300;
/** Longer than a poll, so that a file which is still being written is waited for. */
const SETTLE_MILLISECONDS = 450;

const fingerprintOf = (path: string): string | undefined =>
  unlessRefused(() => createHash('sha256').update(readRegularFile(path)).digest('hex'));

/** Watches one file at a time, for other contents than it had at the last `watch`. */
export class FileWatcher {
  private path?: string;
  private fingerprint?: string;
  private timer?: NodeJS.Timeout;

  constructor(private readonly onChange: (path: string) => void) {}

  watch(path: string | undefined): void {
    this.fingerprint = path && fingerprintOf(path);
    if (path === this.path) return;
    clearTimeout(this.timer);
    if (this.path) unwatchFile(this.path, this.listener);
    this.path = path;
    if (path) watchFile(path, { interval: POLL_MILLISECONDS, persistent: false }, this.listener);
  }

  private readonly listener = ({ size }: { size: number }): void => {
    const { path } = this;
    clearTimeout(this.timer);
    if (path && size > 0) this.timer = setTimeout(() => this.compare(path), SETTLE_MILLISECONDS);
  };

  private compare(path: string): void {
    if (fingerprintOf(path) !== this.fingerprint) this.onChange(path);
  }
}
