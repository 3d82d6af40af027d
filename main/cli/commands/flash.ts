import { DEFAULT_BOARD } from '../../core/boards/built-in';
import { openEndpoint, parseEndpoint, type Bridge } from '../../serial/endpoint';
import { createSender, flashModeFor, type Sender } from '../../serial/flash';
import { ExitCode } from '../exit-codes';
import type { BoardFlags } from '../flags/board-flags';
import { openNamed } from '../open-named';
import { say } from '../say';
import { exitCodeFor } from '../signals';

interface FlashFlags extends Pick<
  BoardFlags,
  'board' | 'baud' | 'ext' | 'files' | 'link' | 'origin' | 'make'
> {
  serial: string;
  raw?: boolean;
}

const FLUSH_MS = 1000;
/** Raw bytes are sent unasked, so a board needs time to attach to a new pty. */
const RAW_FLUSH_MS = 15_000;

/** Gives why it failed, if it did. */
function transfer(
  sender: Sender,
  bridge: Bridge,
  interrupted: AbortSignal,
): Promise<string | undefined> {
  return new Promise((resolve) => {
    let timer: NodeJS.Timeout | undefined;
    let shown = '';
    const step = (): void => {
      const now = performance.now() / 1000;
      const { status } = bridge;
      clearTimeout(timer);
      sender.poll(now);
      const progress = `\r${Math.floor((100 * sender.sent) / sender.total)}% `;
      if (process.stderr.isTTY && progress !== shown) process.stderr.write((shown = progress));
      if (!sender.finished && status.state === 'open') {
        timer = setTimeout(step, (sender.deadline - now) * 1000);
        return;
      }
      if (shown) process.stderr.write('\r     \r');
      bridge.removeAllListeners();
      if (sender.state === 'done') resolve(undefined);
      else resolve(status.state === 'lost' ? status.message : `${sender.failure}.`);
    };
    bridge.on('status', step).on('data', (bytes) => {
      sender.hear(bytes);
      step();
    });
    interrupted.addEventListener('abort', () => {
      sender.cancel();
      step();
    });
    step();
  });
}

export default async function flash(file: string, flags: FlashFlags): Promise<number> {
  const { board = DEFAULT_BOARD, baud = board.serial.baud } = flags;
  const endpoint = parseEndpoint(flags.serial);
  const best = flashModeFor(board, baud);
  const mode = flags.raw ? 'raw' : best;
  const { image, name, notes } = await openNamed(file, { ...flags, board });
  notes.forEach(say);
  const sender = createSender(image, board, mode, { baud, write: (bytes) => bridge.write(bytes) });

  const bridge: Bridge = await openEndpoint(endpoint, { baud, connect: true });
  if (bridge.status.state === 'open') say(`serial: ${bridge.status.address}`);
  say(`Sending ${name}, ${sender.total} bytes. The board must have been reset with SW3 on.`);
  const interrupted = new AbortController();
  process.once('SIGINT', () => interrupted.abort());
  let failure = await transfer(sender, bridge, interrupted.signal);
  // The last bytes of a failed transfer are not worth a long wait.
  const flushed = await (failure
    ? bridge.flush(FLUSH_MS, AbortSignal.timeout(FLUSH_MS))
    : bridge.flush(RAW_FLUSH_MS, interrupted.signal));
  await bridge.close();
  if (!flushed || bridge.dropped > 0)
    failure ??= interrupted.signal.aborted ? 'it was cancelled.' : 'nothing took the bytes.';

  if (failure) say(`Flashing failed: ${failure}`);
  else say(mode === 'raw' ? 'Sent. Turn SW3 off to start it.' : 'Flashed and started.');
  if (interrupted.signal.aborted) return exitCodeFor('SIGINT');
  return failure ? ExitCode.Failed : 0;
}
