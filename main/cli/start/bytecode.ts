/** The command line is built twice: whole, and with only `run`, whose start-up matters most. */
export type Bundle = 'commands' | 'run';

/** V8's bytecode is safe to load only into the build of Node that wrote it. */
export const bytecodeFile = (bundle: Bundle): string =>
  `${bundle}-${process.version}-${process.platform}-${process.arch}.bytecode`;
