// However the command line fails, it says so in words, with an exit code of its own.

import { fstatSync } from 'node:fs';
import { UserError } from '../core/user-error';
import { errorCode, fileErrorCause } from '../host/files/errors';
import { writeAll } from '../host/files/write';
import { printable } from '../toolchain/text';
import { ExitCode } from './exit-codes';
import { say } from './say';
import { exitCodeFor } from './signals';

const OUT_OF_MEMORY = /out of memory|could not allocate|allocation failed|unable to grow/i;

function describeFault(error: unknown): string {
  const message = printable(error instanceof Error ? error.message : String(error)).slice(0, 500);
  return OUT_OF_MEMORY.test(message)
    ? `rvboard ran out of memory (${message}). Free some, or raise the limit of ulimit -v.`
    : `rvboard has a fault: ${message}. This is no result of the program.`;
}

/** Tells the user, and gives the exit code. */
export function reportFailure(error: unknown): number {
  const theirs = error instanceof UserError;
  say(theirs ? error.message : describeFault(error));
  return theirs ? ExitCode.BadUsage : ExitCode.OurFailure;
}

/** Node ends quietly, with code 0, if all that is left is a wait for something that cannot come. */
export function mustFinish<T>(command: Promise<T>): Promise<T> {
  const stranded = (): void => {
    process.exitCode ??= reportFailure(new Error('it was left waiting for nothing'));
  };
  process.once('beforeExit', stranded);
  return command.finally(() => process.off('beforeExit', stranded));
}

/** Where stdout is a file, Node takes a short write for a whole one. */
function writeStdoutWhole(): void {
  const { stdout } = process;
  if (!fstatSync(stdout.fd).isFile()) return;
  stdout._write = (bytes: Buffer, _encoding, done) => {
    try {
      writeAll(stdout.fd, bytes);
    } catch (error) {
      return done(error as Error);
    }
    done();
  };
}

export function watchForFailures(): void {
  for (const event of ['uncaughtException', 'unhandledRejection'])
    process.on(event, (error) => process.exit(reportFailure(error)));
  // There is nowhere left to tell of this one, and it is no reason to end a run.
  process.stderr.on('error', () => undefined);
  writeStdoutWhole();
  process.stdout.once('error', (error) => {
    const closed = errorCode(error) === 'EPIPE';
    if (!closed) say(`Cannot write the output: ${fileErrorCause(error)}.`);
    process.exitCode = closed ? exitCodeFor('SIGPIPE') : ExitCode.BadUsage;
    process.stdout.on('error', () => undefined);
  });
}
