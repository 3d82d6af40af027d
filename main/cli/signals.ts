import { constants } from 'node:os';

/** The ways in which a command is told to end. */
export const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** As a shell reports a process that a signal ended. Windows has no SIGPIPE, so it gets Unix's number. */
export const exitCodeFor = (signal: NodeJS.Signals): number =>
  128 + (constants.signals[signal] ?? 13);
