import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/seed.ts'],
    // Even on two cores, since much of the time is spent waiting for other programs.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // Many tests start a compiler, QEMU or GDB, on machines that may be busy.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
