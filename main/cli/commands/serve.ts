import { checkFile } from '../check-file';
import type { BoardFlags } from '../flags/board-flags';
import { serveApp } from '../serve-app';

export default async function serve(
  file: string | undefined,
  flags: BoardFlags & { port: number },
): Promise<number> {
  await checkFile(file, flags);
  return serveApp(file, flags, flags.port);
}
