import { UserError } from '../../core/user-error';
import { decodeText } from '../../toolchain/text';

const MAX_UNREAD = 16 << 20;
const NEWLINE = 0x0a;

/** UTF-16 and UTF-32 cannot be cut at a byte that looks like a line end. */
const isWide = (bytes: Buffer): boolean => bytes[0] >= 0xfe || bytes.subarray(0, 4).includes(0);

/** A script's lines as soon as each is whole, so that another program can drive the debugger. */
export async function* scriptLines(stream: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let unread = Buffer.alloc(0);
  for await (const chunk of stream) {
    unread = Buffer.concat([unread, chunk]);
    if (unread.length > MAX_UNREAD)
      throw new UserError(`The script has no line end in ${MAX_UNREAD >> 20} MiB.`);
    const whole = isWide(unread) ? 0 : unread.lastIndexOf(NEWLINE) + 1;
    yield* decodeText(unread.subarray(0, whole)).split('\n').slice(0, -1);
    unread = unread.subarray(whole);
  }
  yield* decodeText(unread).split('\n');
}
