import { Privilege } from '../../core/cpu/causes';
import { hex, physicalHex } from '../../core/hex';
import { UserError } from '../../core/user-error';
import type { Call } from './command';
import { valueOf } from './values';

/** From bit 7 down. */
const FLAG_LETTERS = 'DAGUXWRV';

const flagsOf = (entry: number): string =>
  [...FLAG_LETTERS].map((letter, at) => (entry & (0x80 >> at) ? letter : '-')).join('');

/** It walks the tables that `satp` names even in machine mode, as a trap handler would want. */
export function printWalk({ target: { board }, words, print }: Call): void {
  const { description, csrs, mmu, bus } = board;
  if (!description.paging) throw new UserError(`The ${description.name} board has no paging.`);
  const address = valueOf(board, words[0]) >>> 0;
  const walk = mmu.walk(address, Privilege.User);
  if (!walk) return print(`Paging is off in satp, so ${hex(address)} is a physical address.`);
  print(`satp ${hex(csrs.state.satp)}`);
  for (const { level, address: at, entry } of walk.steps) {
    const content =
      entry === undefined ? 'cannot be read' : `holds ${hex(entry)} ${flagsOf(entry)}`;
    print(`level ${level}: entry ${(at / 4) % 1024} at ${physicalHex(at)} ${content}`);
  }
  const { physical, problem, steps } = walk;
  if (physical === undefined) return print(`${hex(address)} faults: ${problem}.`);
  const block = physical < 2 ** 32 ? bus.blockAt(physical) : undefined;
  const page = steps.length === 1 ? '4 MiB' : '4 KiB';
  print(
    `${hex(address)} -> ${physicalHex(physical)}, a ${page} page in ${block?.name ?? 'no block'}`,
  );
  if (csrs.state.privilege === Privilege.Machine)
    print('The CPU is in machine mode, whose own addresses are not translated.');
}
