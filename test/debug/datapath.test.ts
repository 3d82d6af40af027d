import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import type { Board } from '../../main/core/board';
import { RARS } from '../../main/core/boards/textbook';
import { activityOf } from '../../main/core/datapath/reasons';
import { Wiring } from '../../main/core/datapath/wiring';
import { CORE_NAMES, CORES, PREDICTOR_NAMES, type Core } from '../../main/core/pipeline/cores';
import { MemorySystem } from '../../main/core/pipeline/memory-system';
import { Pipeline } from '../../main/core/pipeline/pipeline';
import { Study } from '../../main/core/pipeline/study';
import { shapeOf } from '../../main/core/pipeline/shape';
import type { ProgramImage } from '../../main/core/program';
import { ClockStepper } from '../../main/debug/datapath/clock-stepper';
import { RECORDED_STEPS } from '../../main/debug/datapath/recording';
import type { Debugger } from '../../main/debug/debugger';
import { storedInstruction } from '../../main/debug/instructions';
import type { PipelineChoice } from '../../main/host/protocol';
import { DatapathView } from '../../main/host/worker/studies/datapath-view';
import { randomProgram } from '../support/random-program';
import { assembled as assembledFor } from '../toolchain/helpers';
import { addressOf, debugging, go } from './support';

/** Reaches each goal at once, in place of the run driver. */
function driven(program: string | ProgramImage, options?: Parameters<typeof debugging>[1]) {
  const target = debugging(program, options);
  const resumed = () =>
    queueMicrotask(() => {
      while (target.running) target.advance();
    });
  target.listeners.add({ resumed });
  onTestFinished(() => target.pause());
  return target;
}

function viewOf(target: Debugger, changes: Partial<PipelineChoice> = {}) {
  const view = new DatapathView(target);
  const choice: PipelineChoice = { core: 'lite', forwarding: true, predictor: null, ...changes };
  const move = (clocks: number) => view.report({ choice, clocks });
  /** Every clock from here on. */
  const walk = async () => {
    const reports = [await move(0)];
    while (!reports.at(-1)!.end) reports.push(await move(1));
    return reports;
  };
  return { view, move, walk };
}

const registersOf = (board: Board) => [
  ...Array.from(board.registers, (value) => value >>> 0),
  ...board.floatRegisters,
];

/** What a board of its own does, instruction by instruction, with no datapath near it. */
function truthOf(target: Debugger, count: number) {
  const { board } = target;
  const truth = [];
  while (truth.length < count && !board.state.ending) {
    const { pc, instret } = board.state;
    const [word, before] = [board.memory.fetch(pc)!, registersOf(board)];
    go(target, { kind: 'instruction' });
    if (board.state.instret === instret) continue;
    const shape = shapeOf(word);
    const [a, b, after] = [before[shape.rs1], before[shape.rs2], registersOf(board)];
    truth.push({ pc, shape, a, b, after, result: after[shape.rd], next: board.state.pc });
  }
  return truth;
}

/** Holds each wire against the board, and gives the kinds of thing that it saw happen. */
async function compare(program: ProgramImage, core: Core, ext: ('abs' | 'a' | 'd' | 'c')[]) {
  const truth = truthOf(debugging(program, { ext }), 300);
  const target = driven(program, { ext });
  const { board } = target;
  const stepper = new ClockStepper(
    target,
    (fork) => new Study(fork, program.entry, [new Pipeline(core, RECORDED_STEPS)]),
  );
  const seen = new Set<string>();
  const faults: string[] = [];
  let [retired, fetchNext] = [0, undefined as unknown];
  for (let expected = 0; retired < truth.length - 8; expected++) {
    const { schedule, clock } = stepper.place;
    const moment = schedule.momentOf(clock);
    const wiring = new Wiring(schedule, moment.tick, (at) => storedInstruction(board, at));
    const { wires, choices, occupants } = wiring;
    const is = (what: string, actual: unknown, wanted: unknown) => {
      if (actual !== wanted) faults.push(`clock ${clock}, ${what}: ${actual}, not ${wanted}`);
    };
    const [IF, ID, EX, MEM, WB] = (['IF', 'ID', 'EX', 'MEM', 'WB'] as const).map((stage) => {
      const flight = occupants[stage];
      return flight && !flight.astray ? { ...truth[flight.passage.number], flight } : undefined;
    });
    is('clock', clock, expected);
    if (!moment.hold && fetchNext !== undefined) is('PC', wires.pc, fetchNext);
    fetchNext = choices.pc ? (wires.nextPc ?? 'no value') : wires.pc;
    if (IF) is('fetch', `${wires.pc} ${wires.instruction}`, `${IF.pc} ${IF.shape.word >>> 0}`);

    const decides = ID && core.resolvesIn === 'ID' && /branch|jalr/.test(ID.shape.kind);
    if (decides && schedule.at(moment.tick + 1).EX === ID.flight) {
      is('compared A', wires.compareA, ID.a);
      if (ID.shape.kind === 'branch') is('compared B', wires.compareB, ID.b);
    }
    const begins = EX && schedule.at(moment.tick - 1).EX !== EX.flight;
    if (begins && !schedule.pipeline.comparesInDecode(EX.shape)) {
      const { shape, a, b } = EX;
      if (shape.rs1) is('operand A', wires.operandA, a);
      if (shape.rs2) is('operand B', wires.operandB, b);
      // The inputs that the multiplexers chose must lead to the result.
      if (activityOf(wiring, moment).alu === 'add' || /addi|auipc/.test(shape.instruction.name))
        if (wires.aluResult !== undefined)
          is('sum', (Number(wires.aluA) + Number(wires.aluB)) >>> 0, wires.aluResult);
    }
    if (MEM?.shape.kind === 'load' && MEM.shape.rd) is('loaded', wires.loaded, MEM.result);
    if (MEM?.shape.instruction.format === 'store') {
      is('address', wires.address, (Number(MEM.a) + MEM.shape.imm) >>> 0);
      is('stored', wires.storeData, MEM.b);
    }
    const resolving = { ID, EX, MEM }[core.resolvesIn];
    const verdict = activityOf(wiring, moment).branch;
    if (resolving?.shape.kind === 'branch' && resolving.shape.imm !== 4 && verdict?.match(/taken/))
      is('taken', verdict === 'taken', resolving.next !== resolving.pc + resolving.shape.length);
    is('written', wires.written, WB?.shape.rd ? WB.result : undefined);
    if (WB) retired = WB.flight.passage.number + 1;
    const differs = (value: unknown, at: number) => value !== truth[retired - 1].after[at];
    if (retired) is('register', registersOf(board).findIndex(differs), -1);
    for (const [mux, input] of Object.entries(choices)) seen.add(`${mux} ${input}`);
    await stepper.forward();
  }
  expect(faults.slice(0, 5)).toEqual([]);
  return seen;
}

describe('the wires carry the values of the board at every clock', () => {
  test.each(CORE_NAMES)('of seeded programs on %s', async (name) => {
    const seen = new Set<string>();
    const variants = [
      {},
      {},
      { forwarding: false },
      ...PREDICTOR_NAMES.map((predictor) => ({ predictor })),
    ];
    for (const [index, variant] of variants.entries()) {
      const program = randomProgram(
        100 * CORE_NAMES.indexOf(name) + index,
        0x1000_0000,
        index % 2 === 0,
      );
      for (const each of await compare(program, { ...CORES[name], ...variant }, ['abs']))
        seen.add(each);
    }
    const wanted = [
      'pc target',
      'pc resolved',
      'pc predicted',
      'forwardA EX/MEM',
      'forwardB MEM/WB',
    ];
    expect([...seen]).toEqual(expect.arrayContaining(wanted));
    expect(seen.has('earlyA EX/MEM')).toBe(CORES[name].resolvesIn === 'ID');
  });

  test.each(CORE_NAMES)(
    'of floats, atomics, short instructions and host calls on %s',
    async (name) => {
      const ext = ['a', 'd', 'c'] as const;
      const source = `li s0, 0x10010000; li s1, 4
      1: fcvt.d.w fa0, s1; fadd.d fa1, fa0, fa0; fsd fa1, 0(s0); fld fa2, 0(s0); fmul.d fa3, fa2, fa1
      fcvt.w.d t0, fa3; amoadd.w t1, t0, (s0); add t2, t1, t0
      li a7, 9; li a0, 16; ecall; mv t3, a0; addi s1, s1, -1; bnez s1, 1b; 2: j 2b`;
      const { image } = assembledFor(source, { dialect: 'gnu', extensions: [...ext] });
      expect(await compare(image, CORES[name], [...ext])).toContain('forwardB EX/MEM');
    },
  );
});

describe('its clocks are those of the table', () => {
  const collatz = readFileSync('test/core/pipeline-programs/collatz.s', 'utf8');

  test.each([
    ['lite', 268],
    ['bimodal', 308],
    ['btb', 312],
    ['cached', 374],
  ] as const)('on %s, forwards and backwards', async (core, cycles) => {
    const target = driven(collatz);
    const { move, walk } = viewOf(target, { core });
    const reports = await walk();
    expect(reports.map(({ clock }) => clock)).toEqual(
      Array.from({ length: cycles }, (_, at) => at + 1),
    );
    // Each clock that is lost has been explained.
    const notes = reports.flatMap((report) => report.notes);
    const stalls = notes.filter(({ kind }) => kind === 'stall').length;
    const flushed = reports
      .flatMap(({ stages }) => stages)
      .filter(({ state }) => state === 'flushed');
    expect(212 + 4 + stalls + flushed.length - trailing(reports)).toBe(cycles);
    for (const report of reports)
      expect(report.notes.some(({ kind }) => kind === 'flush')).toBe(
        report.stages.some(({ state }) => state === 'flushed'),
      );

    expect(await move(1)).toMatchObject({ clock: cycles, stopped: true });
    expect(target.board.state.ending).not.toBeNull();
    for (const report of reports.toReversed().slice(1)) expect(await move(-1)).toEqual(report);
    expect(await move(-1)).toMatchObject({ clock: 1, atStart: true, stopped: true });
  });

  /** A flush behind the last instruction costs nothing. */
  function trailing(reports: Awaited<ReturnType<ReturnType<typeof viewOf>['walk']>>) {
    const last = reports.findLastIndex(({ stages }) => stages[0].number !== undefined);
    return reports
      .slice(last)
      .flatMap(({ stages }) => stages.filter(({ state }) => state === 'flushed')).length;
  }

  test('with a data cache', async () => {
    const source = readFileSync('test/core/pipeline-programs/min-abs.s', 'utf8');
    const memory = { dcache: { ...CORES.cached.cache!, sets: 2 } };
    const whole = debugging(source);
    const system = new MemorySystem(whole.board, memory);
    const pipeline = new Pipeline(CORES.cached, 2, system);
    whole.board.cpu.batchTracers.add(
      new Study(whole.board, whole.board.program!.entry, [pipeline], system).tracer,
    );
    go(whole, { kind: 'continue' });
    const reports = await viewOf(driven(source), { core: 'cached', memory }).walk();
    expect(reports.length).toBe(pipeline.counts.cycles);
    const held = reports.filter(({ notes }) => notes[0]?.text.startsWith('The data cache'));
    expect(held.length).toBeGreaterThan(0);
    expect(held.length).toBe(pipeline.counts.stalls.dataCache);
  });
});

test('a stall, a forward and a flush say why', async () => {
  const source =
    'lw s0, 0x700(x0); addi s1, s0, 1; nop; nop; bnez s1, done; nop; done: nop; 9: j 9b';
  const reports = await viewOf(driven(source), { core: 'bimodal' }).walk();
  expect(
    reports.flatMap(({ clock, notes }) => notes.map(({ text }) => `${clock} ${text}`)),
  ).toEqual([
    '3 `addi s1, s0, 1` waits in ID for s0 from `lw s0, 1792(zero)` in EX: a load has its value only after MEM.',
    '5 s0 of `lw s0, 1792(zero)` goes from MEM/WB to `addi s1, s0, 1`.',
    '9 `bnez s1, done` is taken, but the fetch went straight on, so 3 instructions are thrown away.',
  ]);
  expect(reports[2].stages.map(({ state }) => state)).toEqual([
    'held',
    'held',
    'moving',
    'empty',
    'empty',
  ]);
  expect(reports[3].stages[2]).toEqual({ state: 'bubble', text: 'from a stall' });
  expect(reports[9].stages[2]).toEqual({ state: 'bubble', text: 'from a flush' });
});

test('it follows the debugger, its breakpoints and its edits', async () => {
  const target = driven('li t0, 1; nop; add t1, t0, t0; nop; here: add t2, t1, t1; nop; 9: j 9b');
  const { move } = viewOf(target);
  await target.reach({ kind: 'instruction' });
  expect(await move(0)).toMatchObject({ clock: 5, wires: { aluResult: { brief: '2' } } });
  target.input({ type: 'setRegister', register: 5, value: 21 });
  expect(await move(0)).toMatchObject({ clock: 5, wires: { aluResult: { brief: '42' } } });
  target.breakpoints.add(addressOf(target, 'here'));
  const stops = [await move(1), await move(1), await move(1)].map(({ stopped }) => stopped);
  expect(stops).toEqual([false, false, true]);
  expect(target.board.state.pc).toBe(addressOf(target, 'here'));
});

test('it drains while the program waits for input, and goes on when that comes', async () => {
  const target = driven('li a7, 12; ecall; addi t0, a0, 1; 9: j 9b');
  const { move, walk } = viewOf(target);
  expect((await walk()).at(-1)).toMatchObject({ clock: 5, end: 'waiting' });
  expect(await move(1)).toMatchObject({ clock: 5, stopped: true });
  target.input({ type: 'serial', bytes: Buffer.from('A\n') });
  expect((await walk()).at(-1)).toMatchObject({
    end: 'ended',
    wires: { written: { brief: '66' } },
  });
});

test('looking ahead touches no file, and guesses no answer', async () => {
  const asked: string[] = [];
  const fileService = ({ kind }: { kind: string }) => (
    asked.push(kind),
    { value: 0, bytes: new Uint8Array(0) }
  );
  const source =
    '.data; name: .asciz "a"; .text; la a0, name; li a1, 1; li a7, 1024; ecall; mv t0, a0; 9: j 9b';
  const { image } = assembledFor(source, { dialect: 'gnu', board: RARS });
  const target = driven(image, { board: RARS, fileService });
  const { move, walk } = viewOf(target);
  await move(1);
  expect(asked).toEqual([]);
  const reports = await walk();
  expect(asked).toEqual(['open']);
  expect(target.board.registers[5]).toBeGreaterThan(0);
  const sums = reports.filter(({ stages }) => /t0/.test(stages[3].text));
  expect(sums.map(({ wires }) => wires.passed?.brief)).toEqual([`${target.board.registers[5]}`]);
});

test('memory stays flat on a long run, and the clocks count on evenly', async () => {
  const target = driven('1: addi t0, t0, 1; lw t1, 0x700(x0); add t2, t1, t0; j 1b');
  const stepper = new ClockStepper(
    target,
    (fork) => new Study(fork, undefined, [new Pipeline(CORES.lite, RECORDED_STEPS)]),
  );
  /** Every object and entry that the stepper keeps alive, but for the debugger's own. */
  const kept = () => {
    const found = new Set<unknown>([target]);
    let size = 0;
    const visit = (value: unknown) => {
      size += ArrayBuffer.isView(value) ? value.byteLength : 1;
      if (typeof value !== 'object' || !value || found.has(value) || ArrayBuffer.isView(value))
        return;
      found.add(value);
      (value instanceof Map ? [...value.values()] : Object.values(value)).forEach(visit);
    };
    visit(stepper);
    return size;
  };
  const sizes = [];
  for (const count of [1000, 100_000, 5_000_000]) {
    await target.reach({ kind: 'instruction', count });
    const { clock } = stepper.place;
    for (let moved = 0; moved < 600; moved++) await stepper.forward();
    expect(stepper.place.clock).toBe(clock + 600);
    sizes.push(kept());
  }
  expect(Math.max(...sizes)).toBeLessThan(1.05 * sizes[0]);
  expect(Math.max(...sizes)).toBeLessThan(100_000);
  expect(target.board.cpu.tracers.size + target.board.cpu.batchTracers.size).toBe(0);
});
