// Which extensions an ELF file says that it was built for.

import type { BoardDescription } from '../../../core/boards/description';
import { extensionsIn, isaString, type Extension } from '../../../core/isa/extensions';
import { UserError } from '../../../core/user-error';
import { CpuFlag } from './constants';

const DOUBLE_ABI = 4;
const FLOAT_OPCODES = [0x07, 0x27, 0x43, 0x47, 0x4b, 0x4f, 0x53];

export interface Markings {
  /** The header's. */
  readonly flags: number;
  /** The text of `.riscv.attributes`. */
  readonly attributes: string;
  readonly code: readonly Uint8Array[];
}

const hasFloatCode = (code: Uint8Array): boolean =>
  code.some((byte, at) => at % 4 === 0 && FLOAT_OPCODES.includes(byte & 0x7f));

/**
 * Throws if the file is sure to need what the board cannot have, unless it is `forced`. What its
 * `-march` merely allowed is left for the CPU to find.
 */
export function extensionsAskedBy(
  { flags, attributes, code }: Markings,
  { name, isa, optionalIsa }: BoardDescription,
  forced: boolean,
): Extension[] {
  const named = extensionsIn(/rv32([ie]\w*)/.exec(attributes)?.[1] ?? '');
  const can = (extension: Extension): boolean => [...isa, ...optionalIsa].includes(extension);
  const needed: Extension[] = [];
  if (flags & CpuFlag.Compressed) needed.push('c');
  if (flags & CpuFlag.FloatAbi) needed.push(flags & DOUBLE_ABI ? 'd' : 'f');
  // With `-mabi=ilp32`, the header's flags do not show that `-march` had F or D in it.
  else if (named.includes('f') && !can('f') && code.some(hasFloatCode)) needed.push('f');
  const lacking = needed
    .filter((extension) => !can(extension))
    .map((extension) =>
      extension === 'c' ? 'compressed instructions' : 'floating-point hardware',
    );
  if (lacking.length === 0 || forced) return [...named, ...needed].filter(can);
  throw new UserError(
    `it was built for ${lacking.join(' and ')}, which the ${name} board lacks; ` +
      `build with -march=${isaString(isa)} -mabi=ilp32, or give --force to run it anyway`,
  );
}
