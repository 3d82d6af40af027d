// WebAssembly has no goto. This orders a region's blocks so that every edge either goes forward,
// or back to the top of a loop that it is in.

import type { Block } from './blocks';

/** A cycle of blocks. Compilers do make ones with several ways in; those pick a header at the top. */
export interface Loop {
  readonly headers: readonly Block[];
  readonly members: ReadonlySet<Block>;
  readonly body: readonly Item[];
}

export type Item = Block | Loop;

export const isLoop = (item: Item): item is Loop => 'body' in item;

/** Tarjan's strongly connected components, in an order in which all edges between them go forward. */
function components(entries: readonly Block[], edgesOf: (block: Block) => Block[]): Block[][] {
  const found: Block[][] = [];
  const stack: Block[] = [];
  const order = new Map<Block, number>();
  const visit = (block: Block): number => {
    const index = order.size;
    const height = stack.push(block) - 1;
    let lowest = index;
    order.set(block, index);
    for (const next of edgesOf(block)) lowest = Math.min(lowest, order.get(next) ?? visit(next));
    if (lowest < index) return lowest;
    const component = stack.splice(height);
    for (const member of component) order.set(member, Infinity);
    found.push(component);
    return Infinity;
  };
  for (const entry of entries) if (!order.has(entry)) visit(entry);
  return found.reverse();
}

function arrange(entries: readonly Block[], edgesOf: (block: Block) => Block[]): Item[] {
  const entered = new Set(entries);
  return components(entries, edgesOf).map((component) => {
    const members = new Set(component);
    const headers = component.filter((block) => entered.has(block));
    const edges = component.flatMap(edgesOf);
    for (const next of edges) if (!members.has(next)) entered.add(next);
    if (component.length === 1 && !edges.includes(component[0])) return component[0];
    const inner = (block: Block): Block[] =>
      block.successors.filter((next) => members.has(next) && !headers.includes(next));
    return { headers, members, body: arrange(headers, inner) };
  });
}

export function structure(root: Block): Item[] {
  return arrange([root], (block) => block.successors);
}
