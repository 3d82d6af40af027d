import type { Debugger, DebuggerListener } from '../debugger';
import { VcdWriter, type VcdOptions, type VcdSink } from './writer';

/**
 * Writes the pins as the board runs, and returns the function that ends the file. Replay adds
 * nothing; a new future follows the one that it replaced.
 */
export function recordVcd(target: Debugger, sink: VcdSink, options: VcdOptions = {}): () => void {
  const writer = new VcdWriter(target.board, sink, options, () => target.repeating);
  const listener: DebuggerListener = { branched: (lostEnd) => writer.branch(lostEnd) };
  target.listeners.add(listener);
  return () => {
    target.listeners.delete(listener);
    writer.finish(target.history?.end);
  };
}
