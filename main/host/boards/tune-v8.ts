/** Each with the last version of V8 that is known to take it. Electron's is later, and is left as it is. */
const FLAGS: readonly (readonly [flag: string, until: number])[] = [
  // Keeps the exits of translated code out of its hot paths. Later versions do so unasked.
  ['--experimental-wasm-branch-hinting', 12],
  // That code has its own limit on depth, unrolls its own loops, and is valid.
  ['--no-wasm-stack-checks', 13],
  ['--no-wasm-loop-unrolling', 13],
  ['--no-wasm-loop-peeling', 13],
  ['--wasm-lazy-validation', 13],
  // Otherwise the translator's own JavaScript keeps the compiler from the code that it has made.
  ['--interrupt-budget=1000000', 11],
];

/**
 * It is called only before the first translation, because after a change of flags Node has to
 * compile its own modules afresh.
 */
export function tuneV8(): void {
  const version = parseInt(process.versions.v8, 10);
  const flags = FLAGS.filter(([, until]) => version <= until).map(([flag]) => flag);
  if (flags.length > 0) process.getBuiltinModule('node:v8').setFlagsFromString(flags.join(' '));
}
