import type { Watchpoint } from '../../core/memory/watchpoints';
import { MAX_WATCH_LENGTH, type Breakpoint, type Breakpoints, type Watch } from '../breakpoints';
import { MALFORMED } from './inspection';

/** By the number that follows `Z`. */
const WATCH_KINDS: Partial<Record<string, Watchpoint['kind']>> = {
  2: 'write',
  3: 'read',
  4: 'access',
};

const holds = ({ code, watches }: Breakpoints, point: Breakpoint | Watch): boolean =>
  [...code, ...watches].includes(point);

/** The breakpoints and watchpoints that are GDB's, among all that the debugger has. */
export class Inserted {
  private readonly points = new Map<string, Breakpoint | Watch>();

  constructor(private list: Breakpoints) {}

  /** Takes a `Z` or `z` packet. As the protocol asks, repeating one does nothing. */
  change(packet: string): string {
    if (/^.[5-9]/.test(packet)) return '';
    const match = /^.([0-4]),0*([\da-f]{1,8}),([\da-f]{1,8})$/i.exec(packet);
    if (!match) return MALFORMED;
    const kind = WATCH_KINDS[match[1]];
    const [address, length] = [parseInt(match[2], 16), parseInt(match[3], 16)];
    if (kind && (length < 1 || length > MAX_WATCH_LENGTH)) return MALFORMED;
    const key = `${match[1]},${address},${kind ? length : ''}`;
    this.remove(key);
    if (packet.startsWith('Z'))
      this.points.set(
        key,
        kind ? this.list.watch({ address, length, kind }) : this.list.add(address),
      );
    return 'OK';
  }

  has(id: number): boolean {
    return [...this.points.values()].some((point) => point.id === id);
  }

  clear(): void {
    for (const key of this.points.keys()) this.remove(key);
  }

  moveTo(list: Breakpoints): void {
    this.list = list;
    for (const [key, point] of this.points) {
      if (holds(list, point)) continue;
      this.points.set(key, 'addresses' in point ? list.add(point.addresses[0]) : list.watch(point));
    }
  }

  private remove(key: string): void {
    const point = this.points.get(key);
    if (point) this.list.remove(point.id);
    this.points.delete(key);
  }
}
