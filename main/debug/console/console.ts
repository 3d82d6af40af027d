import { UserError } from '../../core/user-error';
import { printable } from '../../toolchain/text';
import type { Debugger } from '../debugger';
import { ExpectationFailed, type StateFiles } from './command';
import { parseLine, QUIT } from './commands';
import { Transcript } from './transcript';

interface ConsoleHost extends StateFiles {
  /** One line, which is safe to show in a terminal. */
  print(line: string): void;
}

export type Outcome =
  | { readonly kind: 'ok' | 'quit' }
  /** An `expect` that did not hold, or a line that could not be carried out. */
  | { readonly kind: 'failed' | 'refused'; readonly message: string };

/** The command language, for `rvboard debug` and for the window's console. */
export class CommandConsole {
  private transcript: Transcript;

  constructor(
    private target: Debugger,
    private readonly host: ConsoleHost,
  ) {
    this.transcript = new Transcript(target);
  }

  /** Turns to another board. */
  debug(target: Debugger): void {
    this.target.pause();
    this.target = target;
    this.transcript = new Transcript(target);
  }

  /** A command that runs the board resolves at its stop, so the host has to go on with `advance`. */
  async execute(line: string): Promise<Outcome> {
    const { target, transcript, host } = this;
    try {
      const parsed = parseLine(line);
      if (!parsed) return { kind: 'ok' };
      const { command } = parsed;
      const call = { ...parsed, target, print: (text: string) => host.print(printable(text)) };
      if ('atOnce' in command) command.atOnce(call);
      else await command.slow({ ...call, transcript, files: host });
      return { kind: command === QUIT ? 'quit' : 'ok' };
    } catch (error) {
      if (!(error instanceof UserError || error instanceof ExpectationFailed)) throw error;
      const message = error.message.split('\n').map(printable).join('\n');
      return { kind: error instanceof UserError ? 'refused' : 'failed', message };
    }
  }
}
