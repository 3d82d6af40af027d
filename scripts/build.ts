import react from '@vitejs/plugin-react';
import { build as bundle, type BuildOptions } from 'esbuild';
import { rmSync } from 'node:fs';
import { build as buildWithVite } from 'vite';

const FOR_NODE: BuildOptions = {
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  platform: 'node',
  target: 'node20',
  // Native code cannot be bundled. ws runs without its optional native helpers.
  external: ['electron', 'serialport', '@lydell/*', 'bufferutil', 'utf-8-validate'],
  define: { 'import.meta.dirname': '__dirname' },
  logLevel: 'warning',
};

rmSync('dist', { recursive: true, force: true });

await Promise.all([
  bundle({
    ...FOR_NODE,
    entryPoints: {
      cli: 'main/cli/main.ts',
      worker: 'main/host/worker/worker.ts',
      desktop: 'main/desktop/main.ts',
      preload: 'main/desktop/preload.ts',
    },
  }),
  buildWithVite({
    configFile: false,
    root: 'renderer',
    base: './',
    plugins: [react()],
    logLevel: 'warn',
    // One flat folder, read from the local disk, so the size of a chunk does not matter.
    build: {
      outDir: '../dist/renderer',
      emptyOutDir: false,
      assetsDir: '',
      target: 'es2023',
      cssTarget: 'chrome123',
      chunkSizeWarningLimit: Infinity,
    },
  }),
]);
