import { expect, test } from 'vitest';
import { decodeText, printable } from '../../main/toolchain/text';

const TEXT = 'nop # größer – „so“\n.ascii "5 €"\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const utf32 = (text: string) =>
  Buffer.from(Uint32Array.from(text, (c) => c.codePointAt(0)!).buffer);

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16', utf16(`\ufeff${TEXT}`)],
  ['UTF-16, big-endian', utf16(`\ufeff${TEXT}`).swap16()],
  ['UTF-16 without a mark', utf16(TEXT)],
  ['UTF-16, big-endian without a mark', utf16(TEXT).swap16()],
  ['UTF-32', utf32(`\ufeff${TEXT}`)],
  ['Windows-1252', Buffer.from('nop # gr\xf6\xdfer \x96 \x84so\x93\n.ascii "5 \x80"\n', 'latin1')],
  ['CRLF and Ctrl-Z', Buffer.from(`${TEXT.replaceAll('\n', '\r\n')}\x1a`)],
  [
    'UTF-8 with a stray byte',
    Buffer.concat([Buffer.from('nop # gr\xf6\xdf', 'latin1'), Buffer.from(TEXT.slice(10))]),
  ],
  ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
])('%s reads as the clean file does', (_, bytes) => expect(decodeText(bytes)).toBe(TEXT));

test('control characters are shown, not sent', () => {
  expect(printable('ü\x1b[2J\n\x9b\u202e')).toBe('ü\\x1b[2J\\x0a\\x9b\\x202e');
});
