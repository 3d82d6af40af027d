import type { FileKind, FileReference, ProgramSource } from '../../main/host/protocol';
import type { ActionId } from '../../main/host/protocol/actions';
import {
  activeDocument,
  editorTextOf,
  fileOf,
  isC,
  newDocument,
  saveDocument,
  saveForMake,
} from '../editor/documents';
import { linkSource } from '../editor/links';
import { builtTextOf, unstartedDocument } from '../editor/running-text';
import { choosePreset, showPanel } from '../layout/in-sight';
import { hasSomethingToShow, screenshot } from '../monitor/paint';
import { focusDesk } from './desk-focus';
import { ask } from './connection';
import { pickFile, saveFile } from './files';
import { board, attempt, hasEnded, notify, prefer, settings, useApp, useView } from './store';

const ZOOM_STEP = 0.1;

/** Loads a program and hands the keys to the board, ready to play. */
export async function openProgram(source: ProgramSource): Promise<void> {
  const before = document.activeElement;
  await ask('open', source);
  const now = document.activeElement;
  const movedOn =
    now !== before && now?.closest('[role=menu], dialog, .panel:not([data-panel=board])');
  if (!movedOn && useView.getState().run.waitingAt === undefined) focusDesk();
}

export async function withPickedFile(
  kind: FileKind,
  then: (file: FileReference) => Promise<unknown>,
): Promise<void> {
  const file = await pickFile(kind);
  if (file) await then(file);
}

/** A compiler takes long enough for the window to say that it is at work. */
async function building(file: string | undefined, load: () => Promise<void>): Promise<void> {
  if (!file || !isC({ name: file })) return load();
  useApp.setState(({ builds }) => ({ builds: builds + 1 }));
  try {
    await saveForMake(file);
    await load();
  } finally {
    useApp.setState(({ builds }) => ({ builds: builds - 1 }));
  }
}

async function withDocument(command: 'open' | 'flash'): Promise<void> {
  const document = activeDocument();
  if (!document)
    return notify('info', 'The editor is empty. Pick an example, or start a new program.');
  await building(fileOf(document), () => ask(command, { document }));
}

export async function restart(paused: boolean): Promise<void> {
  const { program } = useApp.getState();
  // Any part of a program stands for the whole of it.
  const front = activeDocument();
  const isPart = front && program?.fromSource && builtTextOf(front) !== undefined;
  const edited = isPart ? front : editorTextOf(program?.file);
  await building(program?.file, () => ask('restartProgram', { paused, edited }));
}

/** With a new program in the editor, that is the one which the user means. */
function goOn(goal: 'run' | 'instruction' | 'into' | 'over'): Promise<void> {
  const edited = unstartedDocument();
  return edited ? ask('restartProgram', { paused: goal !== 'run', edited }) : ask('resume', goal);
}

function run(): Promise<void> {
  if (!hasEnded(useView.getState()) || unstartedDocument()) return goOn('run');
  // A program that another sender has flashed is only in the board's memory.
  return !useApp.getState().program && board().hasLoader ? ask('reset') : restart(false);
}

async function saveNamedAfterProgram(
  extension: string,
  content: Promise<Uint8Array>,
): Promise<void> {
  const stem = useApp.getState().program?.name.replace(/\.\w+$/, '') ?? 'board';
  await saveFile({ name: `${stem}.${extension}`, bytes: await content });
}

const zoomBy = (step: number): void =>
  prefer({ zoom: Math.min(3, Math.max(0.5, Math.round((settings().zoom + step) * 10) / 10)) });

const HANDLERS: Record<ActionId, () => Promise<unknown> | void> = {
  newFile: () => {
    newDocument();
    showPanel('editor');
  },
  open: () => withPickedFile('program', openProgram),
  linkSource,
  save: () => saveDocument(false),
  saveAs: () => saveDocument(true),
  saveState: () => saveNamedAfterProgram('rvstate', ask('saveState')),
  restoreState: () => withPickedFile('state', (file) => ask('restoreState', file)),
  screenshot: () =>
    hasSomethingToShow()
      ? saveNamedAfterProgram('png', screenshot())
      : notify('info', `The ${board().name} board shows no picture.`),
  exportWaveform: () => saveNamedAfterProgram('vcd', ask('exportWaveform', { pc: false })),
  exportWaveformWithPc: () => saveNamedAfterProgram('vcd', ask('exportWaveform', { pc: true })),
  assembleAndRun: () => withDocument('open'),
  flash: () => withPickedFile('program', (file) => ask('flash', file)),
  flashDocument: () => withDocument('flash'),
  chooseFolder: async () => {
    // It may have given up on a file already.
    if ((await ask('chooseFolder')) && useApp.getState().program) await restart(false);
  },
  reset: () => ask('reset'),
  restartProgram: () => restart(true),
  powerCycle: () => ask('powerCycle'),
  run,
  pause: () => ask('pause'),
  step: () => goOn('instruction'),
  stepInto: () => goOn('into'),
  stepOver: () => goOn('over'),
  stepOut: () => ask('resume', 'out'),
  stepBack: () => ask('resume', 'back'),
  runBack: () => ask('resume', 'runBack'),
  boardLayout: () => choosePreset('board'),
  debugLayout: () => choosePreset('debug'),
  pipelineLayout: () => choosePreset('pipeline'),
  zoomIn: () => zoomBy(ZOOM_STEP),
  zoomOut: () => zoomBy(-ZOOM_STEP),
  zoomReset: () => prefer({ zoom: 1 }),
  help: () => useApp.setState({ dialog: 'help' }),
};

export function perform(action: ActionId): void {
  if (useApp.getState().catalogue) attempt(Promise.resolve(HANDLERS[action]()), action);
}
