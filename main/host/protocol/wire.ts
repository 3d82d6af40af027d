// A message on the WebSocket: the length of its JSON, the JSON, and then the byte arrays that the
// JSON points into, which would be several times as large as text.

import { LIMITS } from '../../toolchain/limits';

const LENGTH_BYTES = 4;

/** The largest file that can be opened, and a message that carries it. */
export const MAX_FILE_BYTES = LIMITS.fileBytes;
export const MAX_MESSAGE_BYTES = MAX_FILE_BYTES + (1 << 20);

/** Why the server closed a socket, if it did so because another window took its place. */
export const CLOSE_REPLACED = 4000;

export function encodeMessage(message: unknown): Uint8Array<ArrayBuffer> {
  const arrays: Uint8Array[] = [];
  let size = 0;
  // A Buffer's toJSON would get in first, so look at the value in its holder.
  const json = JSON.stringify(
    message,
    function (this: Record<string, unknown>, key, value: unknown) {
      const original = this[key];
      if (!(original instanceof Uint8Array)) return value;
      arrays.push(original);
      return { $bytes: [size, (size += original.length)] };
    },
  );
  const head = new TextEncoder().encode(json);
  const wire = new Uint8Array(LENGTH_BYTES + head.length + size);
  new DataView(wire.buffer).setUint32(0, head.length);
  let at = LENGTH_BYTES;
  for (const part of [head, ...arrays]) {
    wire.set(part, at);
    at += part.length;
  }
  return wire;
}

/** Throws if it is malformed. */
export function decodeMessage(wire: Uint8Array): unknown {
  const end = LENGTH_BYTES + new DataView(wire.buffer, wire.byteOffset, wire.length).getUint32(0);
  let next = 0;
  return JSON.parse(
    new TextDecoder().decode(wire.subarray(LENGTH_BYTES, end)),
    (_key, value: unknown) => {
      const range = (value as { $bytes?: number[] } | null)?.$bytes;
      if (!range) return value;
      // Each byte is used once, so a short message cannot ask for many copies of itself.
      if (range[0] !== next || !(range[1] >= next && end + range[1] <= wire.length))
        throw new RangeError('A byte array lies outside its message.');
      next = range[1];
      return new Uint8Array(wire.subarray(end + range[0], end + next));
    },
  );
}
