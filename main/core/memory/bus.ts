import { DDR2_BASE, type Block, type BlockName } from '../memory-map';
import { Layout, PAGE_SIZE, Reach, WindowField } from './layout';
import type { Ram } from './ram';

/** A block of byte-wide registers. */
export interface Device {
  /** What `read` would give, with no side effect. */
  peek(position: number): number;
  read(position: number): number;
  write(position: number, value: number): void;
}

/** Lets the engines read some of a device's registers as if they were RAM. */
export interface DeviceView {
  readonly bytes: Uint8Array;
  expose(from: number, end: number): void;
}

const RAM_STARTS: Partial<Record<BlockName, number>> = {
  BIOS: Layout.Ram,
  CHARRAM: Layout.Ram + PAGE_SIZE,
  SERIALRAM: Layout.Ram + 2 * PAGE_SIZE,
  DDR2: Layout.Ddr2,
};
const VIEW_SIZE = 8;

/** Routes addresses to blocks, a byte at a time, and describes the same routes to the fast paths. */
export class Bus {
  private readonly blocks: (Block | undefined)[] = [];
  private readonly devices: (Device | undefined)[] = [];

  constructor(
    readonly ram: Ram,
    map: readonly Block[],
  ) {
    for (let prefix = 0; prefix < 16; prefix++)
      this.setField(prefix, WindowField.Reach, Reach.Elsewhere);
    for (const block of map) {
      const prefix = block.base >>> 28;
      this.blocks[prefix] = block;
      this.setField(
        prefix,
        WindowField.Start,
        RAM_STARTS[block.name] ?? Layout.DeviceViews + prefix * VIEW_SIZE,
      );
      this.setField(prefix, WindowField.Mask, block.size - 1);
      if (!block.ram) continue;
      this.setField(prefix, WindowField.LoadEnd, block.size);
      this.setField(prefix, WindowField.StoreEnd, block.size);
      if (block.name !== 'DDR2') continue;
      this.setField(prefix, WindowField.Ddr2, -1);
      this.setField(
        prefix,
        WindowField.Reach,
        block.base === DDR2_BASE ? Reach.Ddr2Low : Reach.Ddr2High,
      );
    }
  }

  /** Does nothing on a board that has no block there. */
  attach(base: number, device: Device): void {
    if (this.blockAt(base)) this.devices[base >>> 28] = device;
  }

  viewOf(base: number): DeviceView {
    const prefix = base >>> 28;
    return {
      bytes: new Uint8Array(
        this.ram.wasm.buffer,
        Layout.DeviceViews + prefix * VIEW_SIZE,
        VIEW_SIZE,
      ),
      expose: (from, end) => {
        if (!this.blocks[prefix]) return;
        this.setField(prefix, WindowField.LoadFrom, from);
        this.setField(prefix, WindowField.LoadEnd, end);
      },
    };
  }

  blockAt(address: number): Block | undefined {
    return this.blocks[address >>> 28];
  }

  inDdr2(address: number): boolean {
    return this.field(address >>> 28, WindowField.Ddr2) !== 0;
  }

  reachOf(address: number): Reach {
    return this.field(address >>> 28, WindowField.Reach);
  }

  /** Where an address lies in `ram`, or -1 if it is not RAM. */
  offsetOf(address: number): number {
    const prefix = address >>> 28;
    if (this.field(prefix, WindowField.StoreEnd) === 0) return -1;
    return this.field(prefix, WindowField.Start) + (address & this.field(prefix, WindowField.Mask));
  }

  /** The one address that stands for all the mirrors of a byte. */
  canonical(address: number): number {
    const block = this.blockAt(address);
    if (!block) return address >>> 0;
    return (block.name === 'DDR2' ? DDR2_BASE : block.base) + (address & (block.size - 1));
  }

  /** The instruction at an aligned address, or undefined where there is no RAM. */
  fetch(address: number): number | undefined {
    const offset = this.offsetOf(address);
    return offset < 0 ? undefined : this.ram.words[offset >> 2];
  }

  peek(address: number): number {
    const offset = this.offsetOf(address);
    if (offset >= 0) return this.ram.bytes[offset];
    return this.devices[address >>> 28]?.peek(this.position(address)) ?? 0;
  }

  read(address: number): number {
    return this.devices[address >>> 28]?.read(this.position(address)) ?? this.peek(address);
  }

  write(address: number, value: number): void {
    const offset = this.offsetOf(address);
    if (offset >= 0) this.ram.write(offset, value);
    else this.devices[address >>> 28]?.write(this.position(address), value);
  }

  peekBytes(address: number, length: number): Uint8Array {
    return new Uint8Array(length).map((_, index) => this.peek(address + index));
  }

  writeBytes(address: number, data: Uint8Array): void {
    const offset = this.offsetOf(address);
    const inOnePiece =
      offset >= 0 &&
      this.position(address) + data.length <= this.field(address >>> 28, WindowField.StoreEnd);
    if (inOnePiece) this.ram.writeBytes(offset, data);
    else data.forEach((value, index) => this.write(address + index, value));
  }

  private position(address: number): number {
    return address & this.field(address >>> 28, WindowField.Mask);
  }

  private field(prefix: number, field: WindowField): number {
    return this.ram.words[Layout.Windows / 4 + prefix * WindowField.RowLength + field];
  }

  private setField(prefix: number, field: WindowField, value: number): void {
    this.ram.words[Layout.Windows / 4 + prefix * WindowField.RowLength + field] = value;
  }
}
