// Finds the caller of an activation: by the compiler's frame rules, or else by following the code.

import type { Board } from '../../core/board';
import { CSR, Register } from '../../core/isa/registers';
import { nearestSymbol, type ProgramImage } from '../../core/program';
import { rulesAt } from '../../toolchain/formats/dwarf/call-frames';
import { addressIn, savedAt, type Activation, type Registers } from './activation';
import { callBefore, callsIn, type Calls } from './calls';
import { followFunction, registersOnEntry, type Landmarks, type Whereabouts } from './code-flow';
import { sourceMapOf, unlessDamaged } from './source-map';

/** The functions that are tried for an address, nearest first. */
const MAX_CANDIDATES = 32;

export interface Unwound {
  readonly entry?: number;
  readonly frameAddress?: number;
  /** `none` at the bottom of the stack. */
  readonly caller: Activation | 'none' | 'unknown';
}

const numberOf = (value: bigint | undefined): number | undefined =>
  value === undefined ? undefined : Number(value);

/** For one look at one moment. */
export class Unwinder implements Landmarks {
  private readonly flows = new Map<number, Map<number, Whereabouts>>();
  /** Where each trap handler goes back to. A CSR holds only the latest, so each is used once. */
  private readonly handlers = new Map<number, number>();

  constructor(
    private readonly board: Board,
    private readonly program: ProgramImage,
  ) {
    for (const [vector, back] of [
      [CSR.stvec, CSR.sepc],
      [CSR.mtvec, CSR.mepc],
      [CSR.utvec, CSR.uepc],
    ]) {
      const handler = ((board.csrs.read(vector) ?? 0) & ~3) >>> 0;
      if (handler) this.handlers.set(handler, (board.csrs.read(back) ?? 0) >>> 0);
    }
  }

  unwind(activation: Activation): Unwound {
    const byRules = unlessDamaged(() => this.byRules(activation), undefined);
    if (byRules?.entry === undefined) return this.byCode(activation);
    if (activation.waitsFor === 'call') return byRules;
    // Some compilers write no rules for an epilogue, so there the code knows better.
    const registers = this.onEntry(activation, byRules.entry);
    const frameAddress = numberOf(registers?.[Register.Sp]);
    if (!registers || frameAddress === undefined || frameAddress === byRules.frameAddress)
      return byRules;
    const caller = this.returningTo(registers, Register.Ra);
    return caller ? { ...byRules, frameAddress, caller } : byRules;
  }

  isFunction(address: number): boolean {
    return this.calls.has(address) || this.handlers.has(address);
  }

  labelsAfter(entry: number): number[] {
    const labels = this.labels.filter((address) => address > entry).slice(0, 8 * MAX_CANDIDATES);
    const next = labels.findIndex((address) => this.isFunction(address));
    return next < 0 ? labels : labels.slice(0, next);
  }

  private get calls(): Calls {
    return callsIn(this.board, this.program);
  }

  private get labels(): number[] {
    return this.program.symbols.filter(({ kind }) => kind === 'code').map(({ address }) => address);
  }

  private byRules(activation: Activation): Unwound | undefined {
    const { board } = this;
    const description = sourceMapOf(this.program).frameDescriptionAt(addressIn(activation));
    const rules = description && rulesAt(description, addressIn(activation));
    const base = rules && activation.registers[rules.register];
    if (!description || !rules || base === undefined) return undefined;
    const frameAddress = (Number(base) + rules.offset) >>> 0;
    const floatSize = board.extensions.includes('d') ? 8 : 4;
    const registers = activation.registers.map((value, register) => {
      const rule = rules.saved.get(register);
      if (register === Register.Sp) return BigInt(frameAddress);
      if (!rule || rule === 'lost') return rule ? undefined : value;
      if ('register' in rule) return activation.registers[rule.register];
      return savedAt(board, frameAddress + rule.offset, register < 32 ? 4 : floatSize);
    });
    const { start: entry, common } = description;
    const isBottom =
      entry === this.program.entry || rules.saved.get(common.returnRegister) === 'lost';
    const caller =
      this.interrupted(entry, registers) ??
      (isBottom ? 'none' : (this.returningTo(registers, common.returnRegister) ?? 'unknown'));
    return { entry, frameAddress, caller };
  }

  private byCode(activation: Activation): Unwound {
    const at = addressIn(activation);
    const symbol = nearestSymbol(this.program, at);
    const sized = symbol && at < symbol.address + symbol.size ? [symbol.address] : [];
    const functions = [this.program.entry, ...this.handlers.keys(), ...this.calls.keys(), ...sized];
    const distance = (address: number): number =>
      address <= at ? at - address : 2 ** 32 + address;
    const nearest = (addresses: (number | undefined)[]): number[] =>
      [...new Set(addresses.flatMap((address) => address ?? []))]
        .sort((a, b) => distance(a) - distance(b))
        .slice(0, MAX_CANDIDATES);
    // A function that is only called through a pointer is known by no more than its label.
    return (
      this.byEntries(activation, nearest(functions), sized) ??
      this.byEntries(activation, nearest(this.labels), []) ?? { caller: 'unknown' }
    );
  }

  /** A jump may have led from the function that was called into another, so several can fit. */
  private byEntries(
    activation: Activation,
    entries: number[],
    sized: number[],
  ): Unwound | undefined {
    const fitting: { entry: number; registers: Registers }[] = [];
    const found = (registers: Registers, caller: Unwound['caller']): Unwound => ({
      entry: sized.at(0) ?? fitting[0].entry,
      frameAddress: numberOf(registers[Register.Sp]),
      caller,
    });
    for (const entry of entries) {
      const registers = this.onEntry(activation, entry);
      if (!registers) continue;
      fitting.push({ entry, registers });
      const link = this.calls.get(entry)?.[0].link ?? Register.Ra;
      const caller = this.returningTo(registers, link);
      const target = caller && callBefore(this.board, caller.pc)?.target;
      if (caller && (target ?? entry) === entry) return found(registers, caller);
    }
    for (const { entry, registers } of fitting) {
      const caller = this.interrupted(entry, registers);
      if (caller) return found(registers, caller);
    }
    if (fitting.length === 0) return undefined;
    const [{ entry, registers }] = fitting;
    if (entry === this.program.entry) return found(registers, 'none');
    // It has lost its return address, but only one call can have led here.
    const calls = fitting.flatMap((each) => this.calls.get(each.entry) ?? []);
    const isCertain = calls.length === 1 && !this.calls.has(undefined);
    return found(
      registers,
      isCertain ? { pc: calls[0].returnAddress, waitsFor: 'call', registers } : 'unknown',
    );
  }

  private onEntry(activation: Activation, entry: number): Registers | undefined {
    const { board, flows } = this;
    const flow = flows.get(entry) ?? followFunction(board, entry, this);
    flows.set(entry, flow);
    const call = activation.waitsFor === 'call' ? callBefore(board, activation.pc) : undefined;
    const state = flow.get(call?.address ?? activation.pc);
    const now = call ? activation.registers.with(call.link, undefined) : activation.registers;
    return state && registersOnEntry(board, state, now);
  }

  private returningTo(registers: Registers, link: number): Activation | undefined {
    const pc = numberOf(registers[link]);
    return pc !== undefined && callBefore(this.board, pc)
      ? { pc, waitsFor: 'call', registers }
      : undefined;
  }

  private interrupted(entry: number, registers: Registers): Activation | undefined {
    const pc = this.handlers.get(entry);
    this.handlers.delete(entry);
    return pc === undefined ? undefined : { pc, waitsFor: 'trap', registers };
  }
}
