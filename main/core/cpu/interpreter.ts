import { ddr2DataTicks, fetchTicks } from '../isa/clocks';
import { buildOpTable, opKey } from '../isa/encoding';
import { accessSize, branchOffset, jumpOffset, storeOffset } from '../isa/formats';
import { INSTRUCTIONS, Op } from '../isa/instructions';
import { Register } from '../isa/registers';
import { Layout, PAGE_BITS, WINDOW_FIELDS, WindowField } from '../memory/layout';
import type { Ram } from '../memory/ram';
import { mulh, mulhsu, mulhu } from './arithmetic';
import { Outcome, type Engine } from './engine';
import { HOT, Profile, profileIndex } from './profile';
import { retire, ticksUntil, type CpuState } from './state';

const OPS = buildOpTable();

/** Ticks by `Op`: fetched from block RAM, fetched from DDR2, and more for data in DDR2. */
const TICKS = new Int32Array(192);
const FROM_DDR2 = 64;
const DATA_IN_DDR2 = 128;
for (const { op, timing } of INSTRUCTIONS) {
  TICKS[op] = fetchTicks(timing, false);
  TICKS[FROM_DDR2 + op] = fetchTicks(timing, true);
  TICKS[DATA_IN_DDR2 + op] = ddr2DataTicks(timing);
}

/** Keeps the loop's counter a small integer. */
const MAX_TICKS = 1 << 29;
const WINDOWS = Layout.Windows / 4;
const DIRTY_PAGES = Layout.DirtyPages;
const GUARDS = Layout.Guards;
const RETURN_BASE = Register.Ra;

/** The reference engine. It decodes each word as it fetches it, so it has no cache to go stale. */
export class Interpreter implements Engine {
  readonly profile = new Profile();
  private breakpoints: ReadonlySet<number> = new Set();

  constructor(
    private readonly state: CpuState,
    private readonly ram: Ram,
  ) {}

  setBreakpoints(addresses: ReadonlySet<number>): void {
    this.breakpoints = addresses;
  }

  run(deadline: number, untilHot = false): Outcome {
    const { state, breakpoints } = this;
    const stride = breakpoints.size > 0 ? 1 : MAX_TICKS;
    while (state.cycles < deadline) {
      const outcome = this.execute(Math.min(ticksUntil(state, deadline), stride) | 0, untilHot);
      if (outcome === Outcome.NeedsCare) return outcome;
      if (stride === 1 && breakpoints.has(state.pc)) return Outcome.Breakpoint;
      if (outcome === Outcome.Hot) return outcome;
    }
    return Outcome.Deadline;
  }

  /** One function, with its state in locals: this is where the interpreter spends its time. */
  private execute(budget: number, untilHot: boolean): Outcome {
    // The registers are the first 32 words of memory.
    const { words: x, bytes, view, closedPages } = this.ram;
    const { heat, reach } = this.profile;
    let pc = this.state.pc | 0;
    let ticks = budget;
    let count = 0;
    let outcome = Outcome.Deadline;

    running: while (ticks > 0) {
      // Look the block up once, and fetch from it until the PC leaves this copy of it.
      const code = WINDOWS + (pc >>> 28) * WINDOW_FIELDS;
      if (x[code + WindowField.StoreEnd] === 0 || (pc & 3) !== 0) {
        outcome = Outcome.NeedsCare;
        break;
      }
      const outside = ~x[code + WindowField.Mask];
      const mirror = pc & outside;
      const toOffset = (x[code + WindowField.Start] - mirror) | 0;
      const costs = x[code + WindowField.Ddr2] & FROM_DDR2;

      while (ticks > 0 && (pc & outside) === mirror) {
        const word = x[((pc + toOffset) | 0) >> 2];
        const op: Op = OPS[opKey(word)];
        const a = x[(word >> 15) & 31];
        const rd = (word >> 7) & 31;
        const rs2 = (word >> 20) & 31;
        let target: number;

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
              const data = WINDOWS + (address >>> 28) * WINDOW_FIELDS;
              const position = address & x[data + WindowField.Mask];
              reach[profileIndex(pc)] |= x[data + WindowField.Reach];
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
              ticks = (ticks - (TICKS[DATA_IN_DDR2 + op] & x[data + WindowField.Ddr2])) | 0;
              break;
            }
            case Op.Sb: case Op.Sh: case Op.Sw: {
              const address = (a + storeOffset(word)) | 0;
              const data = WINDOWS + (address >>> 28) * WINDOW_FIELDS;
              const position = address & x[data + WindowField.Mask];
              const size = accessSize(word);
              const at = (x[data + WindowField.Start] + position) | 0;
              const last = (at + size - 1) | 0;
              reach[profileIndex(pc)] |= x[data + WindowField.Reach] | closedPages[last >> PAGE_BITS];
              if (position + size > x[data + WindowField.StoreEnd] || (bytes[GUARDS + (at >> 2)] | bytes[GUARDS + (last >> 2)]) !== 0) {
                outcome = Outcome.NeedsCare;
                break running;
              }
              if (op === Op.Sw) view.setInt32(at, x[rs2], true);
              else if (op === Op.Sb) bytes[at] = x[rs2];
              else view.setInt16(at, x[rs2], true);
              bytes[DIRTY_PAGES + (at >> PAGE_BITS)] = 1;
              bytes[DIRTY_PAGES + (last >> PAGE_BITS)] = 1;
              ticks = (ticks - (TICKS[DATA_IN_DDR2 + op] & x[data + WindowField.Ddr2])) | 0;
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
          ticks = (ticks - TICKS[costs + op]) | 0;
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
        ticks = (ticks - TICKS[costs + op]) | 0;
        count = (count + 1) | 0;
        const from = pc;
        pc = target;
        if (untilHot && (target < from || links || op === Op.Jalr)) {
          if (op === Op.Jalr && ((word >> 15) & 31) !== RETURN_BASE)
            this.profile.noteJump(from, target);
          if (heat[profileIndex(target)] >= HOT) {
            outcome = Outcome.Hot;
            break running;
          }
          heat[profileIndex(target)]++;
        }
      }
    }

    this.state.pc = pc >>> 0;
    retire(this.state, count, budget - ticks);
    return outcome;
  }
}
