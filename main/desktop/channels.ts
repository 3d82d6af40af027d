/** The IPC channels, which the main process and the preload both take from here. */
export const Channel = {
  /** The protocol, in both directions. */
  Message: 'rvboard:message',
  /** From the preload alone: the user has dropped this file. */
  Dropped: 'rvboard:dropped',
} as const;
