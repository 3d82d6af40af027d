const NEWLINE = 0x0a;

/** The program has left a line unfinished, on a terminal that the user's lines go to as well. */
let midLine = false;

/** What the program sends. */
export function writeOutput(bytes: Uint8Array): boolean {
  const { stdout, stderr } = process;
  if (bytes.length > 0) midLine = stdout.isTTY && stderr.isTTY && bytes.at(-1) !== NEWLINE;
  return stdout.write(bytes);
}

/** A line for the user. It goes to stderr, since stdout belongs to the program. */
export function say(line: string): void {
  process.stderr.write(`${midLine ? '\n' : ''}${line}\n`);
  midLine = false;
}
