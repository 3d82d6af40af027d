import { Bytes } from './bytes';
import { OPCODES, type Code, type Type } from './code';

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
/** The part of the name section that a profiler shows. */
const FUNCTION_NAMES = 1;

class Writer extends Bytes {
  list<Item>(items: readonly Item[], write: (item: Item, index: number) => unknown): this {
    this.number(items.length);
    items.forEach(write);
    return this;
  }

  name(text: string): this {
    this.number(text.length);
    for (let at = 0; at < text.length; at++) this.byte(text.charCodeAt(at));
    return this;
  }

  section(id: number, write: () => unknown): void {
    this.byte(id).sized(write);
  }
}

/** A hint's position counts from the start of these. */
function declareLocals({ locals }: Code): Uint8Array {
  const out = new Bytes().number(locals.length);
  for (const type of locals) out.unsigned(1, type);
  return out.content;
}

function encode({ signatures, imports, functions, tableSize }: ModuleShape): Uint8Array {
  const out = new Writer().append(HEADER);
  const locals = functions.map(({ code }) => declareLocals(code));
  out.section(Section.Types, () =>
    out.list(signatures, ({ parameters, results }) => {
      out.unsigned(FUNCTION_TYPE, parameters.length).append(parameters);
      out.number(results.length).append(results);
    }),
  );
  out.section(Section.Imports, () => {
    out.number(1 + imports.length);
    out.name('env').name('memory').append([Kind.Memory, 0, 1]);
    for (const { name, signature } of imports)
      out.name('env').name(name).unsigned(Kind.Function, signature);
  });
  out.section(Section.Functions, () => out.list(functions, ({ signature }) => out.byte(signature)));
  out.section(Section.Tables, () =>
    out.append([1, FUNCTION_REFERENCE, 1]).number(tableSize).number(tableSize),
  );
  out.section(Section.Exports, () => {
    out.number(1 + functions.length);
    out.name('table').unsigned(Kind.Table, 0);
    functions.forEach(({ name }, index) =>
      out.name(name).unsigned(Kind.Function, imports.length + index),
    );
  });
  // An engine that does not know branch hints skips them.
  out.section(Section.Custom, () =>
    out.name('metadata.code.branch_hint').list(functions, ({ code: { hints } }, index) => {
      out.number(imports.length + index).number(hints.length / 2);
      for (let at = 0; at < hints.length; at += 2)
        out.number(locals[index].length + hints[at]).unsigned(1, hints[at + 1]);
    }),
  );
  out.section(Section.Code, () =>
    out.list(functions, ({ code }, index) =>
      out.sized(() => out.append(locals[index]).append(code.content).byte(OPCODES.end)),
    ),
  );
  out.section(Section.Custom, () =>
    out
      .name('name')
      .section(FUNCTION_NAMES, () =>
        out.list(functions, ({ name }, index) => out.number(imports.length + index).name(name)),
      ),
  );
  return out.content;
}

export function instantiate(
  shape: ModuleShape,
  env: Record<string, unknown>,
): Record<string, unknown> {
  return new WebAssembly.Instance(new WebAssembly.Module(encode(shape)), { env }).exports;
}
