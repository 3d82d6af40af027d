// Where the interpreter spends its time: one function, with its state in locals.

import { buildOpTable, decode, expand, opKey } from '../isa/encoding';
import { misalignment } from '../isa/extensions';
import { accessSize, branchOffset, jumpOffset, storeOffset } from '../isa/formats';
import { INSTRUCTIONS, Op } from '../isa/instructions';
import { Register } from '../isa/registers';
import { Control, Layout, PAGE_BITS, Row, Shift, SHIFTS } from '../memory/layout';
import { breaksRule } from './access-rule';
import { mulh, mulhsu, mulhu } from './arithmetic';
import { Outcome } from './engine';
import type { CpuParts } from './parts';
import { Entry, profileIndex, type Profile } from './profile';
import type { Timetable } from './timetable';

const BRANCH_OPCODE = 0x63;

/** Rows of the table of ticks, each indexed by `Op`. */
const enum Cost {
  FromFastMemory = 0,
  FromSlowMemory = 64,
  SlowData = 128,
}

function ticksTable(timetable: Timetable): Int32Array {
  const ticks = new Int32Array(192);
  for (const { op, timing } of INSTRUCTIONS) {
    if (op === Op.Float) continue;
    ticks[Cost.FromFastMemory + op] = timetable.fetchTicks(timing, false);
    ticks[Cost.FromSlowMemory + op] = timetable.fetchTicks(timing, true);
    ticks[Cost.SlowData + op] = timetable.slowDataTicks(timing);
  }
  return ticks;
}

/** What found no row in the page table. */
export const enum Miss {
  Fetch,
  /** Of an instruction whose first half is the last of its row. */
  SecondHalf,
  Load,
  Store,
}

/** The words through which the loop takes and gives back its place. */
export const enum Progress {
  Pc,
  TicksLeft,
  Instructions,
  /** The address of the `jalr` that it has just made, if it came back to tell of that; else -1. */
  ComputedJump,
  Miss,
  MissAddress,
  MissSize,
  /** The first instruction, after a `Miss.SecondHalf`; else 0. */
  GivenWord,
  Length,
}

/** What the loop writes down of each instruction that it begins, while it is tracing. */
export const enum Trace {
  Pc,
  Word,
  A,
  B,
  Rd,
  /** The loop puts the value from before here, and the interpreter turns it into the result. */
  Result,
  Length,
}

/** With a `hot` above 0 it counts arrivals, and comes back at one that has been counted so often. */
export type HotLoop = (hot: number, tracing: 0 | 1) => Outcome;

/**
 * The loop touches nothing but typed arrays that are constants of this closure. V8 then builds their
 * addresses and lengths into the code, which makes it half as fast again. It has few registers, so
 * whatever can be read from a fixed place is read where it is needed, and flags are numbers.
 */
export function makeHotLoop(
  parts: CpuParts,
  profile: Profile,
  progress: Int32Array,
  TRACE: Int32Array,
): HotLoop {
  const { ram } = parts.bus;
  const { words: WORDS, bytes: BYTES, view: VIEW, closedPages: CLOSED_PAGES } = ram;
  const GUARDS = BYTES.subarray(ram.guardsOffset);
  const { heat: HEAT, targets: TARGETS, entries: ENTRIES, visits: VISITS } = profile;
  const OP_TABLE = buildOpTable(parts.extensions);
  const [PRICES, KEY_OF] = [ticksTable(parts.timetable), opKey];
  const MISALIGNED = misalignment(parts);
  const HAS_COMPRESSED = parts.extensions.includes('c');
  const RULE = parts.description.process?.accessRule;

  /** Gives its ticks, which differ from row to row, or -1 if it is illegal. */
  const runFloat = (word: number, slow: boolean): number => {
    const decoded = decode(word, parts.extensions);
    if (decoded?.instruction.op !== Op.Float) return -1;
    parts.floats.execute(decoded, WORDS);
    return parts.timetable.fetchTicks(decoded.instruction.timing, slow);
  };
  const missed = (miss: Miss, address: number, size: number): Outcome => {
    progress[Progress.Miss] = miss;
    progress[Progress.MissAddress] = address;
    progress[Progress.MissSize] = size;
    return Outcome.Miss;
  };

  return (hot, tracing) => {
    // V8 sees that they are constant only if they are read before the loop.
    const x = WORDS; // The registers are the first 32 words of memory.
    const bytes = BYTES;
    const view = VIEW;
    const closedPages = CLOSED_PAGES;
    const heat = HEAT;
    const guards = GUARDS;
    const targets = TARGETS;
    const entries = ENTRIES;
    const visits = VISITS;
    const ops = OP_TABLE;
    const prices = PRICES;
    const keyOf = KEY_OF;
    const trace = TRACE;
    const misaligned = MISALIGNED;
    const hasCompressed = HAS_COMPRESSED;
    const rule = RULE;
    const branchOpcode = BRANCH_OPCODE;
    let pc = progress[Progress.Pc];
    let ticks = progress[Progress.TicksLeft];
    let count = 0;
    let outcome = Outcome.Deadline;
    progress[Progress.ComputedJump] = -1;

    running: while (ticks > 0) {
      const codeRow = (x[Control.FetchTable >> 2] >> 2) + (pc >>> PAGE_BITS) * Row.Size;
      const inRow = ((pc & x[codeRow + Row.Mask]) - x[codeRow + Row.From]) | 0;
      const room = (x[codeRow + Row.FetchLength] - inRow) | 0;
      const toEnd = (x[Control.EndOfCode >> 2] - pc) | 0;
      if (toEnd === 0) {
        outcome = Outcome.NeedsCare;
        break;
      }
      if (inRow < 0 || room < 2 || (pc & misaligned) !== 0) {
        outcome = missed(Miss.Fetch, pc, 2);
        break;
      }
      const toOffset = (x[codeRow + Row.Start] + inRow - pc) | 0;
      const isCut = room < 4 && (bytes[(pc + toOffset) | 0] & 3) === 3;
      const given = isCut && count === 0 ? progress[Progress.GivenWord] : 0;
      if (isCut && given === 0) {
        outcome = missed(Miss.SecondHalf, pc, 2);
        break;
      }
      // The inner loop stays in one piece of memory, where whole words can be fetched. That is cut
      // at the end of the program's code, so that coming there leads here.
      const before = toEnd < 0 ? Math.min(inRow, -1 - toEnd) : inRow;
      const after = toEnd > 0 ? Math.min(room - 3, toEnd) : room - 3;
      const codeStart = (pc - before) | 0;
      const codeLength = room < 4 ? 0 : (before + after) | 0;
      const costs = x[codeRow + Row.Slow] & Cost.FromSlowMemory;

      do {
        let fetched = hasCompressed
          ? given || view.getInt32((pc + toOffset) | 0, true)
          : x[(pc + toOffset) >> 2];
        let word = fetched;
        let length = 4;
        if (hasCompressed && (fetched & 3) !== 3) {
          fetched &= 0xffff;
          word = expand(fetched);
          length = 2;
        }
        const op: Op = ops[keyOf(word)];
        const a = x[(word >> 15) & 31];
        const rd = (word >> 7) & 31;
        const rs2 = (word >> 20) & 31;
        let target: number;
        if (tracing > 0) {
          const at = count * Trace.Length;
          trace[at + Trace.Pc] = pc;
          trace[at + Trace.Word] = fetched;
          trace[at + Trace.A] = a;
          trace[at + Trace.B] = x[rs2];
          trace[at + Trace.Rd] = (word >> 7) & 31;
          trace[at + Trace.Result] = x[(word >> 7) & 31];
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

            // The commonest accesses have a short way through a whole page's `Shift`.
            // @ts-expect-error -- any other goes on into the next case
            case Op.Lw: case Op.Lbu: {
              const address = (a + (word >> 20)) | 0;
              const shift = x[((x[Control.DataTable >> 2] + SHIFTS + Shift.Load) >> 2) + (address >>> PAGE_BITS) * (Shift.Bytes / 4)];
              if (shift !== 0 && hot === 0 && rule === undefined && (op === Op.Lbu || (address & 3) === 0)) {
                x[rd] = op === Op.Lw ? x[(address + shift) >> 2] : bytes[(address + (shift & ~Shift.IsSlow)) | 0];
                ticks = (ticks - (prices[Cost.SlowData + op] & -(shift & Shift.IsSlow))) | 0;
                break;
              }
            } // falls through
            case Op.Lb: case Op.Lh: case Op.Lhu: case Op.Flw: case Op.Fld: {
              if (op >= Op.Flw && x[Control.FloatMode >> 2] < 0) { outcome = Outcome.NeedsCare; break running; }
              const address = (a + (word >> 20)) | 0;
              if (rule !== undefined && breaksRule(rule, x, address, accessSize(word))) { outcome = Outcome.NeedsCare; break running; }
              const row = ((x[Control.DataTable >> 2] >> 2) + (address >>> PAGE_BITS) * Row.Size) | 0;
              const position = ((address & x[row + Row.Mask]) - x[row + Row.From]) | 0;
              if (position < 0 || position + accessSize(word) > x[row + Row.LoadLength]) {
                outcome = missed(Miss.Load, address, accessSize(word));
                break running;
              }
              if (hot > 0) targets[profileIndex(pc)] |= x[row + Row.Target];
              const at = (x[row + Row.Start] + position) | 0;
              if (op === Op.Lw) x[rd] = view.getInt32(at, true);
              else if (op === Op.Lbu) x[rd] = bytes[at];
              else if (op === Op.Lb) x[rd] = view.getInt8(at);
              else if (op === Op.Lh) x[rd] = view.getInt16(at, true);
              else if (op === Op.Lhu) x[rd] = view.getUint16(at, true);
              else {
                x[Layout.FloatRegisters / 4 + 2 * rd] = view.getInt32(at, true);
                x[Layout.FloatRegisters / 4 + 2 * rd + 1] = op === Op.Fld ? view.getInt32(at + 4, true) : -1;
              }
              ticks = (ticks - (prices[Cost.SlowData + op] & x[row + Row.Slow])) | 0;
              break;
            }
            // @ts-expect-error -- any other goes on into the next case
            case Op.Sw: case Op.Sb: {
              const address = (a + storeOffset(word)) | 0;
              const shift = x[((x[Control.DataTable >> 2] + SHIFTS + Shift.Store) >> 2) + (address >>> PAGE_BITS) * (Shift.Bytes / 4)];
              const at = (address + (shift & ~Shift.IsSlow)) | 0;
              if (shift !== 0 && hot === 0 && rule === undefined && (op === Op.Sb || (address & 3) === 0) && guards[at >> 2] === 0) {
                if (op === Op.Sw) x[at >> 2] = x[rs2];
                else bytes[at] = x[rs2];
                bytes[Layout.DirtyPages + (at >> PAGE_BITS)] = 1;
                ticks = (ticks - (prices[Cost.SlowData + op] & -(shift & Shift.IsSlow))) | 0;
                break;
              }
            } // falls through
            case Op.Sh: case Op.Fsw: case Op.Fsd: {
              if (op >= Op.Flw && x[Control.FloatMode >> 2] < 0) { outcome = Outcome.NeedsCare; break running; }
              const address = (a + storeOffset(word)) | 0;
              if (rule !== undefined && breaksRule(rule, x, address, accessSize(word))) { outcome = Outcome.NeedsCare; break running; }
              const row = ((x[Control.DataTable >> 2] >> 2) + (address >>> PAGE_BITS) * Row.Size) | 0;
              const position = ((address & x[row + Row.Mask]) - x[row + Row.From]) | 0;
              const size = accessSize(word);
              if (position < 0 || position + size > x[row + Row.StoreLength]) {
                outcome = missed(Miss.Store, address, size);
                break running;
              }
              const at = (x[row + Row.Start] + position) | 0;
              const last = (at + size - 1) | 0;
              if (hot > 0) targets[profileIndex(pc)] |= x[row + Row.Target] | closedPages[last >> PAGE_BITS];
              if ((guards[at >> 2] | guards[last >> 2]) !== 0 || (size === 8 && guards[(at >> 2) + 1] !== 0)) {
                outcome = Outcome.NeedsCare;
                break running;
              }
              if (op === Op.Sw) view.setInt32(at, x[rs2], true);
              else if (op === Op.Sb) bytes[at] = x[rs2];
              else if (op === Op.Sh) view.setInt16(at, x[rs2], true);
              else {
                view.setInt32(at, x[Layout.FloatRegisters / 4 + 2 * rs2], true);
                if (op === Op.Fsd) view.setInt32(at + 4, x[Layout.FloatRegisters / 4 + 2 * rs2 + 1], true);
              }
              bytes[Layout.DirtyPages + (at >> PAGE_BITS)] = 1;
              bytes[Layout.DirtyPages + (last >> PAGE_BITS)] = 1;
              ticks = (ticks - (prices[Cost.SlowData + op] & x[row + Row.Slow])) | 0;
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
            case Op.Float: {
              const price = x[Control.FloatMode >> 2] >= 0 ? runFloat(word, costs !== 0) : -1;
              if (price < 0) { outcome = Outcome.NeedsCare; break running; }
              ticks = (ticks - price) | 0;
              break;
            }
            default: outcome = Outcome.NeedsCare; break running;
          }
          x[0] = 0;
          ticks = (ticks - prices[costs + op]) | 0;
          count = (count + 1) | 0;
          pc = (pc + length) | 0;
          if (hot > 0 && (word & 0x7f) === branchOpcode) visits[profileIndex(pc)]++;
          continue;
        }

        if ((target & misaligned) !== 0 || target === pc) {
          outcome = Outcome.NeedsCare;
          break running;
        }
        const links = op <= Op.Jalr && rd !== 0;
        if (links) x[rd] = pc + length;
        ticks = (ticks - prices[costs + op]) | 0;
        count = (count + 1) | 0;
        const from = pc;
        pc = target;
        if (hot === 0) continue;
        visits[profileIndex(target)]++;
        // A return is not counted: the function that it goes back into is better translated whole.
        const computed = op === Op.Jalr && ((word >> 15) & 31) !== Register.Ra;
        if (links || computed || (target < from && op !== Op.Jalr)) {
          if (links) entries[profileIndex(target)] = Entry.Function;
          if (computed) progress[Progress.ComputedJump] = from;
          if (heat[profileIndex(target)] >= hot) {
            outcome = Outcome.Hot;
            break running;
          }
          heat[profileIndex(target)]++;
          if (computed) break running;
        }
      } while (ticks > 0 && (pc - codeStart) >>> 0 < codeLength >>> 0);
    }

    progress[Progress.Pc] = pc;
    progress[Progress.TicksLeft] = ticks;
    progress[Progress.Instructions] = count;
    return outcome;
  };
}
