import { checkFile } from '../check-file';
import type { BoardFlags } from '../flags/board-flags';
import { serveApp } from '../serve-app';

export default function serve(
  file: string | undefined,
  flags: BoardFlags & { port: number },
): Promise<number> {
  checkFile(file, flags);
  return serveApp(file, flags, flags.port);
}
