// The framing of GDB's remote protocol: `$payload#checksum`, with one character for each byte.

export const MAX_PACKET = 0x4000;
const CTRL_C = '\x03';

interface PacketHandlers {
  packet(payload: string): void;
  /** A packet had the wrong checksum, or was longer than we said it may be. */
  damaged(): void;
  resend(): void;
  interrupt(): void;
}

export const hexByte = (value: number): string => (value & 0xff).toString(16).padStart(2, '0');

export const hexText = (text: string): string => Buffer.from(text).toString('hex');

const checksum = (payload: string): string =>
  hexByte(Buffer.from(payload, 'latin1').reduce((sum, byte) => sum + byte, 0));

export const frame = (payload: string): string => `$${payload}#${checksum(payload)}`;

export function unescapeBinary(data: string): Buffer {
  const plain = data.replace(/\}(.)/gs, (_, escaped: string) =>
    String.fromCharCode(escaped.charCodeAt(0) ^ 0x20),
  );
  return Buffer.from(plain, 'latin1');
}

/** Finds packets however the stream is cut up. A `$` always starts anew, so rubbish never sticks. */
export class PacketReader {
  private payload?: string;
  private sum?: string;

  constructor(private readonly handlers: PacketHandlers) {}

  push(text: string): void {
    for (const character of text) this.take(character);
  }

  private take(character: string): void {
    const { payload, handlers } = this;
    if (character === '$') {
      this.payload = '';
      this.sum = undefined;
    } else if (payload === undefined) {
      if (character === CTRL_C) handlers.interrupt();
      if (character === '-') handlers.resend();
    } else if (this.sum !== undefined) {
      this.sum += character;
      if (this.sum.length < 2) return;
      this.payload = undefined;
      const whole = payload.length <= MAX_PACKET && this.sum.toLowerCase() === checksum(payload);
      if (whole) handlers.packet(payload);
      else handlers.damaged();
    } else if (character === '#') {
      this.sum = '';
    } else if (payload.length <= MAX_PACKET) {
      this.payload = payload + character;
    }
  }
}
