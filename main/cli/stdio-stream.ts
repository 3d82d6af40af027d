// The UART on stdin and stdout, behind the same face as a serial bridge.

import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';

const QUIT_KEY = 0x1d;
export const QUIT_KEY_NAME = 'Ctrl-]';
/** How long input that is already on its way may take to show up. */
const FIRST_INPUT_MILLISECONDS = 20;

interface StdioEvents {
  data: [bytes: Uint8Array];
  drain: [];
  end: [];
  /** The user pressed the key, or nobody reads stdout any more. */
  quit: [reason: 'key' | 'brokenPipe'];
}

export class StdioStream extends EventEmitter<StdioEvents> {
  readonly interactive = process.stdin.isTTY;

  /** Waits a moment for piped input, so that a program sees it from its first clock on every run. */
  async open(): Promise<void> {
    const { stdin, stdout } = process;
    stdout.on('drain', () => this.emit('drain'));
    stdout.on('error', () => this.emit('quit', 'brokenPipe'));
    stdin.on('end', () => this.emit('end'));
    stdin.on('error', () => this.emit('end'));
    stdin.on('data', (bytes: Buffer) => {
      if (this.interactive && bytes.includes(QUIT_KEY)) this.emit('quit', 'key');
      else this.emit('data', bytes);
    });
    // Node puts the terminal back itself when the process ends, by whatever way.
    if (this.interactive) return void stdin.setRawMode(true);
    await Promise.race([
      once(this, 'data'),
      once(this, 'end'),
      sleep(FIRST_INPUT_MILLISECONDS, undefined, { ref: false }),
    ]);
  }

  write(bytes: Uint8Array): boolean {
    return process.stdout.write(bytes);
  }

  /** The key to quit must get through even when the program does not read. */
  pause(): void {
    if (!this.interactive) process.stdin.pause();
  }

  resume(): void {
    process.stdin.resume();
  }

  close(): void {
    if (this.interactive) process.stdin.setRawMode(false);
    process.stdin.destroy();
  }
}
