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
/** Few enough arguments for one call. */
const PIECE = 4096;

/** A size is written before what it measures, so it takes a fixed width, filled in afterwards. */
const SIZE_BYTES = 4;

/** One array, written front to back: copying pieces into larger ones cost more than translating. */
class Writer {
  readonly bytes = [...HEADER];

  raw(...values: number[]): this {
    this.bytes.push(...values);
    return this;
  }

  unsigned(value: number): this {
    writeUnsigned(this.bytes, value);
    return this;
  }

  list<Item>(items: ArrayLike<Item>, write: (item: Item, index: number) => unknown): this {
    this.unsigned(items.length);
    for (let index = 0; index < items.length; index++) write(items[index], index);
    return this;
  }

  name(text: string): this {
    return this.list(text, (letter) => this.raw(letter.charCodeAt(0)));
  }

  sized(write: () => unknown): void {
    const start = this.bytes.push(...Array<number>(SIZE_BYTES).fill(0));
    write();
    const size = this.bytes.length - start;
    for (let byte = 0; byte < SIZE_BYTES; byte++) {
      this.bytes[start - SIZE_BYTES + byte] =
        ((size >> (7 * byte)) & 0x7f) | (byte < SIZE_BYTES - 1 ? 0x80 : 0);
    }
  }

  section(id: Section, write: () => unknown): void {
    this.raw(id).sized(write);
  }
}

function declareLocals({ locals }: Code): number[] {
  const bytes: number[] = [];
  writeUnsigned(bytes, locals.length);
  for (const type of locals) bytes.push(1, type);
  return bytes;
}

function encode({ signatures, imports, functions, tableSize }: ModuleShape): Uint8Array {
  const out = new Writer();
  const types = (list: readonly Type[]): Writer => out.list(list, (type) => out.raw(type));
  out.section(Section.Types, () =>
    out.list(signatures, ({ parameters, results }) => {
      out.raw(FUNCTION_TYPE);
      [parameters, results].forEach(types);
    }),
  );
  out.section(Section.Imports, () => {
    out
      .unsigned(1 + imports.length)
      .name('env')
      .name('memory')
      .raw(Kind.Memory, 0, 1);
    for (const { name, signature } of imports)
      out.name('env').name(name).raw(Kind.Function, signature);
  });
  out.section(Section.Functions, () => out.list(functions, ({ signature }) => out.raw(signature)));
  out.section(Section.Tables, () =>
    out.raw(1, FUNCTION_REFERENCE, 1).unsigned(tableSize).unsigned(tableSize),
  );
  out.section(Section.Exports, () => {
    out
      .unsigned(1 + functions.length)
      .name('table')
      .raw(Kind.Table, 0);
    functions.forEach(({ name }, index) =>
      out.name(name).raw(Kind.Function, imports.length + index),
    );
  });
  // An engine that does not know branch hints skips them.
  out.section(Section.Custom, () =>
    out.name('metadata.code.branch_hint').list(functions, ({ code }, index) => {
      const start = declareLocals(code).length;
      out
        .unsigned(imports.length + index)
        .list(code.unlikely, (position) => out.unsigned(start + position).raw(...HINT_NOT_TAKEN));
    }),
  );
  out.section(Section.Code, () =>
    out.list(functions, ({ code }) =>
      out.sized(() => {
        out.raw(...declareLocals(code));
        for (let at = 0; at < code.bytes.length; at += PIECE)
          out.raw(...code.bytes.slice(at, at + PIECE));
        out.raw(OPCODES.end);
      }),
    ),
  );
  return new Uint8Array(out.bytes);
}

export function instantiate(
  shape: ModuleShape,
  env: Record<string, unknown>,
): Record<string, unknown> {
  return new WebAssembly.Instance(new WebAssembly.Module(encode(shape)), { env }).exports;
}
