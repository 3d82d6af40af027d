// Runs one program in the translator and in the interpreter, and compares them at every stop.

import { createHash } from 'node:crypto';
import { expect, onTestFinished } from 'vitest';
import type { Board } from '../../main/core/board';
import { captureState } from '../../main/core/board-state';
import type { BoardDescription } from '../../main/core/boards/description';
import { Dispatcher } from '../../main/core/jit/dispatcher';
import type { Translator } from '../../main/core/jit/translator';
import type { ProgramImage } from '../../main/core/program';
import { createBoard } from '../../main/host/boards/create-board';

const ZEROS = Buffer.alloc(4096);

export function wholeState(board: Board) {
  const memory = createHash('sha1');
  for (const page of board.ram.usedPages()) {
    const bytes = board.ram.page(page);
    if (!ZEROS.equals(bytes)) memory.update(`${page}`).update(bytes);
  }
  return { ...captureState(board), memory: memory.digest('hex') };
}

export const flatImage = (bytes: Uint8Array, address = 0x8000_0000): ProgramImage => ({
  entry: address,
  segments: [{ address, bytes }],
  symbols: [],
  lines: [],
});

/** Counts the instructions that translated code retires, until the running test ends. */
export function countTranslated() {
  const counted = { instructions: 0 };
  const real = Object.getOwnPropertyDescriptor(Dispatcher.prototype, 'instructionsDone')!;
  Object.defineProperty(Dispatcher.prototype, 'instructionsDone', {
    get() {
      const done = real.get!.call(this) as number;
      counted.instructions += done;
      return done;
    },
  });
  onTestFinished(() => void Object.defineProperty(Dispatcher.prototype, 'instructionsDone', real));
  return counted;
}

/** The translator is eager, so that short runs cover much translated code. */
export function enginePair(description: BoardDescription) {
  const [jit, reference] = (['jit', 'interpreter'] as const).map((engine) =>
    createBoard({ board: description, engine }),
  );
  const translator = jit.cpu.engine as Translator;
  translator.profile.firstHot = 10;
  const both = <T>(action: (board: Board) => T, label?: string) => {
    const result = action(jit);
    expect(result, label).toEqual(action(reference));
    return result;
  };
  return { jit, reference, translator, both };
}
