import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Draft } from '../protocol';
import { draft as draftSchema } from '../protocol/values';
import { StoredFile } from './storage';

const VERSION = 1;

/** Unsaved edits, a file each, so that two running apps cannot overwrite each other's. */
export class DraftStore {
  private readonly folder: string;
  private readonly files = new Map<string, StoredFile<Draft>>();

  constructor(
    storage: string,
    private readonly warn: (message: string) => void,
  ) {
    this.folder = join(storage, 'drafts');
  }

  /** Oldest first. */
  list(): Draft[] {
    this.flush();
    const names = existsSync(this.folder)
      ? readdirSync(this.folder).filter((name) => name.endsWith('.json'))
      : [];
    const age = (name: string): number => statSync(join(this.folder, name)).mtimeMs;
    return names.sort((a, b) => age(a) - age(b)).flatMap((name) => this.fileFor(name).read() ?? []);
  }

  keep(draft: Draft): void {
    this.fileFor(`${draft.id}.json`).write(draft);
  }

  drop(id: string): void {
    const file = this.fileFor(`${id}.json`);
    file.cancel();
    rmSync(file.path, { force: true });
    this.files.delete(`${id}.json`);
  }

  flush(): void {
    for (const file of this.files.values()) file.flush();
  }

  private fileFor(name: string): StoredFile<Draft> {
    const file =
      this.files.get(name) ??
      new StoredFile(join(this.folder, name), VERSION, draftSchema, this.warn);
    this.files.set(name, file);
    return file;
  }
}
