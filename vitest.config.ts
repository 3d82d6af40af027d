import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/seed.ts'],
    // Many tests start a compiler, QEMU or GDB, on machines that may be busy.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
