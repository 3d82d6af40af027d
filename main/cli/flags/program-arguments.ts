import type { Command } from 'commander';
import { argumentBytes, MAX_ARGUMENTS } from '../../core/calls/process-start';
import { UserError } from '../../core/user-error';
import { describeSize } from '../../toolchain/limits';
import { printable } from '../../toolchain/text';

export const withProgramArguments = (command: Command): Command =>
  command.allowExcessArguments().usage(`${command.usage()} [-- arguments for the program]`);

/** What follows both the file and `--` becomes the option `arguments`. */
export function resolveProgramArguments(command: Command): void {
  const more = command.args.slice(1);
  if (more.length === 0) return;
  const dashes = process.argv.indexOf('--');
  if (dashes < 0 || more.length > process.argv.length - dashes - 1)
    throw new UserError(
      `Give one file: "${printable(more[0])}" is one too many. Put --link before another source, and -- before the program's own arguments.`,
    );
  if (argumentBytes(more) > MAX_ARGUMENTS)
    throw new UserError(
      `The arguments take more than the limit of ${describeSize(MAX_ARGUMENTS)}.`,
    );
  command.setOptionValue('arguments', more);
}
