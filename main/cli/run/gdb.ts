import type { Debugger } from '../../debug/debugger';
import type { HeadlessRun } from './headless-run';
import { say } from '../say';

/** Holds the run at its entry for GDB. Gives the way to stop listening. */
export async function waitForGdb(
  target: Debugger,
  run: HeadlessRun,
  port: number,
): Promise<() => void> {
  const { GdbServer } = await import('../../debug/gdb/server');
  target.runToEntry();
  const gdb = await GdbServer.listen(target, port, {
    attached: () => (run.supervised = true),
    detached: () => run.proceed(),
    exited: () => run.proceed(),
    killed: () => run.abort(target.board.state.ending ?? { kind: 'limit', code: 0 }),
  });
  say(`gdb: ${gdb.address}`);
  return () => gdb.close();
}
