import { basename } from 'node:path';
import { misalignment } from '../../core/isa/extensions';
import { OPTIONAL_EXTENSIONS } from '../../core/isa/instructions';
import { registerNumber } from '../../core/isa/registers';
import { scanCodes } from '../../core/scan-codes';
import { UserError } from '../../core/user-error';
import { placeOf } from '../../debug/console/places';
import { pinOf, valueOf } from '../../debug/console/values';
import { readMachine, restoreMachine, saveMachine } from '../../debug/saved/machine-file';
import { exportVcd } from '../../debug/vcd/export';
import { disassembly } from '../views/disassembly';
import type { HostCommands, MachineCommands, WorkerCommands } from './messages';
import type { Session } from './session';
import { sourceCommands } from './source-commands';

function hostCommands(session: Session): HostCommands {
  return {
    configure: (settings) => session.configure(settings),
    load: (program) => session.load(program, program.paused),
    unload: (board) => session.unload(board),
    flash: (program) => session.startFlash(program),
    restore: async ({ name, bytes }) => {
      const target = restoreMachine(await readMachine(bytes, name), session.target);
      const { options, extensions, line, program } = target.board;
      const baud = line.state.baud === options.description.serial.baud ? null : line.state.baud;
      const added = OPTIONAL_EXTENSIONS.filter(
        (name) => extensions.includes(name) && !options.description.isa.includes(name),
      );
      session.replace(target);
      session.frames.startRun(basename(name));
      return { board: options.description, extensions: added, baud, image: program };
    },
    setWindow: (present) => session.frames.setWindow(present),
    setBridge: (present) => session.setBridge(present),
    bridged: (count) => session.bridged(count),
  };
}

function machineCommands(session: Session): MachineCommands {
  const { frames } = session;
  let consoleTurn = Promise.resolve();
  const typed = (text: string): string => text.replace(/\s+/g, '');
  const setPin = (name: string, on: boolean): void =>
    session.target.input({ type: 'control', ...pinOf(session.target.board, name), on });
  return {
    frameDone: () => frames.acknowledge(),
    inspect: (on) => {
      session.inspecting = on;
      frames.request();
    },

    resume: (kind) => session.target.resume({ kind }),
    pause: () => session.target.pause(),
    seek: (time) => session.target.seek(time),
    reset: () => {
      session.mounted.flashing.cancel('by a reset');
      session.target.input({ type: 'reset' });
    },
    powerCycle: () => {
      session.mounted.flashing.cancel('by a power cycle');
      session.target.powerCycle();
    },
    setButton: ({ index, on }) => setPin(`BUTTON_${index}`, on),
    setSwitch: ({ index, on }) => setPin(`SWITCH_${index}`, on),
    turnKnob: (detents) => session.target.input({ type: 'turn', detents }),
    setKey: ({ key, down }) => {
      const bytes = Uint8Array.from(scanCodes(key, down));
      if (bytes.length > 0) session.target.input({ type: 'scanCodes', bytes });
    },
    showBitmap: (choice) => {
      session.bitmap = choice ?? undefined;
      frames.request();
    },

    // While a program is being flashed, any other byte would become part of it.
    send: (bytes) =>
      session.mounted.flashing.active ? undefined : session.mounted.link.send(bytes),
    type: (bytes) =>
      session.mounted.flashing.active ? undefined : session.mounted.link.send(bytes, true),
    sendBreak: () =>
      session.mounted.flashing.active ? undefined : session.target.input({ type: 'break' }),
    cancelFlash: () => session.mounted.flashing.cancel(),

    setRegister: ({ name, value }) => {
      const { board } = session.target;
      const { edit } = placeOf(board, name);
      if (!edit || registerNumber(name) === 0) throw new UserError(`${name} is read-only.`);
      session.target.input(edit(typed(value)));
    },
    evaluate: (text) => valueOf(session.target.board, typed(text)) >>> 0,
    viewMemory: ({ address, length }) => {
      const { memory, program } = session.target.board;
      const labels = (program?.symbols ?? [])
        .filter((symbol) => (symbol.address - address) >>> 0 < length)
        .map((symbol) => ({ address: symbol.address, name: symbol.name }));
      const { revision } = session.mounted.viewer;
      return { bytes: memory.peekBytes(address, length), labels, revision };
    },
    writeMemory: ({ address, value, size }) => {
      const bytes = Uint8Array.from({ length: size }, (_, index) => value >>> (8 * index));
      session.target.input({ type: 'setMemory', address, bytes });
    },
    disassemble: ({ address, count }) => disassembly(session.target.board, address, count),

    ...sourceCommands(session),

    addBreakpoint: (address) => {
      const unit = misalignment(session.target.board) + 1;
      if (address % unit !== 0)
        throw new UserError(`An instruction’s address is a multiple of ${unit}.`);
      session.target.breakpoints.add(address);
    },
    setLineBreakpoints: ({ file, lines, builtLines = lines }) =>
      session.target.breakpoints.setLines(file, lines, builtLines),
    addWatchpoint: (watchpoint) => void session.target.breakpoints.watch(watchpoint),
    removeBreakpoint: (id) => void session.target.breakpoints.remove(id),

    console: (line) => {
      // A new line ends a `c` that is still going, or else it would wait for ever.
      if (session.target.goal?.kind === 'continue') session.target.pause();
      return (consoleTurn = consoleTurn.then(async () => {
        frames.print(`> ${line}`);
        const outcome = await session.console.execute(line);
        if ('message' in outcome) frames.print(outcome.message);
      }));
    },
    gdb: (port) => session.serveGdb(port),

    pipeline: (choice) => session.mounted.pipeline.report(choice),
    stopPipeline: () => session.mounted.pipeline.stop(),
    datapath: (request) => session.mounted.datapath.report(request),
    caches: (choice) => session.mounted.caches.report(choice),
    stopCaches: () => session.mounted.caches.stop(),

    saveState: () => saveMachine(session.target),
    exportWaveform: async (options) => {
      const { bytes, summary } = await exportVcd(session.target, options);
      session.post({ type: 'notice', severity: 'info', text: summary });
      return bytes;
    },
  };
}

export const commandsFor = (session: Session): WorkerCommands => ({
  ...hostCommands(session),
  ...machineCommands(session),
});
