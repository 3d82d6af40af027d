// Reads the commit log of a user's simulation, a line at a time.

import { UserError } from '../../core/user-error';
import { plainSpaces, printable, quote } from '../../toolchain/text';
import type { Commit, Digits } from './commit';

const NUMBER = String.raw`(?:0x)?([\dabcdefxz]+)`;
/** Older versions of Spike leave `core 0:` out, and ModelSim puts `#` before each line. */
const HEAD = new RegExp(
  String.raw`^[#\s]*(?:core\s*\d+\s*:\s*)?([0-3])\s+0x([\dabcdefxz]+)\s*\(\s*${NUMBER}\s*\)`,
);
/** With a privilege, unlike a line of disassembly or the news of a trap. */
const MEANT_AS_COMMIT = /^[#\s]*core\s*\d+\s*:\s*[\dxz]\s/;
const EFFECT = new RegExp(
  String.raw`\s*(?:([xf])\s*(\d\d?)\s+${NUMBER}|mem\s+${NUMBER}(?:\s+0x([\dabcdefxz]+))?|c\d+(?:_\S*)?\s+${NUMBER})(?=\s|$)`,
  'y',
);
export const EXAMPLE = 'core 0: 3 0x80000000 (0x00500293) x5 0x00000005';

export interface LoggedCommit extends Commit {
  readonly line: number;
  readonly text: string;
}

/** RV32 addresses may come sign-extended to 64 bits. Unknown bits give NaN, which equals nothing. */
export const valueOf = (digits: Digits): number => Number(`0x${digits.slice(-8)}`);

function parseEffects(
  text: string,
  from: number,
): Omit<Commit, 'privilege' | 'pc' | 'word'> | string {
  const writes: Record<string, Digits> = {};
  let load: Commit['load'], store: Commit['store'];
  for (let at = from; at < text.length; at = EFFECT.lastIndex) {
    EFFECT.lastIndex = at;
    const match: (string | undefined)[] | null = EFFECT.exec(text);
    if (!match || Number(match[2]) > 31) return text.slice(at).trim();
    const [, file, number, written, address, value] = match;
    const name = `${file}${Number(number)}`;
    if (written !== undefined && name !== 'x0') writes[name] = written;
    if (address !== undefined && value !== undefined) store = { address, value };
    else if (address !== undefined) load = address;
  }
  return { writes, load, store };
}

/** The commits of a log, with a view of a few ahead. Other lines are passed over. */
export class LogReader {
  private readonly ahead: LoggedCommit[] = [];
  private lines = 0;
  /** It is thrown only when its turn comes, since a difference before it matters more. */
  private fault?: UserError;

  constructor(
    readonly name: string,
    private readonly source: Iterator<string>,
  ) {}

  /** Undefined past the end. */
  peek(distance = 0): LoggedCommit | undefined {
    while (this.ahead.length <= distance && !this.fault) {
      try {
        const next = this.source.next();
        if (next.done) break;
        this.readLine(next.value, ++this.lines);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        this.fault = error;
      }
    }
    return this.ahead.at(distance);
  }

  take(): LoggedCommit | undefined {
    if (!this.peek() && this.fault) throw this.fault;
    return this.ahead.shift();
  }

  placeOf(line: number): string {
    return `${printable(this.name)}:${line}`;
  }

  private readLine(given: string, line: number): void {
    const text = plainSpaces(given).trim();
    const lower = text.toLowerCase();
    const head = HEAD.exec(lower);
    if (!head && !MEANT_AS_COMMIT.test(lower)) return;
    const effects = head ? parseEffects(lower, head[0].length) : text;
    if (!head || typeof effects === 'string')
      throw new UserError(
        `${this.placeOf(line)}: cannot read ${quote(effects as string)}. A line looks like: ${EXAMPLE}`,
      );
    const [privilege, pc, word] = head.slice(1).map(valueOf);
    this.ahead.push({ privilege, pc, word, ...effects, line, text });
  }
}
