import { Guard, PAGE_BITS } from '../memory/layout';
import type { Ram } from '../memory/ram';
import { TRANSLATED } from './convention';
import { Dispatcher, SLOT_COUNT } from './dispatcher';
import type { RegionWriter } from './region-writer';
import { instantiate } from './wasm/module';

interface Translation {
  readonly root: number;
  readonly slot: number;
  readonly run: unknown;
  /** Its calls go through a table of its own, so a callee can be replaced without touching it. */
  readonly table: WebAssembly.Table;
  readonly callees: readonly number[];
  /** The offsets of the words that it was made from. */
  readonly words: ReadonlySet<number>;
}

/** With `SLOT_COUNT`, this bounds the cache. When either is reached, all of it is dropped. */
const MAX_WORDS = 100_000;

/** Sets of translations by key. */
class Index {
  private readonly sets = new Map<number, Set<Translation>>();

  get(key: number): Translation[] {
    return [...(this.sets.get(key) ?? [])];
  }

  add(key: number, translation: Translation): void {
    this.sets.set(key, (this.sets.get(key) ?? new Set<Translation>()).add(translation));
  }

  delete(key: number, translation: Translation): void {
    const set = this.sets.get(key);
    if (set?.delete(translation) && set.size === 0) this.sets.delete(key);
  }
}

/** Holds the translations, links them to each other, and guards the words that they came from. */
export class CodeCache {
  readonly dispatcher: Dispatcher;
  private readonly byRoot = new Map<number, Translation>();
  private readonly byPage = new Index();
  private readonly byCallee = new Index();
  private readonly wordUses = new Map<number, number>();
  private readonly freeSlots = Array.from({ length: SLOT_COUNT }, (_, slot) => slot);
  private wordCount = 0;

  constructor(private readonly ram: Ram) {
    this.dispatcher = new Dispatcher(ram);
  }

  /** Makes sure that the dispatcher finds the translation for an address, if there is one. */
  select(root: number): boolean {
    const translation = this.byRoot.get(root);
    if (translation) this.dispatcher.route(root, translation.slot);
    return translation !== undefined;
  }

  hasRoomFor(words: number): boolean {
    return this.freeSlots.length > 0 && this.wordCount + words <= MAX_WORDS;
  }

  add(root: number, { code, callees }: RegionWriter, words: ReadonlySet<number>): void {
    const { invoke } = this.dispatcher;
    const { run, table } = instantiate(
      {
        signatures: [TRANSLATED],
        imports: [{ name: 'invoke', signature: 0 }],
        functions: [{ name: 'run', signature: 0, code }],
        tableSize: callees.length,
      },
      { memory: this.ram.wasm, invoke },
    );
    const translation = {
      root,
      slot: this.freeSlots.pop() ?? 0,
      run,
      table: table as WebAssembly.Table,
      callees,
      words,
    };
    this.byRoot.set(root, translation);
    this.dispatcher.fill(translation.slot, run);
    this.dispatcher.route(root, translation.slot);
    callees.forEach((callee, index) => {
      this.byCallee.add(callee, translation);
      translation.table.set(index, this.byRoot.get(callee)?.run ?? invoke);
    });
    this.link(root, run);
    this.use(translation, 1);
  }

  /** Drops every translation made from the word at this offset. */
  dropWord(offset: number): void {
    for (const translation of this.byPage.get(offset >> PAGE_BITS)) {
      if (translation.words.has(offset)) this.drop(translation);
    }
  }

  clear(): void {
    for (const translation of this.byRoot.values()) this.drop(translation);
  }

  private drop(translation: Translation): void {
    const { root, slot, callees } = translation;
    this.byRoot.delete(root);
    this.dispatcher.remove(root, slot);
    this.freeSlots.push(slot);
    for (const callee of callees) this.byCallee.delete(callee, translation);
    this.link(root, this.dispatcher.invoke);
    this.use(translation, -1);
  }

  private link(callee: number, run: unknown): void {
    for (const { table, callees } of this.byCallee.get(callee))
      table.set(callees.indexOf(callee), run);
  }

  private use(translation: Translation, change: 1 | -1): void {
    const pages = new Set<number>();
    this.wordCount += change * translation.words.size;
    for (const offset of translation.words) {
      const uses = (this.wordUses.get(offset) ?? 0) + change;
      if (uses > 0) this.wordUses.set(offset, uses);
      else this.wordUses.delete(offset);
      this.ram.setGuard(offset, Guard.Code, uses > 0);
      pages.add(offset >> PAGE_BITS);
    }
    for (const page of pages) this.byPage[change > 0 ? 'add' : 'delete'](page, translation);
  }
}
