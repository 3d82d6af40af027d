import { EventEmitter } from 'node:events';
import { basename } from 'node:path';
import { UserError } from '../../core/user-error';
import { listPorts } from '../../serial/ports';
import { openBoard, openBoardFile } from '../boards/open-board';
import { writeFile } from '../files/write';
import { exampleFor, linkedSource } from '../programs';
import {
  COMMANDS,
  request,
  type AppCommandName,
  type AppEvent,
  type FileKind,
  type Handlers,
  type HostMessage,
  type MachineCommandName,
  type Settings,
} from '../protocol';
import { ACTIONS } from '../protocol/actions';
import { storageFolder } from '../storage/storage-folder';
import type { AppFlags } from './app-flags';
import { BoardChoice } from './board-choice';
import { CLoader } from './c-loader';
import { buildCatalogue } from '../help/catalogue';
import { DraftStore } from '../storage/draft-store';
import { messageOf, noticeOf } from './failures';
import { FileAccess } from './file-access';
import { firstProgramOf, MachineSetup } from './machine-setup';
import { ProgramLoader } from './program-loader';
import { SettingsStore } from '../storage/settings-store';
import { SourceSet } from './source-set';

/** The system's file dialogs. A shell without them is a browser, and is trusted less. */
export interface Dialogs {
  open(kind: FileKind): Promise<string | undefined>;
  folder(): Promise<string | undefined>;
  save(name: string): Promise<string | undefined>;
}

const MAX_UNSEEN = 12;
const FOLDER_ON_DESKTOP = `choose Board > ${ACTIONS.chooseFolder.label}, or start rvboard with --files DIR`;
/** A page is not trusted to name a folder that programs may then write to. */
const FOLDER_IN_BROWSER = 'name a folder for its files with rvboard serve --files DIR';

const isWorthKeeping = (event: AppEvent): boolean =>
  event.type === 'notice'
    ? event.severity !== 'info'
    : ['document', 'problems', 'warning'].includes(event.type);

/** The app apart from its window: what both shells put a face on. It routes the window's requests. */
export class AppHost extends EventEmitter<{ settings: [Settings] }> {
  readonly files: FileAccess;
  readonly settings: SettingsStore;
  private readonly drafts: DraftStore;
  private readonly boards = new BoardChoice();
  private readonly sources = new SourceSet();
  private readonly c: CLoader;
  private readonly loader: ProgramLoader;
  private readonly setup: MachineSetup;
  private readonly handlers = this.appCommands();
  private window?: (message: HostMessage) => void;
  /** What came while no window could show them. */
  private readonly unseen: AppEvent[] = [];
  private greeted = false;

  constructor(
    private readonly flags: AppFlags,
    private readonly dialogs?: Dialogs,
  ) {
    super();
    const warn = (text: string): void => this.notify({ type: 'notice', severity: 'warning', text });
    const { board, engine, baud, ext: extensions } = flags;
    const overrides = Object.entries({ board, engine, baud, extensions }).filter(
      ([, value]) => value !== undefined,
    );
    this.settings = new SettingsStore(storageFolder(), Object.fromEntries(overrides), warn);
    this.drafts = new DraftStore(storageFolder(), warn);
    this.files = new FileAccess(dialogs === undefined, flags.files);
    this.c = new CLoader(this.files, this.settings);
    this.loader = new ProgramLoader(
      this.files,
      this.boards,
      this.sources,
      this.drafts,
      this.c,
      () => ({ extensions: this.settings.value.extensions, force: flags.force }),
      (event) => this.notify(event),
    );
    const programFiles = {
      files: flags.files,
      howToChooseFiles: dialogs ? FOLDER_ON_DESKTOP : FOLDER_IN_BROWSER,
    };
    this.setup = new MachineSetup(
      this.settings,
      this.boards,
      this.files,
      this.loader,
      programFiles,
      (event) => this.notify(event),
    );
    for (const path of this.settings.value.recentFiles) this.files.grant(path);
  }

  /** Starts the board with a file, an example's name, or the game. Rejects if that cannot be opened. */
  async start(file?: string): Promise<void> {
    const { boards, flags } = this;
    await this.setup.start(flags.switch);
    const source =
      file === undefined ? firstProgramOf(boards.chosen) : this.sourceNamed(file, flags.link);
    if (!source) return;
    const { origin, kernel, arguments: words } = flags;
    this.loader.setOwnFlags(source, { origin, kernel, arguments: words });
    // What the command line says holds for its program, even if it names the default board.
    if (flags.board && 'path' in source) boards.pin(source.path, boards.chosen);
    await this.setup.open(source);
  }

  /** Opens what a user named outside the window: on the command line, or to the system. */
  async openNamed(file: string): Promise<void> {
    await this.setup.open(this.sourceNamed(file));
  }

  /** Shows the user what went wrong, if it was theirs to put right. */
  attempt(work: Promise<unknown>): Promise<unknown> {
    return work.catch((error: unknown) => this.notify(noticeOf(error)));
  }

  /** There is one window at a time. It gets nothing until it says `hello`. */
  setWindow(window: ((message: HostMessage) => void) | undefined): void {
    this.window = window;
    this.greeted = false;
    const { machine } = this.setup;
    machine.tell('setWindow', false);
    machine.tell('stopPipeline', undefined);
    machine.tell('stopCaches', undefined);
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
    if (event.type === 'settings') this.emit('settings', event.settings);
    if (this.greeted) this.window?.(event);
    else if (isWorthKeeping(event)) this.unseen.splice(0, this.unseen.push(event) - MAX_UNSEEN);
  }

  async close(): Promise<void> {
    this.settings.flush();
    this.drafts.flush();
    await this.setup.close();
  }

  private carryOut(message: unknown): unknown {
    const parsed = request.safeParse(message).data;
    const checked = parsed && COMMANDS[parsed.command].input.safeParse(parsed.input);
    if (!parsed || !checked?.success)
      throw new UserError(`The request is malformed${parsed ? ` for ${parsed.command}` : ''}.`);
    const { command } = parsed;
    if (command === 'powerCycle') this.setup.program.adopt(undefined, undefined);
    if (command in this.handlers)
      return (this.handlers[command as AppCommandName] as (input: unknown) => unknown)(
        checked.data,
      );
    return this.setup.machine.ask(command as MachineCommandName, checked.data as never);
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
      setPreferences: (change) => this.setup.prefer(change),
      openBoardFile: async (file) => {
        const { name, bytes } = this.files.readPicked(file);
        await this.setup.chooseBoard(await openBoardFile(name, 'path' in file ? undefined : bytes));
      },
      runOnBoard: async (name) => this.setup.runOnBoard(await openBoard(name)),
      restartWorker: () => this.setup.restartWorker(),

      open: (source) => this.setup.open(source),
      restartProgram: ({ paused, edited }) => this.setup.restartProgram(paused, edited),
      flash: (source) => this.setup.program.flash(source),
      restoreState: (file) => this.setup.restore(file),
      sendFile: (file) => {
        const { name, bytes } = this.files.readPicked(file);
        const text = `Sending ${basename(name)}, ${bytes.length} bytes. Reset stops it.`;
        this.notify({ type: 'notice', severity: 'info', text });
        return this.setup.machine.sendAll(bytes);
      },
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
        if (newer === null) this.setup.program.saved(path);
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
        if (path) this.setup.chooseFolder(path);
        return Boolean(path);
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
    this.setup.announce();
    for (const event of this.unseen.splice(0)) this.notify(event);
    this.setup.machine.tell('setWindow', true);
  }

  private sourceNamed(
    file: string,
    link: readonly string[] = [],
  ): { example: string } | { path: string } {
    const example = exampleFor(file);
    const path = example?.path ?? this.files.grant(file);
    for (const other of link) this.sources.link(path, { path: this.files.grant(other) });
    return example ? { example: file } : { path };
  }
}
