import type { Complaints } from '../cpu/complaints';
import type { CpuParts } from '../cpu/parts';
import { toLatin1 } from '../encodings';
import type { Access } from '../memory/bus';
import { accessFault } from '../memory/mmu';
import { CallEnd } from './outcome';

/** A longer `write` is cut short, as Linux may do, and so is a string with no end. */
export const MAX_TRANSFER = 16 << 20;

/** The program's memory as a host call uses it: watchpoints see it, and a bad buffer is a fault. */
export class HostMemory {
  constructor(
    private readonly parts: CpuParts,
    private readonly complaints: Complaints,
  ) {}

  /** Ask before doing anything that cannot be undone. On a forgiving board it only warns. */
  check(address: number, length: number, access: Access): void {
    const { memory } = this.parts;
    const reached = memory.reachable(address, length, access);
    if (reached >= length) return;
    const isThere = memory.offsetOf(address + reached) >= 0;
    const why = `the buffer of this host call is ${isThere ? 'read-only' : 'not in memory'}`;
    const fault = this.complaints.unlessForgiven(
      accessFault(access, (address + reached) >>> 0, why),
    );
    if (fault) throw new CallEnd(fault);
  }

  read(address: number, length: number): Uint8Array {
    this.check(address, length, 'load');
    return new Uint8Array(length).map((_, index) => this.readByte(address + index));
  }

  write(address: number, bytes: ArrayLike<number>): void {
    this.check(address, bytes.length, 'store');
    for (let index = 0; index < bytes.length; index++)
      this.writeByte(address + index, bytes[index]);
  }

  /** Up to the 0 that ends it, with a character for each byte. */
  text(address: number): string {
    this.complaints.noticeString(address);
    let text = '';
    for (let index = 0; index < MAX_TRANSFER; index++) {
      this.check(address + index, 1, 'load');
      const byte = this.readByte(address + index);
      if (byte === 0) break;
      text += String.fromCharCode(byte);
    }
    return text;
  }

  writeText(address: number, text: string): void {
    this.write(address, toLatin1(`${text}\0`));
  }

  words(address: number, count: number): number[] {
    const view = new DataView(this.read(address, 4 * count).buffer);
    return Array.from({ length: count }, (_, index) => view.getInt32(4 * index, true));
  }

  writeWords(address: number, words: readonly number[]): void {
    this.write(
      address,
      words.flatMap((word) => [0, 8, 16, 24].map((shift) => (word >> shift) & 0xff)),
    );
  }

  private readByte(address: number): number {
    const { memory, bus, watchpoints } = this.parts;
    const physical = memory.physical(address);
    watchpoints.notice(address, 1, 'read');
    return physical === undefined ? 0 : bus.load(physical);
  }

  private writeByte(address: number, value: number): void {
    const { memory, bus, watchpoints } = this.parts;
    const physical = memory.physical(address);
    watchpoints.notice(address, 1, 'write');
    if (physical === undefined || bus.reachable(physical, 1, 'store') === 0) return;
    this.complaints.noticeStore(physical);
    bus.store(physical, 1, value);
  }
}
