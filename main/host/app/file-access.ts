import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { UserError } from '../../core/user-error';
import { checkStateSize } from '../../debug/saved/container';
import { namingFile } from '../../toolchain/load';
import { decodeText, printable } from '../../toolchain/text';
import { assetPath } from '../assets';
import { fileErrorCause, readFile } from '../programs';
import type { FileReference, NamedBytes, SourceDocument } from '../protocol';

/** With links followed, so that one cannot lead out of a folder. */
function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return resolve(path);
  }
}

function isWithin(folder: string, path: string): boolean {
  const way = relative(realPath(folder), realPath(path));
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** Decides which files the window may reach. It may write only to those that the user has opened. */
export class FileAccess {
  private readonly picked = new Set<string>();
  private readonly shown = new Set<string>();

  /** A confined window reads includes and sources only from the folders of picked files. */
  constructor(private readonly confined: boolean) {}

  grant(path: string): string {
    this.picked.add(resolve(path));
    return resolve(path);
  }

  private isBundled(path: string): boolean {
    return isWithin(assetPath(), path);
  }

  private mayRead(path: string): boolean {
    return (
      !this.confined ||
      this.isBundled(path) ||
      [...this.picked].some((file) => isWithin(dirname(file), path))
    );
  }

  isPicked(path: string): boolean {
    return this.picked.has(resolve(path));
  }

  /** On the desktop, a source that came with a picked program can be edited too. */
  mayWrite(path: string): boolean {
    return this.isPicked(path) || (!this.confined && this.shown.has(path));
  }

  private checkPicked(path: string): void {
    if (!this.isPicked(path))
      throw new UserError(`${printable(path)}: open it with Open first, or save it with Save As.`);
  }

  /** The assembler's `readFile`. */
  readonly readBeside = (path: string): Uint8Array => {
    if (!this.mayRead(path))
      throw new UserError(
        'in a browser, only files in the folder of a program named on the command line can be read',
      );
    return readFile(path);
  };

  readPicked(file: FileReference): NamedBytes {
    if ('bytes' in file) return file;
    this.checkPicked(file.path);
    return { name: file.path, bytes: namingFile(file.path, () => readFile(file.path)) };
  }

  /** A saved state has a limit of its own. */
  readPickedState(file: FileReference): NamedBytes {
    if ('bytes' in file) return file;
    this.checkPicked(file.path);
    try {
      checkStateSize(statSync(file.path).size);
      return { name: file.path, bytes: readFileSync(file.path) };
    } catch (error) {
      throw new UserError(`${printable(file.path)}: ${fileErrorCause(error)}.`);
    }
  }

  readDocument(path: string): SourceDocument {
    const text = namingFile(path, () => decodeText(this.readBeside(path)));
    return this.documentFor(path, text);
  }

  documentFor(path: string, text: string): SourceDocument {
    this.shown.add(path);
    return { name: basename(path), path, bundled: this.isBundled(path), text };
  }

  /** In UTF-8, with the line ends that the file had. Gives its text instead, if that is not as expected. */
  async saveText(path: string, text: string, expected: string): Promise<string | null> {
    if (!this.mayWrite(path)) this.checkPicked(path);
    const old = Buffer.from(existsSync(path) ? namingFile(path, () => readFile(path)) : []);
    if (old.length > 0 && decodeText(old) !== expected) return decodeText(old);
    await this.write(
      path,
      Buffer.from(old.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text),
    );
    return null;
  }

  async write(path: string, bytes: Uint8Array): Promise<void> {
    try {
      await writeFileAtomic(path, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    } catch (error) {
      throw new UserError(`${printable(path)}: cannot write it: ${fileErrorCause(error)}.`);
    }
  }
}
