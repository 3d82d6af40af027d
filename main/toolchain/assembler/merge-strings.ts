// gcc marks its string literals as mergeable, and ld then stores a string that equals or ends
// another only once. Doing the same keeps every later address equal to GNU's.

import { fromLatin1, toLatin1 } from '../../core/encodings';
import { alignUp } from '../segments';
import type { Section } from './section';
import type { Fixup } from './unit';

interface Entry {
  /** One character for each byte, with the final zero. */
  readonly text: string;
  alignment: number;
  /** The longer string whose end this one is. */
  host?: Entry;
  section: Section;
  offset: number;
}

/** Each string with its offset. Zeros between strings are padding, except where one is aligned. */
function* stringsOf(section: Section): Iterable<[offset: number, text: string]> {
  const contents = fromLatin1(section.fixedBytes(section.fragments[0]));
  for (let at = 0; at < contents.length;) {
    const end = contents.indexOf('\0', at) + 1;
    if (end - at > 1 || at % section.alignment === 0) yield [at, contents.slice(at, end)];
    at = end;
  }
}

function shareEndings(entries: readonly Entry[]): void {
  const { alignment } = entries[0];
  const uniform = entries.every((entry) => entry.alignment === alignment);
  const sorted = entries
    .map((entry) => ({
      entry,
      group: uniform ? entry.text.length % alignment : 0,
      backwards: [...entry.text].reverse().join(''),
    }))
    .sort((a, b) => b.group - a.group || (a.backwards < b.backwards ? 1 : -1));
  let host = sorted[0].entry;
  for (const { entry } of sorted.slice(1)) {
    const staysAligned =
      host.alignment >= entry.alignment &&
      (host.text.length - entry.text.length) % entry.alignment === 0;
    if (staysAligned && host.text.endsWith(entry.text)) entry.host = host;
    else host = entry;
  }
}

/** A string stays in the first section that has it. */
function merge(sections: readonly Section[]): void {
  const byText = new Map<string, Entry>();
  const owned = new Map(sections.map((section) => [section, [] as Entry[]]));
  for (const section of sections) {
    const byOffset = new Map<number, Entry>();
    for (const [offset, text] of stringsOf(section)) {
      const entry = byText.get(text) ?? { text, alignment: 1, section, offset: 0 };
      const alignment = Math.min(offset & -offset || Infinity, section.alignment);
      entry.alignment = Math.max(entry.alignment, alignment);
      if (!byText.has(text)) owned.get(section)?.push(entry);
      byText.set(text, entry);
      byOffset.set(offset, entry);
    }
    const oldSize = section.size;
    section.moved = (offset) => {
      for (let start = offset; start >= 0 && offset < oldSize; start--) {
        const entry = byOffset.get(start);
        if (!entry) continue;
        const { host = entry, text } = entry;
        const skipped = host.text.length - text.length;
        return { section: host.section, offset: host.offset + skipped + offset - start };
      }
      return { section, offset: section.size };
    };
  }
  shareEndings([...byText.values()]);

  for (const [section, entries] of owned) {
    let contents = '';
    for (const entry of entries.filter(({ host }) => !host)) {
      entry.offset = alignUp(contents.length, entry.alignment);
      contents = contents.padEnd(entry.offset, '\0') + entry.text;
    }
    if (section.size % section.alignment === 0)
      contents = contents.padEnd(alignUp(contents.length, section.alignment), '\0');
    section.output = toLatin1(contents);
    section.size = contents.length;
  }
}

export function mergeStrings(sections: readonly Section[], fixups: readonly Fixup[]): void {
  const patched = new Set(fixups.map(({ position }) => position.fragment.section));
  const plain = sections.filter((section) => {
    const { mergeable, fragments } = section;
    const fixed = mergeable && fragments.length === 1 && !patched.has(section);
    return fixed && section.fixedBytes(fragments[0]).at(-1) === 0;
  });
  for (const alignment of new Set(plain.map((section) => section.alignment)))
    merge(plain.filter((section) => section.alignment === alignment));
}
