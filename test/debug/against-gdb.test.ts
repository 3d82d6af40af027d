// `bt` and `print` beside the real GDB, instruction by instruction. WIDE=1 tries every build at
// every instruction, which takes minutes.

import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, onTestFinished } from 'vitest';
import { answerAtOnce } from '../../main/debug/console/commands';
import { GdbServer } from '../../main/debug/gdb/server';
import { decodeAt, flowOf } from '../../main/debug/flow';
import { callStack } from '../../main/debug/stack/call-stack';
import { openProgram } from '../../main/host/programs';
import { RunDriver } from '../../main/host/running/run-driver';
import { gnu, GNU_CC } from '../support/gnu';
import { testWith } from '../support/tools';
import { buildScenery, inC } from './scenery';
import { debugging, go } from './support';

interface Stop {
  instret: number;
  frames: {
    name: string;
    pc: number;
    sp: number;
    line: number;
    real: boolean;
    values: Record<string, string>;
  }[];
}

const WIDE = process.env.WIDE === '1';
const QUICK = ['gcc -O2 -gdwarf-5', 'clang -O2 -gdwarf-5', 'gcc -O0 -gdwarf-4'];
const ALL = ['gcc', 'clang']
  .flatMap((compiler) => ['-O0', '-Og', '-O2'].map((level) => `${compiler} ${level}`))
  .flatMap((build) => [`${build} -gdwarf-4`, `${build} -gdwarf-5`])
  .concat('gcc -Os -g -march=rv32imac -fasynchronous-unwind-tables');

function open(elf: string) {
  const { image, extensions } = openProgram(elf);
  return debugging(image, { ext: [...extensions] });
}

async function askGdb(elf: string): Promise<Stop[]> {
  const target = open(elf);
  const ignore = () => {};
  const events = { attached: ignore, detached: ignore, killed: ignore, exited: ignore };
  const server = await GdbServer.listen(target, 0, events);
  new RunDriver(target);
  onTestFinished(() => (server.close(), target.pause()));
  const args = [
    '-nx',
    '-batch',
    elf,
    '-ex',
    `target remote ${server.address}`,
    '-x',
    inC('dump.py'),
  ];
  const env = { ...process.env, OUT: `${elf}.json`, STRIDE: WIDE ? '1' : '9' };
  await promisify(execFile)('gdb-multiarch', args, { env, maxBuffer: 64 << 20 });
  return JSON.parse(readFileSync(env.OUT, 'utf8')) as Stop[];
}

/** Without what is only a matter of style. */
function plain(text: string) {
  if (/^(-?[\d.]+(e[-+]\d+)?)$/.test(text) && /[.e]|^\d{21}/.test(text))
    return Math.fround(Number(text)).toPrecision(6);
  return text
    .replace('<optimized out>', '<optimised out>')
    .replace('<synthetic pointer>', '<pointer optimised out>')
    .replace(/^NULL/, '0x0')
    .replace(/^0x0*(?=[\da-f])/, '0x')
    .replace(/^(0x\w+) <[\w.+]+>/, '$1')
    .replace(/^(-?\d+) '.*'$/, '$1')
    .replace(/ <(error: Cannot access|no memory).*/, '')
    .replace(/^(0x\w+ "[\w ]*)(?!["\w ]).*/, '$1');
}

for (const build of WIDE ? ALL : QUICK)
  testWith(
    [...GNU_CC, 'clang', 'gdb-multiarch'],
    `frames, lines and values are GDB's: ${build}`,
    async () => {
      const elf = buildScenery(build);
      const stops = await askGdb(elf);
      const target = open(elf);
      const { state, registers } = target.board;
      const [calls, differences]: [{ pc: number; sp: number }[], string[]] = [[], []];
      const counts = { stops: 0, values: 0, gdbLost: 0 };
      for (const { instret, frames: theirs } of stops) {
        while (state.instret < instret) {
          const decoded = decodeAt(target.board, state.pc)!;
          if (flowOf(decoded) === 'call')
            calls.unshift({ pc: state.pc + decoded.length, sp: registers[2] });
          go(target, { kind: 'instruction' });
          if (state.pc === calls[0]?.pc) calls.shift();
        }
        // GDB enters an inlined function by a step of its own, and then shows the same moment again.
        const inlined = theirs.findIndex(({ real }) => real);
        while (target.inlined.depth <= inlined && target.inlined.enter());
        const { frames } = callStack(target);
        const truth = [{ pc: state.pc, sp: registers[2] }, ...calls.slice(0, -1)].map(
          ({ pc, sp }) => [pc, sp],
        );
        const real = frames
          .filter(({ mark }) => !mark)
          .map(({ activation }) => [activation.pc, activation.registers[2]]);
        const differ = (what: string, ours: unknown, gdb: unknown) =>
          `${ours}` !== `${gdb}` &&
          differences.push(`0x${state.pc.toString(16)} ${what}: ${ours} | ${gdb}`);
        differ('calls that were seen', real, truth);
        // clang writes no frame rules for an epilogue, and there GDB goes astray.
        const inEpilogue =
          `${theirs.filter(({ real }) => real).map(({ pc, sp }) => [pc, sp])}` !== `${truth}`;
        if (inEpilogue && build.startsWith('clang')) {
          counts.gdbLost++;
          continue;
        }
        counts.stops++;
        const lines = answerAtOnce(target, 'bt').map((line) =>
          line.replace(/^\S+ +\S+ +(\w+).*:(\d+)( \[.*)?$/, '$1:$2'),
        );
        const expected = theirs.map(({ name, line }) => `${name}:${line}`);
        // GDB 13 drops some rows that have a discriminator, and then names a line of another function.
        if (lines[0] !== expected[0]) {
          expected[0] = `${theirs[0].name}:${/:(\d+)/.exec(gnu('addr2line', ['-e', elf, state.pc.toString(16)], '.'))?.[1]}`;
          counts.gdbLost++;
        }
        if (differ('bt', lines, expected)) continue;
        theirs.forEach(({ name, values }, index) => {
          for (const [path, value] of Object.entries(values)) {
            const [answer] = answerAtOnce(target, `print ${path} -f ${index}`);
            // Where clang keeps only the low half of a long long, GDB shows that as the whole.
            if (
              build.startsWith('clang') &&
              name === 'mix' &&
              /^(big|total) = <opt/.test(answer) &&
              /^\d{1,10}$/.test(value)
            ) {
              counts.gdbLost++;
              continue;
            }
            differ(
              `#${index} ${name} ${path}`,
              plain(answer.replace(`${path} = `, '')),
              plain(value),
            );
            counts.values++;
          }
        });
      }
      if (WIDE) console.log(build, JSON.stringify(counts), differences.length);
      expect(differences.slice(0, 25).join('\n')).toBe('');
      expect(counts.values).toBeGreaterThan(300);
      expect(counts.gdbLost).toBeLessThan(counts.stops / 5);
    },
    600_000,
  );
