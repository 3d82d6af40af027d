import type { FloatUnit } from '../cpu/float-unit';
import { hex } from '../hex';
import { Guard, PAGE_BITS } from '../memory/layout';
import type { Ram } from '../memory/ram';
import type { Step } from './blocks';
import { TRANSLATED } from './convention';
import { Dispatcher, SLOT_COUNT } from './dispatcher';
import type { RegionWriter } from './region-writer';
import { Type } from './wasm/code';
import { instantiate } from './wasm/module';

interface Translation {
  readonly root: number;
  /** In paged code one address can have several translations, one for each place that it has led to. */
  readonly offset: number;
  readonly slot: number;
  readonly run: unknown;
  /** Its calls go through a table of its own, so a callee can be replaced without touching it. */
  readonly table: WebAssembly.Table;
  readonly callees: readonly number[];
  /** The offsets of the words that it was made from. */
  readonly words: ReadonlySet<number>;
  /** In paged code, the addresses of its instructions. */
  readonly addresses: ReadonlySet<number>;
  /** The addresses that it leads to, and leaves out since they had never been reached. */
  readonly unseen: readonly number[];
}

/** With `SLOT_COUNT`, this bounds the cache. When either is reached, all of it is dropped. */
const MAX_WORDS = 100_000;

/** Sets of translations by key. */
class Index {
  private readonly sets = new Map<number, Set<Translation>>();

  get(key: number): Translation[] {
    return [...(this.sets.get(key) ?? [])];
  }

  find(key: number, test: (translation: Translation) => boolean): Translation | undefined {
    for (const translation of this.sets.get(key) ?? []) if (test(translation)) return translation;
    return undefined;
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
  /** The one of each root's that calls and the dispatcher lead to. */
  private readonly byRoot = new Map<number, Translation>();
  private readonly variants = new Index();
  private readonly all = new Set<Translation>();
  private readonly byPage = new Index();
  private readonly byCallee = new Index();
  private readonly byUnseen = new Index();
  private readonly wordUses = new Map<number, number>();
  private readonly freeSlots = Array.from({ length: SLOT_COUNT }, (_, slot) => slot);
  private wordCount = 0;

  constructor(
    private readonly ram: Ram,
    private readonly floats: FloatUnit,
    private readonly paged: boolean,
  ) {
    this.dispatcher = new Dispatcher(ram, paged);
  }

  /** Makes sure that the dispatcher finds the translation for an address, if there is one. */
  select(root: number, offset: number): boolean {
    let translation = this.byRoot.get(root);
    if (this.paged && translation?.offset !== offset) {
      translation = this.variants.find(root, (each) => each.offset === offset);
      if (translation) this.activate(translation);
    }
    if (translation) this.dispatcher.route(root, translation.slot);
    return translation !== undefined;
  }

  covers(offset: number): boolean {
    return this.wordUses.has(offset & ~3);
  }

  hasRoomFor(words: number): boolean {
    return this.freeSlots.length > 0 && this.wordCount + words <= MAX_WORDS;
  }

  add(
    { pc: root, offset }: Step,
    { code, callees, importsFloats }: RegionWriter,
    { words, addresses, unseen }: Pick<Translation, 'words' | 'addresses' | 'unseen'>,
  ): void {
    const { invoke } = this.dispatcher;
    const name = hex(root);
    const { [name]: run, table } = instantiate(
      {
        signatures: [TRANSLATED, { parameters: [Type.I32, Type.I32], results: [Type.I32] }],
        // V8 compiles a wrapper for each import of each module, which takes longer than all the rest.
        imports: importsFloats ? [{ name: 'float', signature: 1 }] : [],
        functions: [{ name, signature: 0, code }],
        tableSize: callees.length,
      },
      { memory: this.ram.wasm, float: this.floats.executeWord },
    );
    const translation = {
      root,
      offset,
      slot: this.freeSlots.pop() ?? 0,
      run,
      table: table as WebAssembly.Table,
      callees,
      words,
      addresses,
      unseen,
    };
    this.all.add(translation);
    this.variants.add(root, translation);
    this.dispatcher.fill(translation.slot, run);
    this.dispatcher.route(root, translation.slot);
    callees.forEach((callee, index) => {
      this.byCallee.add(callee, translation);
      translation.table.set(index, this.byRoot.get(callee)?.run ?? invoke);
    });
    for (const address of unseen) this.byUnseen.add(address, translation);
    this.activate(translation);
    this.use(translation, 1);
  }

  /** Drops every translation made from the word at this offset. */
  dropWord(offset: number): void {
    for (const translation of this.byPage.get(offset >> PAGE_BITS)) {
      if (translation.words.has(offset)) this.drop(translation);
    }
  }

  /** Drops those that leave an address out, and are made of no more words than this. */
  dropLacking(address: number, words: number): void {
    for (const translation of this.byUnseen.get(address))
      if (translation.words.size <= words) this.drop(translation);
  }

  dropAddress(address: number): void {
    for (const translation of this.all)
      if (translation.addresses.has(address)) this.drop(translation);
  }

  clear(): void {
    for (const translation of this.all) this.drop(translation);
  }

  private activate(translation: Translation): void {
    this.byRoot.set(translation.root, translation);
    this.link(translation.root, translation.run);
  }

  private drop(translation: Translation): void {
    const { root, slot, callees } = translation;
    this.all.delete(translation);
    this.variants.delete(root, translation);
    this.dispatcher.remove(root, slot);
    this.freeSlots.push(slot);
    for (const callee of callees) this.byCallee.delete(callee, translation);
    for (const address of translation.unseen) this.byUnseen.delete(address, translation);
    this.use(translation, -1);
    if (this.byRoot.get(root) !== translation) return;
    this.byRoot.delete(root);
    this.link(root, this.dispatcher.invoke);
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
      this.ram.setGuard(offset, this.paged ? Guard.PagedCode : Guard.Code, uses > 0);
      pages.add(offset >> PAGE_BITS);
    }
    for (const page of pages) this.byPage[change > 0 ? 'add' : 'delete'](page, translation);
  }
}
