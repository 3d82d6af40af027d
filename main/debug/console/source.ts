// The commands that speak of the source: the call stack, variables, and who wrote a value.

import { hex } from '../../core/hex';
import { registerNumber } from '../../core/isa/registers';
import { describeLine, symbolNamed } from '../../core/program';
import { UserError } from '../../core/user-error';
import { suggestion } from '../../toolchain/assembler/diagnostics';
import { quote } from '../../toolchain/text';
import { MAX_WATCH_LENGTH } from '../breakpoints';
import type { Written } from '../goals/goal';
import { callStack, type StackFrame } from '../stack/call-stack';
import { subjectOf } from '../variables/expression';
import {
  placeOfExpression,
  showExpression,
  showParameters,
  variableNames,
  variableRows,
} from '../variables/inspect';
import type { Call, Command } from './command';
import { addressOf, countOf, sizeOfSymbol, valueOf } from './values';

function frameOf({ target, flags }: Call): StackFrame {
  const { frames } = callStack(target);
  return frames[countOf(flags['-f'] ?? '0', 'FRAME', frames.length - 1, 0)];
}

function printStack({ target, print }: Call): void {
  const { frames, note } = callStack(target);
  frames.forEach((frame, index) => {
    const { name, source, activation, mark } = frame;
    const parameters = showParameters(target.board, frame);
    const call = parameters === undefined ? name : `${name}(${parameters})`;
    const line = source ? ` at ${describeLine(source)}` : '';
    print(
      `${`#${index}`.padEnd(3)} ${hex(activation.pc)}  ${call}${line}${mark ? ` [${mark}]` : ''}`,
    );
  });
  if (note) print(note);
}

/** What the other commands take as a number: registers, labels and sums. `*` gives the word there. */
function showNumber(call: Call, frame: StackFrame, text: string): string {
  const { board } = call.target;
  const shown = (value: number): string => `${hex(value >>> 0)} (${value | 0})`;
  const wordAt = (place: string): number =>
    board.memory.peekNumber(addressOf(board, place), Math.min(4, sizeOfSymbol(board, place) ?? 4));
  if (text.startsWith('*')) return shown(wordAt(text.slice(1).replace(/^\((.*)\)$/, '$1')));
  const symbol = board.program && symbolNamed(board.program, text);
  if (symbol?.kind === 'data') return `${hex(symbol.address)}, which holds ${shown(wordAt(text))}`;
  try {
    return shown(valueOf(board, text));
  } catch (error) {
    const name = subjectOf(text);
    if (!(error instanceof UserError) || !frame.function || !name) throw error;
    const hint = suggestion(name, variableNames(board, frame)) || '.';
    throw new UserError(`There is no variable ${quote(name)} in ${frame.name}${hint}`);
  }
}

function printValue(call: Call): void {
  const [frame, text] = [frameOf(call), call.words.join(' ')];
  const variable = showExpression(call.target.board, frame, text);
  if (
    variable === undefined &&
    frame.activation.waitsFor &&
    registerNumber(text.replace('$', '')) !== undefined
  )
    throw new UserError('-f is for variables; a register has only the value of now.');
  call.print(`${text} = ${variable ?? showNumber(call, frame, call.words.join(''))}`);
}

function printLocals(call: Call): void {
  const frame = frameOf(call);
  const { board } = call.target;
  if (!frame.function)
    throw new UserError(`${frame.name} has no variables: they need C that was built with -g.`);
  const locals = variableRows(board, frame, []).filter(({ group }) => group === 'Locals');
  for (const { name, value } of locals) call.print(`${name} = ${value}`);
  if (locals.length === 0) call.print(`${frame.name} has no variables here.`);
}

function writtenOf(call: Call): Written {
  const { board } = call.target;
  const text = call.words.join('');
  const size = call.flags['-s'];
  const isAddress = size !== undefined || /^[\w$]+[+-]\w/.test(text);
  const variable = isAddress ? undefined : placeOfExpression(board, frameOf(call), text);
  if (variable) return variable;
  const register =
    size === undefined ? registerNumber(text.toLowerCase().replace(/^\$/, '')) : undefined;
  if (register !== undefined) return { register };
  if (/^\$?pc$/i.test(text))
    throw new UserError("Every instruction writes pc; 'back' goes to the last.");
  const length = size ? countOf(size, 'SIZE', MAX_WATCH_LENGTH) : (sizeOfSymbol(board, text) ?? 4);
  return { address: addressOf(board, text), length };
}

export const SOURCE_COMMANDS: readonly Command[] = [
  { name: 'bt', syntax: '', summary: 'show the call stack', atOnce: printStack },
  {
    name: 'print',
    syntax: 'EXPRESSION... [-f FRAME]',
    summary: 'show a C variable (a.b, a[i], *a), a register or a label',
    atOnce: printValue,
  },
  {
    name: 'locals',
    syntax: '[-f FRAME]',
    summary: 'show the parameters and local variables',
    atOnce: printLocals,
  },
  {
    name: 'who',
    syntax: 'REGISTER|ADDR|VARIABLE [-s SIZE]',
    summary: 'go back to the instruction that last wrote it',
    slow: async (call) => {
      await call.target.reach({ kind: 'lastWrite', of: writtenOf(call) });
      call.print(call.target.describeStop());
    },
  },
];
