// The variables that a frame can name.

import type { Board } from '../../core/board';
import type { ProgramImage } from '../../core/program';
import { Attribute, Tag } from '../../toolchain/formats/dwarf/constants';
import type { Entry, Unit } from '../../toolchain/formats/dwarf/entries';
import type { StackFrame } from '../stack/call-stack';
import { isBlock, sourceMapOf, type SourceMap } from '../stack/source-map';
import { FrameMachine } from './frame-machine';
import { Value } from './value';

export type Variables = Map<string, Entry>;

const isVariable = ({ tag }: Entry): boolean => tag === Tag.Variable || tag === Tag.Parameter;
const isDefinition = (entry: Entry): boolean => !entry.has(Attribute.Declaration);

/** An inlined or optimised copy leaves out the variables of which nothing remains. */
function declaredIn(scope: Entry): Entry[] {
  const own = scope.children.filter(isVariable);
  if (scope.origin === scope) return own;
  const copies = new Map(own.map((entry) => [entry.origin, entry]));
  return [
    ...new Set([
      ...scope.origin.children.filter(isVariable).map((entry) => copies.get(entry) ?? entry),
      ...own,
    ]),
  ];
}

/** Of two with one name, the first stays. */
function byName(entries: readonly Entry[]): Variables {
  const variables: Variables = new Map();
  for (const entry of entries) {
    const { name } = entry;
    if (name && !variables.has(name)) variables.set(name, entry);
  }
  return variables;
}

/** The parameters and locals of a function at an address in it. An inner block hides an outer. */
export function localsAt(map: SourceMap, owner: Entry, pc: number): Variables {
  const scopes = map.scopesAt(pc);
  const inner = scopes.slice(scopes.indexOf(owner) + 1);
  const end = inner.findIndex((scope) => !isBlock(scope));
  const declared = [owner, ...(end < 0 ? inner : inner.slice(0, end))].map((scope) =>
    byName(
      declaredIn(scope).filter(
        (entry) =>
          isDefinition(entry) && !entry.holderOf(Attribute.Artificial).has(Attribute.Artificial),
      ),
    ),
  );
  return new Map(declared.flatMap((variables) => [...variables]));
}

const known = new WeakMap<Unit, Variables>();

function globalsOf(unit: Unit): Variables {
  const globals =
    known.get(unit) ??
    byName(unit.children.filter((entry) => isVariable(entry) && isDefinition(entry)));
  known.set(unit, globals);
  return globals;
}

export class Scope {
  readonly locals: Variables;
  private readonly machine: FrameMachine;

  constructor(
    readonly board: Board,
    program: ProgramImage,
    private readonly frame: StackFrame,
  ) {
    const machine = (this.machine = new FrameMachine(
      board,
      sourceMapOf(program),
      frame.activation,
    ));
    this.locals = frame.function ? localsAt(machine.map, frame.function, machine.pc) : byName([]);
  }

  get parameters(): Variables {
    const declared = this.frame.function ? declaredIn(this.frame.function) : [];
    return byName(declared.filter(({ tag }) => tag === Tag.Parameter));
  }

  /** Those that the frame's source file defines, or uses. */
  get globals(): Variables {
    const unit = this.frame.function?.origin.unit;
    const names = unit?.children.filter(isVariable).flatMap(({ name }) => name ?? []) ?? [];
    return byName(names.flatMap((name) => this.global(name) ?? []));
  }

  global(name: string): Entry | undefined {
    const { function: owner } = this.frame;
    const own =
      owner &&
      [owner.unit, owner.origin.unit].map((unit) => globalsOf(unit).get(name)).find(Boolean);
    if (own) return own;
    const others = this.machine.map.units.flatMap((unit) => globalsOf(unit).get(name) ?? []);
    const isPublic = (entry: Entry): boolean =>
      entry.holderOf(Attribute.External).has(Attribute.External);
    const kept = others.filter((entry) => entry.has(Attribute.Location));
    return kept.find(isPublic) ?? kept.at(0) ?? others.at(0);
  }

  find(name: string): Entry | undefined {
    return this.locals.get(name) ?? this.global(name);
  }

  valueOf(variable: Entry): Value {
    return Value.of(variable, this.machine);
  }
}
