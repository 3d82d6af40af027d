import { build } from 'esbuild';

await build({
  entryPoints: { cli: 'main/cli/main.ts' },
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: ['electron', 'serialport', '@lydell/*'],
  define: { 'import.meta.dirname': '__dirname' },
  logLevel: 'warning',
});
