// Runs the desktop app from the command line, until its user quits it.

import { dirname } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import {
  HANDED_OVER,
  launchArgument,
  WINDOW_LOADED,
  type LaunchOptions,
} from '../../desktop/launch';
import { ExitCode } from '../exit-codes';
import { say } from '../say';
import { CannotStart, causeOf, Interrupted, lastWords, supervise, type Ending } from './child';
import { obtainRuntime } from './runtime';
import { requireConsent, sandboxProblem } from './sandbox';

const SLOW_START_MILLISECONDS = 30_000;
/** To the app, a lock that cannot be made looks like one that another instance holds. */
const NO_LOCK =
  /process_singleton.*(Failed to create(?!.*File exists)|profile appears to be in use)/;

export const hasDisplay = (): boolean =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

async function run(
  runtime: string,
  options: LaunchOptions,
  sandbox: boolean,
): Promise<Ending & { loaded: boolean; handedOver: boolean }> {
  const electron = supervise(
    runtime,
    [dirname(import.meta.dirname), launchArgument(options), ...(sandbox ? [] : ['--no-sandbox'])],
    {
      stdio: ['ignore', 'pipe', 'pipe'],
      // An editor that is itself Electron may have set this for its terminal.
      env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
    },
  );
  // It may be waiting for the user, as in a system's question about a new program.
  const slow = setTimeout(() => {
    const words = lastWords(electron.stderr());
    say(
      `Electron has no window yet${words && ` (${words})`}. Ctrl+C quits; 'rvboard serve' uses a browser instead.`,
    );
  }, SLOW_START_MILLISECONDS);
  let loaded = false;
  let handedOver = false;
  createInterface(electron.child.stdout as Readable).on('line', (line) => {
    loaded ||= line === WINDOW_LOADED;
    handedOver ||= line === HANDED_OVER;
    if (loaded) clearTimeout(slow);
  });
  const ending = await electron.ending;
  clearTimeout(slow);
  if (ending.interruption && !loaded) throw new Interrupted(ending.interruption);
  return { ...ending, loaded, handedOver };
}

/** Gives the exit code. Throws `CannotStart` if the window never loaded, or `Interrupted`. */
export async function runDesktop(options: LaunchOptions, sandbox: boolean): Promise<number> {
  if (!hasDisplay()) throw new CannotStart('there is no display');
  const runtime = await obtainRuntime();
  // The sandbox is tried first every time, so that it is back as soon as the system is mended.
  let ending = await run(runtime, options, sandbox);
  const failedToStart = (): boolean =>
    !ending.loaded && (ending.code !== 0 || NO_LOCK.test(ending.stderr));
  const problem = sandbox && failedToStart() && sandboxProblem(ending.stderr, runtime);
  if (problem) {
    await requireConsent(problem);
    ending = await run(runtime, options, false);
  }
  if (failedToStart()) throw new CannotStart(causeOf(ending));
  if (ending.handedOver) say('rvboard is open already, and its window takes over.');
  if (ending.code === 0 || ending.interruption) return 0;
  say(`Electron failed (${causeOf(ending)}). Unsaved edits are kept as drafts.`);
  return ending.code ?? ExitCode.OurFailure;
}
