import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { UserError } from '../../core/user-error';
import { COMMAND_NAMES } from '../../debug/console/commands';
import { CommandConsole } from '../../debug/console/console';
import { scriptLines } from '../../debug/console/script';
import { Debugger } from '../../debug/debugger';
import { RunDriver } from '../../host/running/run-driver';
import { choicesOf, createBoard } from '../../host/boards/create-board';
import { tuneV8 } from '../../host/boards/tune-v8';
import { printable } from '../../toolchain/text';
import { ExitCode } from '../exit-codes';
import { openNamed } from '../open-named';
import type { BoardFlags } from '../flags/board-flags';
import { remarksTo } from '../remarks';
import { say } from '../say';

const EXIT_CODES = { quit: 0, failed: ExitCode.Failed, refused: ExitCode.BadUsage } as const;
const NEWLINE = 0x0a;

/** The debugger's lines and the program's UART, in order, on stdout. */
class Output {
  private sent: number[] = [];
  private midLine = false;

  transmitted(byte: number): void {
    if (this.sent.push(byte) === 1) setImmediate(() => this.flush());
    this.midLine = byte !== NEWLINE;
  }

  print(line: string): void {
    this.endLine();
    process.stdout.write(`${line}\n`);
  }

  complain(message: string): void {
    this.endLine();
    say(message);
  }

  endLine(): void {
    if (this.midLine) this.transmitted(NEWLINE);
    this.flush();
  }

  private flush(): void {
    if (this.sent.length > 0) process.stdout.write(Buffer.from(this.sent.splice(0)));
  }
}

function pathFor(command: string, path: string | undefined): string {
  if (path) return path;
  throw new UserError(`Name a file, as in: ${command} game.rvstate`);
}

class DebugSession {
  private readonly output = new Output();
  private readonly console: CommandConsole;

  constructor(private target: Debugger) {
    const files = (): Promise<typeof import('../state-files')> => import('../state-files');
    this.console = new CommandConsole(target, {
      print: (line) => this.output.print(line),
      save: async (path) => (await files()).saveToFile(this.target, pathFor('save', path)),
      restore: async (path) => {
        this.target = await (await files()).restoreFromFile(this.target, pathFor('restore', path));
        this.console.debug(this.target);
        this.begin();
      },
    });
    this.begin();
  }

  /** It ends at the first line that fails. */
  async runScript(): Promise<number> {
    let number = 0;
    for await (const line of scriptLines(process.stdin)) {
      number++;
      const outcome = await this.console.execute(line);
      if (process.stdout.writableNeedDrain) await once(process.stdout, 'drain');
      if (outcome.kind === 'ok') continue;
      if ('message' in outcome) this.output.complain(`line ${number}: ${outcome.message}`);
      return EXIT_CODES[outcome.kind];
    }
    return 0;
  }

  async prompt(): Promise<number> {
    const reader = createInterface({
      input: process.stdin,
      output: process.stdout,
      prompt: '(rvboard) ',
      completer: (start: string) => [COMMAND_NAMES.filter((name) => name.startsWith(start)), start],
    });
    let open = true;
    reader.on('close', () => {
      open = false;
      this.target.pause();
    });
    reader.on('SIGINT', () => {
      if (this.target.running) return this.target.pause();
      reader.write(null, { ctrl: true, name: 'u' });
      this.output.print("\nType 'quit' or Ctrl-D to leave.");
      reader.prompt();
    });
    this.output.print("Type 'help' for the commands. Ctrl-C pauses.");
    reader.prompt();
    for await (const line of reader) {
      const outcome = await this.console.execute(line);
      if (outcome.kind === 'quit') break;
      if ('message' in outcome) this.output.complain(outcome.message);
      this.output.endLine();
      if (open) reader.prompt();
    }
    reader.close();
    return 0;
  }

  private begin(): void {
    const { target, output } = this;
    target.listeners.add({
      ...remarksTo((line) => output.complain(line)),
      transmitted: (byte) => output.transmitted(byte),
    });
    new RunDriver(target);
    output.print(printable(target.describeStop()));
  }
}

export default async function debug(
  file: string | undefined,
  flags: BoardFlags & { check?: boolean },
): Promise<number> {
  if (file === undefined) throw new UserError('Name a program to debug, or give --kernel FILE.');
  const program = await openNamed(file, flags);
  const { image, notes } = program;
  notes.forEach(say);
  tuneV8();
  const board = createBoard({ ...flags, ...choicesOf(program) });
  const target = new Debugger(board, {
    record: true,
    attached: true,
    noLiveInput: true,
    check: flags.check ? 'always' : undefined,
  });
  target.load(image);
  target.runToEntry();
  process.stdout.on('error', () => process.exit());
  const session = new DebugSession(target);
  return process.stdin.isTTY ? session.prompt() : session.runScript();
}
