import { basename } from 'node:path';
import type { BoardDescription } from '../../core/boards/description';
import type { Extension } from '../../core/isa/extensions';
import { STATE_EXTENSION } from '../../debug/saved/machine-file';
import { parseEndpoint } from '../../serial/endpoint';
import { openBoard } from '../boards/open-board';
import { isPipe } from '../files/read';
import { faceOf } from '../help/board-face';
import { exampleNamed, listExamples, THE_GAME } from '../programs';
import type {
  AppEvent,
  FileReference,
  Preferences,
  ProgramSource,
  Settings,
  SourceDocument,
} from '../protocol';
import type { SettingsStore } from '../storage/settings-store';
import type { MachineSettings, WorkerEvent } from '../worker/messages';
import { settingFor } from './app-flags';
import type { BoardChoice } from './board-choice';
import { CurrentProgram } from './current-program';
import { messageOf, noticeOf } from './failures';
import type { FileAccess } from './file-access';
import { Machine } from './machine';
import { contentsOf } from './program-info';
import type { ProgramLoader } from './program-loader';
import { SerialConnection } from './serial-connection';

/** The game, or another example that runs on the board, if there is any. */
export function firstProgramOf({ name }: BoardDescription): { example: string } | undefined {
  const fit = listExamples().filter(({ boards }) => boards.includes(name));
  const first = fit.find((example) => example.name === THE_GAME) ?? fit.at(0);
  return first && { example: first.name };
}

/** A change of this needs a new machine. */
const cpuOf = ({ engine, extensions }: Settings): string => `${engine} ${extensions.join()}`;

/** Keeps the worker's board, its program and its serial line as the user has asked for them. */
export class MachineSetup {
  readonly machine = new Machine((event) => this.hear(event));
  readonly program: CurrentProgram;
  private readonly serial: SerialConnection;
  /** The one that the worker has. */
  private board: BoardDescription;
  private extensions?: readonly Extension[];

  constructor(
    private readonly settings: SettingsStore,
    private readonly boards: BoardChoice,
    private readonly files: FileAccess,
    loader: ProgramLoader,
    private programFiles: Pick<MachineSettings, 'files' | 'howToChooseFiles'>,
    private readonly emit: (event: AppEvent) => void,
  ) {
    this.board = boards.chosen;
    this.program = new CurrentProgram(this.machine, loader, files, emit);
    this.serial = new SerialConnection(this.machine, emit);
  }

  /** Starts the user's board, with no program yet. */
  async start(switches: Readonly<Record<number, boolean>> = {}): Promise<void> {
    const problem = await this.boards.start(this.settings.value.board);
    this.board = this.boards.chosen;
    this.machine.start(this.machineSettings);
    for (const [index, on] of Object.entries(switches))
      this.machine
        .ask('setSwitch', { index: Number(index), on })
        .catch((error: unknown) => this.emit(noticeOf(error)));
    await this.connectSerial();
    if (problem) this.emit({ type: 'notice', severity: 'warning', text: problem });
  }

  /** Tells a new window. */
  announce(): void {
    this.announceSettings();
    this.emit({ type: 'board', board: faceOf(this.board, this.extensions) });
    this.emit({ type: 'serial', status: this.serial.status });
    this.emit({ type: 'worker', failure: this.machine.failure });
    this.program.announce();
  }

  async close(): Promise<void> {
    this.program.close();
    await Promise.all([this.serial.connect(null, 0), this.machine.stop()]);
  }

  async restartWorker(): Promise<void> {
    this.machine.start(this.machineSettings);
    this.emit({ type: 'worker', failure: null });
    this.machine.tell('setWindow', true);
    this.serial.announce();
    if (this.program.file !== undefined) await this.program.reload(false);
  }

  async open(source: ProgramSource): Promise<void> {
    const name = 'path' in source ? source.path : 'name' in source ? source.name : '';
    if (name.endsWith(STATE_EXTENSION)) return this.restore(source as FileReference);
    // A pipe is no file to save to, or to open again another day.
    if ('path' in source && isPipe(source.path)) return this.open(this.files.readPicked(source));
    await this.boards.refresh();
    await this.program.open(source);
    if (!('path' in source)) return;
    this.settings.addRecentFile(source.path);
    this.announceSettings();
  }

  async restartProgram(paused: boolean, edited?: SourceDocument): Promise<void> {
    await this.boards.refresh();
    await this.program.reload(paused, edited);
  }

  async restore(file: FileReference): Promise<void> {
    const { name, bytes } = this.files.readPickedState(file);
    const { image, board, extensions, baud } = await this.machine.ask('restore', { name, bytes });
    this.settings.override({ baud });
    this.configure();
    this.announceSettings();
    this.program.adopt(
      undefined,
      image && {
        ...{ board, image, extensions },
        info: { name: basename(name), hint: '', file: name, ...contentsOf(image, this.files) },
      },
    );
    await this.connectSerial();
  }

  async prefer({ board, ...change }: Partial<Preferences>): Promise<void> {
    if (change.endpoint) parseEndpoint(change.endpoint);
    const before = cpuOf(this.settings.value);
    this.settings.update(change);
    this.configure();
    if (board === undefined) this.announceSettings();
    else await this.chooseBoard(await openBoard(board));
    if ('endpoint' in change || 'baud' in change) await this.connectSerial();
    if (cpuOf(this.settings.value) === before || this.program.file === undefined) return;
    await this.program.reload(false).catch((error: unknown) => this.beginAnew(this.board, error));
  }

  /** Makes it the user's board. The present program goes along, if it can. */
  async chooseBoard(board: BoardDescription): Promise<void> {
    const setting = settingFor(board);
    if (setting !== undefined) this.settings.update({ board: setting });
    this.announceSettings();
    this.boards.chosen = board;
    this.boards.pin(this.program.file, board);
    if (!board.file && board.name === this.board.name) return;
    try {
      if (!(await this.program.moveTo(board))) await this.beginAnew(board);
    } catch (error) {
      await this.beginAnew(board, error);
    }
  }

  /** Moves only the present program, and leaves the user's board as it is. */
  async runOnBoard(board: BoardDescription): Promise<void> {
    const before = this.board;
    this.boards.pin(this.program.file, board);
    await this.program.reload(false).catch((error: unknown) => {
      this.boards.pin(this.program.file, before);
      throw error;
    });
  }

  /** For the files of running programs, in place of what `--files` names. */
  chooseFolder(files: string): void {
    this.programFiles = { ...this.programFiles, files };
    this.configure();
  }

  /** For when the present program cannot go on. */
  private async beginAnew(board: BoardDescription, error?: unknown): Promise<void> {
    const first = firstProgramOf(board);
    this.boards.pin(first && exampleNamed(first.example)?.path, board);
    if (first) await this.open(first);
    else {
      await this.machine.ask('unload', board);
      this.program.adopt(undefined, undefined);
    }
    const instead = first?.example === THE_GAME ? '\nThe game runs instead.' : '';
    if (error) this.emit({ type: 'notice', severity: 'warning', text: messageOf(error) + instead });
  }

  private get machineSettings(): MachineSettings {
    const { engine, extensions, speed, baud } = this.settings.value;
    return { board: this.board, engine, extensions, speed, baud, ...this.programFiles };
  }

  private configure(): void {
    this.machine.tell('configure', this.machineSettings);
  }

  private hear(event: WorkerEvent): void {
    if (event.type === 'toBridge') return this.serial.write(event.bytes);
    if (event.type === 'programReplaced') return this.program.forgetReplaced();
    if (event.type !== 'mounted') return this.emit(event);
    const before = this.board;
    this.board = event.board;
    this.extensions = event.extensions;
    this.emit({ type: 'board', board: faceOf(event.board, event.extensions) });
    if (before.serial.baud !== event.board.serial.baud)
      this.connectSerial().catch((error: unknown) => this.emit(noticeOf(error)));
  }

  private connectSerial(): Promise<void> {
    const { endpoint, baud } = this.settings.value;
    return this.serial.connect(endpoint, baud ?? this.board.serial.baud);
  }

  private announceSettings(): void {
    this.emit({ type: 'settings', settings: this.settings.value });
  }
}
