import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Draft, SourceDocument } from '../protocol';
import { draft as draftSchema } from '../protocol/values';
import { StoredFile } from './stored-file';

const VERSION = 1;

type Content = Omit<Draft, 'id'>;

/**
 * Unsaved edits, a file each. Two running apps may both have restored the same draft, so neither
 * overwrites or deletes a file that the other has changed.
 */
export class DraftStore {
  private readonly folder: string;
  /** By the id that the window knows the draft by. */
  private readonly files = new Map<string, StoredFile<Content>>();
  private readonly documents = new Map<string, SourceDocument>();

  constructor(
    storage: string,
    private readonly warn: (message: string) => void,
  ) {
    this.folder = join(storage, 'drafts');
  }

  /** Oldest first. */
  list(): Draft[] {
    this.flush();
    const ids = (existsSync(this.folder) ? readdirSync(this.folder) : []).flatMap(
      (name) => /^([\da-f-]{36})\.json$/.exec(name)?.[1] ?? [],
    );
    const age = (id: string): number => statSync(join(this.folder, `${id}.json`)).mtimeMs;
    const refused = [...this.files].flatMap(([id, { refused }]) =>
      refused ? [{ ...refused, id }] : [],
    );
    const stored = ids
      .filter((id) => !this.files.get(id)?.refused)
      .sort((a, b) => age(a) - age(b))
      .flatMap((id) => {
        const content = this.assign(id, id).read();
        return content ? [{ ...content, id }] : [];
      });
    const drafts = [...stored, ...refused];
    for (const { id, document } of drafts) this.documents.set(id, document);
    return drafts;
  }

  /** The edited text of a file, by its path or else its name. */
  textOf(file: string): string | undefined {
    return [...this.documents.values()].findLast(({ path, name }) => (path ?? name) === file)?.text;
  }

  /** `asShown` has the file that it stands in for in a build, even if its path is not to be stored. */
  keep({ id, ...content }: Draft, asShown = content.document): void {
    let file = this.files.get(id) ?? this.assign(id, id);
    if (file.changedElsewhere) file = this.assign(id, randomUUID());
    file.write(content);
    this.documents.set(id, asShown);
  }

  drop(id: string): void {
    const file = this.files.get(id);
    file?.cancel();
    if (file && !file.changedElsewhere) rmSync(file.path, { force: true });
    this.files.delete(id);
    this.documents.delete(id);
  }

  flush(): void {
    for (const file of this.files.values()) file.flush();
  }

  private assign(id: string, name: string): StoredFile<Content> {
    const file = new StoredFile(
      join(this.folder, `${name}.json`),
      VERSION,
      draftSchema.omit({ id: true }),
      this.warn,
    );
    this.files.get(id)?.cancel();
    this.files.set(id, file);
    return file;
  }
}
