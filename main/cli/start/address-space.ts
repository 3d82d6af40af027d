// V8 reserves 10 GiB of addresses for each WebAssembly memory, to check its bounds for free. Under
// `ulimit -v` that fails, and only a flag that Node is started with turns it off.

import { readFileSync } from 'node:fs';

const FLAG = '--disable-wasm-trap-handler';
const PARENT = 'RVBOARD_PARENT';
const FORWARDED = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
const PARENT_CHECK_MILLISECONDS = 100;

/** In KiB, as `ulimit -v` counts. Only Linux enforces such a limit. */
export function addressLimit(): number {
  if (process.platform !== 'linux') return Infinity;
  try {
    const limits = readFileSync('/proc/self/limits', 'latin1');
    return Number(/^Max address space\s+(\d+)/m.exec(limits)?.[1] ?? Infinity) / 1024;
  } catch {
    return Infinity;
  }
}

export const needsRelaunch = (): boolean =>
  !process.execArgv.includes(FLAG) && addressLimit() < Infinity;

/** The standard three, and those that the arguments name, as a shell's `<(...)` does. */
function descriptorsToPass(): (number | 'ignore')[] {
  const named = process.argv.flatMap((word) => /\/dev\/fd\/(\d{1,3})$/.exec(word)?.[1] ?? []);
  const wanted = [0, 1, 2, ...named.map(Number)];
  return Array.from({ length: Math.max(...wanted) + 1 }, (_, descriptor) =>
    wanted.includes(descriptor) ? descriptor : 'ignore',
  );
}

/** Runs the same command with the flag, and ends as that does. */
export function relaunch(fail: (error: Error) => void): void {
  const { spawn } = process.getBuiltinModule('node:child_process');
  const child = spawn(process.execPath, [FLAG, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: descriptorsToPass(),
    // Each thread would otherwise have glibc reserve 64 MiB for it.
    env: { MALLOC_ARENA_MAX: '2', ...process.env, [PARENT]: `${process.pid}` },
    // In our process group it would get Ctrl-C twice: from the terminal, and from us.
    detached: true,
  });
  for (const signal of FORWARDED) process.on(signal, () => child.kill(signal));
  child.on('error', fail);
  child.on('exit', (code, signal) => {
    if (!signal) return process.exit(code);
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  });
}

/** SIGKILL cannot be passed on, and is how a grading script ends a program that never does. */
export function endWithParent(): void {
  const parent = Number(process.env[PARENT]);
  if (!parent) return;
  delete process.env[PARENT];
  const check = (): unknown => process.ppid === parent || process.exit(1);
  setInterval(check, PARENT_CHECK_MILLISECONDS).unref();
}
