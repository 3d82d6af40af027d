import { Control, Layout } from '../memory/layout';
import type { Ram } from '../memory/ram';
import { COUNT_BITS, Exit, Parameter, TICK, TRANSLATED } from './convention';
import { Code, Type } from './wasm/code';
import { instantiate } from './wasm/module';

export const SLOT_COUNT = 2048;

/** Far from V8's stack limit, even with the largest frames. */
const MAX_DEPTH = 800;
/** Each entry is the address's complement, so that zeros match nothing, and then its slot. */
const ENTRY_SIZE = 8;
const HASH_MASK = 0x1fffe;
const HASH_TABLE_BYTES = (HASH_MASK + 2) * (ENTRY_SIZE / 2);

function invokeCode(hashTable: number): Code {
  const code = new Code(TRANSLATED.parameters.length);
  const entry = code.newLocal(Type.I32);
  code.get(Parameter.Pc).i32(HASH_MASK).op('i32.and').i32(2).op('i32.shl').tee(entry);
  code
    .memory('i32.load', hashTable)
    .get(Parameter.Pc)
    .op('i32.xor')
    .i32(-1)
    .op('i32.ne')
    .ifUnlikely();
  code.i32(0).get(Parameter.Pc).memory('i32.store', Control.ExitPc);
  code.i32(Exit.Untranslated).get(Parameter.Fuel).op('return').op('end');
  code.get(Parameter.Pc).get(Parameter.Fuel).get(Parameter.Depth);
  return code
    .get(entry)
    .memory('i32.load', hashTable + 4)
    .callIndirect(0, true);
}

/** (pc, ticks) => ticks left. Doubles cross into WebAssembly more cheaply than BigInts. */
function enterCode(): Code {
  const code = new Code(2);
  const [pc, ticks, fuel, again] = [0, 1, code.newLocal(Type.I64), {}];
  code.get(ticks).op('i64.trunc_f64_s').i64(COUNT_BITS).op('i64.shl').set(fuel);
  code.loop(again).get(pc).get(fuel).i32(MAX_DEPTH).call(0).set(fuel);
  code.tee(pc).i32(1).op('i32.and').op('i32.eqz').brIf(again);
  code.get(pc).i32(Exit.ChangedMode).op('i32.eq').if();
  code.i32(0).memory('i32.load', Control.ExitPc).set(pc).br(again).op('end').op('end');
  code.i32(0).get(pc).memory('i32.store', Control.Exit);
  code
    .i32(0)
    .get(fuel)
    .op('i32.wrap_i64')
    .i32(TICK - 1)
    .op('i32.and')
    .memory('i32.store', Control.ExitCount);
  return code.get(fuel).i64(COUNT_BITS).op('i64.shr_s').op('f64.convert_i64_s');
}

/** Finds the code for a guest address without leaving WebAssembly. */
export class Dispatcher {
  /** Has the signature of translated code, and passes the call on to the code for its PC. */
  readonly invoke: unknown;
  /** Runs from a PC with a budget of ticks, and returns what is left of it. */
  readonly enter: (pc: number, ticks: number) => number;
  private readonly table: WebAssembly.Table;

  private readonly hashTable: number;

  constructor(
    private readonly ram: Ram,
    paged: boolean,
  ) {
    this.hashTable = Layout.Dispatch + (paged ? HASH_TABLE_BYTES : 0);
    const exports = instantiate(
      {
        signatures: [TRANSLATED, { parameters: [Type.I32, Type.F64], results: [Type.F64] }],
        imports: [],
        functions: [
          { name: 'invoke', signature: 0, code: invokeCode(this.hashTable) },
          { name: 'enter', signature: 1, code: enterCode() },
        ],
        tableSize: SLOT_COUNT,
      },
      { memory: ram.wasm },
    );
    this.invoke = exports.invoke;
    this.enter = exports.enter as Dispatcher['enter'];
    this.table = exports.table as WebAssembly.Table;
  }

  /** Why and where the last `enter` stopped. */
  get exit(): Exit {
    return this.ram.words[Control.Exit / 4];
  }

  get pc(): number {
    return this.ram.words[Control.ExitPc / 4] >>> 0;
  }

  get instructionsDone(): number {
    return this.ram.words[Control.ExitCount / 4];
  }

  fill(slot: number, translated: unknown): void {
    this.table.set(slot, translated);
  }

  /** Takes the entry over from any other address with the same hash. */
  route(address: number, slot: number): void {
    this.ram.words[this.entryOf(address)] = ~address;
    this.ram.words[this.entryOf(address) + 1] = slot;
  }

  remove(address: number, slot: number): void {
    this.table.set(slot, null);
    if (this.ram.words[this.entryOf(address)] === ~address)
      this.ram.words[this.entryOf(address)] = 0;
  }

  private entryOf(address: number): number {
    return (this.hashTable + (address & HASH_MASK) * (ENTRY_SIZE / 2)) / 4;
  }
}
