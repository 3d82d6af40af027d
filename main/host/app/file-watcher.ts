import { unwatchFile, watchFile } from 'node:fs';

/** Polling sees a file that a linker deletes and makes anew, on any file system. */
const POLL_MILLISECONDS = 300;
/** Longer than a poll, so that a file which is still being written is waited for. */
const SETTLE_MILLISECONDS = 450;

/** Watches one file at a time. */
export class FileWatcher {
  private path?: string;
  private timer?: NodeJS.Timeout;

  constructor(private readonly onChange: (path: string) => void) {}

  watch(path: string | undefined): void {
    if (path === this.path) return;
    clearTimeout(this.timer);
    if (this.path) unwatchFile(this.path, this.listener);
    this.path = path;
    if (path) watchFile(path, { interval: POLL_MILLISECONDS, persistent: false }, this.listener);
  }

  private readonly listener = ({ size }: { size: number }): void => {
    const { path } = this;
    clearTimeout(this.timer);
    if (path && size > 0) this.timer = setTimeout(() => this.onChange(path), SETTLE_MILLISECONDS);
  };
}
