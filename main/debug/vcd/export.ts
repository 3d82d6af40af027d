import { setImmediate } from 'node:timers/promises';
import { UserError } from '../../core/user-error';
import type { Debugger } from '../debugger';
import { VcdWriter, type VcdOptions } from './writer';

const EXPORT_LIMITS = { seconds: 60, secondsWithPc: 0.2, bytes: 64 << 20 } as const;

interface VcdExport {
  readonly bytes: Uint8Array;
  /** One line that says what it covers, and why if that is not all of history. */
  readonly summary: string;
}

const STRIDE = 1 << 17;
const SLICE_MILLISECONDS = 4;

/** The end of history as a waveform. It replays on a second board, so the first may run on. */
export async function exportVcd(
  { history, board: { clock } }: Debugger,
  options: VcdOptions = {},
): Promise<VcdExport> {
  if (!history) throw new UserError('There is no history to export.');
  const limit = options.pc ? EXPORT_LIMITS.secondsWithPc : EXPORT_LIMITS.seconds;
  const { start: oldest, end: newest } = history;
  const wanted = Math.max(oldest, newest - limit * clock.hertz);
  const { board, log } = history.fork(wanted);
  const pieces: Buffer[] = [];
  let size = 0;

  const replayTo = async (time: number): Promise<void> => {
    const unfinished = (): boolean => board.time < time && size < EXPORT_LIMITS.bytes;
    while (unfinished()) {
      const deadline = performance.now() + SLICE_MILLISECONDS;
      while (unfinished() && performance.now() < deadline)
        log.replay(Math.min(time, board.time + STRIDE), Infinity);
      await setImmediate();
    }
  };

  if (board.time < wanted) log.catchUp();
  await replayTo(wanted);
  const start = board.time;
  const sink = (text: string): void => {
    pieces.push(Buffer.from(text, 'latin1'));
    size += text.length;
  };
  const writer = new VcdWriter(board, sink, options);
  log.catchUp();
  await replayTo(newest);
  writer.finish();

  const end = board.time;
  const seconds = (time: number): string => (time / clock.hertz).toFixed(3);
  const range = `The waveform covers board time from ${seconds(start)} s to ${seconds(end)} s`;
  const reasons = [
    ...(wanted > oldest ? [`holds the last ${limit} s`] : []),
    ...(end < newest ? [`ends at ${EXPORT_LIMITS.bytes >> 20} MiB`] : []),
  ];
  const summary =
    reasons.length > 0 ? `${range}: an export ${reasons.join(' and ')}.` : `${range}.`;
  return { bytes: Buffer.concat(pieces), summary };
}
