// The flags that give the pipelines caches and a store buffer.

import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  bufferProblem,
  cacheProblem,
  FENCE_POLICIES,
  REPLACEMENTS,
  USUAL_BUFFER,
  USUAL_POLICIES,
  type BufferDesign,
  type CacheDesign,
  type FencePolicy,
  type MemorySetup,
} from '../../core/pipeline/memory-setup';
import { UserError } from '../../core/user-error';

export interface MemoryFlags extends MemorySetup {
  fence?: FencePolicy;
}

type Policies = Map<string, Partial<CacheDesign>>;

const READ_POLICIES: Policies = new Map(REPLACEMENTS.map((name) => [name, { replacement: name }]));
const ALL_POLICIES: Policies = new Map([
  ...READ_POLICIES,
  ['write-back', { writeBack: true }],
  ['write-through', { writeBack: false }],
  ['allocate', { allocate: true }],
  ['no-allocate', { allocate: false }],
]);

const listed = (policies: Policies): string => `${[...policies.keys()].join(', ')}, miss=CLOCKS`;

function refuse(problem: string | undefined): void {
  if (problem) throw new InvalidArgumentError(problem);
}

const cacheParser =
  (policies: Policies) =>
  (text: string): CacheDesign => {
    const match = /^(\d+):(\d+):(\d+)(?::(.*))?$/.exec(text.trim().toLowerCase());
    if (!match) throw new InvalidArgumentError('Give SETS:WAYS:LINE, as in 64:2:16.');
    const [sets, ways, lineBytes] = match.slice(1, 4).map(Number);
    const chosen: Partial<CacheDesign> = {};
    for (const name of match.at(4)?.split(':') ?? []) {
      const cost = /^miss=(\d+)$/.exec(name);
      const policy = cost ? { missClocks: Number(cost[1]) } : policies.get(name);
      if (!policy)
        throw new InvalidArgumentError(`After the sizes, each with a colon: ${listed(policies)}.`);
      if (Object.keys(policy).some((key) => key in chosen))
        refuse(`An earlier word has already settled what ${name} would.`);
      Object.assign(chosen, policy);
    }
    const design = { sets, ways, lineBytes, ...USUAL_POLICIES, ...chosen };
    refuse(cacheProblem(design));
    return design;
  };

function parseBuffer(text: string): BufferDesign {
  const match = /^(\d+)(?::(\d+))?$/.exec(text.trim());
  if (!match) throw new InvalidArgumentError('Give DEPTH or DEPTH:CLOCKS, as in 4 or 4:10.');
  const storeClocks = Number(match.at(2) ?? USUAL_BUFFER.storeClocks);
  const design = { depth: Number(match[1]), ...USUAL_BUFFER, storeClocks };
  refuse(bufferProblem(design));
  return design;
}

export const withMemoryFlags = (command: Command): Command =>
  command
    .option(
      '--dcache <sets:ways:line>',
      `add a data cache; after more colons: ${listed(ALL_POLICIES)}`,
      cacheParser(ALL_POLICIES),
    )
    .option(
      '--icache <sets:ways:line>',
      `add an instruction cache; after more colons: ${listed(READ_POLICIES)}`,
      cacheParser(READ_POLICIES),
    )
    .option(
      '--store-buffer <depth[:clocks]>',
      `add a store buffer, which a store takes ${USUAL_BUFFER.storeClocks} clocks to leave, or as given`,
      parseBuffer,
    )
    .addOption(
      new Option(
        '--fence <policy>',
        'a fence drains the buffer (default), or lets loads, stores too, or stores to the stack pass',
      ).choices(FENCE_POLICIES),
    );

export function memorySetupOf({ dcache, icache, storeBuffer, fence }: MemoryFlags): MemorySetup {
  if (fence && !storeBuffer)
    throw new UserError('A fence costs nothing without a store buffer. Add --store-buffer 4.');
  return {
    dcache,
    icache,
    storeBuffer: storeBuffer && { ...storeBuffer, fence: fence ?? storeBuffer.fence },
  };
}
