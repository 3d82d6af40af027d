import { basename, dirname } from 'node:path';
import { UserError } from '../../core/user-error';
import { hasMakefile } from '../compiling/make-build';
import { isCSource, openC, type CompiledProgram } from '../compiling/open-c';
import type { ChoiceOptions, ProgramFile } from '../programs';
import type { FileAccess } from './file-access';
import type { SettingsStore } from '../storage/settings-store';

export const isC = (name: string): boolean => isCSource(name) || /\.h$/i.test(name);

/** Compiles the window's C, and knows which Makefiles the user has agreed to. */
export class CLoader {
  constructor(
    private readonly files: FileAccess,
    private readonly settings: SettingsStore,
  ) {}

  /** Null if the file's folder has no Makefile that could be run. */
  usesMakefile(path: string): boolean | null {
    if (!this.files.mayCompile(path) || !hasMakefile(dirname(path))) return null;
    return this.settings.value.makeFolders.includes(dirname(path));
  }

  agreeToMakefile(path: string, agreed: boolean): void {
    if (this.usesMakefile(path) === null) throw new UserError('Its folder has no Makefile.');
    const others = this.settings.value.makeFolders.filter((folder) => folder !== dirname(path));
    this.settings.update({ makeFolders: agreed ? [...others, dirname(path)] : others });
  }

  open(file: ProgramFile, options: ChoiceOptions): Promise<CompiledProgram> {
    const { name, path } = file;
    if (!isCSource(name))
      throw new UserError(
        `${basename(name)}: a header cannot run. Run the .c file that includes it.`,
      );
    if (!this.files.mayCompile(path))
      throw new UserError(
        `${basename(name)}: in a browser, C is compiled only in the folder of a program that was named on the command line: rvboard serve ${basename(name)}`,
      );
    return openC(file, {
      ...options,
      make: path !== undefined && this.usesMakefile(path) === true,
    });
  }
}
