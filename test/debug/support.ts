import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';
import type { BoardInput } from '../../main/core/inputs';
import { symbolNamed, type ProgramImage } from '../../main/core/program';
import { CommandConsole } from '../../main/debug/console/console';
import { Debugger, type DebuggerOptions } from '../../main/debug/debugger';
import { GdbServer } from '../../main/debug/gdb/server';
import type { Goal } from '../../main/debug/goals/goal';
import { createBoard, type BoardChoices } from '../../main/host/boards/create-board';
import { RunDriver } from '../../main/host/running/run-driver';
import { imageOf } from '../support/bench-board';
import type { Random } from '../support/random';

export { wholeState } from '../support/both-engines';

export const MILLISECOND = 50_000;

/** Recording, and paused at the entry. */
export function debugging(
  program: string | ProgramImage,
  options: DebuggerOptions & BoardChoices = {},
) {
  const target = new Debugger(createBoard(options), { record: true, attached: true, ...options });
  target.load(typeof program === 'string' ? imageOf(program) : program);
  target.runToEntry();
  return target;
}

export function go(target: Debugger, goal: Goal) {
  target.resume(goal);
  while (target.running) target.advance();
  return target.lastStop;
}

export const runFor = (target: Debugger, time: number) =>
  go(target, { kind: 'until', time: target.board.time + time });

export const addressOf = ({ board }: Debugger, name: string) =>
  symbolNamed(board.program!, name)!.address;

export function sentBy(target: Debugger) {
  const bytes: number[] = [];
  target.listeners.add({ transmitted: (byte) => bytes.push(byte) });
  return () => Buffer.from(bytes).toString('latin1');
}

export function consoleOn(target: Debugger) {
  new RunDriver(target);
  const lines: string[] = [];
  const unused = () => Promise.reject(new Error('no files here'));
  const print = (line: string) => lines.push(line);
  const commands = new CommandConsole(target, { print, save: unused, restore: unused });
  /** What the last command printed, or the first complaint. */
  return async (...script: string[]) => {
    for (const line of script) {
      lines.length = 0;
      const outcome = await commands.execute(line);
      if ('message' in outcome) return `${outcome.kind}: ${outcome.message}`;
    }
    return lines.join('\n');
  };
}

/** Serves it to the real GDB, whose commands are given with `; ` between them. */
export async function gdbOn(target: Debugger, elf: string) {
  const events: string[] = [];
  const server = await GdbServer.listen(target, 0, {
    attached: () => events.push('attached'),
    detached: () => events.push('detached'),
    killed: () => events.push('killed'),
    exited: (code) => events.push(`exited ${code}`),
  });
  new RunDriver(target);
  onTestFinished(() => (server.close(), target.pause()));

  const start = (commands: string) => {
    const all = [`target remote ${server.address}`, ...commands.split('; ')];
    const args = ['-nx', '-batch', elf, ...all.flatMap((command) => ['-ex', command])];
    return promisify(execFile)('gdb-multiarch', args, { timeout: 60_000, killSignal: 'SIGKILL' });
  };
  const gdb = async (commands: string) => {
    const { stdout, stderr } = await start(commands);
    return stdout + stderr;
  };
  return { target, events, start, gdb };
}

/** What `print` showed, in order. */
export const printed = (output: string) =>
  [...output.matchAll(/^\$\d+ = (.*)/gm)].map(([, text]) => text);

/** Sleeps, takes timer and UART interrupts, echoes, and smears all that it sees over DDR2. */
export const BUSY_PROGRAM = `
_start: la   t0, handler
        csrw mtvec, t0
        li   s0, UART_BASE
        li   s1, CLINT_MTIMECMP
        li   s2, IORAM_BASE
        li   t0, 1
        sb   t0, 1(s0)
        sw   zero, 4(s1)
        sw   zero, 0(s1)
        li   t0, 0x880
        csrw mie, t0
        csrsi mstatus, 8
again:  li   s4, 300
smear:  lhu  t0, 0(s2)
        add  s3, s3, t0
        li   t0, 1103515245
        mul  s3, s3, t0
        addi s3, s3, 1
        srli t0, s3, 15
        li   t1, DDR2_BASE
        add  t0, t0, t1
        sw   s3, 0(t0)
        addi s4, s4, -1
        bnez s4, smear
        sb   s3, 2(s2)
        wfi
        j    again
handler:
        csrr t5, mepc
        add  s3, s3, t5
        lbu  t5, 5(s0)
        andi t5, t5, 1
        beqz t5, 1f
        lbu  t5, 0(s0)
        sb   t5, 0(s0)
        add  s3, s3, t5
1:      rdtime t5
        li   t6, 50000
        add  t5, t5, t6
        sw   t5, 0(s1)
        mret
`;

export function randomInput(random: Random): BoardInput {
  const bytes = Uint8Array.from({ length: random.between(1, 6) }, () => random.below(256));
  const flick = (index: number, duration: number): BoardInput => ({
    type: 'control',
    control: 'switch',
    index,
    on: true,
    duration,
  });
  const button = { control: 'button', index: random.below(5), on: random.chance(0.5) } as const;
  if (random.chance(0.1))
    return random.pick([flick(0, 7000), flick(1, 900), { type: 'reset' }, { type: 'break' }]);
  return random.pick<BoardInput>([
    { type: 'serial', bytes },
    { type: 'serial', bytes },
    { type: 'control', ...button },
    { type: 'baud', baud: random.pick([115_200, 1_000_000]) },
    { type: 'setRegister', register: 15, value: random.word() },
    { type: 'setMemory', address: 0x1000_affe, bytes },
  ]);
}
