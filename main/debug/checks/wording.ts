import { hex } from '../../core/hex';
import { REGISTER_NAMES } from '../../core/isa/registers';
import {
  describeLine,
  describeAddress,
  lineAt,
  symbolicAddress,
  type ProgramImage,
} from '../../core/program';
import type { Mistake } from './convention';
import type { StrideMistake } from './strides';

/** It begins with the line that did the damage, and ends with the way out. */
export function describeMistake(
  program: ProgramImage | undefined,
  mistake: Mistake | StrideMistake,
): string {
  const place = (address: number): string => {
    const source = program && lineAt(program, address);
    return source ? describeLine(source) : describeAddress(program, address);
  };
  const nameOf = (entry: number | undefined): string =>
    entry === undefined
      ? 'this code'
      : ((program && symbolicAddress(program, entry)) ?? hex(entry));
  const name = nameOf('function' in mistake ? mistake.function : undefined);
  const bytes = (distance: number): string =>
    `${Math.abs(distance)} bytes ${distance < 0 ? 'below' : 'above'}`;
  const words = (): string => {
    switch (mistake.kind) {
      case 'raNotSaved':
        return (
          `this call overwrites ra, so the return at ${place(mistake.ret)} goes to ${place(mistake.target)} ` +
          `and not to the caller of ${name}. Save ra on the stack before the call, and load it before returning.`
        );
      case 'runsInto':
        return (
          `after this line the program runs on into ${nameOf(mistake.entry)}, so the return at ${place(mistake.ret)} ` +
          `goes back to ${place(mistake.target)}. Put an exit or a return here.`
        );
      case 'stride':
        return (
          `this takes ${mistake.size} bytes at a time, but its address has moved by only ${mistake.step}. ` +
          `Move a pointer by ${mistake.size} for each element, or multiply an index by ${mistake.size}.`
        );
      case 'raOverwritten':
        return (
          `this store overwrites the ra that ${name} saved at ${place(mistake.saved)}, so the return at ` +
          `${place(mistake.ret)} goes astray. Give each value a place of its own on the stack.`
        );
      case 'raFromElsewhere':
        return (
          `ra is loaded from ${bytes(mistake.distance)} where ${name} saved it at ${place(mistake.saved)}, ` +
          'so the return goes astray. Use the same offset, with sp as it was then.'
        );
      case 'sp':
        return (
          `after this change of sp, ${name} returns at ${place(mistake.ret)} with sp ` +
          `${bytes(mistake.distance)} where it was. Add back exactly what was subtracted.`
        );
      case 'register': {
        const register = REGISTER_NAMES[mistake.register];
        const call = `the call at ${place(mistake.call)}`;
        const read =
          mistake.read === undefined ? '' : `, and ${place(mistake.read)} reads it afterwards`;
        return register.startsWith('s')
          ? `${name} changes ${register} and does not restore it for ${call}${read}. ` +
              `Save ${register} on the stack, and load it before returning.`
          : `${name} overwrites ${register} during ${call}${read}. A call may change any t or a ` +
              'register: keep the value in an s register, or on the stack.';
      }
    }
  };
  return `${place(mistake.at)}: ${words()}`;
}
