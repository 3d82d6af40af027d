// gcc marks its string literals as mergeable, and ld then stores a string that equals or ends
// another only once. Doing the same keeps every later address equal to GNU's.

import { alignUp } from '../segments';
import type { Section } from './section';
import type { Fixup } from './unit';

interface Entry {
  /** One character for each byte, with the final zero. */
  readonly text: string;
  alignment: number;
  /** The longer string whose end this one is. */
  host?: Entry;
  offset: number;
}

/** Each string with its offset. Zeros between strings are padding, except where one is aligned. */
function* stringsOf(section: Section): Iterable<[offset: number, text: string]> {
  const contents = Buffer.from(section.fixedBytes(section.fragments[0])).toString('latin1');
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

function merge(section: Section): void {
  const byText = new Map<string, Entry>();
  const byOffset = new Map<number, Entry>();
  for (const [offset, text] of stringsOf(section)) {
    const entry = byText.get(text) ?? { text, alignment: 1, offset: 0 };
    const alignment = Math.min(offset & -offset || Infinity, section.alignment);
    entry.alignment = Math.max(entry.alignment, alignment);
    byText.set(text, entry);
    byOffset.set(offset, entry);
  }
  const entries = [...byText.values()];
  shareEndings(entries);

  let contents = '';
  for (const entry of entries.filter(({ host }) => !host)) {
    entry.offset = alignUp(contents.length, entry.alignment);
    contents = contents.padEnd(entry.offset, '\0') + entry.text;
  }
  for (const entry of entries)
    if (entry.host) entry.offset = entry.host.offset + entry.host.text.length - entry.text.length;
  if (section.size % section.alignment === 0)
    contents = contents.padEnd(alignUp(contents.length, section.alignment), '\0');

  const oldSize = section.size;
  section.output = Uint8Array.from(Buffer.from(contents, 'latin1'));
  section.size = contents.length;
  section.moved = (offset) => {
    if (offset >= oldSize) return section.size;
    let start = offset;
    while (!byOffset.has(start)) start--;
    return (byOffset.get(start)?.offset ?? 0) + offset - start;
  };
}

export function mergeStrings(sections: readonly Section[], fixups: readonly Fixup[]): void {
  const patched = new Set(fixups.map(({ position }) => position.fragment.section));
  for (const section of sections) {
    const { mergeable, fragments } = section;
    const plain = mergeable && fragments.length === 1 && !patched.has(section);
    if (plain && section.fixedBytes(fragments[0]).at(-1) === 0) merge(section);
  }
}
