// XMODEM with CRC-16, as the BIOS takes it.

export const Xmodem = {
  ShortBlock: 0x01,
  LongBlock: 0x02,
  EndOfFile: 0x04,
  Ack: 0x06,
  Nak: 0x15,
  Cancel: 0x18,
  /** `C`: the receiver asks for the first block, with a CRC. */
  Invite: 0x43,
} as const;

export const SHORT_BLOCK_SIZE = 128;
export const LONG_BLOCK_SIZE = 1024;
const POLYNOMIAL = 0x1021;

export function crc16(bytes: Uint8Array): number {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? POLYNOMIAL : 0)) & 0xffff;
  }
  return crc;
}

/** Data that does not fill its block is padded with zeros. */
export function frameBlock(number: number, data: Uint8Array): Uint8Array {
  const long = data.length > SHORT_BLOCK_SIZE;
  const padded = new Uint8Array(long ? LONG_BLOCK_SIZE : SHORT_BLOCK_SIZE);
  padded.set(data);
  const crc = crc16(padded);
  const frame = new Uint8Array(padded.length + 5);
  frame.set([long ? Xmodem.LongBlock : Xmodem.ShortBlock, number, ~number]);
  frame.set(padded, 3);
  frame.set([crc >> 8, crc], 3 + padded.length);
  return frame;
}
