import type { Tracer } from '../../core/cpu/engine';
import { CORE_NAMES, CORES, type CoreName } from '../../core/pipeline/cores';
import { MemorySystem } from '../../core/pipeline/memory-system';
import { Pipeline } from '../../core/pipeline/pipeline';
import { Study } from '../../core/pipeline/study';
import { Debugger } from '../../debug/debugger';
import { choicesOf, createBoard } from '../../host/boards/create-board';
import { changedCodeWarnings } from '../../host/views/memory-results';
import { labelledDiagram, machinesOf } from '../../host/views/pipeline-results';
import type { PipelineReport } from '../../host/protocol';
import { printable } from '../../toolchain/text';
import { ExitCode } from '../exit-codes';
import { cachesText } from '../pipeline/cache-text';
import { remarksTo } from '../remarks';
import { HeadlessRun } from '../run/headless-run';
import { memorySetupOf, type MemoryFlags } from '../flags/memory-flags';
import { openNamed } from '../open-named';
import type { BoardFlags } from '../flags/board-flags';
import { comparisonTable, diagramText } from '../pipeline/pipeline-text';
import type { RunStop } from '../run/run-report';
import { say } from '../say';

interface PipelineFlags extends BoardFlags, MemoryFlags {
  core?: CoreName;
  json?: boolean;
  diagram?: boolean;
  maxCycles?: number;
}

/** A program that waits for buttons never ends by itself. This is 20 s of the board. */
const DEFAULT_MAX_CYCLES = 1e9;
const DIAGRAM_INSTRUCTIONS = 500;

/** The UART has no input, and its output is dropped. */
async function runToEnd(target: Debugger, maxCycles: number): Promise<RunStop> {
  const ignore = (): void => undefined;
  const nowhere = { write: () => true, pause: ignore, resume: ignore, on: ignore };
  const run = new HeadlessRun(target, nowhere, { maxCycles });
  target.input({ type: 'endOfInput' });
  run.proceed();
  return (await run.finished).stop;
}

function countsAsJson({ counts, causes, storeBuffer }: Pipeline, memory: MemorySystem): object {
  const [dcache, icache] = [memory.dcache, memory.icache].map(
    (watched) => watched && { ...watched.counts, ...watched.cache.design },
  );
  return {
    ...counts,
    stalls: Object.fromEntries(causes.map((cause) => [cause, counts.stalls[cause]])),
    dcache,
    icache,
    storeBuffer: storeBuffer && {
      stores: storeBuffer.stores,
      fences: storeBuffer.fences,
      ...storeBuffer.design,
    },
  };
}

export default async function pipeline(file: string, flags: PipelineFlags): Promise<number> {
  const setup = memorySetupOf(flags);
  const program = await openNamed(file, flags);
  const { image, notes } = program;
  const board = createBoard({ ...flags, ...choicesOf(program) });
  const memory = new MemorySystem(board, setup);
  const names = flags.core ? [flags.core] : CORE_NAMES;
  const pipelines = names.map(
    (name) => new Pipeline(CORES[name], flags.diagram ? DIAGRAM_INSTRUCTIONS : undefined, memory),
  );
  const study = new Study(board, image.entry, pipelines, memory);
  const target = new Debugger(board);
  target.load(image);
  target.listeners.add(remarksTo((line) => notes.push(line)));

  let diagrams: PipelineReport['rows'][] | undefined;
  const draw = (): PipelineReport['rows'][] =>
    (diagrams ??= pipelines.map((each) => labelledDiagram(board, each)));
  const traceAndDraw: Tracer = (...retired) => {
    study.tracer(...retired);
    if (study.instructions === DIAGRAM_INSTRUCTIONS) draw();
  };
  board.cpu.batchTracers.add(flags.diagram ? traceAndDraw : study.tracer);
  const maxCycles = flags.maxCycles ?? DEFAULT_MAX_CYCLES;
  const stop = await runToEnd(target, maxCycles);

  if (flags.json) {
    const results = pipelines.map((each, index) => ({
      core: names[index],
      ...countsAsJson(each, memory),
      boardCycles: study.board.cycles,
      diagram: flags.diagram ? draw()[index] : undefined,
    }));
    process.stdout.write(`${JSON.stringify(flags.core ? results[0] : results, null, 2)}\n`);
  } else {
    const drawn = flags.diagram
      ? draw().map((rows, index) => `${names[index]}\n\n${diagramText(rows)}\n`)
      : [];
    const counts = pipelines.map((each) => each.counts);
    process.stdout.write(
      drawn.join('') +
        comparisonTable(study.instructions, machinesOf(study, names), counts) +
        cachesText(study),
    );
  }

  for (const { text } of changedCodeWarnings(study)) notes.push(`warning: ${printable(text)}`);
  if (flags.diagram && study.instructions > DIAGRAM_INSTRUCTIONS)
    notes.push(`The diagram shows the first ${DIAGRAM_INSTRUCTIONS} instructions.`);
  if (stop.kind === 'limit')
    notes.push(`Stopped at the limit of ${maxCycles} clocks of the board; --max-cycles sets it.`);
  if (stop.kind === 'error') notes.push(printable(stop.message));
  notes.forEach(say);
  if (stop.kind === 'limit') return ExitCode.Limit;
  return stop.kind === 'error' ? ExitCode.CpuError : 0;
}
