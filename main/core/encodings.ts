// Between bytes and strings, with only what every JavaScript runtime has.

// Browsers and Node both have these, but the language's own types do not.
declare const TextEncoder: new () => { encode(text: string): Uint8Array };
declare const TextDecoder: new (
  encoding: string,
  options?: { fatal?: boolean; ignoreBOM?: boolean },
) => { decode(bytes: Uint8Array): string };

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
/** Far fewer than the arguments that a call may have. */
const CHARACTERS_AT_ONCE = 8192;

export const toUtf8 = (text: string): Uint8Array => encoder.encode(text);
export const fromUtf8 = (bytes: Uint8Array): string => decoder.decode(bytes);

/** Without its byte-order mark; undefined if the bytes are not UTF-8. */
export function fromStrictUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

export const fromUtf16 = (bytes: Uint8Array, order: 'utf-16le' | 'utf-16be'): string =>
  new TextDecoder(order).decode(bytes);

/** One character for each byte. */
export function fromLatin1(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += CHARACTERS_AT_ONCE) {
    const piece = bytes.subarray(at, at + CHARACTERS_AT_ONCE);
    text += Reflect.apply(String.fromCharCode, undefined, piece) as string;
  }
  return text;
}

export function toLatin1(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

export function toHexDigits(bytes: Iterable<number>): string {
  let digits = '';
  for (const byte of bytes) digits += HEX_PAIRS[byte];
  return digits;
}

const digitValue = (code: number): number => (code & 15) + (code >> 6) * 9;

/** The digits must have been checked. An odd one at the end is left out. */
export function fromHexDigits(digits: string): Uint8Array {
  const bytes = new Uint8Array(digits.length >> 1);
  for (let at = 0; at < bytes.length; at++)
    bytes[at] =
      digitValue(digits.charCodeAt(2 * at)) * 16 + digitValue(digits.charCodeAt(2 * at + 1));
  return bytes;
}

export function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(first.length + second.length);
  bytes.set(first);
  bytes.set(second, first.length);
  return bytes;
}
