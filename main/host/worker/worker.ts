// The thread that the board runs on. Any fault but a user's ends it, and the window then says so.

import { parentPort, workerData } from 'node:worker_threads';
import { UserError } from '../../core/user-error';
import { commandsFor } from './commands';
import type { FromWorker, MachineSettings, ToWorker } from './messages';
import { Session } from './session';

const post = (message: FromWorker): void => parentPort?.postMessage(message);
const commands = commandsFor(new Session(workerData as MachineSettings, post));

async function answer({ id, command, input }: ToWorker): Promise<void> {
  try {
    post({
      type: 'reply',
      id,
      output: await (commands[command] as (input: unknown) => unknown)(input),
    });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    post({ type: 'refusal', id, message: error.message });
  }
}

parentPort?.on('message', (message: ToWorker) => void answer(message));
