// A folder that somebody else's program cannot name its way out of: what `--files` gives.

import { statSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { UserError } from '../../core/user-error';
import { printable } from '../../toolchain/text';
import { fileErrorCause } from './errors';
import { realPath } from './paths';

export class ConfinedFolder {
  /** Absolute, and free of links. */
  readonly path: string;

  constructor(path: string) {
    try {
      if (!statSync(path).isDirectory()) throw new UserError('it is not a folder');
      this.path = realPath(path);
    } catch (error) {
      throw new UserError(`${printable(path)}: ${fileErrorCause(error)}.`);
    }
  }

  /**
   * The link-free path to open, whether or not a file is there yet; undefined if it leads outside.
   * What lies outside makes no difference to the answer. Inside, the system's errors are thrown.
   */
  locate(path: string): string | undefined {
    try {
      const real = realPath(path);
      return this.holds(real) ? real : undefined;
    } catch (error) {
      if (this.holds(resolve(path))) throw error;
      return undefined;
    }
  }

  /** As `locate`, but what leads outside is refused. */
  admit(path: string): string {
    const real = this.locate(path);
    if (real !== undefined) return real;
    throw new UserError(
      `it is not in ${printable(this.path)}, the only folder that --files allows`,
    );
  }

  private holds(path: string): boolean {
    const way = relative(this.path, path);
    return way.split(sep)[0] !== '..' && !isAbsolute(way);
  }
}

export function isWithin(folder: string, path: string): boolean {
  try {
    return new ConfinedFolder(folder).locate(path) !== undefined;
  } catch {
    return false;
  }
}
