import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/seed.ts'],
    // No test may depend on the settings of whoever runs it.
    env: { RVBOARD_HOME: join(import.meta.dirname, 'test-results', 'home') },
    // Even on two cores, since much of the time is spent waiting for other programs.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // Many tests start a compiler, QEMU or GDB, on machines that may be busy.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
