/** V8's bytecode is safe to load only into the build of Node that wrote it. */
export const BYTECODE_FILE = `commands-${process.version}-${process.platform}-${process.arch}.bytecode`;
