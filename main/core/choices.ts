// What a user may choose for any board. It imports nothing, so flags and settings load it cheaply.

export const MIN_BAUD = 50;
export const MAX_BAUD = 4_000_000;

export const ENGINE_NAMES = ['jit', 'interpreter'] as const;
export type EngineName = (typeof ENGINE_NAMES)[number];
