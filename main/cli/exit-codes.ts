/** Those of rvboard's own. signals.ts has the ones for a command that is told to end. */
export const ExitCode = {
  /** An `expect`, a comparison or a flash. */
  Failed: 1,
  BadUsage: 2,
  /** EX_SOFTWARE of sysexits.h. */
  OurFailure: 70,
  Limit: 124,
  CpuError: 125,
} as const;
