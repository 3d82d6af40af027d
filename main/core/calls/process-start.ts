// What a program finds in its registers and on its stack, on a board that stands for a process.

import type { Process } from '../boards/description';
import { toUtf8 } from '../encodings';
import { Register } from '../isa/registers';
import type { Bus } from '../memory/bus';
import type { ProgramImage } from '../program';

/** In bytes, with a pointer and a final 0 for each. */
export const MAX_ARGUMENTS = 128 << 10;

export const argumentBytes = (texts: readonly string[]): number =>
  texts.reduce((sum, text) => sum + toUtf8(text).length + 5, 0);

const STACK_ALIGNMENT = 16;
/** The zeros that end the environment and the auxiliary vector. */
const NO_ENVIRONMENT = [0, 0, 0];

export function startProcess(
  { bus, registers: x }: { readonly bus: Bus; readonly registers: Int32Array },
  { sp, gp = 0, arguments: style, mainReturns }: Process,
  program: ProgramImage,
): void {
  x[Register.Sp] = sp;
  x[Register.Gp] = gp;
  if (mainReturns && program.source?.startsAtLabel) x[Register.Ra] = program.source.end;
  const texts = (program.arguments ?? ['program']).slice(style === 'registersWithoutName' ? 1 : 0);
  if (!style || texts.length === 0) return;

  let top = sp;
  const pointers = texts.map((text) => {
    const bytes = Uint8Array.from([...toUtf8(text), 0]);
    bus.writeBytes((top -= bytes.length), bytes);
    return top;
  });
  const words = [texts.length, ...pointers, 0, ...NO_ENVIRONMENT];
  top -= 4 * words.length;
  top -= top % STACK_ALIGNMENT;
  words.forEach((word, index) => bus.store(top + 4 * index, 4, word));
  x[Register.Sp] = top;
  if (style !== 'stack') x.set([texts.length, top + 4], Register.A0);
}
