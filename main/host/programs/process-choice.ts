// An ELF file that makes newlib's calls is a process, even where the default board has room for it.

import { FLAT } from '../../core/boards/flat';
import { callSetOf } from '../../core/calls/call-sets';
import { Register } from '../../core/isa/registers';
import { viewOf } from '../../toolchain/formats/bytes';
import { storedSections } from '../../toolchain/segments';
import type { OpenedProgram } from './open';
import { attempt, isProgram, type Choice, type Opener } from './opening';
import { trialOf } from './trial';

/** `addi a7, zero, N`, but for N. */
const LOADS_A7 = (Register.A7 << 7) | 0x13;
const ECALL = 0x73;
/** In bytes. Compilers also keep plain numbers in a7, but seldom so shortly before a call. */
const TO_ECALL = 64;

/** Whether its code names a call that only a process has. */
function namesProcessCall({ image, board }: OpenedProgram): boolean {
  const [has, could] = [callSetOf(board).calls, callSetOf(FLAT).calls];
  return storedSections(image).some(({ kind, bytes }) => {
    const view = viewOf(bytes);
    for (let at = 0; kind === 'code' && at + 4 <= bytes.length; at += 2) {
      const word = view.getInt32(at, true);
      if ((word & 0xf_ffff) !== LOADS_A7 || !(word >> 20 in could) || word >> 20 in has) continue;
      for (let next = at; next < at + TO_ECALL && next + 4 <= bytes.length; next += 2)
        if (view.getInt32(next, true) === ECALL) return true;
    }
    return false;
  });
}

/** It moves only if it stops early on, and does not as a process. */
export function asProcess(open: Opener, usual: OpenedProgram): Choice {
  const fails = (program: OpenedProgram): boolean => trialOf(program).outcome === 'fails';
  const other = namesProcessCall(usual) && fails(usual) ? attempt(() => open(FLAT)) : undefined;
  return other && isProgram(other) && !fails(other)
    ? { program: other, why: `it makes newlib’s calls, which ${usual.board.name} lacks` }
    : { program: usual };
}
