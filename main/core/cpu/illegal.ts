// Why an instruction is illegal on this board, and the way out.

import { hex } from '../hex';
import { decode, instructionLength, type Decoded } from '../isa/encoding';
import { isaString } from '../isa/extensions';
import { EXTENSIONS, instructionNamed, Op, type Extension } from '../isa/instructions';
import { csrName } from '../isa/registers';
import { segmentAt } from '../program';
import { PRIVILEGE_NAMES, Status } from './causes';
import { isFloatCsr, isReadOnlyCsr } from './csrs';
import type { Scene } from './parts';
import { lookalikeFor } from './privileged-code';

/** `csrrw zero, cycle, zero`, which compilers write where a program must not go on. */
const UNIMP = 0xc000_1073 | 0;
const RV64_OPCODES = [0x1b, 0x3b];
const FLOATS_OFF =
  'floating point is off; set mstatus.FS first, with li t0, 0x2000 and csrs mstatus, t0';

const KINDS: Readonly<Record<Extension, string>> = {
  m: 'a multiplication or a division',
  a: 'an atomic instruction',
  f: 'floating-point code',
  d: 'floating-point code in double precision',
  c: 'data or compressed code',
  abs: 'the custom instruction abs',
};

function lacks({ description, extensions, program }: Scene, extension: Extension): string {
  const what = `this is ${KINDS[extension]}`;
  if (description.optionalIsa.includes(extension)) return `${what}, which needs --ext ${extension}`;
  const isa = isaString(extensions);
  const wayOut = program?.source ? '' : `; build for it with -march=${isa} -mabi=ilp32`;
  return `${what}, and the ${description.name} board is ${isa.toUpperCase()}${wayOut}`;
}

function whyNotCsr({ csrs }: Scene, { instruction, rs1, imm: csr }: Decoded): string {
  const name = csrName(csr) ?? hex(csr, 3);
  const writes = rs1 !== 0 || instruction.name.startsWith('csrrw');
  if (csrs.read(csr) === undefined) return `this CPU has no CSR ${name}`;
  if (writes && isReadOnlyCsr(csr)) return `${name} is read-only`;
  if (isFloatCsr(csr)) return FLOATS_OFF;
  return `${PRIVILEGE_NAMES[csrs.state.privilege]} mode may not use ${name} here`;
}

function whyNotSystem(scene: Scene, decoded: Decoded): string {
  const { csrs, description } = scene;
  const { name, format } = decoded.instruction;
  const usesCsr = format === 'csr' || format === 'csrImmediate';
  if (!csrs.hasTraps && (!usesCsr || csrs.read(decoded.imm) === undefined))
    return `the ${description.name} board has no traps, and no CSRs but its counters`;
  if (usesCsr) return whyNotCsr(scene, decoded);
  if (name === 'uret') return `the ${description.name} board has no user traps`;
  if (name === 'mret' && csrs.hasUserTraps)
    return `on the ${description.name} board a handler ends with uret`;
  if (name === 'sret' && !csrs.hasSupervisor)
    return `the ${description.name} board has no supervisor mode`;
  if (name === 'sfence.vma' && !description.paging)
    return `the ${description.name} board has no paging`;
  return `${PRIVILEGE_NAMES[csrs.state.privilege]} mode may not use ${name} here`;
}

/** A file without sections does not say where it was linked for, and a wrong guess shows like this. */
function strayedFromFlat({ pc, memory, program }: Scene): string | undefined {
  if (program?.segments.length !== 1 || program.segments[0].kind || memory.walk(pc))
    return undefined;
  // What ran off an end has code just behind it.
  if (segmentAt(program, pc) || memory.fetch(pc - 4)) return undefined;
  return `it has jumped out of the program, which was loaded at ${hex(program.segments[0].address)}; if that is a flat binary linked for another address, give the address with --origin`;
}

export function whyIllegal(scene: Scene, word: number): string {
  const { pc, memory, program, extensions, csrs, description } = scene;
  const segment = program && segmentAt(program, pc);
  if (!csrs.hasTraps && memory.fetch(pc - 4) === instructionNamed('ecall')?.match) {
    const other = description.fuller ? `, or use the ${description.fuller.name} board` : '';
    return `the ${description.name} board ignores ecall, so end with a jump to itself${other}`;
  }
  if ((word | 0) === UNIMP)
    return 'this is unimp, a deliberate trap, as from __builtin_trap() or code that should never be reached';
  if (word === 0 || word === -1) {
    if (pc === description.link.code[0] && !program) return 'no program is loaded';
    if (segment?.kind === 'code' && extensions.includes('c') && word === 0)
      return 'this is unimp, a deliberate trap, or else zeros that the program has run into';
    return (
      strayedFromFlat(scene) ??
      'it probably ran off the end of the program; end with an exit call or a jump to itself'
    );
  }
  if (program?.source && segment && segment.kind !== 'code')
    return 'the program has run into its data; end with an exit call or a jump to itself';
  if (instructionLength(word) === 2 && !extensions.includes('c')) return lacks(scene, 'c');
  const known = decode(word, EXTENSIONS);
  if (!known) {
    if (RV64_OPCODES.includes(word & 0x7f) && !program?.source)
      return `this is 64-bit code, so rebuild with -march=${isaString(extensions)} -mabi=ilp32`;
    return `it is not in ${isaString(extensions).toUpperCase()}; the program may have run into its data`;
  }
  const { extension, op } = known.instruction;
  if (extension && !extensions.includes(extension)) return lacks(scene, extension);
  const other = lookalikeFor(description, word);
  if (other) return `${whyNotSystem(scene, known)}; it runs with --board ${other.name}`;
  if (op === Op.System) return whyNotSystem(scene, known);
  return csrs.state.mstatus & Status.Fs
    ? `frm holds ${csrs.state.frm}, which is no rounding mode`
    : FLOATS_OFF;
}
