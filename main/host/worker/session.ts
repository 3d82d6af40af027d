import { isDeepStrictEqual } from 'node:util';
import { pinsOf } from '../../core/devices/device-types';
import { extensionsOf, type BoardDescription } from '../../core/boards/description';
import { pictureOf, type BitmapChoice } from '../../core/picture';
import { lineAt, symbolNamed } from '../../core/program';
import { UserError } from '../../core/user-error';
import { CommandConsole } from '../../debug/console/console';
import { Debugger } from '../../debug/debugger';
import { GdbServer } from '../../debug/gdb/server';
import { flashModeFor } from '../../serial/flash';
import { makePayload } from '../../serial/payload';
import { programFiles } from '../files/program-files';
import { createBoard } from '../boards/create-board';
import { loaderIsListening } from '../flashing/loader-status';
import { RunDriver } from '../running/run-driver';
import { UartLink } from '../running/uart-link';
import { CacheView } from './studies/cache-view';
import { DatapathView } from './studies/datapath-view';
import { Flashing } from './flashing';
import { ViewFrames, type Look } from './view-frames';
import type { MachineProgram, MachineSettings, WorkerEvent } from './messages';
import { OutsideFlashes } from './outside-flashes';
import { PipelineView } from './studies/pipeline-view';
import { Viewer } from './viewer';

const START_UP_SECONDS = 0.01;
/** How far the board may run ahead of the serial bridge. */
const BRIDGE_BACKLOG = 128 << 10;

/** All that belongs to one board, and is made anew with it. */
interface MountedBoard {
  readonly target: Debugger;
  readonly link: UartLink;
  readonly driver: RunDriver;
  readonly flashing: Flashing;
  readonly outsideFlashes: OutsideFlashes;
  readonly viewer: Viewer;
  readonly pipeline: PipelineView;
  readonly caches: CacheView;
  readonly datapath: DatapathView;
}

type Hardware = Pick<MachineProgram, 'board' | 'extensions'>;

/** The worker's state: a board under a debugger, and everything that is plugged into it. */
export class Session {
  mounted: MountedBoard;
  inspecting = false;
  bitmap?: BitmapChoice;
  readonly frames: ViewFrames;
  readonly console: CommandConsole;
  /** Bytes on their way to the serial bridge; undefined while there is none. */
  private bridgeBacklog?: number;
  /** Until it is on the board. */
  private coming?: MachineProgram;
  private gdb?: GdbServer;

  constructor(
    private settings: MachineSettings,
    readonly post: (event: WorkerEvent) => void,
  ) {
    this.frames = new ViewFrames(
      () => this.look(),
      post,
      () => this.mounted.driver.wake(),
    );
    this.mounted = this.mount(this.newDebugger(settings));
    const showDialog = (action: 'saveState' | 'restoreState') => (): Promise<void> =>
      Promise.resolve(post({ type: 'action', action }));
    this.console = new CommandConsole(this.target, {
      print: (line) => this.frames.print(line),
      save: showDialog('saveState'),
      restore: showDialog('restoreState'),
    });
  }

  get target(): Debugger {
    return this.mounted.target;
  }

  configure(settings: MachineSettings): void {
    const { engine, extensions } = this.settings;
    this.settings = settings;
    if (engine !== settings.engine || extensions.join() !== settings.extensions.join())
      this.unload(this.target.board.description);
    const baud = settings.baud ?? this.target.board.description.serial.baud;
    if (baud !== this.target.board.line.state.baud) this.target.input({ type: 'baud', baud });
    this.mounted.driver.wake();
  }

  /** Turns to another board. */
  replace(target: Debugger): void {
    this.mounted.flashing.cancel('by a change of machine');
    this.mounted.driver.stop();
    this.mounted.link.release();
    this.console.debug(target);
    this.gdb?.debug(target);
    this.mounted = this.mount(target);
    this.frames.request();
  }

  unload(board: BoardDescription): void {
    // First, since the switches carry over.
    this.mounted.flashing.cancel('by a change of machine');
    this.replace(this.newDebugger({ board, extensions: this.settings.extensions }, this.target));
  }

  load(program: MachineProgram, paused: boolean): void {
    const { image } = program;
    const before = this.target.board.program;
    this.prepareFor(program);
    this.target.input({ type: 'discardSerial' });
    this.target.load(image);
    if (before && !this.gdb?.attached) this.target.breakpoints.followLabels(before);
    if (!paused && !this.gdb?.attached) return this.target.resume({ kind: 'run' });
    this.target.runToEntry();
    // Start-up code that the assembler added has no line to show, so go on to the user's own.
    const main = symbolNamed(image, 'main')?.address;
    if (!paused || main === undefined || lineAt(image, image.entry)) return;
    const { board } = this.target;
    this.target.resume({
      kind: 'condition',
      holds: () => board.state.pc === main,
      deadline: board.time + START_UP_SECONDS * board.clock.hertz,
      after: 'instruction',
    });
  }

  startFlash(program: MachineProgram): Promise<boolean> {
    const { image, board } = program;
    // A refusal must come while the board still has the program that runs now.
    makePayload(image, board, flashModeFor(board, this.settings.baud ?? board.serial.baud));
    this.prepareFor(program);
    return this.mounted.flashing.start(image);
  }

  setBridge(present: boolean): void {
    this.bridgeBacklog = present ? 0 : undefined;
    this.mounted.driver.wake();
  }

  bridged(count: number): void {
    if (this.bridgeBacklog === undefined) return;
    if (this.bridgeBacklog > BRIDGE_BACKLOG) this.mounted.driver.wake();
    this.bridgeBacklog = Math.max(0, this.bridgeBacklog - count);
  }

  async serveGdb(port: number | null): Promise<void> {
    this.gdb?.close();
    this.gdb = undefined;
    const changed = (): void => this.frames.request();
    const detached = (): void => this.target.resume({ kind: 'run' });
    if (port !== null) {
      const listen = (on: number): Promise<GdbServer> =>
        GdbServer.listen(this.target, on, {
          attached: changed,
          killed: changed,
          exited: detached,
          detached,
        });
      // The window shows the address, so any free port will do if the usual one is taken.
      this.gdb = await listen(port).catch((error) =>
        error instanceof UserError ? listen(0) : Promise.reject(error as Error),
      );
    }
    changed();
  }

  private prepareFor(wanted: MachineProgram): void {
    this.coming = wanted;
    this.mounted.flashing.cancel('for another program');
    const { description, extensions } = this.target.board;
    if (
      !isDeepStrictEqual(description, wanted.board) ||
      extensionsOf(description, wanted.extensions).join() !== extensions.join()
    )
      this.replace(this.newDebugger(wanted, this.target));
  }

  /** The switches and the breakpoints carry over. */
  private newDebugger({ board, extensions }: Hardware, before?: Debugger): Debugger {
    const { engine, baud } = this.settings;
    // They mean the same only on a board that is wired the same.
    const carried = isDeepStrictEqual(before?.board.description.switches, board.switches)
      ? before
      : undefined;
    const length = Math.min(carried?.board.controls.counts.switches ?? 0, pinsOf(board).switches);
    const bits = carried?.board.controls.state.switches ?? 0;
    const positions = Array.from({ length }, (_, index) => ((bits >> index) & 1) === 1);
    const fileService = programFiles(() => this.settings.files, this.settings.howToChooseFiles);
    const target = new Debugger(
      createBoard({
        board,
        engine,
        baud: baud ?? undefined,
        ext: extensions,
        switch: positions,
        fileService,
      }),
      { record: true, attached: true, check: 'assembly' },
    );
    if (before) target.breakpoints.adopt(before.breakpoints);
    return target;
  }

  private mount(target: Debugger): MountedBoard {
    const { board } = target;
    this.post({ type: 'mounted', board: board.description, extensions: board.extensions });
    const changed = (): void => this.frames.request();
    target.listeners.add({
      changed,
      stopped: changed,
      restarted: () => {
        this.nameRun();
        changed();
      },
      resumed: changed,
      warned: (text) => this.post({ type: 'warning', text }),
      // One that asks the user to act has to stay until it is read.
      noted: (note) =>
        this.post({
          type: 'notice',
          severity: note.includes('--files') ? 'warning' : 'info',
          text: `${note[0].toUpperCase()}${note.slice(1)}.`,
        }),
    });
    const flashing = new Flashing(target, this.post, changed);
    const driver = new RunDriver(target, {
      realTime: () =>
        this.settings.speed === 'realTime' ||
        board.clock.state.slow ||
        (!flashing.active && loaderIsListening(board)),
      held: () => this.frames.congested || (this.bridgeBacklog ?? 0) > BRIDGE_BACKLOG,
      limit: () => flashing.nextPollTime,
      showsNoChange: () => this.frames.showsNoChange,
      frameAround: (time) => {
        const { video } = board.devices.faces;
        return video?.raster('present') && video.frameAround?.(time);
      },
      afterSlice: (endedFrame) => this.afterSlice(endedFrame),
    });
    return {
      target,
      driver,
      flashing,
      outsideFlashes: new OutsideFlashes(board),
      link: new UartLink(target),
      viewer: new Viewer(target),
      pipeline: new PipelineView(target),
      caches: new CacheView(target),
      datapath: new DatapathView(target),
    };
  }

  private nameRun(): void {
    const { program } = this.target.board;
    if (!program && this.target.board.state.steps === 0) this.frames.startRun('Power cycle');
    if (!program || program !== this.coming?.image) return;
    this.frames.startRun(this.coming.info.name);
    this.coming = undefined;
  }

  private afterSlice(endedFrame: boolean): void {
    const { target, viewer, link, flashing, outsideFlashes } = this.mounted;
    viewer.speed.measure();
    const bytes = flashing.hear(link.exchange());
    this.frames.show(bytes);
    if (bytes.length > 0 && this.bridgeBacklog !== undefined) {
      this.bridgeBacklog += bytes.length;
      this.post({ type: 'toBridge', bytes });
    }
    if (!target.travelling && outsideFlashes.hasReplacedProgram() && !flashing.active) {
      target.adopt(undefined);
      this.post({ type: 'programReplaced' });
    }
    flashing.poll();
    this.frames.offer(endedFrame);
  }

  private look(): Look | undefined {
    const { target, viewer, driver, flashing } = this.mounted;
    if (target.travelling) return undefined;
    const picture = pictureOf(target.board, 'present', this.bitmap);
    const view = {
      ...viewer.look({ inspecting: this.inspecting, still: driver.asleep, picture }),
      flash: flashing.view,
      gdb: this.gdb ? { address: this.gdb.address, attached: this.gdb.attached } : null,
    };
    return { view, picture };
  }
}
