import { listPorts } from '../../serial/ports';
import { say } from '../say';

export default async function ports(): Promise<number> {
  const found = await listPorts();
  if (found.length === 0) say('No serial ports found.');
  const width = Math.max(0, ...found.map(({ path }) => path.length));
  for (const { path, description } of found)
    process.stdout.write(`${`${path.padEnd(width)}  ${description}`.trimEnd()}\n`);
  return 0;
}
