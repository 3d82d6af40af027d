// Physical memory protection: 16 entries, with a grain of 4 bytes.

import { CSR } from '../isa/registers';
import type { Access } from '../memory/bus';
import { Privilege } from './causes';
import { PMP_ENTRIES, type CsrState } from './csr-state';

const Config = { Read: 1, Write: 2, Execute: 4, Matching: 0x18, Locked: 0x80 } as const;
const Matching = { Off: 0, TopOfRange: 0x08, FourBytes: 0x10 } as const;
const PERMISSIONS = { load: Config.Read, store: Config.Write, fetch: Config.Execute } as const;

/** From its first byte up to its end. Addresses have 34 bits here. */
function rangeOf({ pmpcfg, pmpaddr }: CsrState, entry: number): [number, number] {
  const address = pmpaddr[entry] >>> 0;
  switch (pmpcfg[entry] & Config.Matching) {
    case Matching.Off:
      return [0, 0];
    case Matching.TopOfRange:
      return [entry > 0 ? (pmpaddr[entry - 1] >>> 0) * 4 : 0, address * 4];
    case Matching.FourBytes:
      return [address * 4, address * 4 + 4];
    default: {
      // The trailing ones, and the zero above them, give the size.
      const low = (address ^ (address + 1)) >>> 0;
      const start = ((address & ~low) >>> 0) * 4;
      return [start, start + (low + 1) * 4];
    }
  }
}

/** The first entry that matches any of the bytes decides, and it has to match them all. */
export function pmpAllows(
  state: CsrState,
  privilege: Privilege,
  address: number,
  size: number,
  access: Access,
): boolean {
  // An access across the edge of an entry may be made in parts, and none of those would fail.
  if (privilege === Privilege.Machine && !pmpBindsMachine(state)) return true;
  for (let entry = 0; entry < PMP_ENTRIES; entry++) {
    const config = state.pmpcfg[entry];
    if ((config & Config.Matching) === Matching.Off) continue;
    const [start, end] = rangeOf(state, entry);
    if (start >= end || address >= end || address + size <= start) continue;
    if (address < start || address + size > end) return false;
    if (privilege === Privilege.Machine && !(config & Config.Locked)) return true;
    return (config & PERMISSIONS[access]) !== 0;
  }
  return privilege === Privilege.Machine;
}

/** The stretch around an address that no entry begins or ends in. */
export function pmpStretch(state: CsrState, address: number): [start: number, end: number] {
  let [low, high] = [0, Infinity];
  for (let entry = 0; entry < PMP_ENTRIES; entry++) {
    if ((state.pmpcfg[entry] & Config.Matching) === Matching.Off) continue;
    for (const edge of rangeOf(state, entry)) {
      if (edge <= address) low = Math.max(low, edge);
      else high = Math.min(high, edge);
    }
  }
  return [low, high];
}

/** Only a locked entry holds for machine mode. */
export const pmpBindsMachine = ({ pmpcfg }: CsrState): boolean =>
  pmpcfg.some((config) => config & Config.Locked && config & Config.Matching);

export const readPmpConfig = ({ pmpcfg }: CsrState, register: number): number =>
  pmpcfg.slice(4 * register, 4 * register + 4).reduceRight((word, byte) => (word << 8) | byte, 0);

export function writePmpConfig(state: CsrState, register: number, value: number): void {
  const written = state.pmpcfg.map((old, entry) => {
    if (entry >> 2 !== register || old & Config.Locked) return old;
    const config = (value >> (8 * (entry & 3))) & 0x9f;
    // Writing without reading is reserved.
    return config & Config.Read ? config : config & ~Config.Write;
  });
  // A new array is the sign to forget what was cached.
  if (written.some((config, entry) => config !== state.pmpcfg[entry])) state.pmpcfg = written;
}

export function writePmpAddress(state: CsrState, entry: number, value: number): void {
  const { pmpcfg, pmpaddr } = state;
  const next = pmpcfg.at(entry + 1) ?? 0;
  const boundsLocked = next & Config.Locked && (next & Config.Matching) === Matching.TopOfRange;
  if (pmpcfg[entry] & Config.Locked || boundsLocked || pmpaddr[entry] === (value | 0)) return;
  state.pmpaddr = pmpaddr.with(entry, value | 0);
}

export const isPmpCsr = (csr: number): boolean =>
  csr >= CSR.pmpcfg0 && csr < CSR.pmpaddr0 + PMP_ENTRIES;
