import { setFlagsFromString } from 'node:v8';

/** From this version on, V8 follows branch hints by itself and may no longer know the flag. */
const HINTS_BY_DEFAULT = 13;

/** Makes V8 keep translated code's exits out of its hot paths. Call it before making a board. */
export function tuneV8(): void {
  if (parseInt(process.versions.v8, 10) < HINTS_BY_DEFAULT)
    setFlagsFromString('--experimental-wasm-branch-hinting');
}
