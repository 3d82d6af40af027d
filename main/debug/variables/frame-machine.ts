// The registers and memory of one activation, as DWARF's expressions ask for them.

import type { Board } from '../../core/board';
import { hex } from '../../core/hex';
import { UserError } from '../../core/user-error';
import { Attribute } from '../../toolchain/formats/dwarf/constants';
import type { Entry } from '../../toolchain/formats/dwarf/entries';
import {
  compute,
  locate,
  OptimisedOut,
  registerIn,
  type Machine,
} from '../../toolchain/formats/dwarf/expression';
import { expressionAt } from '../../toolchain/formats/dwarf/lists';
import { addressIn, type Activation } from '../stack/activation';
import { mayTailCallItself, siteBefore } from '../stack/call-sites';
import type { SourceMap } from '../stack/source-map';

/** One value may lead to others, in caller after caller. */
const MAX_QUESTIONS = 100;

export class Unreadable extends UserError {
  constructor(readonly address: number) {
    super(`No memory is at ${hex(address)}.`);
  }
}

function present<T>(value: T | undefined): T {
  if (value === undefined) throw new OptimisedOut();
  return value;
}

export class FrameMachine implements Machine {
  constructor(
    readonly board: Board,
    readonly map: SourceMap,
    readonly activation: Activation,
    /** Shared by all that follows from one question. */
    private readonly budget?: { left: number },
  ) {}

  get pc(): number {
    return addressIn(this.activation);
  }

  register(number: number): bigint {
    return present(this.activation.registers[number]);
  }

  memory(address: number, length: number): Uint8Array {
    const { memory } = this.board;
    const reached = memory.reachable(address >>> 0, length);
    if (reached < length) throw new Unreadable(address + reached);
    return memory.peekBytes(address >>> 0, length);
  }

  frameAddress(): number {
    return present(this.activation.frameAddress);
  }

  frameBase(): number {
    const owner = present(this.map.scopesAt(this.pc).at(0));
    const expression = present(expressionAt(owner, Attribute.FrameBase, this.pc));
    const place = present(locate(expression, owner.unit, this.further(this.activation))[0].place);
    if ('register' in place) return Number(this.register(place.register));
    return present('address' in place ? place.address : undefined);
  }

  onEntry(what: number | Entry): bigint {
    const { map } = this;
    const caller = this.further(present(this.activation.caller));
    const entry = present(map.startOf(present(map.scopesAt(this.pc).at(0))));
    const site = present(siteBefore(map, caller.activation.pc));
    const valueOf = (holder: Entry, attribute: number, older: number): bigint =>
      compute(present(holder.bytes(attribute) ?? holder.bytes(older)), holder.unit, caller);
    const target =
      site.target ?? Number(valueOf(site.entry, Attribute.CallTarget, Attribute.GnuCallTarget));
    if (target !== entry || mayTailCallItself(map, entry)) throw new OptimisedOut();
    const argument = site.entry.children.find((each) =>
      typeof what === 'number'
        ? registerIn(each.bytes(Attribute.Location) ?? new Uint8Array()) === what
        : (each.reference(Attribute.CallParameter) ?? each.origin) === what,
    );
    return valueOf(present(argument), Attribute.CallValue, Attribute.GnuCallValue);
  }

  private further(activation: Activation): FrameMachine {
    const { budget = { left: MAX_QUESTIONS } } = this;
    if (--budget.left < 0) throw new OptimisedOut();
    return new FrameMachine(this.board, this.map, activation, budget);
  }
}
