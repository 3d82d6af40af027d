import { OPCODES, writeUnsigned, type Code, type Type } from './code';

export interface Signature {
  readonly parameters: readonly Type[];
  readonly results: readonly Type[];
}

export interface ModuleShape {
  readonly signatures: readonly Signature[];
  /** Imported as `env.NAME`, after `env.memory`. They take the first function indices. */
  readonly imports: readonly { readonly name: string; readonly signature: number }[];
  /** All are exported, as is the table. */
  readonly functions: readonly {
    readonly name: string;
    readonly signature: number;
    readonly code: Code;
  }[];
  readonly tableSize: number;
}

const enum Section {
  Custom = 0,
  Types = 1,
  Imports = 2,
  Functions = 3,
  Tables = 4,
  Exports = 7,
  Code = 10,
}
const enum Kind {
  Function = 0,
  Table = 1,
  Memory = 2,
}
const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const FUNCTION_TYPE = 0x60;
const FUNCTION_REFERENCE = 0x70;
const HINT_NOT_TAKEN = [1, 0];

function unsigned(value: number): number[] {
  const bytes: number[] = [];
  writeUnsigned(bytes, value);
  return bytes;
}

const sized = (bytes: readonly number[]): number[] => unsigned(bytes.length).concat(bytes);
const vector = (items: readonly number[][]): number[] => unsigned(items.length).concat(...items);
const name = (text: string): number[] => sized([...text].map((letter) => letter.charCodeAt(0)));
const section = (id: Section, content: number[]): number[] => [id as number].concat(sized(content));
const declareLocals = (code: Code): number[] => vector(code.locals.map((type) => [1, type]));

/** An engine that does not know branch hints skips them. */
function branchHints({ imports, functions }: ModuleShape): number[] {
  const hints = functions.map(({ code }, index) => {
    const start = declareLocals(code).length;
    const entries = code.unlikely.map((position) =>
      unsigned(start + position).concat(HINT_NOT_TAKEN),
    );
    return unsigned(imports.length + index).concat(vector(entries));
  });
  return section(Section.Custom, name('metadata.code.branch_hint').concat(vector(hints)));
}

export function instantiate(
  shape: ModuleShape,
  env: Record<string, unknown>,
): Record<string, unknown> {
  const { signatures, imports, functions, tableSize } = shape;
  const bytes = HEADER.concat(
    section(
      Section.Types,
      vector(
        signatures.map(({ parameters, results }) => [
          FUNCTION_TYPE,
          ...sized(parameters),
          ...sized(results),
        ]),
      ),
    ),
    section(
      Section.Imports,
      vector([
        [...name('env'), ...name('memory'), Kind.Memory, 0, 1],
        ...imports.map((entry) => [
          ...name('env'),
          ...name(entry.name),
          Kind.Function,
          entry.signature,
        ]),
      ]),
    ),
    section(Section.Functions, vector(functions.map(({ signature }) => [signature]))),
    section(
      Section.Tables,
      vector([[FUNCTION_REFERENCE, 1, ...unsigned(tableSize), ...unsigned(tableSize)]]),
    ),
    section(
      Section.Exports,
      vector([
        [...name('table'), Kind.Table, 0],
        ...functions.map((entry, index) => [
          ...name(entry.name),
          Kind.Function,
          imports.length + index,
        ]),
      ]),
    ),
    branchHints(shape),
    section(
      Section.Code,
      vector(
        functions.map(({ code }) => sized(declareLocals(code).concat(code.bytes, OPCODES.end))),
      ),
    ),
  );
  return new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(bytes)), { env }).exports;
}
