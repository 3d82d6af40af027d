import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { builtInBoard } from '../../main/core/boards/built-in';
import { CLOCK_HZ, KIT_BOARDS, ORIGINAL, SHORTEST_PRESS } from '../support/kit';
import { boot, errorOf, runToHalt } from './support';

describe('the memory map', () => {
  test.each([
    ['original', 0x0000_0700, 0x0fff_ff00],
    ['original', 0x1000_0010, 0x1001_0010],
    ['original', 0x2000_0001, 0x2000_0801],
    ['original', 0x4000_0700, 0x4abc_df00],
    ['extended', 0x1000_0010, 0x1400_0010],
    ['extended', 0x13ff_fff0, 0x8fff_fff0],
  ] as const)('on %s, %i is mirrored at %i', (name, address, mirror) => {
    const board = builtInBoard(name)!;
    const { register } = runToHalt(
      `li s0, ${address}; li s1, ${mirror}; li a0, 0x12345678; sw a0, 0(s0); lw a1, 0(s1)`,
      { board },
    );
    expect(register('a1')).toBe(0x12345678);
  });

  test('the extended board does not mirror at 64 KiB', () => {
    expect(
      runToHalt('li s0, DDR2_BASE; sw s0, 0(s0); li s1, 0x10010000; lw a1, 0(s1)').register('a1'),
    ).toBe(0);
  });

  test('each byte of a misaligned access is mirrored on its own', () => {
    const { board, register } = runToHalt(
      'li s0, 0x200007fe; li a0, 0x44434241; sw a0, 0(s0); lw a1, 0(s0); li s0, 0x1fffffff; lh a2, 0(s0)',
    );
    expect([...board.screen.subarray(0x7fe), ...board.screen.subarray(0, 2)]).toEqual([
      0x41, 0x42, 0x43, 0x44,
    ]);
    expect([register('a1'), register('a2')]).toEqual([0x44434241, 0x4300]);
  });

  test('where no block is, a store is dropped and a load gives 0, with one warning each', () => {
    const { register, warnings } = runToHalt(
      'li s0, 0x78000000; li s1, 5000; 1: li a0, 5; sw a0, 0(s0); lw a0, 0(s0); addi s1, s1, -1; bnez s1, 1b',
    );
    expect(register('a0')).toBe(0);
    expect(warnings).toEqual([
      expect.stringMatching(/^Store to 0x78000000 at 0x40000010.*dropped/),
      expect.stringMatching(/^Load from 0x78000000.*gives 0/),
    ]);
  });

  test('the warning hints at the cause, and strict mode stops', () => {
    expect(runToHalt('addi sp, sp, -4; sw ra, 0(sp)').warnings[0]).toContain('sp was never set');
    expect(runToHalt('li s0, UART_THR; sb s0, 0(s0)', { board: ORIGINAL }).warnings[0]).toContain(
      'only the extended board has UART',
    );
    expect(errorOf('lw a0, -4(x0)', { strict: true })).toMatch(/^Load from 0xfffffffc/);
  });

  test('IORAM has only the bits of its table', () => {
    const { board, run, register } = boot(
      'li s0, IORAM_BASE; li a0, -1; sw a0, 0(s0); sw a0, 4(s0); lw a1, 0(s0); lw a2, 12(s0); 1: j 1b',
    );
    for (const index of [0, 4])
      board.apply({ type: 'control', control: 'button', index, on: true });
    board.apply({ type: 'control', control: 'switch', index: 3, on: true });
    run();
    expect([register('a1'), register('a2')]).toEqual([0x00ff_c880, 0]);
  });

  test.each(['jit', 'interpreter'] as const)(
    'the %s fetches what was just stored, through a mirror',
    (engine) => {
      const { register } = runToHalt(
        `la s0, patch + 0x800; li s1, 6000; li s2, 400; lw s3, other
       1: bne s1, s2, patch; sw s3, 0(s0)
       patch: addi a0, a0, 1; addi s1, s1, -1; bnez s1, 1b; j 9f
       other: addi a1, a1, 1`,
        { engine },
      );
      expect([register('a0'), register('a1')]).toEqual([5600, 400]);
    },
  );
});

describe('CPU errors', () => {
  test.each([
    [
      'start: nop; .word 0',
      /^Illegal instruction at 0x40000004 <start\+0x4>, word 0x00000000: .*ran off the end/,
    ],
    ['la t0, ticks + 0x100; jr t0; .data; ticks: .word 0', /instruction at 0x\w+, word/],
    [
      'la t0, ticks + 4; jr t0; .data; ticks: .word 0, 0; .size ticks, 4',
      /instruction at 0x\w+, word/,
    ],
    ['la t0, ticks + 4; jr t0; .data; ticks: .word 0, 0', /instruction at 0x\w+ <ticks\+0x4>/],
    ['start: j start + 0x100', /instruction at 0x40000100, word/],
    ['_start: .half 0x4505, 0x8082; nop', /compressed code, which needs --ext c/],
    ['.word 0x00b57553', /floating-point code, which needs --ext f/],
    ['.word 0x00028507', /needs --ext abs/],
    ['csrr a0, 0x180', /no CSR satp/],
    ['csrw cycle, a0', /cycle is read-only/],
    [
      'here: la a0, here + 2; jr a0',
      /^Misaligned jump to 0x40000002 at 0x40000008 <here\+0x8> \(test\.s:1\), word 0x00050067/,
    ],
    ['li a0, 0x78000000; jalr a0', /^Fetch from nowhere at 0x78000000/],
    ['li a7, 214; ecall', /^Unknown host call 214/],
    ['ebreak', /^Breakpoint at 0x40000000/],
  ])('%s', (source, message) => expect(errorOf(source)).toMatch(message));

  test('the original board has no traps, and passes over ecall and ebreak', () => {
    const options = { board: ORIGINAL } as const;
    for (const source of ['mret', 'wfi', 'csrr a0, mstatus', 'csrr a0, mcycle'])
      expect(errorOf(source, options)).toContain('original board has no traps');
    expect(errorOf('li a7, 93; ecall; .word 5', options)).toContain('ignores ecall');
    expect(runToHalt('li a7, 93; ecall; ebreak; li a0, 7', options).register('a0')).toBe(7);
  });

  test.each(KIT_BOARDS)('ebreak pauses under a debugger on $name', (description) => {
    const { board, run } = boot('ebreak; 1: j 1b', { board: description });
    board.apply({ type: 'debugger', attached: true });
    expect([run(), run()]).toEqual([{ kind: 'ebreak' }, { kind: 'halt' }]);
  });
});

describe('the controls', () => {
  const COUNTING =
    'li s0, IO_LEDS; li s1, DDR2_BASE; li a0, 0x5a; sb a0, 0(s0); sw a0, 0(s1); csrw mscratch, a0; 1: addi s5, s5, 1; j 1b';

  test('reset clears the PC, counters, CSRs and LEDs, and keeps the registers and RAM', () => {
    const { board, run, register, setSwitch } = boot(COUNTING);
    run(10_000);
    const counted = register('s5');
    setSwitch(0, true);
    run(10_000);
    expect(board.state).toMatchObject({ pc: 0, cycles: 0, instret: 0 });
    expect([
      board.leds.state.value,
      board.csrs.state.mscratch,
      board.bus.peek(0x1000_0000),
      register('s5'),
    ]).toEqual([0, 0, 0x5a, counted]);
    setSwitch(0, false);
    run(10_000);
    expect(register('s5')).toBeGreaterThan(counted);
  });

  test('a power cycle zeroes the registers and RAM, and brings the BIOS back', () => {
    const { board, run } = boot(`sw x0, 0(x0); ${COUNTING}`);
    run(10_000);
    board.powerCycle();
    expect(
      [...board.registers, board.bus.peek(0x1000_0000), board.bus.peek(0x4000_0000)].some(Boolean),
    ).toBe(false);
    expect(run()).toMatchObject({
      kind: 'error',
      message: expect.stringContaining('no program is loaded'),
    });
  });

  test('an image at address 0 replaces the BIOS', () => {
    const { board, register } = runToHalt('li a0, 1; li a1, 2', { origin: 0 });
    expect([register('a1'), board.state.instret, board.bus.peek(0x40, 4)]).toEqual([2, 2, 0]);
  });

  test('the slow clock makes five clocks a second', () => {
    const { board, run, setSwitch } = boot('1: nop; nop; nop; nop; nop; nop; j 1b');
    const { cycles } = board.state;
    setSwitch(1, true);
    run(6 * CLOCK_HZ);
    expect(board.state.cycles - cycles).toBe(30);
  });

  test('however fast the clicks come, each is seen in order, for 20 ms, with 20 ms between', () => {
    const { board, run } = boot('1: nop; j 1b');
    let changes: { time: number; buttons: number }[] = [];
    board.probes.add({
      pinsChanged: () => changes.push({ time: board.time, buttons: board.controls.state.buttons }),
    });
    fc.assert(
      fc.property(
        fc.array(fc.tuple(fc.nat(4), fc.nat(SHORTEST_PRESS)), { maxLength: 8 }),
        (clicks) => {
          changes = [];
          for (const [index, pause] of clicks) {
            for (const on of [true, false])
              board.apply({ type: 'control', control: 'button', index, on });
            run(pause);
          }
          run(18 * SHORTEST_PRESS);
          expect(changes.map(({ buttons }) => buttons)).toEqual(
            clicks.flatMap(([index]) => [1 << index, 0]),
          );
          changes.forEach(({ time, buttons }, at) => {
            const sameButtonAgain = buttons === changes[at - 2]?.buttons;
            if (at > 0 && (buttons === 0 || sameButtonAgain))
              expect(time - changes[at - 1].time).toBeGreaterThanOrEqual(SHORTEST_PRESS);
          });
        },
      ),
      { numRuns: 25 },
    );
  });

  test('an LED’s time alight is its duty cycle', () => {
    const { board, run } = boot(
      'li s0, IO_LEDS; li a0, 1; 1: sb a0, 0(s0); sb x0, 0(s0); nop; j 1b',
    );
    run(480_000);
    expect(board.leds.litTime()[0] / 480_000).toBeCloseTo(16 / 48, 3);
  });
});
