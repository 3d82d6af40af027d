// Between the main process and the worker. Both are ours, so nothing here is checked at run time.

import type { BoardDescription } from '../../core/boards/description';
import type { Extension } from '../../core/isa/instructions';
import type { ProgramImage } from '../../core/program';
import type { AppEvent, MachineCommandName, NamedBytes, Preferences, Handlers } from '../protocol';
import type { Answer, Call } from '../protocol/caller';

export interface MachineSettings extends Pick<
  Preferences,
  'engine' | 'extensions' | 'speed' | 'baud'
> {
  /** For as long as no program brings its own. */
  readonly board: BoardDescription;
  /** The only folder whose files a program may use, and how the user can choose one. */
  readonly files?: string;
  readonly howToChooseFiles?: string;
}

export interface MachineProgram {
  readonly board: BoardDescription;
  readonly image: ProgramImage;
  readonly info: { readonly name: string };
  readonly extensions: readonly Extension[];
}

/** What only the main process may ask for. */
export interface HostCommands {
  /** Another engine or extension means a new machine with no program. */
  configure(settings: MachineSettings): void;
  load(program: MachineProgram & { readonly paused: boolean }): void;
  /** Leaves a board with no program. */
  unload(board: BoardDescription): void;
  /** Says whether the program was started. */
  flash(program: MachineProgram): Promise<boolean>;
  restore(
    file: NamedBytes,
  ): Promise<Pick<MachineSettings, 'board' | 'extensions' | 'baud'> & { image?: ProgramImage }>;
  /** A window has come, and needs the whole view, or has gone. */
  setWindow(present: boolean): void;
  setBridge(present: boolean): void;
  /** The bridge has taken this many bytes. */
  bridged(count: number): void;
}

export type MachineCommands = Handlers<MachineCommandName>;
export type WorkerCommands = HostCommands & MachineCommands;

export type ToWorker = Call<keyof WorkerCommands>;

export type WorkerEvent =
  | AppEvent
  /** The loader has started one that came from outside. */
  | { readonly type: 'programReplaced' }
  | { readonly type: 'toBridge'; readonly bytes: Uint8Array }
  | {
      readonly type: 'mounted';
      readonly board: BoardDescription;
      readonly extensions: readonly Extension[];
    };

export type FromWorker = WorkerEvent | Answer;
