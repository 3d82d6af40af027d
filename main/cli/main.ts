// Declares the command line. Each command's code loads only when it is used, to keep start-up short.

import { Command, CommanderError, Option } from 'commander';
import { description, version } from '../../package.json';
import { CORE_NAMES } from '../core/pipeline/cores';
import { OUTPUTS } from '../toolchain/output-formats';
import { ExitCode } from './exit-codes';
import { mustFinish, reportFailure, watchForFailures } from './failures';
import { resolveKernelFlags, withKernelFlags } from './flags/kernel-flags';
import { withMemoryFlags } from './flags/memory-flags';
import {
  baudOption,
  boardOption,
  extensionOption,
  filesOption,
  linkOption,
  makeOption,
  originOption,
  resolveBoardOption,
  wholeNumber,
  withBoardFlags,
} from './flags/board-flags';
import { bitmapFlag } from './flags/bitmap-flag';
import { resolveProgramArguments, withProgramArguments } from './flags/program-arguments';

const FILE_HELP =
  'assembly, C, ELF, Intel HEX, a memory file, a flat binary, or the name of an example';
const ENDPOINT_HELP = 'a device such as /dev/ttyUSB0 or COM3, pty, or tcp:PORT';
const RUN_PROGRAMS = ['serve', 'run', 'debug', 'pipeline'];
const port = wholeNumber(0, 65_535);
const cycles = wholeNumber(0, Number.MAX_SAFE_INTEGER);

/** A command's module exports its action, which gives the exit code. */
const lazily =
  <Args extends unknown[]>(
    load: () => Promise<{ default: (...args: Args) => Promise<number> | number }>,
  ) =>
  async (...args: Args): Promise<void> => {
    const code = await (await load()).default(...args);
    process.exitCode ??= code;
  };

const program = new Command('rvboard')
  .description(description)
  .version(version)
  .enablePositionalOptions()
  .helpCommand(true)
  .exitOverride()
  .hook('preAction', (_, command) => resolveProgramArguments(command))
  .hook('preAction', (_, command) => resolveKernelFlags(command))
  .hook('preAction', (_, command) => resolveBoardOption(command));

withKernelFlags(withBoardFlags(program))
  .argument('[file]', `opens the app with ${FILE_HELP}`)
  .option('--no-sandbox', 'run Electron without Chromium’s sandbox, where that cannot start')
  .action(lazily(() => import('./commands/open')));

const CHECK_HELP = 'warn of an unsaved ra, an unrestored register or sp, and a lost temporary';

const boardCommand = (name: string, summary: string): Command =>
  withBoardFlags(program.command(name).description(summary));

withKernelFlags(
  boardCommand('serve', 'serve the app to a browser on this computer, and print its URL'),
)
  .argument('[file]', FILE_HELP)
  .option('--port <n>', 'port on 127.0.0.1; 0 picks a free one', port, 0)
  .action(lazily(() => import('./commands/serve')));

withKernelFlags(boardCommand('run', 'run without a window, with the UART on stdin and stdout'))
  .argument('[file]', FILE_HELP)
  .option('--max-cycles <n>', 'stop after this many clocks, with exit code 124', cycles)
  .option('--realtime', 'run at the board’s own clock instead of full speed')
  .option('--strict', 'stop at a load or store where nothing is, instead of warning')
  .option('--check', CHECK_HELP)
  .option('--screen', 'print the text screen at the end')
  .option('--screenshot <out>', 'write the screen at the end as a PNG')
  .option('--bitmap <size>', 'on rars, what --screenshot shows, as in 64x32@0x10008000', bitmapFlag)
  .option('--report <out>', 'write the final state as JSON')
  .option('--serial <endpoint>', `put the UART on ${ENDPOINT_HELP}`)
  .option('--gdb <port>', 'wait for GDB on 127.0.0.1, paused at the entry', port)
  .option('--trace <out>', 'write a commit log, as Spike does')
  .option('--compare <log>', 'follow a commit log, and exit with 1 at the first difference')
  .option('--signature <out>', 'write the words from begin_signature to end_signature')
  .option('--vcd <out>', 'write the pins as a waveform')
  .option('--vcd-pc', 'add the program counter to the waveform')
  .addOption(makeOption())
  .action(lazily(() => import('./commands/run')));

const asm = program
  .command('asm')
  .description('assemble or compile a program, or convert one')
  .argument('[file]', 'assembly in any dialect, C, or a file to convert')
  .option('-i, --input <file>', 'the source, instead of FILE');
for (const { flag, title } of Object.values(OUTPUTS))
  asm.option(`${flag} <out>`, `write: ${title}`);
asm
  .option('--memory <name>', 'put only this memory of the board in a file without addresses')
  .addOption(originOption())
  .addOption(new Option('--dialect <name>', 'instead of detecting it').choices(['2017', 'gnu']))
  .addOption(boardOption())
  .addOption(extensionOption())
  .addOption(filesOption())
  .addOption(linkOption())
  .addOption(makeOption())
  .action(lazily(() => import('./commands/asm')));

withKernelFlags(boardCommand('debug', 'debug with the command language, at a prompt or from stdin'))
  .argument('[file]', FILE_HELP)
  .option('--check', CHECK_HELP)
  .addOption(makeOption())
  .action(lazily(() => import('./commands/debug')));

program
  .command('flash')
  .description("send a program to a board's loader, emulated or real")
  .argument('<file>', FILE_HELP)
  .requiredOption('--serial <endpoint>', ENDPOINT_HELP)
  .option('--raw', 'send plain bytes instead of XMODEM, as the original board needs')
  .addOption(boardOption())
  .addOption(baudOption())
  .addOption(extensionOption())
  .addOption(filesOption())
  .addOption(linkOption())
  .addOption(originOption())
  .addOption(makeOption())
  .action(lazily(() => import('./commands/flash')));

withMemoryFlags(boardCommand('pipeline', 'time a program on four five-stage cores'))
  .argument('<file>', FILE_HELP)
  .addOption(new Option('--core <name>', 'only this core').choices(CORE_NAMES))
  .option('--json', 'print JSON')
  .option('--diagram', 'draw instructions against clocks')
  .option('--max-cycles <n>', 'stop after this many clocks of the board (default: 1e9)', cycles)
  .addOption(makeOption())
  .action(lazily(() => import('./commands/pipeline')));

program
  .command('new')
  .description('start a C project')
  .argument('<dir>', 'a new or empty folder')
  .addOption(boardOption())
  .action(lazily(() => import('./commands/new')));
program
  .command('ports')
  .description('list the serial ports')
  .action(lazily(() => import('./commands/ports')));
program
  .command('examples')
  .description('list the bundled examples')
  .action(lazily(() => import('./commands/examples')));

// Last, since a command takes on the settings that its parent had when it was made.
const runners = program.commands.filter((each) => RUN_PROGRAMS.includes(each.name()));
[program, ...runners].forEach(withProgramArguments);

watchForFailures();
mustFinish(program.parseAsync()).catch((error: unknown) => {
  if (error instanceof CommanderError)
    process.exitCode ??= error.exitCode === 0 ? 0 : ExitCode.BadUsage;
  else process.exitCode = reportFailure(error);
});
