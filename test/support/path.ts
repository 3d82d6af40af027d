import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export const findOnPath = (tool: string) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, tool))
    .find(existsSync);
