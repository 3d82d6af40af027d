// The UART on stdin and stdout, behind the same face as a serial bridge.

import { EventEmitter } from 'node:events';
import { fstatSync } from 'node:fs';
import { WAITING_LIMIT } from '../../host/running/uart-link';
import { writeOutput } from '../say';

const QUIT_KEY = 0x1d;
export const QUIT_KEY_NAME = 'Ctrl-]';
/** How long input that is already on its way may take to show up. */
const FIRST_INPUT_MILLISECONDS = 20;

/** The user pressed the key, or nobody reads stdout any more. */
export type QuitReason = 'key' | 'brokenPipe';

interface StdioEvents {
  data: [bytes: Uint8Array];
  drain: [];
  end: [];
  quit: [reason: QuitReason];
}

export class StdioStream extends EventEmitter<StdioEvents> {
  readonly interactive = process.stdin.isTTY;

  /** Takes in the input that is ready, so that a program sees it at the same clocks on every run. */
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
    const patience = fstatSync(stdin.fd).isFile() ? undefined : FIRST_INPUT_MILLISECONDS;
    await new Promise<void>((resolve) => {
      let size = 0;
      const timer = patience === undefined ? undefined : setTimeout(resolve, patience).unref();
      this.once('end', resolve);
      this.on('data', ({ length }) => (size += length) >= WAITING_LIMIT && resolve());
      this.once('data', () => timer?.refresh());
    });
  }

  write(bytes: Uint8Array): boolean {
    return writeOutput(bytes);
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
