import type { BoardDescription } from '../../core/boards/description';
import { lineAt, symbolNamed } from '../../core/program';
import { unlessRefused, UserError } from '../../core/user-error';
import type { AppEvent, ProgramSource, SourceDocument } from '../protocol';
import type { FileAccess } from './file-access';
import { FileWatcher } from './file-watcher';
import type { Machine } from './machine';
import type { LoadedProgram, ProgramLoader } from './program-loader';

/** The program on the board: where it came from, so that it can be loaded again when that changes. */
export class CurrentProgram {
  private source?: ProgramSource;
  private loaded?: LoadedProgram;
  private readonly watcher = new FileWatcher((path) => void this.reloadRebuilt(path));

  constructor(
    private readonly machine: Machine,
    private readonly loader: ProgramLoader,
    private readonly files: FileAccess,
    private readonly emit: (event: AppEvent) => void,
  ) {}

  /** As messages name it. */
  get file(): string | undefined {
    return this.loaded?.info.file;
  }

  /** Tells a new window. */
  announce(): void {
    this.emit({ type: 'program', program: this.loaded?.info ?? null, fresh: false });
    // The editor's own text comes back as a draft; its file is the one to show beside that.
    const edited = this.source && 'document' in this.source;
    const document = edited ? this.tryToRead(this.loaded?.document?.path) : this.loaded?.document;
    if (document) this.emit({ type: 'document', reason: 'opened', document });
    else if (!edited) this.showMainSource();
  }

  /** The board is not touched unless the program is sound. */
  async open(source: ProgramSource, showAs: 'opened' | 'changed' = 'opened'): Promise<void> {
    // A file with errors is watched too, so that mending it in another editor starts it.
    if ('path' in source) this.watch(source.path);
    const program = await this.loader.build(source, showAs);
    await this.machine.ask('load', { ...program, paused: false });
    // Someone who runs their edits again and again has heard of the move.
    const isKnown = this.file === program.info.file && this.loaded?.board === program.board;
    this.adopt(source, program, true);
    if (program.boardNote && (!isKnown || program.boardNote.includes('--board')))
      this.emit({ type: 'notice', severity: 'warning', text: program.boardNote });
    if (!program.document && showAs === 'opened') this.showMainSource();
  }

  async flash(source: ProgramSource): Promise<void> {
    const program = await this.loader.build(source, 'opened');
    // It is not watched: a reload would go round the UART.
    if (await this.machine.ask('flash', program))
      this.adopt(source, { ...program, path: undefined });
  }

  /**
   * False for a saved state, and for an example of a quite different board. The two Spartan-3A boards
   * look alike, so between them that is an error, which tells why the example has gone.
   */
  async moveTo(board: BoardDescription): Promise<boolean> {
    const program = this.source && (await this.loader.build(this.source, 'changed'));
    if (program && program.board.name === board.fuller?.name)
      throw new UserError(`${program.info.name} needs the ${program.board.name} board.`);
    if (program?.board.name !== board.name) return false;
    await this.machine.ask('load', { ...program, paused: false });
    this.adopt(this.source, program, true);
    return true;
  }

  /** Builds it anew where it can, since the board or the file may have changed. */
  async reload(paused: boolean, edited?: SourceDocument): Promise<void> {
    const source = edited ? { document: edited } : this.source;
    const program = source ? await this.loader.build(source, 'changed') : this.loaded;
    if (!program) throw new UserError('No program is loaded. Pick an example, or open a file.');
    await this.machine.ask('load', { ...program, paused });
    this.adopt(source, program, true);
  }

  adopt(
    source: ProgramSource | undefined,
    program: LoadedProgram | undefined,
    fresh = false,
  ): void {
    this.source = source;
    this.loaded = program;
    this.watch(program?.path);
    this.emit({ type: 'program', program: program?.info ?? null, fresh });
  }

  /** Nothing is known of a program that another sender has flashed. */
  forgetReplaced(): void {
    this.adopt(undefined, undefined, true);
    this.emit({ type: 'problems', diagnostics: [], notes: [] });
    this.emit({
      type: 'notice',
      severity: 'info',
      text: 'A program came over the UART, and has started.',
    });
  }

  /** A save from our own editor is no rebuild. */
  saved(path: string): void {
    if (path === this.loaded?.path) this.watch(path);
  }

  close(): void {
    this.watcher.watch(undefined);
  }

  private watch(path: string | undefined): void {
    this.watcher.watch(path !== undefined && this.files.isPicked(path) ? path : undefined);
  }

  private async reloadRebuilt(path: string): Promise<void> {
    try {
      await this.open({ path }, 'changed');
      this.emit({
        type: 'notice',
        severity: 'info',
        text: `${this.loaded?.info.name} changed on disk, and was loaded again.`,
      });
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.emit({ type: 'notice', severity: 'error', text: error.message });
    }
  }

  /** For an ELF: the source of `main`, or else of its first instruction. */
  private showMainSource(): void {
    const image = this.loaded?.image;
    const line = image && lineAt(image, symbolNamed(image, 'main')?.address ?? image.entry);
    const document = this.tryToRead(line?.file);
    if (document) this.emit({ type: 'document', reason: 'linked', document });
  }

  private tryToRead(path: string | undefined): SourceDocument | undefined {
    return path === undefined ? undefined : unlessRefused(() => this.files.readDocument(path));
  }
}
