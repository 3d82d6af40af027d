// What the outside sees of a device, and does to it. A board has at most one of each kind.

export type FaceName = 'textScreen' | 'video' | 'ledMatrix' | 'lcd' | 'knob' | 'keyboard';

export const MAX_SIDE = 1024;

export interface PixelFormat {
  readonly width: number;
  readonly height: number;
  /** 12 for halfwords of 0x0RGB, or 24 for words of 0x00RRGGBB. */
  readonly bits: number;
}

/** Pixels in memory, row by row. */
export interface Raster extends PixelFormat {
  readonly address: number;
}

const bytesPerPixel = ({ bits }: PixelFormat): number => (bits === 12 ? 2 : 4);
export const rasterBytes = (format: PixelFormat): number =>
  format.width * format.height * bytesPerPixel(format);

export interface VideoFace {
  /** Undefined while it shows no pixels. */
  raster(frame: 'present' | 'next'): Raster | undefined;
  /** The board times at which the frame that holds `time` begins and ends. */
  frameAround?(time: number): readonly [start: number, end: number];
}

export interface LcdFace {
  readonly isOn: boolean;
  /** Two strings of 16, with a space for each code that is not ASCII. */
  text(): string[];
  /** A byte for each row of dots of each cell, with the leftmost dot in bit 4, as in `font`. */
  dots(font: Uint8Array): Uint8Array;
}

export interface KnobFace {
  readonly position: number;
  turn(detents: number): void;
}

export interface KeyboardFace {
  /** The program has used it since the last reset. */
  readonly inUse: boolean;
  /** How many more bytes can wait. `send` drops whole what does not fit. */
  readonly room: number;
  send(codes: Uint8Array): void;
}

export interface Faces {
  readonly video?: VideoFace;
  readonly lcd?: LcdFace;
  readonly knob?: KnobFace;
  readonly keyboard?: KeyboardFace;
}
