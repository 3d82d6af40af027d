// The files that a program can be written as. The flags of `rvboard asm` and the editor's Export menu come from here.

export interface OutputDescription {
  /** Its long form, in camel case, is the format's key. */
  readonly flag: string;
  readonly title: string;
  readonly suffix: string;
  /** It says neither where the program lies nor where it starts. */
  readonly flat?: boolean;
  /** It has addresses of its own. The others count from 0, and so hold one memory. */
  readonly addressed?: boolean;
}

const TABLE = {
  elf: { flag: '--elf', title: 'ELF, with symbols and lines', suffix: 'elf', addressed: true },
  hex: { flag: '--hex', title: 'Intel HEX', suffix: 'hex', addressed: true },
  srec: { flag: '--srec', title: 'S-records', suffix: 'srec', addressed: true },
  binary: { flag: '-b, --binary', title: 'Flat binary', suffix: 'bin', flat: true },
  vhdl: { flag: '-o, --vhdl', title: 'VHDL block RAM initialiser', suffix: 'vhd', flat: true },
  readmemh: { flag: '--readmemh', title: '$readmemh words', suffix: 'mem' },
  readmemhBytes: { flag: '--readmemh-bytes', title: '$readmemh bytes', suffix: 'mem' },
  readmemb: { flag: '--readmemb', title: '$readmemb words', suffix: 'mem' },
  readmembBytes: { flag: '--readmemb-bytes', title: '$readmemb bytes', suffix: 'mem' },
  coe: { flag: '--coe', title: 'Xilinx COE', suffix: 'coe' },
  mif: { flag: '--mif', title: 'Quartus MIF', suffix: 'mif' },
  wordHex: { flag: '--word-hex', title: 'Quartus HEX, word-addressed', suffix: 'hex', flat: true },
  logisim: { flag: '--logisim', title: 'Logisim memory image', suffix: 'txt' },
  symbols: { flag: '-s, --symbols', title: 'Symbols as JSON', suffix: 'json', addressed: true },
} satisfies Record<string, OutputDescription>;

export type OutputFormat = keyof typeof TABLE;
export const OUTPUTS: Record<OutputFormat, OutputDescription> = TABLE;
export const OUTPUT_FORMATS = Object.keys(TABLE) as OutputFormat[];
