import type { DebuggerListener } from '../debug/debugger';
import { printable } from '../toolchain/text';

/** Makes a line for the user of each warning and note that a running program gives rise to. */
export const remarksTo = (tell: (line: string) => unknown): DebuggerListener => ({
  warned: (message) => tell(`warning: ${printable(message)}`),
  noted: (message) => tell(`note: ${printable(message)}`),
});
