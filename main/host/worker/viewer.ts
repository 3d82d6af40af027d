import { basename } from 'node:path';
import { PRIVILEGE_NAMES } from '../../core/cpu/causes';
import { hex } from '../../core/hex';
import type { Picture } from '../../core/picture';
import { describeAddress, symbolNamed } from '../../core/program';
import type { Debugger } from '../../debug/debugger';
import { floatHex, floatText } from '../../debug/float-text';
import { floatRegistersOf, PC_NUMBER, registersOf } from '../../debug/registers';
import { describeStop } from '../../debug/stops';
import { loadLcdFont } from '../assets/font';
import { isInLoader } from '../flashing/loader-status';
import { sourceAt } from '../views/listing';
import { cpuOf, showsProgram } from '../views/screen';
import type { SourceLine, View } from '../protocol';
import { lastLineRun } from './last-line';
import { LedMeter, SpeedMeter } from './meters';

/** Numbers that change any faster cannot be read. */
const INSPECTION_MILLISECONDS = 200;

function describePicture({ raster, pixels }: Picture): View['picture'] {
  const { width, height, address } = raster;
  const problem = `The video address, ${hex(address)}, has no room for ${width} × ${height} pixels.`;
  return { width, height, problem: pixels ? '' : problem };
}

/** Describes a board for the window. Looking changes nothing in it. */
export class Viewer {
  private readonly leds: LedMeter;
  readonly speed: SpeedMeter;
  private inputs = 0;
  private lcdFont?: Uint8Array;
  /** The timeline stops here, or a short program would shrink to nothing beside the time after it. */
  private endedAt?: { readonly time: number; readonly steps: number };
  private lastLine?: { readonly steps: number; readonly line?: SourceLine };
  private inspected?: {
    readonly at: number;
    readonly cpu: View['cpu'];
    readonly inspection: View['inspection'];
  };

  constructor(private readonly target: Debugger) {
    this.leds = new LedMeter(target.board);
    this.speed = new SpeedMeter(target.board);
    const forgetEnding = (): void => (this.endedAt = this.lastLine = undefined);
    target.listeners.add({
      changed: () => this.inputs++,
      resumed: () => this.speed.restart(),
      ended: () => (this.endedAt = { time: target.board.time, steps: target.board.state.steps }),
      branched: forgetEnding,
      restarted: forgetEnding,
    });
  }

  get revision(): string {
    const { state, line } = this.target.board;
    return `${state.steps} ${this.inputs} ${line.state.rxCount}`;
  }

  /** `still` says that no slice is coming, so this is the picture that will stay. */
  look({
    inspecting,
    still,
    picture,
  }: {
    inspecting: boolean;
    still: boolean;
    picture: Picture | undefined;
  }): Omit<View, 'flash' | 'gdb'> {
    const { board, running } = this.target;
    const { controls, line } = board;
    const run = this.run();
    const source = board.state.ending
      ? this.lineOfEnding()
      : running
        ? undefined
        : this.target.inlined.source;
    const showsText = showsProgram(board);
    const inspected = inspecting ? this.inspect(still) : undefined;
    return {
      run,
      speed: run.state === 'running' && !still ? this.speed.read() : null,
      screen: board.screen?.slice() ?? new Uint8Array(),
      showsText,
      picture: picture ? describePicture(picture) : null,
      lcd: this.lcd(),
      knob: board.devices.faces.knob?.position ?? 0,
      keyboardInUse: board.devices.faces.keyboard?.inUse ?? false,
      leds: this.leds.read(still),
      buttons: controls.state.buttons,
      switches: controls.state.switches,
      line: { baud: line.state.baud, received: line.state.rxCount, sent: line.state.txCount },
      cpu: showsText ? (inspected?.cpu ?? null) : cpuOf(board),
      source: source ?? null,
      inspection: inspected?.inspection ?? null,
      breakpoints: this.breakpoints(),
    };
  }

  private lineOfEnding(): SourceLine | undefined {
    const { board } = this.target;
    const { steps, ending } = board.state;
    // Compiled code leaves through its library, which is not where the user would look.
    const main = board.program?.source
      ? undefined
      : board.program && symbolNamed(board.program, 'main');
    const mainFile =
      main && ending?.kind !== 'error' ? sourceAt(board, main.address)?.file : undefined;
    // After an exit, the PC is already past the call.
    const own = ending?.kind === 'exit' ? undefined : this.target.inlined.source;
    if (own && (mainFile ?? own.file) === own.file) return own;
    if (this.lastLine?.steps !== steps)
      this.lastLine = {
        steps,
        line: lastLineRun(this.target, this.endedAt?.time ?? board.time, mainFile),
      };
    return this.lastLine.line;
  }

  private run(): View['run'] {
    const { target } = this;
    const { board, running: going } = target;
    const { ending } = board.state;
    if (board.controls.isOn('reset'))
      return { state: 'reset', going, detail: 'SW0 holds the CPU in reset. Turn it off to start.' };
    if (ending) return { state: ending.kind, going, detail: describeStop(board, ending) };
    const waits = board.host.state.reading && !board.port.line.ended;
    const detail =
      board.controls.isOn('loader') && isInLoader(board)
        ? 'SW3 keeps the board in its loader. Send a program, or turn SW3 off.'
        : '';
    return going
      ? { state: 'running', going, detail, waitingAt: waits ? board.state.steps : undefined }
      : { state: 'paused', going, detail: target.describeStop() };
  }

  private lcd(): View['lcd'] {
    const { lcd } = this.target.board.devices.faces;
    return lcd ? { text: lcd.text(), dots: lcd.dots((this.lcdFont ??= loadLcdFont())) } : null;
  }

  private inspect(still: boolean): Viewer['inspected'] {
    const at = performance.now();
    if (!still && this.inspected && at - this.inspected.at < INSPECTION_MILLISECONDS)
      return this.inspected;
    const { board, history } = this.target;
    const { cycles, instret, steps } = board.state;
    if (this.endedAt && steps > this.endedAt.steps) this.endedAt = undefined;
    const depth = this.target.running ? 1 : this.target.inlined.depth;
    const inspection = {
      revision: `${this.revision} ${depth}`,
      csrs: registersOf(board)
        .filter(({ number }) => number > PC_NUMBER)
        .map((csr) => ({ name: csr.name, value: csr.read() })),
      floats: floatRegistersOf(board).map((each) => ({
        name: each.name,
        number: floatText(each.read()),
        bits: floatHex(each, each.read()),
      })),
      mode: board.csrs.hasUser ? PRIVILEGE_NAMES[board.csrs.state.privilege] : null,
      cycles,
      instret,
      time: board.time,
      history: {
        start: history?.start ?? 0,
        end: this.endedAt?.time ?? history?.end ?? 0,
        bytes: history?.bytes ?? 0,
        cap: history?.cap ?? 0,
      },
    };
    return (this.inspected = { at, cpu: cpuOf(board), inspection });
  }

  private breakpoints(): View['breakpoints'] {
    const { breakpoints, board } = this.target;
    const place = (address: number): string => describeAddress(board.program, address);
    return [
      ...breakpoints.code.map(({ id, source, addresses }) => ({
        id,
        kind: 'code' as const,
        title: source
          ? `${basename(source.file)}:${source.line}${addresses.length === 0 ? ' (no code)' : ''}`
          : place(addresses[0]),
        addresses: [...addresses],
        source: source ?? sourceAt(board, addresses[0]),
        followsLine: source !== undefined,
      })),
      ...breakpoints.watches.map(({ id, kind, address, length }) => ({
        id,
        kind,
        title: `${kind} ${place(address)}, ${length} B`,
        addresses: [],
      })),
    ];
  }
}
