// Which boards can execute an instruction that needs more than machine mode.

import type { BoardDescription } from '../boards/description';
import { decode } from '../isa/encoding';
import { CSR } from '../isa/registers';
import { isPmpCsr } from './pmp';
import { machineCsrFor } from './user-traps';

const SYSTEM_OPCODE = 0x73;

/** The mode that a board must have for this instruction, if it is not machine mode. */
function modeNeeded(word: number): 's' | 'u' | 'userTraps' | undefined {
  const decoded = (word & 0x7f) === SYSTEM_OPCODE ? decode(word, []) : undefined;
  if (!decoded) return undefined;
  const { instruction, imm: csr } = decoded;
  if (instruction.name === 'uret') return 'userTraps';
  if (instruction.name === 'sret') return 's';
  if (instruction.name === 'sfence.vma') return 'u';
  if (!instruction.format.startsWith('csr')) return undefined;
  if (machineCsrFor(csr) !== undefined) return 'userTraps';
  if (isPmpCsr(csr) || csr === CSR.satp || csr === CSR.mcounteren) return 'u';
  return csr >> 8 === 1 || csr === CSR.medeleg || csr === CSR.mideleg ? 's' : undefined;
}

/** The first of a board's lookalikes that has what the board lacks for this instruction. */
export function lookalikeFor(board: BoardDescription, word: number): BoardDescription | undefined {
  const mode = modeNeeded(word);
  if (!mode) return undefined;
  const has = ({ modes, userTraps }: BoardDescription): boolean =>
    mode === 'userTraps' ? userTraps === true : modes.includes(mode);
  return has(board) ? undefined : board.lookalikes?.find(has);
}
