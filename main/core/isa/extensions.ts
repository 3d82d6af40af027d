/** In the order of an ISA string. */
export const EXTENSIONS = ['m', 'a', 'f', 'd', 'c', 'abs'] as const;
export type Extension = (typeof EXTENSIONS)[number];

/** What `--ext` and the settings may ask a board for. */
export const OPTIONAL_EXTENSIONS = [
  'a',
  'f',
  'd',
  'c',
  'abs',
] as const satisfies readonly Extension[];

/** As `-march` takes it. */
export const isaString = (extensions: readonly Extension[]): string =>
  `rv32i${EXTENSIONS.filter((name) => name.length === 1 && extensions.includes(name)).join('')}`;

/** Those named in `imac_zicsr2p0` or `c`: an ISA string after its `rv32`. Others are passed over. */
export function extensionsIn(text: string): Extension[] {
  const letters = text
    .toLowerCase()
    .replace(/\d+(p\d+)?/g, '')
    .replace(/\bzca\b|_zca(?=_|$)/, '_c')
    .replace(/[zsx][a-z]*/g, '')
    .replace('g', 'imafd');
  return EXTENSIONS.filter((name) => name.length === 1 && letters.includes(name));
}

/** The bits of an address that must be 0 for an instruction to begin there. */
export const misalignment = ({ extensions }: { extensions: readonly Extension[] }): number =>
  extensions.includes('c') ? 1 : 3;
