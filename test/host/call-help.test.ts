import { expect, test } from 'vitest';
import { BUILT_IN_BOARDS } from '../../main/core/boards/built-in';
import { callsOf } from '../../main/host/help/call-help';

test('Help names every call of every board, and only original has none', () => {
  for (const board of BUILT_IN_BOARDS) {
    const calls = callsOf(board);
    expect(calls === null, board.name).toBe(board.name === 'original');
    expect(calls?.rows.filter(({ name }) => name === '') ?? [], board.name).toEqual([]);
  }
});
