import { DEFAULT_BOARD } from '../../core/boards/built-in';
import { describeCode } from '../../core/program';
import { UserError } from '../../core/user-error';
import { Debugger } from '../../debug/debugger';
import { choicesOf, createBoard } from '../../host/boards/create-board';
import { exampleNamed, THE_GAME, type OpenedProgram } from '../../host/programs';
import { printable } from '../../toolchain/text';
import { ExitCode } from '../exit-codes';
import { remarksTo } from '../remarks';
import { HeadlessRun } from '../run/headless-run';
import { openNamed } from '../open-named';
import { openFarEnd } from '../run/far-end';
import type { RunFlags } from '../flags/run-flags';
import { waitForGdb } from '../run/gdb';
import { prepareOutputs } from '../run/outputs';
import { say } from '../say';
import { exitCodeFor, SIGNALS } from '../signals';

/** With no file it is the game, or nothing if the board is there to be flashed. */
function programToRun(
  file: string | undefined,
  flags: RunFlags,
): Promise<OpenedProgram> | undefined {
  if (file !== undefined) return openNamed(file, flags);
  const { name, switches } = flags.board ?? DEFAULT_BOARD;
  if (switches && flags.switch?.[switches.roles.loader]) return undefined;
  if (!exampleNamed(THE_GAME)?.boards.includes(name))
    throw new UserError(
      `Name a file to run: the ${name} board cannot run ${THE_GAME}, and has no loader to wait in.`,
    );
  return openNamed(THE_GAME, flags);
}

export default async function run(file: string | undefined, flags: RunFlags): Promise<number> {
  const program = await programToRun(file, flags);
  program?.notes.forEach(say);
  const board = createBoard({ ...flags, ...(program && choicesOf(program)) });
  const debugged = flags.gdb !== undefined;
  const target = new Debugger(board, {
    record: debugged,
    attached: debugged,
    check: flags.check ? 'always' : undefined,
  });
  target.listeners.add(remarksTo(say));
  if (program) target.load(program.image);

  const cleanUps: (() => unknown)[] = [];
  try {
    const outputs = prepareOutputs(target, flags, program?.inputs ?? []);
    cleanUps.push(() => outputs.discard());
    const farEnd = await openFarEnd(target, flags.serial);
    cleanUps.push(() => farEnd.close());
    const headless = new HeadlessRun(target, farEnd.stream, flags);
    let interruption: number | undefined;
    const interrupt = (signal: NodeJS.Signals): void => {
      interruption = exitCodeFor(signal);
      headless.abort({ kind: 'limit', code: interruption });
      farEnd.giveUp();
    };
    for (const signal of SIGNALS) process.once(signal, interrupt);

    if (flags.gdb !== undefined) cleanUps.push(await waitForGdb(target, headless, flags.gdb));
    await outputs.start();
    await farEnd.begin((reason) =>
      reason === 'key' ? headless.abort({ kind: 'limit', code: 0 }) : interrupt('SIGPIPE'),
    );
    if (!debugged) headless.proceed();

    const { stop, report: own } = await headless.finished;
    await farEnd.deliver();
    const report = outputs.finish(own);
    if (stop.kind === 'error' && report === own) say(printable(stop.message));
    if (report.exitCode === ExitCode.Limit && stop.kind === 'limit')
      say(
        `Stopped at the limit of ${flags.maxCycles} clocks, at ${printable(describeCode(board.program, board.state.pc))}.`,
      );
    // Output that nobody reads would keep the process from ending.
    if (interruption !== undefined)
      setImmediate(() => process.stdout.writableLength > 0 && process.exit(report.exitCode));
    return report.exitCode;
  } finally {
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
  }
}
