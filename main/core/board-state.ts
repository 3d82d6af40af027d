import type { Board } from './board';
import type { ClockState } from './clock';
import type { CsrState } from './cpu/csrs';
import type { CpuState } from './cpu/state';
import type { ClintState } from './devices/clint';
import type { ControlsState } from './devices/controls';
import type { IoRamState } from './devices/ioram';
import type { SerialLineState } from './devices/serial-line';
import type { UartState } from './devices/uart16550';

/**
 * The whole machine but its RAM, as plain data. Parts replace their arrays and never change them
 * in place, so shallow copies are enough.
 */
export interface BoardState {
  readonly registers: readonly number[];
  readonly cpu: CpuState;
  readonly csrs: CsrState;
  readonly clock: ClockState;
  readonly controls: ControlsState;
  readonly ioram: IoRamState;
  readonly clint: ClintState;
  readonly line: SerialLineState;
  readonly uart: UartState;
  readonly queues: {
    readonly waiting: Uint8Array;
    readonly received: Uint8Array;
    readonly unsent: Uint8Array;
  };
}

export function captureState(board: Board): BoardState {
  return {
    registers: [...board.registers],
    cpu: { ...board.state },
    csrs: { ...board.csrs.state },
    clock: { ...board.clock.state },
    controls: { ...board.controls.state },
    ioram: { ...board.ioram.state },
    clint: { ...board.clint.state },
    line: { ...board.line.state },
    uart: { ...board.uart.state },
    queues: {
      waiting: board.line.waiting.toBytes(),
      received: board.uart.received.toBytes(),
      unsent: board.uart.unsent.toBytes(),
    },
  };
}

export function restoreState(board: Board, saved: BoardState): void {
  board.registers.set(saved.registers);
  Object.assign(board.state, saved.cpu);
  for (const part of ['csrs', 'clock', 'controls', 'ioram', 'clint', 'line', 'uart'] as const) {
    Object.assign(board[part].state, saved[part]);
  }
  board.line.waiting.replace(saved.queues.waiting);
  board.uart.received.replace(saved.queues.received);
  board.uart.unsent.replace(saved.queues.unsent);
  board.publish();
}
