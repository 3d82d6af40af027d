import { Op } from '../isa/instructions';
import { Register } from '../isa/registers';
import type { Shape } from './shape';

const SP = Register.Sp;
/** An `sp` this far below the top belongs to another stack. */
const DEEPEST = 1 << 20;

/** Where the stack is: from `sp` up to the highest that it has been, judged by the operands seen. */
export class StackExtent {
  private pointer = 0;
  private top = 0;
  /** Straight after `lui sp` or `auipc sp`, an `addi` reads only half of an address. */
  private halfSet = false;

  see({ rd, rs1, imm, instruction: { op, format } }: Shape, a: number, b: number): void {
    if (rs1 === SP && !(this.halfSet && rd === SP)) this.move(a);
    this.halfSet = rd === SP && format === 'upper';
    if (rd !== SP) return;
    if (op === Op.Addi) this.move(a + imm);
    else if (op === Op.Add || op === Op.Sub) this.move(op === Op.Add ? a + b : a - b);
    else if (op !== Op.Andi) this.pointer = this.top = 0;
  }

  holds({ rs1 }: Shape, address: number): boolean {
    return rs1 === SP || (address >= this.pointer && address < this.top);
  }

  private move(value: number): void {
    this.pointer = value >>> 0;
    if (this.pointer > this.top || this.top - this.pointer > DEEPEST) this.top = this.pointer;
  }
}
