import { hex, isPrintable } from '../ui/format';

const KEPT_BYTES = 4 << 20;
const ROW = 16;
/** The columns, counted from 1, at which a row's bytes and its text begin. */
const BYTES_COLUMN = 11;
const TEXT_COLUMN = BYTES_COLUMN + 3 * ROW + 1;

/** The newest bytes that the terminal has shown, as they came. */
export class OutputLog {
  /** Since the last clear, kept or not. */
  total = 0;
  private readonly ring = new Uint8Array(KEPT_BYTES);

  append(bytes: Uint8Array): void {
    for (const byte of bytes) this.ring[this.total++ % KEPT_BYTES] = byte;
  }

  bytes(): Uint8Array {
    const first = Math.max(0, this.total - KEPT_BYTES);
    return new Uint8Array(this.total - first).map(
      (_, index) => this.ring[(first + index) % KEPT_BYTES],
    );
  }

  clear(): void {
    this.total = 0;
  }
}

/** Terminal text for a hex dump that can go on from the middle of a row. */
export function hexDump(bytes: Uint8Array, offset: number): string {
  let text = '';
  for (let done = 0; done < bytes.length;) {
    const column = (offset + done) % ROW;
    const part = [...bytes.subarray(done, done + ROW - column)];
    text += `\r\x1b[2m${hex(offset + done - column)}\x1b[0m`;
    text += `\x1b[${BYTES_COLUMN + 3 * column}G${part.map((byte) => hex(byte, 2)).join(' ')}`;
    text += `\x1b[${TEXT_COLUMN + column}G${part.map((byte) => (isPrintable(byte) ? String.fromCharCode(byte) : '.')).join('')}`;
    if (column + part.length === ROW) text += '\r\n';
    done += part.length;
  }
  return text;
}
