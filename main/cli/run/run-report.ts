import type { Board } from '../../core/board';
import type { Ending } from '../../core/cpu/state';
import { screenText } from '../../core/screen';
import { ExitCode } from '../exit-codes';

/** Why a run ended. A quit from outside counts as a limit. */
export type RunStop = Ending | { readonly kind: 'limit'; readonly code: number };

/** What `--report` writes. */
export interface RunReport {
  readonly stop: RunStop['kind'];
  readonly exitCode: number;
  readonly pc: number;
  readonly cycles: number;
  readonly instret: number;
  readonly registers: number[];
  readonly leds: number;
  readonly screen: string[];
  readonly lcd: string[];
}

function exitCodeOf(stop: RunStop): number {
  if (stop.kind === 'halt') return 0;
  return stop.kind === 'error' ? ExitCode.CpuError : stop.code & 0xff;
}

export function reportOf(board: Board, stop: RunStop): RunReport {
  const { pc, cycles, instret } = board.state;
  return {
    stop: stop.kind,
    exitCode: exitCodeOf(stop),
    pc,
    cycles,
    instret,
    registers: Array.from(board.registers, (value) => value >>> 0),
    leds: board.leds.state.value,
    screen: board.screen ? screenText(board.screen) : [],
    lcd: board.devices.faces.lcd?.text() ?? [],
  };
}
