import { initWasm, Resvg } from '@resvg/resvg-wasm';
import react from '@vitejs/plugin-react';
import { build as bundle, type BuildOptions, type Plugin } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build as buildWithVite } from 'vite';
import { bytecodeFile, type Bundle } from '../main/cli/start/bytecode';
import { builtFirmware, FIRMWARE_NAMES, firmwareImage } from '../main/host/boards/firmware';

const FOR_NODE: BuildOptions = {
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  platform: 'node',
  target: 'node20',
  // Native code cannot be bundled. ws runs without its optional native helpers.
  external: ['electron', 'serialport', '@lydell/*', 'bufferutil', 'utf-8-validate'],
  // Its other build hides its requires from a bundler.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  define: { 'import.meta.dirname': '__dirname' },
  // require is the way into Electron's archive that is sure to work, and the quicker one.
  supported: { 'dynamic-import': false },
  logLevel: 'warning',
};

/** Large packages that a plain run does not need. Each gets a file of its own. */
const SELDOM_USED = ['zod', 'ws'];

const keepApart: Plugin = {
  name: 'keep-apart',
  setup: (build) =>
    build.onResolve({ filter: new RegExp(`^(${SELDOM_USED.join('|')})$`) }, ({ path }) => ({
      path: `./${path}.cjs`,
      external: true,
    })),
};

const leaveOutOtherCommands: Plugin = {
  name: 'leave-out-other-commands',
  setup: (build) =>
    build.onResolve({ filter: /^\.\/commands\// }, ({ path, kind }) =>
      kind === 'dynamic-import' && path !== './commands/run' ? { path, external: true } : undefined,
    ),
};

const WARM_UP = 'scripts/warm-up.s';

/** Large enough for every system's icon formats, which the packager makes from it. */
const ICON_PIXELS = 1024;

async function drawIcon(): Promise<void> {
  await initWasm(readFileSync('node_modules/@resvg/resvg-wasm/index_bg.wasm'));
  const svg = readFileSync('board-assets/icon/icon.svg');
  const image = new Resvg(svg, { fitTo: { mode: 'width', value: ICON_PIXELS } }).render();
  writeFileSync('dist/icon.png', image.asPng());
}

/** See main/cli/start/launcher.ts, which reads it a byte to a character. */
function wrapForLauncher(name: Bundle): void {
  const file = `dist/${name}.cjs`;
  // esbuild leaves regular expressions unescaped.
  const escape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const source = readFileSync(file, 'utf8').replace(/[\x80-\uffff]/g, escape);
  writeFileSync(file, `(function (require, __filename, __dirname) {${source}\n})`);
}

/** Adds what a command compiles to its bundle's bytecode. V8 refuses any saved under other flags. */
function saveBytecode(name: Bundle, ...args: string[]): void {
  // With -e, Node leaves the script's name out of its arguments.
  const save = `process.argv.splice(1, 0, 'rvboard');
    process.execArgv = [];
    v8.setFlagsFromString = () => {};
    const { script } = require('./dist/cli.cjs');
    process.on('exit', () => fs.writeFileSync('dist/${bytecodeFile(name)}', script.createCachedData()));`;
  const { status, stderr } = spawnSync(process.execPath, ['-e', save, '--', ...args]);
  if (status !== 0) throw new Error(`The built command line failed: ${stderr.toString()}`);
}

rmSync('dist', { recursive: true, force: true });

await Promise.all([
  bundle({
    ...FOR_NODE,
    entryPoints: {
      cli: 'main/cli/start/launcher.ts',
      download: 'main/cli/electron/download-reporter.ts',
      worker: 'main/host/worker/worker.ts',
      desktop: 'main/desktop/main.ts',
      preload: 'main/desktop/preload.ts',
    },
  }),
  // Every run reads all of one of these two, so they are kept small.
  bundle({
    ...FOR_NODE,
    entryPoints: { run: 'main/cli/main.ts' },
    minify: true,
    plugins: [keepApart, leaveOutOtherCommands],
  }),
  bundle({
    ...FOR_NODE,
    entryPoints: { commands: 'main/cli/main.ts' },
    minify: true,
    plugins: [keepApart],
  }),
  bundle({
    ...FOR_NODE,
    entryPoints: Object.fromEntries(SELDOM_USED.map((name) => [name, name])),
    minify: true,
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
for (const name of FIRMWARE_NAMES)
  writeFileSync(`dist/${builtFirmware(name)}`, firmwareImage(name));
await drawIcon();
wrapForLauncher('run');
wrapForLauncher('commands');
saveBytecode('commands', 'asm', WARM_UP, '--elf', 'dist/warm-up.elf');
saveBytecode('commands', 'debug', 'absolute-value');
saveBytecode('run', 'run', 'absolute-value');
saveBytecode('run', 'run', 'dist/warm-up.elf');
rmSync('dist/warm-up.elf');
