import { Layout } from '../memory/layout';
import type { Ram } from '../memory/ram';
import { COUNT_BITS, Exit, EXIT_MASK, Parameter, TICK, TRANSLATED } from './convention';
import { Code, Type } from './wasm/code';
import { instantiate } from './wasm/module';

export const SLOT_COUNT = 2048;

/** Far from V8's stack limit, even with the largest frames. */
const MAX_DEPTH = 800;
/** Each entry is the address's complement, so that zeros match nothing, and then its slot. */
const ENTRY_SIZE = 8;
const HASH_MASK = 0x3fffc;
const RESULT_PC = Layout.Control;
const RESULT_COUNT = Layout.Control + 4;

const entryOf = (address: number): number =>
  (Layout.Dispatch + (address & HASH_MASK) * (ENTRY_SIZE / 4)) / 4;

function invokeCode(): Code {
  const code = new Code(TRANSLATED.parameters.length);
  const entry = code.newLocal(Type.I32);
  code.get(Parameter.Pc).i32(HASH_MASK).op('i32.and').i32(1).op('i32.shl').tee(entry);
  code
    .memory('i32.load', Layout.Dispatch)
    .get(Parameter.Pc)
    .op('i32.xor')
    .i32(-1)
    .op('i32.ne')
    .ifUnlikely();
  code
    .get(Parameter.Pc)
    .i32(Exit.Untranslated)
    .op('i32.or')
    .get(Parameter.Fuel)
    .op('return')
    .op('end');
  code.get(Parameter.Pc).get(Parameter.Fuel).get(Parameter.Depth);
  return code
    .get(entry)
    .memory('i32.load', Layout.Dispatch + 4)
    .callIndirect(0);
}

/** (pc, ticks) => ticks left. Doubles cross into WebAssembly more cheaply than BigInts. */
function enterCode(): Code {
  const code = new Code(2);
  const [pc, ticks, fuel, again] = [0, 1, code.newLocal(Type.I64), {}];
  code.get(ticks).op('i64.trunc_f64_s').i64(COUNT_BITS).op('i64.shl').set(fuel);
  code.loop(again).get(pc).get(fuel).i32(MAX_DEPTH).call(0).set(fuel);
  code.tee(pc).i32(EXIT_MASK).op('i32.and').op('i32.eqz').brIf(again).op('end');
  code.i32(0).get(pc).memory('i32.store', RESULT_PC);
  code
    .i32(0)
    .get(fuel)
    .op('i32.wrap_i64')
    .i32(TICK - 1)
    .op('i32.and')
    .memory('i32.store', RESULT_COUNT);
  return code.get(fuel).i64(COUNT_BITS).op('i64.shr_s').op('f64.convert_i64_s');
}

/** Finds the code for a guest address without leaving WebAssembly. */
export class Dispatcher {
  /** Has the signature of translated code, and passes the call on to the code for its PC. */
  readonly invoke: unknown;
  /** Runs from a PC with a budget of ticks, and returns what is left of it. */
  readonly enter: (pc: number, ticks: number) => number;
  private readonly table: WebAssembly.Table;

  constructor(private readonly ram: Ram) {
    const exports = instantiate(
      {
        signatures: [TRANSLATED, { parameters: [Type.I32, Type.F64], results: [Type.F64] }],
        imports: [],
        functions: [
          { name: 'invoke', signature: 0, code: invokeCode() },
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

  /** Where the last `enter` stopped, with its `Exit` in the low bits. */
  get result(): number {
    return this.ram.words[RESULT_PC / 4];
  }

  get instructionsDone(): number {
    return this.ram.words[RESULT_COUNT / 4];
  }

  fill(slot: number, translated: unknown): void {
    this.table.set(slot, translated);
  }

  /** Takes the entry over from any other address with the same hash. */
  route(address: number, slot: number): void {
    this.ram.words[entryOf(address)] = ~address;
    this.ram.words[entryOf(address) + 1] = slot;
  }

  remove(address: number, slot: number): void {
    this.table.set(slot, null);
    if (this.ram.words[entryOf(address)] === ~address) this.ram.words[entryOf(address)] = 0;
  }
}
