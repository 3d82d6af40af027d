import { mkdirSync, readFileSync, renameSync } from 'node:fs';
import { dirname } from 'node:path';
import * as z from 'zod';
import { UserError } from '../../core/user-error';
import { decodeText } from '../../toolchain/text';
import { cannotWrite, errorCode, fileErrorCause } from '../files/errors';
import { writeFile } from '../files/write';

/** Short enough that a crash costs a keystroke or two. */
const WRITE_DELAY_MILLISECONDS = 200;

/** One JSON file with a `version`. It is written atomically, and set aside if it cannot be read. */
export class StoredFile<Content extends object> {
  /** It stays after a failed write, since the disk may have room by the next flush. */
  private unwritten?: Content;
  private timer?: NodeJS.Timeout;
  /** A full disk is told of once, not at every keystroke. */
  private failing = false;
  /** False if what is there could be neither read nor moved. */
  private writable = true;
  /** What was last read or written here. */
  private known?: string;

  constructor(
    readonly path: string,
    private readonly version: number,
    private readonly schema: z.ZodType<Content>,
    private readonly warn: (message: string) => void,
  ) {}

  read(): Content | undefined {
    let problem: string;
    try {
      this.known = decodeText(readFileSync(this.path));
      const json: unknown = JSON.parse(this.known);
      const version = z.object({ version: z.int() }).safeParse(json).data?.version;
      const { data, error } = this.schema.safeParse(json);
      if (version === this.version && data) return data;
      const place = version === this.version ? error?.issues[0].path.join('.') : 'version';
      problem =
        (version ?? 0) > this.version ? 'is from a newer rvboard' : `is damaged at "${place}"`;
    } catch (error) {
      if (['ENOENT', 'ENOTDIR'].includes(errorCode(error))) return undefined;
      problem =
        error instanceof SyntaxError
          ? 'is damaged: it is not JSON'
          : `cannot be read: ${fileErrorCause(error)}`;
    }
    this.setAside(problem);
    return undefined;
  }

  /** Another running app has written it since. */
  get changedElsewhere(): boolean {
    try {
      return decodeText(readFileSync(this.path)) !== this.known;
    } catch {
      return false;
    }
  }

  write(content: Content): void {
    this.unwritten = content;
    this.timer ??= setTimeout(() => this.flush(), WRITE_DELAY_MILLISECONDS);
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.timer = this.unwritten = undefined;
  }

  flush(): void {
    const content = this.unwritten;
    this.cancel();
    if (!content || !this.writable) return;
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      const text = `${JSON.stringify({ version: this.version, ...content }, null, 2)}\n`;
      writeFile(this.path, text);
      this.known = decodeText(Buffer.from(text));
      this.failing = false;
    } catch (error) {
      const { message } = error instanceof UserError ? error : cannotWrite(this.path, error);
      if (!this.failing) this.warn(message);
      this.failing = true;
      this.unwritten = content;
    }
  }

  /** What the disk has refused so far. */
  get refused(): Content | undefined {
    return this.failing ? this.unwritten : undefined;
  }

  private setAside(problem: string): void {
    const aside = `${this.path}.set-aside-${Date.now()}`;
    try {
      renameSync(this.path, aside);
      this.warn(`${this.path} ${problem}. It has been set aside as ${aside}.`);
    } catch {
      this.writable = false;
      this.warn(
        `${this.path} ${problem}. It is left as it is, and changes will not be remembered.`,
      );
    }
  }
}
