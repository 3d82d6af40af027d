// The first release had one fixed layout, which lives on as the Board preset.

import * as z from 'zod';
import type { Workspace } from '../protocol';

const percentage = z.number().min(0).max(100);

export const fixedLayout = z.object({
  /** The share of the width that the board takes, and of the height that the upper panels take. */
  desk: percentage.nullable(),
  upper: percentage,
  upperTab: z.enum(['editor', 'debugger', 'memory', 'pipeline']),
  lowerTab: z.enum(['terminal', 'console', 'problems']),
});

const USUAL = { desk: 46, upper: 70 };

export function workspaceOf(layout: z.output<typeof fixedLayout>): Workspace {
  const { upperTab, lowerTab } = fixedLayout.shape;
  const within = (share: number): number => Math.min(99, Math.max(1, share));
  const [desk, upper] = [within(layout.desk ?? USUAL.desk), within(layout.upper)];
  const panels = [
    { size: upper, panels: upperTab.options },
    { size: 100 - upper, panels: lowerTab.options },
  ];
  const parts = [
    { size: desk, panels: ['board'] },
    { size: 100 - desk, parts: panels },
  ];
  const resized = layout.desk !== null || layout.upper !== USUAL.upper;
  return {
    preset: 'board',
    arrangements: resized ? { board: { size: 100, parts } } : {},
    front: { board: [layout.upperTab, layout.lowerTab] },
  };
}
