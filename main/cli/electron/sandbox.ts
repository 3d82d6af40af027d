// Where Chromium cannot set up its sandbox it aborts. Only the user may decide to do without it.

import { realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import * as z from 'zod';
import { storageFolder } from '../../host/storage/storage-folder';
import { StoredFile } from '../../host/storage/stored-file';
import { say } from '../say';
import { CannotStart, Interrupted } from './child';

const AS_ROOT = /Running as root without --no-sandbox/;
const NO_SANDBOX =
  /SUID sandbox helper binary|No usable sandbox|setuid sandbox is not running as root|Failed to move to new namespace|LaunchProcess: failed to execvp/;
const SET_USER_ID = 0o4000;
const CHOICE_VERSION = 1;

export interface SandboxProblem {
  readonly cause: string;
  readonly remedy: string;
}

const forShell = (path: string): string => `'${path.replaceAll("'", `'\\''`)}'`;

/** Undefined if Electron failed for another reason. */
export function sandboxProblem(stderr: string, runtime: string): SandboxProblem | undefined {
  if (AS_ROOT.test(stderr))
    return {
      cause: 'Chromium’s sandbox does not run as root',
      remedy: 'To mend that, start rvboard as an ordinary user, without sudo.',
    };
  if (!NO_SANDBOX.test(stderr)) return undefined;
  const cause = 'this system does not let Chromium set up its sandbox';
  const helper = join(dirname(realpathSync(runtime)), 'chrome-sandbox');
  // Chromium splits the helper's path at spaces, so no mode would help.
  if (helper.includes(' '))
    return {
      cause,
      remedy: `To mend that, first move rvboard to a path with no space: Chromium cannot run ${helper}`,
    };
  const stats = statSync(helper, { throwIfNoEntry: false });
  if (!stats) return { cause, remedy: `${helper} is missing. Install the package electron again.` };
  if (stats.uid === 0 && stats.mode & SET_USER_ID)
    return {
      cause,
      remedy: `${helper} has the right mode, but a container or a disk mounted nosuid can forbid it.`,
    };
  const command = `sudo chown root:root ${forShell(helper)} && sudo chmod 4755 ${forShell(helper)}`;
  return { cause, remedy: `To mend that, run this once:\n\n  ${command}\n` };
}

/** Undefined if the input ends with no answer. */
function askYesOrNo(question: string): Promise<boolean | undefined> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  return new Promise<boolean | undefined>((resolve, reject) => {
    const ask = (): void =>
      terminal.question(`${question} [y/N] `, (line) => {
        const answer = line.trim().toLowerCase();
        if (['y', 'yes', 'n', 'no', ''].includes(answer)) resolve(answer.startsWith('y'));
        else ask();
      });
    terminal.on('SIGINT', () => reject(new Interrupted('SIGINT')));
    terminal.on('close', () => resolve(undefined));
    ask();
  }).finally(() => {
    terminal.close();
    process.stderr.write('\n');
  });
}

/** Returns only if the user agrees, now or earlier, to go without the sandbox. */
export async function requireConsent({ cause, remedy }: SandboxProblem): Promise<void> {
  // Not in the settings, which a window can change and a running app writes over.
  const file = new StoredFile(
    join(storageFolder(), 'sandbox.json'),
    CHOICE_VERSION,
    z.object({ runWithout: z.boolean() }),
    say,
  );
  const wayOut = 'rvboard --no-sandbox (or npm start -- --no-sandbox) runs without the sandbox.';
  let agreed = file.read()?.runWithout;
  let advice = `${remedy}\n${wayOut}`;
  if (agreed === undefined && process.stdin.isTTY && process.stderr.isTTY) {
    say(`Electron stopped: ${cause}.\n${remedy}`);
    say('The sandbox keeps a fault in the window away from your files.');
    advice = wayOut;
    agreed = await askYesOrNo('Run without it whenever it cannot start? The answer is remembered.');
    if (agreed !== undefined) file.write({ runWithout: agreed });
    file.flush();
  }
  if (!agreed) throw new CannotStart(cause, advice);
  say(`Running without Chromium’s sandbox, as you chose. To take that back, delete ${file.path}`);
}
