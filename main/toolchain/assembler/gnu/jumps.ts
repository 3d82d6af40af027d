// Branches and jumps, whose length depends on the distance to their target.

import { hex } from '../../../core/hex';
import { encode, type Operands } from '../../../core/isa/encoding';
import { knownInstruction, type Instruction } from '../../../core/isa/instructions';
import { putHalfword, putWords } from '../../formats/bytes';
import { quote } from '../../text';
import { SourceError } from '../diagnostics';
import type { Section } from '../section';
import type { Unit } from '../unit';
import type { Shortener } from './compression';
import type { Operand } from './operands';
import { wordOf } from './sequences';

type Fields = Partial<Operands>;

const SHORT_BRANCH_REACH = 1 << 8;
const SHORT_JUMP_REACH = 1 << 11;
const BRANCH_REACH = 1 << 12;
const JUMP_REACH = 1 << 20;
/** The bit of funct3 that turns a branch into its opposite. */
const OPPOSITE = 0x1000;
const SHORT_OPPOSITE = 0x2000;

const within = (reach: number, distance: number): boolean => distance >= -reach && distance < reach;

function distanceTo(unit: Unit, target: Operand, address: number): number {
  const destination = wordOf(unit, target);
  const distance = (destination - address) | 0;
  const { text, span, value } = target;
  if (distance % 2) throw new SourceError(span, `${quote(text)} is at an odd address`);
  if (within(JUMP_REACH, distance)) return distance;
  const wayOut =
    typeof value === 'bigint' && Math.abs(destination) < JUMP_REACH
      ? `a number here is an address, so write .${destination < 0 ? '' : '+'}${destination} for a distance`
      : "use 'call' or 'tail'";
  throw new SourceError(span, `${hex(destination)} is beyond a jump's reach of 1 MiB; ${wayOut}`);
}

/** During layout. Infinite for a target that is, or may be, outside the section. */
function distanceInSection(
  unit: Unit,
  section: Section,
  { value }: Operand,
  offset: number,
): number {
  const place = unit.symbols.evaluate(value);
  const weak = typeof value === 'object' && 'symbol' in value && value.symbol.weak;
  return place?.base !== section || weak ? Infinity : Number(place.offset) - offset;
}

export function emitJump(
  unit: Unit,
  instruction: Instruction,
  fields: Fields,
  target: Operand,
  shorten?: Shortener,
): void {
  const { section } = unit;
  const write = (bytes: Uint8Array, address: number): void => {
    const jump = { ...fields, imm: distanceTo(unit, target, address) };
    if (bytes.length === 2) putHalfword(bytes, shorten?.(jump) ?? 0);
    else putWords(bytes, [encode(instruction, jump)]);
  };
  if (!shorten) return unit.emitLater(4, target.span, write);
  const measure = (offset: number): number =>
    within(SHORT_JUMP_REACH, distanceInSection(unit, section, target, offset)) ? 2 : 4;
  unit.emitTail({ span: target.span, stretches: true, measure, write });
}

/** A branch to a far label, or out of its section, becomes the opposite branch over a jump. */
export function emitBranch(
  unit: Unit,
  instruction: Instruction,
  fields: Fields,
  target: Operand,
  shorten?: Shortener,
): void {
  const { section } = unit;
  const canBeShort = shorten?.(fields) !== undefined;
  unit.emitTail({
    span: target.span,
    stretches: true,
    measure: (offset) => {
      const distance = distanceInSection(unit, section, target, offset);
      if (canBeShort && within(SHORT_BRANCH_REACH, distance)) return 2;
      if (within(BRANCH_REACH, distance)) return 4;
      return canBeShort && distance !== Infinity ? 6 : 8;
    },
    write: (bytes, address) => {
      const far = bytes.length > 4;
      const jumpAt = far ? bytes.length - 4 : 0;
      const imm = distanceTo(unit, target, address + jumpAt);
      const branch = { ...fields, imm: far ? bytes.length : imm };
      if (bytes.length % 4)
        putHalfword(bytes, (shorten?.(branch) ?? 0) ^ (far ? SHORT_OPPOSITE : 0));
      else putWords(bytes, [encode(instruction, branch) ^ (far ? OPPOSITE : 0)]);
      if (far) putWords(bytes.subarray(jumpAt), [encode(knownInstruction('jal'), { imm })]);
    },
  });
}
