export const hex = (value: number, digits = 8): string => value.toString(16).padStart(digits, '0');

export const count = (value: number): string => Math.round(value).toLocaleString('en-US');

/** Only all of it is 100%, and only none of it 0%. */
export function percent(part: number, whole: number): string {
  if (part === 0 || part === whole) return part === 0 ? '0%' : '100%';
  return `${Math.min(99.9, Math.max(0.1, (100 * part) / whole)).toFixed(1)}%`;
}

export const fileName = (path: string): string => path.replace(/^.*[/\\]/, '');

export function size(bytes: number): string {
  const inUnits = (unit: number): number => Math.round((10 * bytes) / unit) / 10;
  if (bytes >= 1 << 20) return `${inUnits(1 << 20)} MiB`;
  return bytes >= 1024 ? `${inUnits(1024)} KiB` : `${bytes} bytes`;
}

export const clockRate = (hertz: number): string =>
  hertz >= 1e6
    ? `${Number((hertz / 1e6).toPrecision(4))} MHz`
    : `${Number((hertz / 1e3).toPrecision(4))} kHz`;

/** Whether a byte has a glyph on the board's screen. */
export const isPrintable = (byte: number): boolean => byte >= 0x20 && byte <= 0x7e;
