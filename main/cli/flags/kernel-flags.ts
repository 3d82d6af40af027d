import { resolve } from 'node:path';
import type { Command } from 'commander';
import { UserError } from '../../core/user-error';

export const withKernelFlags = (command: Command): Command =>
  command
    .option('--kernel <file>', 'instead of FILE: start this in supervisor mode, under SBI firmware')
    .option('--append <text>', 'the kernel’s command line')
    .option('--initrd <file>', 'the kernel’s initial RAM disk');

/** Makes the kernel the command's file, and `kernel` the options that come with it. */
export function resolveKernelFlags(command: Command): void {
  const { kernel, append, initrd } = command.opts<Partial<Record<string, string>>>();
  if (kernel === undefined) {
    if ((append ?? initrd) === undefined) return;
    throw new UserError(`--${append === undefined ? 'initrd' : 'append'} goes with --kernel FILE.`);
  }
  if (command.args.length > 0)
    throw new UserError(
      'Give a file or --kernel, not both. If --append has several words, put them in quotes.',
    );
  command.processedArgs[0] = kernel;
  // Absolute, so that it can be handed to a desktop app that runs elsewhere.
  command.setOptionValue('kernel', { append, initrd: initrd && resolve(initrd) });
}
