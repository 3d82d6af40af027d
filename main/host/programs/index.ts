export {
  exampleAt,
  exampleFor,
  exampleNamed,
  listExamples,
  THE_GAME,
  type Example,
} from './examples';
export {
  exampleFile,
  findProgram,
  linkedFile,
  linkedSource,
  type OpenedProgram,
  type OpenOptions,
  type ProgramFile,
} from './open';
export { openProgram, type ChoiceOptions } from './which-board';
