// Where the interpreter spends its time: one function, with its state in locals.

import { ddr2DataTicks, fetchTicks } from '../isa/clocks';
import { buildOpTable, opKey } from '../isa/encoding';
import { accessSize, branchOffset, jumpOffset, storeOffset } from '../isa/formats';
import { INSTRUCTIONS, Op } from '../isa/instructions';
import { Register } from '../isa/registers';
import { Layout, PAGE_BITS, WindowField } from '../memory/layout';
import type { Ram } from '../memory/ram';
import { mulh, mulhsu, mulhu } from './arithmetic';
import { Outcome } from './engine';
import { profileIndex, type Profile } from './profile';

/** Rows of `TICKS`, each indexed by `Op`. */
const enum Cost {
  FromBlockRam = 0,
  FromDdr2 = 64,
  DataInDdr2 = 128,
}

const OPS = buildOpTable();
const TICKS = new Int32Array(192);
for (const { op, timing } of INSTRUCTIONS) {
  TICKS[Cost.FromBlockRam + op] = fetchTicks(timing, false);
  TICKS[Cost.FromDdr2 + op] = fetchTicks(timing, true);
  TICKS[Cost.DataInDdr2 + op] = ddr2DataTicks(timing);
}

/** The words through which the loop takes and gives back its place. */
export const enum Progress {
  Pc,
  TicksLeft,
  Instructions,
  /** The address of the `jalr` that it has just made, if it came back to tell of that; else -1. */
  ComputedJump,
  Length,
}

/** What the loop writes down of each instruction that it begins, while it is tracing. */
export const enum Trace {
  Pc,
  Word,
  A,
  B,
  Length,
}

/** With a `hot` above 0 it counts arrivals, and comes back at one that has been counted so often. */
export type HotLoop = (hot: number, tracing: boolean) => Outcome;

/**
 * The loop touches nothing but typed arrays that are constants of this closure. V8 then builds their
 * addresses and lengths into the code, which makes it half as fast again.
 */
export function makeHotLoop(
  ram: Ram,
  profile: Profile,
  progress: Int32Array,
  TRACE: Int32Array,
): HotLoop {
  const { words: WORDS, bytes: BYTES, view: VIEW, closedPages: CLOSED_PAGES } = ram;
  const { heat: HEAT, reach: REACH, called: CALLED } = profile;
  const [OP_TABLE, PRICES, KEY_OF] = [OPS, TICKS, opKey];

  return (hot, tracing) => {
    // V8 sees that they are constant only if they are read before the loop.
    const x = WORDS; // The registers are the first 32 words of memory.
    const bytes = BYTES;
    const view = VIEW;
    const closedPages = CLOSED_PAGES;
    const heat = HEAT;
    const reach = REACH;
    const called = CALLED;
    const ops = OP_TABLE;
    const prices = PRICES;
    const keyOf = KEY_OF;
    const trace = TRACE;
    const profiling = hot > 0;
    let pc = progress[Progress.Pc];
    let ticks = progress[Progress.TicksLeft];
    let count = 0;
    let outcome = Outcome.Deadline;
    progress[Progress.ComputedJump] = -1;

    // The copy of a block that the PC is in. No PC matches at first.
    let outside = 0;
    let mirror = 1;
    let toOffset = 0;
    let costs = 0;

    running: while (ticks > 0) {
      if ((pc & outside) !== mirror) {
        const code = Layout.Windows / 4 + (pc >>> 28) * WindowField.RowLength;
        if (x[code + WindowField.StoreEnd] === 0 || (pc & 3) !== 0) {
          outcome = Outcome.NeedsCare;
          break;
        }
        outside = ~x[code + WindowField.Mask];
        mirror = pc & outside;
        toOffset = (x[code + WindowField.Start] - mirror) | 0;
        costs = x[code + WindowField.Ddr2] & Cost.FromDdr2;
      }

      const word = x[((pc + toOffset) | 0) >> 2];
      const op: Op = ops[keyOf(word)];
      const a = x[(word >> 15) & 31];
      const rd = (word >> 7) & 31;
      const rs2 = (word >> 20) & 31;
      let target: number;
      if (tracing) {
        const at = count * Trace.Length;
        trace[at + Trace.Pc] = pc;
        trace[at + Trace.Word] = word;
        trace[at + Trace.A] = a;
        trace[at + Trace.B] = x[rs2];
      }

      jump: {
        // prettier-ignore
        switch (op) { // one instruction to a line
            case Op.Lui: x[rd] = word & ~0xfff; break;
            case Op.Auipc: x[rd] = pc + (word & ~0xfff); break;
            case Op.Jal: target = (pc + jumpOffset(word)) | 0; break jump;
            case Op.Jalr: target = (a + (word >> 20)) & ~1; break jump;
            case Op.Beq: if (a !== x[rs2]) break; target = (pc + branchOffset(word)) | 0; break jump;
            case Op.Bne: if (a === x[rs2]) break; target = (pc + branchOffset(word)) | 0; break jump;
            case Op.Blt: if (a >= x[rs2]) break; target = (pc + branchOffset(word)) | 0; break jump;
            case Op.Bge: if (a < x[rs2]) break; target = (pc + branchOffset(word)) | 0; break jump;
            case Op.Bltu: if (a >>> 0 >= x[rs2] >>> 0) break; target = (pc + branchOffset(word)) | 0; break jump;
            case Op.Bgeu: if (a >>> 0 < x[rs2] >>> 0) break; target = (pc + branchOffset(word)) | 0; break jump;

            case Op.Lb: case Op.Lh: case Op.Lw: case Op.Lbu: case Op.Lhu: {
              const address = (a + (word >> 20)) | 0;
              const data = Layout.Windows / 4 + (address >>> 28) * WindowField.RowLength;
              const position = address & x[data + WindowField.Mask];
              if (profiling) reach[profileIndex(pc)] |= x[data + WindowField.Reach];
              if (position < x[data + WindowField.LoadFrom] || position + accessSize(word) > x[data + WindowField.LoadEnd]) {
                outcome = Outcome.NeedsCare;
                break running;
              }
              const at = (x[data + WindowField.Start] + position) | 0;
              if (op === Op.Lw) x[rd] = view.getInt32(at, true);
              else if (op === Op.Lbu) x[rd] = bytes[at];
              else if (op === Op.Lb) x[rd] = view.getInt8(at);
              else if (op === Op.Lh) x[rd] = view.getInt16(at, true);
              else x[rd] = view.getUint16(at, true);
              ticks = (ticks - (prices[Cost.DataInDdr2 + op] & x[data + WindowField.Ddr2])) | 0;
              break;
            }
            case Op.Sb: case Op.Sh: case Op.Sw: {
              const address = (a + storeOffset(word)) | 0;
              const data = Layout.Windows / 4 + (address >>> 28) * WindowField.RowLength;
              const position = address & x[data + WindowField.Mask];
              const size = accessSize(word);
              const at = (x[data + WindowField.Start] + position) | 0;
              const last = (at + size - 1) | 0;
              if (profiling) reach[profileIndex(pc)] |= x[data + WindowField.Reach] | closedPages[last >> PAGE_BITS];
              if (position + size > x[data + WindowField.StoreEnd] || (bytes[Layout.Guards + (at >> 2)] | bytes[Layout.Guards + (last >> 2)]) !== 0) {
                outcome = Outcome.NeedsCare;
                break running;
              }
              if (op === Op.Sw) view.setInt32(at, x[rs2], true);
              else if (op === Op.Sb) bytes[at] = x[rs2];
              else view.setInt16(at, x[rs2], true);
              bytes[Layout.DirtyPages + (at >> PAGE_BITS)] = 1;
              bytes[Layout.DirtyPages + (last >> PAGE_BITS)] = 1;
              ticks = (ticks - (prices[Cost.DataInDdr2 + op] & x[data + WindowField.Ddr2])) | 0;
              break;
            }

            case Op.Addi: x[rd] = a + (word >> 20); break;
            case Op.Slti: x[rd] = a < word >> 20 ? 1 : 0; break;
            case Op.Sltiu: x[rd] = a >>> 0 < (word >> 20) >>> 0 ? 1 : 0; break;
            case Op.Xori: x[rd] = a ^ (word >> 20); break;
            case Op.Ori: x[rd] = a | (word >> 20); break;
            case Op.Andi: x[rd] = a & (word >> 20); break;
            case Op.Slli: x[rd] = a << rs2; break;
            case Op.Srli: x[rd] = a >>> rs2; break;
            case Op.Srai: x[rd] = a >> rs2; break;
            case Op.Add: x[rd] = a + x[rs2]; break;
            case Op.Sub: x[rd] = a - x[rs2]; break;
            case Op.Sll: x[rd] = a << x[rs2]; break;
            case Op.Slt: x[rd] = a < x[rs2] ? 1 : 0; break;
            case Op.Sltu: x[rd] = a >>> 0 < x[rs2] >>> 0 ? 1 : 0; break;
            case Op.Xor: x[rd] = a ^ x[rs2]; break;
            case Op.Srl: x[rd] = a >>> x[rs2]; break;
            case Op.Sra: x[rd] = a >> x[rs2]; break;
            case Op.Or: x[rd] = a | x[rs2]; break;
            case Op.And: x[rd] = a & x[rs2]; break;
            case Op.Mul: x[rd] = Math.imul(a, x[rs2]); break;
            case Op.Mulh: x[rd] = mulh(a, x[rs2]); break;
            case Op.Mulhsu: x[rd] = mulhsu(a, x[rs2]); break;
            case Op.Mulhu: x[rd] = mulhu(a, x[rs2]); break;
            case Op.Div: x[rd] = x[rs2] === 0 ? -1 : (a / x[rs2]) | 0; break;
            case Op.Divu: x[rd] = x[rs2] === 0 ? -1 : ((a >>> 0) / (x[rs2] >>> 0)) | 0; break;
            case Op.Rem: x[rd] = x[rs2] === 0 ? a : (a % x[rs2]) | 0; break;
            case Op.Remu: x[rd] = x[rs2] === 0 ? a : ((a >>> 0) % (x[rs2] >>> 0)) | 0; break;
            case Op.Fence: break;
            default: outcome = Outcome.NeedsCare; break running;
          }
        x[0] = 0;
        ticks = (ticks - prices[costs + op]) | 0;
        count = (count + 1) | 0;
        pc = (pc + 4) | 0;
        continue;
      }

      if ((target & 2) !== 0 || target === pc) {
        outcome = Outcome.NeedsCare;
        break running;
      }
      const links = op <= Op.Jalr && rd !== 0;
      if (links) x[rd] = pc + 4;
      ticks = (ticks - prices[costs + op]) | 0;
      count = (count + 1) | 0;
      const from = pc;
      pc = target;
      if (!profiling) continue;
      // A return is not counted: the function that it goes back into is better translated whole.
      const computed = op === Op.Jalr && ((word >> 15) & 31) !== Register.Ra;
      if (links || computed || (target < from && op !== Op.Jalr)) {
        if (links) called[profileIndex(target)] = 1;
        if (heat[profileIndex(target)] >= hot) outcome = Outcome.Hot;
        else heat[profileIndex(target)]++;
        if (computed) progress[Progress.ComputedJump] = from;
        if (computed || outcome === Outcome.Hot) break running;
      }
    }

    progress[Progress.Pc] = pc;
    progress[Progress.TicksLeft] = ticks;
    progress[Progress.Instructions] = count;
    return outcome;
  };
}
