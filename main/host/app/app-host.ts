import { EventEmitter } from 'node:events';
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { BoardDescription } from '../../core/boards/description';
import { UserError } from '../../core/user-error';
import { STATE_EXTENSION } from '../../debug/saved/machine-file';
import { parseEndpoint } from '../../serial/endpoint';
import { listPorts } from '../../serial/ports';
import { openBoard, openBoardFile } from '../boards/open-board';
import { writeFile } from '../files/write';
import { exampleNamed, linkedSource, listExamples } from '../programs';
import {
  COMMANDS,
  request,
  type AppCommandName,
  type AppEvent,
  type FileKind,
  type FileReference,
  type Handlers,
  type HostMessage,
  type MachineCommandName,
  type Preferences,
  type ProgramSource,
  type Settings,
} from '../protocol';
import { ACTIONS } from '../protocol/actions';
import type { MachineSettings, WorkerEvent } from '../worker/messages';
import { settingFor, type AppFlags } from './app-flags';
import { BoardChoice } from './board-choice';
import { faceOf } from '../help/board-face';
import { CLoader } from './c-loader';
import { buildCatalogue } from '../help/catalogue';
import { CurrentProgram } from './current-program';
import { DraftStore } from '../storage/draft-store';
import { FileAccess } from './file-access';
import { Machine } from './machine';
import { contentsOf } from './program-info';
import { ProgramLoader } from './program-loader';
import { SerialConnection } from './serial-connection';
import { SettingsStore } from '../storage/settings-store';
import { SourceSet } from './source-set';
import { storageFolder } from '../storage/stored-file';

/** The system's file dialogs. A shell without them is a browser, and is trusted less. */
export interface Dialogs {
  open(kind: FileKind): Promise<string | undefined>;
  folder(): Promise<string | undefined>;
  save(name: string): Promise<string | undefined>;
}

const THE_GAME = 'tic-tac-toe';
const SEND_PIECE = 16 << 10;
const MAX_UNSEEN = 12;
const FOLDER_ON_DESKTOP = `choose Board > ${ACTIONS.chooseFolder.label}, or start rvboard with --files DIR`;
/** A page is not trusted to name a folder that programs may then write to. */
const FOLDER_IN_BROWSER = 'name a folder for its files with rvboard serve --files DIR';

const isWorthKeeping = (event: AppEvent): boolean =>
  event.type === 'notice'
    ? event.severity !== 'info'
    : ['document', 'problems', 'warning'].includes(event.type);

/** The app apart from its window: what both shells put a face on. */
export class AppHost extends EventEmitter<{ settings: [Settings] }> {
  readonly files: FileAccess;
  readonly settings: SettingsStore;
  private readonly drafts: DraftStore;
  private readonly boards = new BoardChoice();
  /** The one that the worker has. */
  private board = this.boards.chosen;
  private readonly machine = new Machine((event) => this.hear(event));
  private readonly serial: SerialConnection = new SerialConnection(this.machine, (event) =>
    this.notify(event),
  );
  private readonly sources = new SourceSet();
  private readonly c: CLoader;
  private readonly loader: ProgramLoader;
  private readonly program: CurrentProgram;
  private readonly handlers = this.appCommands();
  private window?: (message: HostMessage) => void;
  /** What came while no window could show them. */
  private readonly unseen: AppEvent[] = [];
  private greeted = false;
  /** For the files of running programs, in place of what `--files` names. */
  private chosenFolder?: string;
  /** A file that is being sent stops when this changes. */
  private sending = 0;

  constructor(
    private readonly choices: AppFlags,
    private readonly dialogs?: Dialogs,
  ) {
    super();
    const warn = (text: string): void => this.notify({ type: 'notice', severity: 'warning', text });
    const { board, engine, baud, ext: extensions } = choices;
    const flags = Object.entries({ board, engine, baud, extensions }).filter(
      ([, value]) => value !== undefined,
    );
    this.settings = new SettingsStore(storageFolder(), Object.fromEntries(flags), warn);
    this.drafts = new DraftStore(storageFolder(), warn);
    this.files = new FileAccess(dialogs === undefined, choices.files);
    this.c = new CLoader(this.files, this.settings);
    this.loader = new ProgramLoader(
      this.files,
      this.boards,
      this.sources,
      this.drafts,
      this.c,
      () => ({ extensions: this.settings.value.extensions, force: choices.force }),
      (event) => this.notify(event),
    );
    this.program = new CurrentProgram(this.machine, this.loader, this.files, (event) =>
      this.notify(event),
    );
    for (const path of this.settings.value.recentFiles) this.files.grant(path);
  }

  /** Starts the board with a file, an example's name, or the game. Rejects if that cannot be opened. */
  async start(file?: string): Promise<void> {
    const problem = await this.boards.start(this.settings.value.board);
    this.board = this.boards.chosen;
    this.machine.start(this.machineSettings);
    for (const [index, on] of Object.entries(this.choices.switch ?? {}))
      this.machine.tell('setSwitch', { index: Number(index), on });
    await this.connectSerial();
    if (problem) this.notify({ type: 'notice', severity: 'warning', text: problem });
    const source =
      file === undefined ? firstProgramOf(this.board) : this.sourceNamed(file, this.choices.link);
    if (!source) return;
    const { origin, kernel, arguments: words } = this.choices;
    this.loader.setOwnFlags(source, { origin, kernel, arguments: words });
    // What the command line says holds for its program, even if it names the default board.
    if (this.choices.board && 'path' in source) this.boards.pin(source.path, this.board);
    await this.open(source);
  }

  /** Opens what a user named outside the window: on the command line, or to the system. */
  openNamed(file: string): Promise<void> {
    return this.open(this.sourceNamed(file));
  }

  /** Shows the user what went wrong, if it was theirs to put right. */
  attempt(work: Promise<unknown>): Promise<unknown> {
    return work.catch((error: unknown) =>
      this.notify({ type: 'notice', severity: 'error', text: messageOf(error) }),
    );
  }

  /** There is one window at a time. It gets nothing until it says `hello`. */
  setWindow(window: ((message: HostMessage) => void) | undefined): void {
    this.window = window;
    this.greeted = false;
    this.machine.tell('setWindow', false);
    this.machine.tell('stopPipeline', undefined);
    this.machine.tell('stopCaches', undefined);
    this.drafts.flush();
  }

  /** Takes anything at all from a window. What is not a request is ignored; a wrong one is refused. */
  async receive(message: unknown): Promise<void> {
    const { window } = this;
    const id = request.shape.id.safeParse((message as { id?: unknown } | null)?.id).data;
    if (id === undefined) return;
    let answer: HostMessage;
    try {
      answer = { type: 'reply', id, output: await this.carryOut(message) };
    } catch (error) {
      answer = { type: 'refusal', id, message: messageOf(error) };
    }
    if (window === this.window) window?.(answer);
  }

  notify(event: AppEvent): void {
    if (this.greeted) this.window?.(event);
    else if (isWorthKeeping(event)) this.unseen.splice(0, this.unseen.push(event) - MAX_UNSEEN);
  }

  async close(): Promise<void> {
    this.settings.flush();
    this.drafts.flush();
    this.program.close();
    await Promise.all([this.serial.connect(null, 0), this.machine.stop()]);
  }

  private get machineSettings(): MachineSettings {
    const { engine, extensions, speed, baud } = this.settings.value;
    const files = this.chosenFolder ?? this.choices.files;
    const howToChooseFiles = this.dialogs ? FOLDER_ON_DESKTOP : FOLDER_IN_BROWSER;
    return { board: this.board, engine, extensions, speed, baud, files, howToChooseFiles };
  }

  private hear(event: WorkerEvent): void {
    if (event.type === 'toBridge') return this.serial.write(event.bytes);
    if (event.type !== 'mounted') return this.notify(event);
    const before = this.board;
    this.board = event.board;
    this.notify({ type: 'board', board: faceOf(event.board) });
    if (before.serial.baud !== event.board.serial.baud) void this.attempt(this.connectSerial());
  }

  private carryOut(message: unknown): unknown {
    const parsed = request.safeParse(message).data;
    const checked = parsed && COMMANDS[parsed.command].input.safeParse(parsed.input);
    if (!parsed || !checked?.success)
      throw new UserError(`The request is malformed${parsed ? ` for ${parsed.command}` : ''}.`);
    const { command } = parsed;
    if (
      command === 'reset' ||
      command === 'powerCycle' ||
      command === 'open' ||
      command === 'flash'
    )
      this.sending++;
    if (command === 'powerCycle') this.program.adopt(undefined, undefined);
    if (command in this.handlers)
      return (this.handlers[command as AppCommandName] as (input: unknown) => unknown)(
        checked.data,
      );
    return this.machine.ask(command as MachineCommandName, checked.data as never);
  }

  private appCommands(): Handlers<AppCommandName> {
    return {
      hello: () => {
        const drafts = this.drafts.list();
        for (const { document } of drafts)
          if (document.path && !document.bundled) this.files.grant(document.path);
        this.greet();
        return { catalogue: buildCatalogue(), drafts };
      },
      setPreferences: (change) => this.prefer(change),
      openBoardFile: async (file) => {
        const { name, bytes } = this.files.readPicked(file);
        await this.choose(await openBoardFile(name, 'path' in file ? undefined : bytes));
      },
      runOnBoard: async (name) => {
        const before = this.board;
        this.boards.pin(this.program.file, await openBoard(name));
        await this.program.reload(false).catch((error: unknown) => {
          this.boards.pin(this.program.file, before);
          throw error;
        });
      },
      restartWorker: async () => {
        this.machine.start(this.machineSettings);
        this.notify({ type: 'worker', failure: null });
        this.machine.tell('setWindow', true);
        this.serial.announce();
        if (this.program.file !== undefined) await this.program.reload(false);
      },

      open: (source) => this.open(source),
      restartProgram: async ({ paused, edited }) => {
        await this.boards.refresh();
        await this.program.reload(paused, edited);
      },
      flash: (source) => this.program.flash(source),
      restoreState: (file) => this.restore(file),
      sendFile: (file) => this.sendFile(file),
      listPorts,

      check: (document) => this.loader.check(document),
      link: ({ main, file }) => {
        linkedSource(this.files.readPicked(file));
        this.sources.link(main, file);
      },
      unlink: ({ main, name }) => this.sources.unlink(main, name),
      usesMakefile: (path) => this.c.usesMakefile(path),
      agreeToMakefile: ({ path, agreed }) => this.c.agreeToMakefile(path, agreed),
      export: ({ document, format }) => this.loader.export(document, format),
      readSource: (path) => this.sources.uploadedDocument(path) ?? this.files.readDocument(path),
      saveDocument: ({ path, text, savedText }) => {
        const newer = this.files.saveText(path, text, savedText);
        if (newer === null) this.program.saved(path);
        return newer;
      },
      keepDraft: (draft) => {
        // A draft's path is trusted when it comes back, so it must be one that could be saved to now.
        const { path, bundled } = draft.document;
        const trusted = path === undefined || bundled || this.files.mayWrite(path);
        this.drafts.keep(
          trusted ? draft : { ...draft, document: { ...draft.document, path: undefined } },
          draft.document,
        );
      },
      dropDraft: (id) => this.drafts.drop(id),

      pickFile: async (kind) => {
        const path = await this.dialogs?.open(kind);
        return path ? this.files.grant(path) : null;
      },
      chooseFolder: async () => {
        if (!this.dialogs)
          throw new UserError(`A browser cannot choose a program’s folder: ${FOLDER_IN_BROWSER}.`);
        const path = await this.dialogs.folder();
        if (!path) return false;
        this.chosenFolder = path;
        this.machine.tell('configure', this.machineSettings);
        return true;
      },
      saveAs: async ({ name, bytes }) => {
        const path = await this.dialogs?.save(basename(name));
        if (path) writeFile(path, bytes);
        return path ? this.files.grant(path) : null;
      },
    };
  }

  private greet(): void {
    this.greeted = true;
    this.notify({ type: 'settings', settings: this.settings.value });
    this.notify({ type: 'board', board: faceOf(this.board) });
    this.notify({ type: 'serial', status: this.serial.status });
    this.notify({ type: 'worker', failure: this.machine.failure });
    this.program.announce();
    for (const event of this.unseen.splice(0)) this.notify(event);
    this.machine.tell('setWindow', true);
  }

  private sourceNamed(
    file: string,
    link: readonly string[] = [],
  ): { example: string } | { path: string } {
    const example = existsSync(file) ? undefined : exampleNamed(file);
    const path = example?.path ?? this.files.grant(file);
    for (const other of link) this.sources.link(path, { path: this.files.grant(other) });
    return example ? { example: file } : { path };
  }

  private async open(source: ProgramSource): Promise<void> {
    const name = 'path' in source ? source.path : 'name' in source ? source.name : '';
    if (name.endsWith(STATE_EXTENSION)) return this.restore(source as FileReference);
    await this.boards.refresh();
    await this.program.open(source);
    if (!('path' in source)) return;
    this.settings.addRecentFile(source.path);
    this.settingsChanged();
  }

  private async prefer({ board, ...change }: Partial<Preferences>): Promise<void> {
    if (change.endpoint) parseEndpoint(change.endpoint);
    const machineOf = ({ engine, extensions }: Settings): string =>
      `${engine} ${extensions.join()}`;
    const before = machineOf(this.settings.value);
    this.settings.update(change);
    this.machine.tell('configure', this.machineSettings);
    if (board === undefined) this.settingsChanged();
    else await this.choose(await openBoard(board));
    if ('endpoint' in change || 'baud' in change) await this.connectSerial();
    if (machineOf(this.settings.value) === before || this.program.file === undefined) return;
    await this.program.reload(false).catch((error: unknown) => this.beginAnew(this.board, error));
  }

  /** The present program goes along, if it can. */
  private async choose(board: BoardDescription): Promise<void> {
    const setting = settingFor(board);
    if (setting !== undefined) this.settings.update({ board: setting });
    this.settingsChanged();
    this.boards.chosen = board;
    this.boards.pin(this.program.file, board);
    if (!board.file && board.name === this.board.name) return;
    try {
      if (!(await this.program.moveTo(board))) await this.beginAnew(board);
    } catch (error) {
      await this.beginAnew(board, error);
    }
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
    if (error)
      this.notify({ type: 'notice', severity: 'warning', text: messageOf(error) + instead });
  }

  private async restore(file: FileReference): Promise<void> {
    const { name, bytes } = this.files.readPickedState(file);
    const { image, board, extensions, baud } = await this.machine.ask('restore', { name, bytes });
    this.settings.update({ baud });
    this.settingsChanged();
    this.program.adopt(
      undefined,
      image && {
        ...{ board, image, extensions },
        info: { name: basename(name), hint: '', file: name, ...contentsOf(image, this.files) },
      },
    );
    await this.connectSerial();
  }

  private async sendFile(file: FileReference): Promise<void> {
    const { name, bytes } = this.files.readPicked(file);
    const sending = ++this.sending;
    this.notify({
      type: 'notice',
      severity: 'info',
      text: `Sending ${basename(name)}, ${bytes.length} bytes. Reset stops it.`,
    });
    for (let at = 0; at < bytes.length && sending === this.sending; at += SEND_PIECE) {
      await this.machine.ask('send', new Uint8Array(bytes.subarray(at, at + SEND_PIECE)));
    }
  }

  private connectSerial(): Promise<void> {
    const { endpoint, baud } = this.settings.value;
    return this.serial.connect(endpoint, baud ?? this.board.serial.baud);
  }

  private settingsChanged(): void {
    this.notify({ type: 'settings', settings: this.settings.value });
    this.emit('settings', this.settings.value);
  }
}

/** The game, or another example that runs on the board, if there is any. */
function firstProgramOf({ name }: BoardDescription): { example: string } | undefined {
  const fit = listExamples().filter(({ boards }) => boards.includes(name));
  const first = fit.find((example) => example.name === THE_GAME) ?? fit.at(0);
  return first && { example: first.name };
}

function messageOf(error: unknown): string {
  if (error instanceof UserError) return error.message;
  console.error(error);
  return `rvboard has a fault: ${error instanceof Error ? error.message : String(error)}`;
}
