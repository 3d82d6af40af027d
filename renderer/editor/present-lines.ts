// The board names lines as they were when its program was built. These give them as they are now.

import { useMemo } from 'react';
import type { SourceLine } from '../../main/host/protocol';
import { useApp } from '../app/store';
import { fileName } from '../ui/format';
import { activeOf, useDocuments } from './documents';
import { lineMap } from './line-map';
import { builtTextOf } from './running-text';

interface PresentLines {
  readonly lineOf: (source: SourceLine) => number;
  /** Renumbers each `game.s:12` in a message. */
  readonly inMessage: (message: string) => string;
}

export function usePresentLines(): PresentLines {
  const documents = useDocuments((state) => state.documents);
  const active = useDocuments(activeOf);
  const program = useApp((state) => state.program);
  return useMemo(() => {
    // A file can be open both with edits and without, and then the tab in front counts.
    const tabs = new Map([...documents, ...(active ? [active] : [])].map((tab) => [tab.name, tab]));
    const maps = new Map<string, ReturnType<typeof lineMap>>();
    const lineOf = ({ file, line }: SourceLine): number => {
      const tab = tabs.get(fileName(file));
      if (!tab) return line;
      const map = maps.get(tab.name) ?? lineMap(builtTextOf(tab, program) ?? tab.text, tab.text);
      maps.set(tab.name, map);
      return map(line).line;
    };
    const inMessage = (message: string): string =>
      message.replace(/:(\d+)/g, (all, line: string, at: number) => {
        const file = [...tabs.keys()]
          .filter((name) => message.endsWith(name, at))
          .find((name) => /^$|[\s(/\\]/.test(message.charAt(at - name.length - 1)));
        return file ? `:${lineOf({ file, line: Number(line) })}` : all;
      });
    return { lineOf, inMessage };
  }, [documents, active, program]);
}
