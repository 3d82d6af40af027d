import { listExamples } from '../../host/programs';

export default function examples(): number {
  const all = listExamples();
  const width = Math.max(...all.map(({ name }) => name.length));
  for (const { name, summary, needsExtended } of all) {
    const board = needsExtended ? ' (extended board)' : '';
    process.stdout.write(`${name.padEnd(width)}  ${summary}${board}\n`);
  }
  return 0;
}
