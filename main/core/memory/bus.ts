import { holds, positionIn } from '../boards/blocks';
import { byteByByte } from '../devices/device';
import type { Ram } from './ram';
import type { Route } from './route';
import { SparePages } from './spare-pages';

export type Access = 'load' | 'store' | 'fetch';

/** Takes each access to a physical address to its block. The engines' short cut is `PageTable`. */
export class Bus {
  readonly spare: SparePages;
  private recent: Route;

  constructor(
    readonly ram: Ram,
    readonly routes: readonly Route[],
  ) {
    [this.recent] = routes;
    this.spare = new SparePages(ram, routes);
  }

  blockAt(address: number): Route | undefined {
    if (holds(this.recent, address)) return this.recent;
    for (const route of this.routes) if (holds(route, address)) return (this.recent = route);
    return this.spare.routeAt(address);
  }

  isSlow(address: number): boolean {
    return this.blockAt(address)?.memory?.slow ?? false;
  }

  /** Where an address lies in `ram`, or -1 if it is not memory. */
  offsetOf(address: number): number {
    const route = this.blockAt(address);
    return route?.memory ? route.offset + positionIn(route, address) : -1;
  }

  /** The same, but -1 unless so many bytes from there lie in one piece. */
  offsetOfAll(address: number, length: number): number {
    const route = this.blockAt(address);
    if (!route?.memory) return -1;
    const position = positionIn(route, address);
    return position + length <= route.size ? route.offset + position : -1;
  }

  /** The one address that stands for all the mirrors of a byte. */
  canonical(address: number): number {
    const route = this.blockAt(address);
    return route ? route.home + positionIn(route, address) : address >>> 0;
  }

  /** How many bytes from an address, up to `length`, can take this kind of access. */
  reachable(address: number, length: number, access: Access): number {
    for (let done = 0; done < length;) {
      const route = this.blockAt(address + done);
      const refuses =
        access === 'store'
          ? (route?.memory?.readOnly ?? route?.isFull)
          : access === 'fetch' && !route?.memory;
      if (!route || refuses) return done;
      done += route.span - ((address + done - route.base) >>> 0);
    }
    return length;
  }

  /** A load with no side effect. Where nothing is, it gives 0. */
  peek(address: number, size = 1): number {
    const route = this.wholeIn(address, size);
    if (route && !route.memory)
      return route.registers?.peek?.(positionIn(route, address), size) ?? 0;
    if (size > 1) return byteByByte(address, size, (at) => this.peek(at));
    return route ? this.ram.bytes[route.offset + positionIn(route, address)] : 0;
  }

  load(address: number, size = 1): number {
    const route = this.wholeIn(address, size);
    if (!route) return size > 1 ? byteByByte(address, size, (at) => this.load(at)) : 0;
    const value = this.peek(address, size);
    route.registers?.afterRead?.(positionIn(route, address), size);
    return value;
  }

  /** It also writes to read-only memory, as loading a program and a debugger must. */
  store(address: number, size: number, value: number): void {
    const route = this.wholeIn(address, size);
    if (route && !route.memory) {
      const sized = size === 4 ? value | 0 : value & ((1 << (8 * size)) - 1);
      route.registers?.write?.(positionIn(route, address), size, sized);
    } else if (size > 1) {
      for (let byte = 0; byte < size; byte++) this.store(address + byte, 1, value >> (8 * byte));
    } else if (route) {
      this.ram.write(route.offset + positionIn(route, address), value & 0xff);
    }
  }

  peekBytes(address: number, length: number): Uint8Array {
    return new Uint8Array(length).map((_, index) => this.peek(address + index));
  }

  /** A live view of these bytes, if they lie in one piece of memory. */
  viewOf(address: number, length: number): Uint8Array | undefined {
    const offset = this.offsetOfAll(address, length);
    return offset < 0 ? undefined : this.ram.bytes.subarray(offset, offset + length);
  }

  writeBytes(address: number, data: Uint8Array): void {
    const offset = this.offsetOfAll(address, data.length);
    if (offset >= 0) this.ram.writeBytes(offset, data);
    else data.forEach((value, index) => this.store(address + index, 1, value));
  }

  private wholeIn(address: number, size: number): Route | undefined {
    const route = this.blockAt(address);
    return route && holds(route, address + size - 1) ? route : undefined;
  }
}
