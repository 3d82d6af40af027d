// How the command line starts the desktop app, and what the app makes of its arguments.

import type { BoardChoices } from '../host/create-board';

export interface LaunchOptions {
  readonly file?: string;
  readonly choices: BoardChoices;
}

/** The command line has checked its flags already, so they travel as one piece. */
const OPTIONS_FLAG = '--rvboard-options=';

export const launchArgument = (options: LaunchOptions): string =>
  OPTIONS_FLAG + encodeURIComponent(JSON.stringify(options));

/** A packaged app gets just a file, from the system. Chromium's own switches may come with it. */
export function launchOptions(args: readonly string[]): LaunchOptions {
  const packed = args.find((arg) => arg.startsWith(OPTIONS_FLAG));
  if (packed)
    return JSON.parse(decodeURIComponent(packed.slice(OPTIONS_FLAG.length))) as LaunchOptions;
  return { file: args.findLast((arg) => !arg.startsWith('-')), choices: {} };
}
