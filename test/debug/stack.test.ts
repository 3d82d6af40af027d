import { cpSync, readFileSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { builtInBoard } from '../../main/core/boards/built-in';
import { UserError } from '../../main/core/user-error';
import { answerAtOnce } from '../../main/debug/console/commands';
import { decodeAt, flowOf } from '../../main/debug/flow';
import { readMachine, restoreMachine, saveMachine } from '../../main/debug/saved/machine-file';
import { callStack } from '../../main/debug/stack/call-stack';
import { valueOnLine, variableRows } from '../../main/debug/variables/inspect';
import { openProgram } from '../../main/host/programs';
import { GNU_CC } from '../support/gnu';
import { seededRandom } from '../support/random';
import { scratchFolder, testWith } from '../support/tools';
import { buildScenery, inC } from './scenery';
import { consoleOn, debugging, go } from './support';

const withoutAddresses = (text: string) => text.replace(/^(#\d+) +0x\w+ +/gm, '$1 ');

describe('in assembly', () => {
  const PROGRAM = `
main:   mv   s11, ra
        li   a0, 2
        la   t0, count
        jalr t0
        jr   s11
count:  addi sp, sp, -16
        sw   ra, 8(sp)
        beqz a0, 1f
        addi a0, a0, -1
        call count
        j    2f
1:      jal  hop
2:      lw   ra, 8(sp)
        addi sp, sp, 16
        ret
hop:    j    leaf
leaf:   nop
        ret
        .data
total:  .word -2`;

  test('bt follows recursion, a pointer, a jump and an ra that is kept in a register', async () => {
    const run = consoleOn(debugging(PROGRAM));
    const expected = [
      'hop at test.s:18',
      'count at test.s:13',
      'count at test.s:11',
      'count at test.s:11',
      'main at test.s:5',
    ];
    const shown = expected.map((frame, index) => `#${index} ${frame}`).join('\n');
    expect(withoutAddresses(await run('bp leaf', 'c', 'bt'))).toBe(shown);
    expect(withoutAddresses(await run('c', 'rc', 'bt'))).toBe(shown);
  });

  test('print takes registers, labels and sums', async () => {
    const run = consoleOn(debugging(PROGRAM));
    expect(await run('set a0 -3', 'print a0 + 1')).toBe('a0 + 1 = 0xfffffffe (-2)');
    expect(await run('print total')).toMatch(/^total = 0x\w+, which holds 0xfffffffe \(-2\)$/);
    expect(await run('print *total')).toBe('*total = 0xfffffffe (-2)');
    expect(await run('print totl')).toMatch(/^refused: .*total/);
  });

  test('a lost return address is said to be lost', async () => {
    const run = consoleOn(debugging('_start: jal f\njal f\nf: jal g\nret\ng: ret'));
    expect(withoutAddresses(await run('bp g', 'c', 'bt'))).toBe(
      '#0 g at test.s:5\n#1 f at test.s:3\nWho called f is not known: its return address cannot be found.',
    );
  });

  test.each(['tic-tac-toe', 'snake', 'serial-monitor'])(
    'the stack of %s is the calls that were made',
    (name) => {
      const { image, extensions, board: description } = openProgram(name);
      const target = debugging(image, { board: description, ext: [...extensions] });
      const { board } = target;
      target.input({ type: 'serial', bytes: Buffer.from('h\rd 40000000\r') });
      const [homes, seen]: [number[], Set<string>] = [[], new Set()];
      for (let step = 0; step < 8000; step++) {
        const { pc, instret } = board.state;
        const decoded = decodeAt(board, pc)!;
        go(target, { kind: 'instruction' });
        if (board.state.instret === instret) homes.unshift(pc);
        else if (flowOf(decoded) === 'call') homes.unshift(pc + decoded.length);
        else if (board.state.pc === homes[0]) homes.shift();
        const truth = [board.state.pc, ...homes];
        if (seen.has(`${truth}`)) continue;
        seen.add(`${truth}`);
        const { frames, note } = callStack(target);
        expect({ pcs: frames.map(({ activation }) => activation.pc), note }).toEqual({
          pcs: truth,
        });
      }
      expect(seen.size).toBeGreaterThan(20);
    },
  );

  test("a course program's stack ends at its first line", async () => {
    const source = '.text\nmain: jal f\nli a7, 10\necall\nf: ret';
    const board = builtInBoard('rars');
    const { image } = openProgram({ name: 'test.s', bytes: Buffer.from(source) }, { board });
    const run = consoleOn(debugging(image, { board }));
    expect(withoutAddresses(await run('n', 'bt'))).toBe('#0 f at test.s:5\n#1 main at test.s:2');
  });
});

describe('in C', () => {
  const SOURCE = readFileSync(inC('scenery.c'), 'utf8').split('\n');
  const lineOf = (text: string) => SOURCE.findIndex((line) => line.includes(text)) + 1;
  const open = (build: string) => debugging(openProgram(buildScenery(build)).image);

  testWith(GNU_CC, 'print shows whole values, and refuses with the cause', async () => {
    const target = open('gcc -O0 -g');
    const run = consoleOn(target);
    await run(`bp scenery.c:${lineOf('for (; list')}`, 'c');
    const print = async (text: string) =>
      (await run(`print ${text}`)).replace(/0x1\w{7}/g, 'ADDRESS');
    expect(await print('box')).toBe(
      'box = {name = ADDRESS "box", corners = {{x = 1, y = 2}, {x = 3, y = 4}}, colour = BLUE, ' +
        "filled = 1, tilt = -7, {area = 2.5, raw = {0, 0, 32 ' ', 64 '@'}}}",
    );
    expect(await print('greeting')).toBe('greeting = "hi\\t\\"you\\""');
    expect(await print('*list->next')).toBe('*list->next = {value = 7, next = NULL}');
    expect(await print('grid[seed - 2][2]')).toBe('grid[seed - 2][2] = -6');
    expect(await print('&grid[1]')).toBe('&grid[1] = ADDRESS <grid+0x6>');
    expect(await print('origin -f 1')).toBe('origin = {x = 3, y = -1}');
    expect(await print('origin')).toBe("refused: There is no variable 'origin' in length.");
    expect(await print('box.color')).toMatch(/'struct shape' has no member 'color'.*colour/);
    expect(await print('seed[1]')).toMatch(/'volatile int' is neither an array nor a pointer/);
    expect(await print('seed + 1')).toMatch(/is not understood/);
    expect(await print('a0 -f 1')).toMatch(/^refused: -f is for variables/);
    expect(await run('who sink')).toMatch(/^0x\w+ <sink> was last written by .*<use\+/);

    const restored = restoreMachine(await readMachine(await saveMachine(target), 'a'), target);
    expect(answerAtOnce(restored, 'bt')).toEqual(answerAtOnce(target, 'bt'));
    expect(answerAtOnce(restored, 'locals')).toEqual([expect.stringMatching(/^value = \d+$/)]);
  });

  testWith(GNU_CC, 'a name on a line means the variable that the line means', async () => {
    const target = open('gcc -O0 -g');
    await consoleOn(target)(`bp scenery.c:${lineOf('use(size)')}`, 'c');
    const hover = (line: string, text: string) =>
      valueOnLine(
        target.board,
        callStack(target).frames,
        { file: 'scenery.c', line: lineOf(line) },
        text,
      )?.value;
    expect(hover('use(size)', 'cells')).toBe('{0, 3, 6}');
    expect(hover('Point origin', 'origin.y')).toBe('-1');
    expect(hover('use(value)', 'seed')).toBe('3');
    expect(hover('long long total', 'total')).toBeUndefined();
  });

  testWith(
    [...GNU_CC, 'make'],
    'steps treat an inlined function as a call, in a new project',
    async () => {
      const folder = scratchFolder();
      cpSync('board-assets/c-kit', folder, { recursive: true });
      execFileSync('make', { cwd: folder });
      const main = readFileSync(join(folder, 'main.c'), 'utf8').split('\n');
      const call = main.findIndex((line) => line.includes('= count_primes()')) + 1;
      const target = debugging(openProgram(join(folder, 'program.elf')).image);
      const run = consoleOn(target);
      const where = () =>
        callStack(target)
          .frames.map(({ name, source }) => `${name}:${source?.line}`)
          .join(' ');

      await run('bp main', 'c', 'delete');
      const visited = [];
      while (visited.length < 12 && where() !== `main:${call + 2}`)
        visited.push((await run('over'), where()));
      const statements = main
        .slice(0, call + 2)
        .flatMap((line, index) =>
          index > call - 8 && /^ {2}\w/.test(line) ? [`main:${index + 1}`] : [],
        );
      expect(visited).toEqual(statements);

      await run(`bp main.c:${call}`, 'rc', 'delete');
      expect(where()).toBe(`main:${call}`);
      await run('into');
      expect(where()).toMatch(new RegExp(`^count_primes:\\d+ main:${call}$`));
      await run('over', 'over', 'out');
      expect(where()).toBe(`main:${call + 1}`);
    },
  );

  for (const build of ['gcc -O2 -gdwarf-4', 'clang -O2 -gdwarf-5'])
    testWith(
      [...GNU_CC, 'clang'],
      `damaged DWARF gives only our own messages: ${build}`,
      () => {
        const { image } = openProgram(buildScenery(build));
        const target = debugging(image);
        const random = seededRandom(15);
        const names = Object.keys(image.dwarf!);
        let complaints = 0;
        for (let round = 0; round < (process.env.WIDE ? 10_000 : 100); round++) {
          go(target, { kind: 'instruction', count: random.between(1, 9) });
          if (target.board.state.ending) {
            target.load(image);
            target.runToEntry();
          }
          const name = random.pick([...names, '.debug_info', '.debug_abbrev']);
          const bytes = image.dwarf![name]!.bytes.slice(
            0,
            random.chance(0.05) ? random.below(500) : undefined,
          );
          for (let count = random.pick([1, 3, 30]); count > 0; count--)
            bytes[random.below(bytes.length)] = random.pick([
              0,
              0xff,
              0x7f,
              random.below(256),
              random.below(32),
            ]);
          const { board } = target;
          board.program = { ...image, dwarf: { ...image.dwarf, [name]: { address: 0, bytes } } };
          const commands = [
            'bt',
            'locals',
            'locals -f 1',
            'print box',
            'print *list',
            'print grid[1]',
            'bp scenery.c:101',
            'delete',
          ];
          const said = commands.flatMap((command) => answerAtOnce(target, command)).join('\n');
          if (said.includes('damaged')) complaints++;
          const { frames } = callStack(target);
          valueOnLine(
            board,
            frames,
            { file: 'scenery.c', line: lineOf('Point origin') },
            'head.next',
          );
          try {
            variableRows(board, frames.at(-1)!, [
              'box',
              'box.corners',
              'head',
              'head.next',
              'grid',
            ]);
          } catch (error) {
            if (!(error instanceof UserError)) throw error;
          }
          go(target, { kind: random.pick(['into', 'instruction'] as const) });
        }
        expect(complaints).toBeGreaterThan(5);
      },
      600_000,
    );
});
