import { existsSync } from 'node:fs';
import { basename, dirname, isAbsolute, resolve } from 'node:path';
import { UserError } from '../../core/user-error';
import { namingFile } from '../../toolchain/load';
import { decodeText, lineEndOf, printable } from '../../toolchain/text';
import { assetPath } from '../assets/asset-path';
import { isWithin } from '../files/confined-folder';
import { readFile, readRegularFile } from '../files/read';
import { readStateFile } from '../files/saved-states';
import { writeFile } from '../files/write';
import type { FileReference, NamedBytes, SourceDocument } from '../protocol';

/** Decides which files the window may reach. It may write only to those that the user has opened. */
export class FileAccess {
  private readonly picked = new Set<string>();
  private readonly shown = new Set<string>();

  constructor(
    /** A confined window reads includes and sources only from the folders that the user named. */
    private readonly confined: boolean,
    /** What `--files` names. */
    readonly folder?: string,
  ) {}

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
      (this.folder !== undefined && isWithin(this.folder, path)) ||
      [...this.picked].some((file) => isWithin(dirname(file), path))
    );
  }

  /** A compiler reads whatever it is told to, so a confined window has it only where the user has pointed. */
  mayCompile(path: string | undefined): boolean {
    if (!this.confined) return true;
    return path !== undefined && [...this.picked].some((file) => isWithin(dirname(file), path));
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

  /** For a file that a program names: an include, or a source. */
  private checkReadable(path: string, wayOut = ''): void {
    if (!this.mayRead(path))
      throw new UserError(
        `in a browser, only files in the folder of a program named on the command line can be read${wayOut}`,
      );
  }

  readonly checkInclude = (path: string): void =>
    this.checkReadable(
      path,
      isAbsolute(path) ? '' : '; add it with Link Another Source, in the menu',
    );

  readPicked(file: FileReference): NamedBytes {
    if ('bytes' in file) return file;
    this.checkPicked(file.path);
    return { name: file.path, bytes: namingFile(file.path, () => readFile(file.path)) };
  }

  /** A saved state has a limit of its own. */
  readPickedState(file: FileReference): NamedBytes {
    if ('bytes' in file) return file;
    this.checkPicked(file.path);
    return { name: file.path, bytes: readStateFile(file.path) };
  }

  readText(path: string): string {
    return namingFile(path, () => {
      this.checkReadable(path);
      return decodeText(readRegularFile(path));
    });
  }

  readDocument(path: string): SourceDocument {
    return this.documentFor(path, this.readText(path));
  }

  documentFor(path: string, text: string): SourceDocument {
    this.shown.add(path);
    return { name: basename(path), path, bundled: this.isBundled(path), text };
  }

  /** In UTF-8, with the line ends that the file had. Gives its text instead, if that is not as expected. */
  saveText(path: string, text: string, expected: string): string | null {
    if (!this.mayWrite(path)) this.checkPicked(path);
    const old = existsSync(path) ? namingFile(path, () => readFile(path)) : new Uint8Array();
    if (old.length > 0 && decodeText(old) !== expected) return decodeText(old);
    writeFile(path, text.replaceAll('\n', lineEndOf(old)));
    return null;
  }
}
