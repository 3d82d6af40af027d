import { existsSync } from 'node:fs';
import { basename, isAbsolute, resolve } from 'node:path';
import { UserError } from '../../core/user-error';
import { assemble, type Assembly } from '../../toolchain/assembler/assemble';
import { formatDiagnostic, startOf, type Diagnostic } from '../../toolchain/assembler/diagnostics';
import { DIALECT_TITLES } from '../../toolchain/assembler/dialects';
import { AssemblyError } from '../../toolchain/load';
import { memoriesUsed, partIn } from '../../toolchain/memory-parts';
import { OUTPUTS } from '../../toolchain/output-formats';
import { exportProgram } from '../../toolchain/outputs';
import { decodeText } from '../../toolchain/text';
import { CompileError } from '../compiling/messages';
import type { CompiledProgram } from '../compiling/open-c';
import {
  exampleAt,
  exampleFile,
  exampleNamed,
  openProgram,
  type ChoiceOptions,
  type OpenedProgram,
  type ProgramFile,
} from '../programs';
import type {
  AppEvent,
  Checked,
  NamedBytes,
  OutputFormat,
  ProgramInfo,
  ProgramSource,
  SourceDocument,
} from '../protocol';
import type { MachineProgram } from '../worker/messages';
import type { BoardChoice } from './board-choice';
import { isC, type CLoader } from './c-loader';
import { wordsOf } from '../help/catalogue';
import type { DraftStore } from '../storage/draft-store';
import type { FileAccess } from './file-access';
import { contentsOf } from './program-info';
import { fileOf, type SourceSet } from './source-set';

export interface LoadedProgram extends MachineProgram {
  readonly info: ProgramInfo;
  readonly boardNote?: string;
  readonly document?: SourceDocument;
  /** The user's own file, if it came from one. */
  readonly path?: string;
}

/** These belong to the program that was named with them, and not to those opened later. */
type OwnFlags = Pick<ChoiceOptions, 'origin' | 'kernel' | 'arguments'>;

/** Opens whatever the window names, and tells the window what is wrong with it. */
export class ProgramLoader {
  private building: Promise<unknown> = Promise.resolve();
  private named?: { path: string; flags: OwnFlags };

  constructor(
    private readonly files: FileAccess,
    private readonly boards: BoardChoice,
    private readonly sources: SourceSet,
    private readonly drafts: DraftStore,
    private readonly c: CLoader,
    private readonly flags: () => Pick<ChoiceOptions, 'extensions' | 'force'>,
    private readonly emit: (event: AppEvent) => void,
  ) {}

  setOwnFlags(source: { path: string } | { example: string }, flags: OwnFlags): void {
    const path = 'path' in source ? source.path : exampleNamed(source.example)?.path;
    if (path) this.named = { path, flags };
  }

  /** `showAs` says what to tell the editor of a file's text. Builds end in the order they began. */
  build(source: ProgramSource, showAs?: 'opened' | 'changed'): Promise<LoadedProgram> {
    const built = this.building.then(() => this.buildNow(source, showAs));
    this.building = built.catch(() => undefined);
    return built;
  }

  private async buildNow(
    source: ProgramSource,
    showAs?: 'opened' | 'changed',
  ): Promise<LoadedProgram> {
    const isEdited = 'document' in source;
    const file = this.read(isEdited ? { document: this.wholeOf(source.document) } : source);
    const { name: fileName, path, bytes, example } = file;
    const show = (text: string): SourceDocument => {
      const document = path
        ? this.files.documentFor(path, text)
        : { name: fileName, bundled: false, text };
      if (showAs && !isEdited) this.emit({ type: 'document', reason: showAs, document });
      return document;
    };

    try {
      // C is worth having in the editor even where it cannot be compiled.
      const inC = isC(fileName) ? show(decodeText(bytes)) : undefined;
      const compiled = inC && (await this.compile(file, inC, isEdited));
      const {
        image,
        source: text,
        assembly,
        notes,
        extensions,
        board,
        boardNote,
      } = compiled ?? this.open(file, isEdited);
      const built = compiled ?? assembly;
      const document = text === undefined ? inC : show(text);
      this.emit({
        type: 'problems',
        diagnostics: [...(built?.diagnostics ?? [])],
        // The rest are among the diagnostics.
        notes: assembly
          ? notes.filter((note) => note === boardNote && !note.includes('--board'))
          : notes,
      });
      const info = {
        name: example?.title ?? basename(fileName),
        hint: example?.hint ?? '',
        file: fileName,
        ...contentsOf(image, this.files, built?.sources),
      };
      return {
        ...{ board, boardNote, image, extensions, info },
        document,
        path: example ? undefined : path,
      };
    } catch (error) {
      if (!(error instanceof AssemblyError || error instanceof CompileError)) throw error;
      if (error instanceof AssemblyError) show(error.source);
      this.emit({ type: 'problems', diagnostics: [...error.diagnostics], notes: [] });
      const [first, ...more] = error.diagnostics.filter(({ severity }) => severity === 'error');
      const others = more.length > 0 ? ` (and ${more.length} more)` : '';
      throw new UserError(`${formatDiagnostic({ ...first, file: basename(first.file) })}${others}`);
    }
  }

  /** Tells of the text as running it would, but without a word to the window. */
  check(document: SourceDocument): Checked {
    const source = this.wholeOf(document);
    // Assembly in a C program is the compiler's to judge.
    const { dialect, diagnostics, board } = isC(source.name)
      ? assemble('nop', { fileName: source.name, board: this.boards.chosen })
      : this.assemble(source);
    const main = fileOf(source);
    const links = this.sources.namesLinkedWith(main);
    const words = wordsOf(board);
    const dialectTitle = DIALECT_TITLES[dialect];
    return { dialect, dialectTitle, diagnostics, board: board.name, words, main, links };
  }

  /** A format without addresses takes a file for each memory that the program lies in. */
  export(document: SourceDocument, format: OutputFormat): NamedBytes[] {
    const source = this.wholeOf(document);
    const assembly = this.assemble(source);
    const { image, board } = assembly;
    const { suffix, addressed } = OUTPUTS[format];
    const file = (ending: string, part = image): NamedBytes => ({
      name: `${source.name.replace(/\.\w+$/, '')}.${ending}`,
      bytes: exportProgram({ ...assembly, image: part }, format, resolve),
    });
    const memories = image && !addressed ? memoriesUsed(image, board) : [];
    if (!image || memories.length < 2) return [file(suffix)];
    return memories.map((name) => file(`${name}.${suffix}`, partIn(image, board, name)));
  }

  private assemble(document: SourceDocument): Assembly {
    const fileName = fileOf(document);
    try {
      const { assembly } = this.open(this.read({ document }), true);
      if (assembly) return assembly;
    } catch (error) {
      if (error instanceof AssemblyError) return error.assembly;
      if (!(error instanceof UserError)) throw error;
      const message = error.message.replace(`${fileName}: `, '');
      const diagnostics: Diagnostic[] = [{ ...startOf(fileName), severity: 'error', message }];
      return {
        ...assemble('', { fileName, board: this.boards.forProgram(fileName) }),
        diagnostics,
      };
    }
    return assemble(document.text, { fileName, board: this.boards.forProgram(fileName) });
  }

  /** The main source of the program that a document belongs to, as the editor now has it. */
  private wholeOf(document: SourceDocument): SourceDocument {
    const owner = this.sources.ownerOf(fileOf(document));
    if (!owner) return document;
    const text = this.drafts.textOf(fileOf(owner));
    if (text !== undefined) return { ...owner, text };
    return owner.path && existsSync(owner.path) ? this.files.readDocument(owner.path) : owner;
  }

  /** With `edited`, the editor's text stands in for each file that has unsaved edits. */
  private optionsFor({ name, path }: ProgramFile, edited: boolean): ChoiceOptions {
    const inMemory = (other: string): Uint8Array | undefined => {
      const text = edited ? this.drafts.textOf(other) : undefined;
      if (text !== undefined) return Buffer.from(text);
      return isAbsolute(other) ? undefined : this.sources.uploaded(other)?.bytes;
    };
    const link = this.sources.linkedWith(name).map((other) => {
      const read = this.files.readPicked(other);
      return { ...read, bytes: inMemory(read.name) ?? read.bytes };
    });
    return {
      ...this.flags(),
      ...((path ?? name) === this.named?.path && this.named?.flags),
      ...{ link, inMemory },
      board: this.boards.forProgram(name),
      examplesMayMove: true,
      files: this.files.folder,
      checkInclude: this.files.checkInclude,
    };
  }

  private open(file: ProgramFile, edited: boolean): OpenedProgram {
    const { name, path, example } = file;
    const noteParts = ({ sources }: Assembly, text: string): void =>
      this.sources.noteParts(
        { name: basename(name), path, bundled: !!example, text },
        sources.keys(),
      );
    try {
      const program = openProgram(file, this.optionsFor(file, edited));
      if (program.assembly) noteParts(program.assembly, program.source ?? '');
      return program;
    } catch (error) {
      if (error instanceof AssemblyError) noteParts(error.assembly, error.source);
      throw error;
    }
  }

  private async compile(
    file: ProgramFile,
    document: SourceDocument,
    edited: boolean,
  ): Promise<CompiledProgram> {
    const noteParts = (files: Iterable<string>): void => this.sources.noteParts(document, files);
    try {
      const program = await this.c.open(file, this.optionsFor(file, edited));
      noteParts(program.sources.keys());
      return program;
    } catch (error) {
      // So that a header can be mended and run from its own tab.
      if (error instanceof CompileError) noteParts(error.diagnostics.map((each) => each.file));
      throw error;
    }
  }

  private read(source: ProgramSource): ProgramFile {
    if ('example' in source) {
      const example = exampleNamed(source.example);
      if (!example) throw new UserError(`There is no example called ${source.example}.`);
      return exampleFile(example);
    }
    if ('bytes' in source) return source;
    const { name, path } = 'document' in source ? source.document : { ...source, name: '' };
    const bytes =
      'document' in source
        ? Buffer.from(source.document.text)
        : this.files.readPicked(source).bytes;
    return { name: path ?? name, path, bytes, example: path ? exampleAt(path) : undefined };
  }
}
