import type { Debugger } from './debugger';

/** The simplest pacer: works on each goal as fast as it can, between the process's other events. */
export function driveAtFullSpeed(target: Debugger): void {
  let scheduled = false;
  const schedule = (): void => {
    if (scheduled || !target.running) return;
    scheduled = true;
    setImmediate(() => {
      scheduled = false;
      target.advance();
      if (target.options.alone || !target.waitsForInput) schedule();
    });
  };
  target.listeners.add({ resumed: schedule, changed: schedule });
  schedule();
}
