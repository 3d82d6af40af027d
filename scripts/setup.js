// Installs the packages if need be, and builds. It is plain JavaScript because it runs before
// anything is installed.

import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

/** @param {string} path */
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

function isInstalled() {
  const { dependencies, devDependencies } = readJson('package.json');
  const { packages } = readJson('package-lock.json');
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const folder = `node_modules/${name}`;
    return (
      existsSync(`${folder}/package.json`) &&
      readJson(`${folder}/package.json`).version === packages[folder].version
    );
  });
}

/**
 * Output goes to stderr, since `npm pack` and `rvboard` keep stdout for their results.
 * @param {string} script
 * @param {string[]} args
 */
function node(script, ...args) {
  const { status } = spawnSync(process.execPath, [script, ...args], { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

// When npm installs from a git URL, it runs this with the outer command's --global still in force.
if (!isInstalled())
  node(
    process.env.npm_execpath,
    'ci',
    '--global=false',
    '--prefix',
    '.',
    '--include=dev',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
  );
node('node_modules/tsx/dist/cli.mjs', 'scripts/build.ts');
