import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { EXTENDED } from '../../main/core/boards/spartan-3a';
import { RARS, RIPES, VENUS } from '../../main/core/boards/textbook';
import { generalFloat, javaFloat } from '../../main/core/calls/numbers';
import { ENGINE_NAMES } from '../../main/core/choices';
import { boot } from '../core/support';
import { scratchFolder } from '../support/tools';
import { call, runOn, venusCall } from './support';

const SHOW = `${call(1)}${call(11, 32)}`;
const VENUS_SHOW = `mv s11, a0; ${venusCall(1, 's11')}${venusCall(11, 32)}`;
const BUFFER = '\n.data\nbuffer: .space 64\n';
/** Long enough for the translator to take it. */
const hot = (body: string) => `li s9, 5000; 8: ${body}; addi s9, s9, -1; bnez s9, 8b\n`;

test('floats are written as Java and C write them', () => {
  const singles = [1, 0.1, -0, 1e7, 9999999, 0.001, 0.00099, 3.4028235e38, 1.4e-45, NaN, -Infinity];
  expect(singles.map((value) => javaFloat(Math.fround(value), false)).join(' ')).toBe(
    '1.0 0.1 -0.0 1.0E7 9999999.0 0.001 9.9E-4 3.4028235E38 1.4E-45 NaN -Infinity',
  );
  expect([0.1 + 0.2, 100, 5e-324].map((value) => javaFloat(value, true)).join(' ')).toBe(
    '0.30000000000000004 100.0 4.9E-324',
  );
  expect([1.5, 0, 100000, 1234567, 0.0001, 0.00001, 1 / 3].map(generalFloat).join(' ')).toBe(
    '1.5 0 100000 1.23457e+06 0.0001 1e-05 0.333333',
  );
});

describe('rars', () => {
  test('only sp and gp are set at the start', () => {
    const { board } = boot('nop', { board: RARS });
    expect([...board.registers].filter(Boolean)).toEqual([0x7fff_effc, 0x1000_8000]);
  });

  test('reads numbers, characters and strings', () => {
    const { printed } = runOn(
      RARS,
      `${call(5)}${SHOW}${call(12)}${SHOW}${call(6)}${call(2)}${call(7)}${call(3)}` +
        [4, 4, 64, 64].map((room) => call(8, 'buffer', room) + call(4, 'buffer')).join('') +
        BUFFER,
      { input: ' -12 \r\ny\r\n0.1\n1e10\nabcdef\nab\nlast' },
    );
    expect(printed).toBe('-12 121 0.11.0E10abcab\nlast\n\n');
  });

  test('a line can be read character by character', () => {
    const source = `1: ${call(12)} mv s0, a0; ${call(11)} li t0, 10; bne s0, t0, 1b`;
    expect(runOn(RARS, source, { input: 'abc\r\ndef' }).printed).toBe('abc\n');
  });

  test.each([
    [call(5), '0x1F\n', /^Host call 5 .*"0x1F" is not a decimal number/],
    [call(5), '2147483648\n', /not a decimal number of 32 bits/],
    [call(6), '', /the input has ended/],
    [call(9, -4), '', /cannot shrink/],
    [call(9, 1 << 30), '', /pass its limit of 128 MiB/],
    [call(42, 0, 0), '', /must be above 0/],
    [call(214), '', /^Unknown host call 214 .* 1 to 12, 17, .*--board flat or --board ripes/],
    ['lw a0, 0(zero)', '', /probably null/],
    ['auipc t0, 0; lw a0, 0(t0)', '', /lets no program read its code/],
    ['auipc t0, 0; sw a0, 0(t0)', '', /read-only/],
    ['ret', '', /^Fetch from nowhere/],
    ['csrr a0, mstatus', '', /no CSR mstatus/],
  ])('%s stops with a message', (source, input, message) => {
    expect(runOn(RARS, source, { input }).error).toMatch(message);
  });

  test('a seed gives the numbers of java.util.Random', () => {
    const seeded = (code: string) => runOn(RARS, call(40, 7, 42) + code).printed;
    expect(seeded((call(41, 7) + SHOW).repeat(2))).toBe('-1170105035 234785527 ');
    expect(seeded((call(42, 7, 10) + SHOW).repeat(5))).toBe('0 3 8 4 0 ');
    expect(seeded(call(44, 7) + call(3))).toBe('0.7275636800328681');
  });

  test('streams that were never seeded differ, and repeat from run to run', () => {
    const source = [0, 1, 2].map((id) => call(41, id) + SHOW).join('');
    const { printed } = runOn(RARS, source);
    expect(new Set(printed.trim().split(' ')).size).toBe(3);
    expect(runOn(RARS, source).printed).toBe(printed);
  });

  test('sleeping takes board time, and the heap grows by words', () => {
    const source = call(32, 1500) + call(30) + SHOW + (call(9, 6) + call(34)).repeat(2);
    expect(runOn(RARS, source).printed).toBe('1500 0x100400000x10040008');
  });

  test('a program that sleeps never seems to wait for input', () => {
    const { board } = boot(call(32, 1), { board: RARS });
    while (!board.run(board.time + 1e6, Infinity, 1)) expect(board.waitsForInput).toBe(false);
  });

  test('dialogs use the terminal', () => {
    const ask = `${call(51, 'text')}${SHOW}mv a0, a1; ${SHOW}`;
    const { printed } = runOn(
      RARS,
      `${call(50, 'text')}${SHOW}${ask.repeat(4)}${call(56, 'text', 5)} .data; text: .asciz "Q:"`,
      { input: 'No\n7\nx\n\n' },
    );
    expect(printed).toBe('Q: [y/n] 1 Q: 7 0 Q: 0 -1 Q: 0 -3 Q: 0 -2 Q:5\n');
  });

  test('writes, appends to and reads a file', () => {
    const files = scratchFolder();
    const using = (mode: number, code: string) =>
      `${call(1024, 'name', mode)} mv s0, a0; ${code}${call(57, 's0')}`;
    const { printed } = runOn(
      RARS,
      using(1, call(64, 's0', 'name', 3)) +
        using(9, call(64, 's0', 'name', 5)) +
        using(0, call(62, 's0', -6, 2) + call(63, 's0', 'buffer', 60) + SHOW) +
        `${call(4, 'buffer')}${call(63, 's0', 'buffer', 1)}${SHOW}${BUFFER} name: .asciz "a.txt"`,
      { files },
    );
    expect([printed, readFileSync(join(files, 'a.txt'), 'utf8')]).toEqual([
      '6 ta.txt-1 ',
      'a.ta.txt',
    ]);
  });

  const HANDLER = 'la t0, handler; csrw utvec, t0; csrsi ustatus, 1\n';
  const REPORT = `handler: csrr a0, ucause; ${call(34)} csrr a0, utval; ${call(34)}`;

  test('a fault goes to utvec, and calls still go to the host', () => {
    const { printed } = runOn(
      RARS,
      `${HANDLER} lh a0, 1(gp); csrr a0, ustatus; ${SHOW}${call(10)}
      ${REPORT} csrr t0, uepc; addi t0, t0, 4; csrw uepc, t0; uret`,
    );
    expect(printed).toBe('0x000000040x1000800117 ');
  });

  test('the timer interrupts once for each write', () => {
    const { printed } = runOn(
      RARS,
      `${HANDLER} csrsi uie, 16; li t0, 20; sw t0, TIMER_COMPARE, t1; wfi; lw a0, TIMER_TIME; ${SHOW}
      ${call(32, 50)}${call(10)} ${REPORT} uret`,
    );
    expect(printed).toBe('0x800000040x0000000020 ');
  });

  test('the keyboard can be polled, and can interrupt', () => {
    const { printed } = runOn(
      RARS,
      `li s0, MMIO_BASE; 1: lw t0, 0(s0); beqz t0, 1b; lw t0, 4(s0); sw t0, 12(s0)
      ${HANDLER} li t0, 0x100; csrs uie, t0; li t0, 2; sw t0, 0(s0); 2: j 2b
      ${REPORT} lw t0, 4(s0); sw t0, 12(s0); ${call(10)}`,
      { input: 'ab' },
    );
    expect(printed).toBe('a0x800000080x00000040b');
  });
});

describe('ripes', () => {
  test('prints in its own ways', () => {
    const source = call(2, 0x3fc0_0000) + call(34, 10) + call(35, 5) + call(214, -4) + SHOW;
    expect(runOn(RIPES, source).printed).toBe(`1.50x000a0b${'101'.padStart(32, '0')}-1 `);
  });

  test('has its devices, and their symbols', () => {
    const { board, run, register, setSwitch } = boot(
      `li s0, LED_MATRIX_0_WIDTH * LED_MATRIX_0_HEIGHT * 4 - LED_MATRIX_0_SIZE
      li t0, LED_MATRIX_0_BASE + LED_MATRIX_0_SIZE; sw t0, -4(t0); lw s1, -4(t0)
      lw s2, SWITCHES_0_BASE; lw s3, D_PAD_0_LEFT; lw s4, D_PAD_0_UP`,
      { board: RIPES },
    );
    setSwitch(3, true);
    board.apply({ type: 'control', control: 'button', index: 2, on: true });
    run();
    expect(['s0', 's1', 's2', 's3', 's4'].map(register)).toEqual([0, 0xf000_0dac, 8, 1, 0]);
  });

  test('only pages that are written cost anything, up to a limit', () => {
    const sweep = (access: string) =>
      runOn(
        { ...RIPES, spareMemory: 1 << 20 },
        `li t0, 0x20000000; li t1, 0x10000; ${hot(`${access} t0, 0(t0); add t0, t0, t1`)}`.replace(
          'lw t0',
          'lw t2',
        ),
      );
    const reading = sweep('lw');
    expect([reading.code, reading.board.ram.usedPages().length]).toEqual([0, 1]);
    expect(sweep('sw').error).toMatch(/^Store to 0x21000000 .*1 MiB .*the limit/);
  });
});

describe('venus', () => {
  test('has argc and argv, and ends with a0', () => {
    const source = `mv s0, a0; lw s1, 0(a1); ${venusCall(4, 's1')}${venusCall(34, 255)} addi a0, s0, 4`;
    expect(runOn(VENUS, source)).toMatchObject({ printed: 'program0x000000FF', code: 5 });
  });

  test('a main that it starts at can return', () => {
    expect(runOn(VENUS, 'nop; _start: li a0, 3; ret; nop').code).toBe(3);
  });

  const clib = (which: number, ...values: (number | string)[]) =>
    `li a6, ${which}; ${venusCall(0x3cc, ...values)}`;

  test('malloc reuses what is freed, and realloc keeps the bytes', () => {
    const { printed, register } = runOn(
      VENUS,
      `${clib(1, 40)} mv s0, a0; li t0, 77; sw t0, 36(s0); sw t0, 4(s0); ${clib(3, 's0', 100)} mv s1, a0
      lw a0, 36(s1); ${VENUS_SHOW}${clib(2, 2, 4)} mv s2, a0; lw a0, 4(s2); ${VENUS_SHOW}
      ${clib(5)}${VENUS_SHOW}${clib(1, 1 << 30)}${VENUS_SHOW}`,
    );
    expect([printed, register('s2')]).toEqual(['77 0 2 0 ', register('s0')]);
    const twice = `${clib(1, 4)} mv s0, a0; ${clib(4, 's0').repeat(2)}`;
    expect(runOn(VENUS, twice).error).toMatch(/has been freed already/);
  });

  test('has its own file calls', () => {
    const files = scratchFolder();
    writeFileSync(join(files, 'n'), '123');
    const { printed } = runOn(
      VENUS,
      `${venusCall(13, 'name', 3)} mv s0, a0; ${venusCall(14, 's0', 'buffer', 9)}${VENUS_SHOW}` +
        [
          [19, 's0'],
          [5, 'buffer'],
          [15, 's0', 'buffer', 1, 2],
          [20, 's0'],
          [16, 's0'],
          [18, 's0'],
        ]
          .map(([number, ...values]) => venusCall(+number, ...values) + VENUS_SHOW)
          .join('') +
        `${BUFFER} name: .asciz "n"`,
      { files },
    );
    expect([printed, readFileSync(join(files, 'n'), 'utf8')]).toEqual([
      '3 1 123 1 0 0 -1 ',
      '12312',
    ]);
  });
});

describe.each(ENGINE_NAMES)('the %s', (engine) => {
  test('finds a misaligned access in a hot loop on rars', () => {
    const source = hot('slti t0, s9, 2; add t0, t0, gp; lw t1, 0(t0)');
    const { error, register } = runOn(RARS, source, { engine });
    expect([error.slice(0, 31), register('s9')]).toEqual(['Misaligned access to 0x10008001', 1]);
  });

  test('finds the first store past the heap on venus', () => {
    const source = `${venusCall(9, 4 * 4999)} ${hot('sw s9, 0(a0); addi a0, a0, 4')}`;
    const { error, register } = runOn(VENUS, source, { engine });
    expect([error, register('s9')]).toEqual([expect.stringContaining('between the heap'), 1]);
  });

  test('takes any address for RAM on ripes', () => {
    const count = (address: number) =>
      `li t0, ${address}; lw t1, 0(t0); addi t1, t1, 1; sw t1, 0(t0)`;
    const places = [0x5555_5ffe, 0xf000_0dc0, 0xffff_fffc];
    const source =
      hot(places.map(count).join('; ')) +
      places.map((at) => `li t0, ${at}; lw a0, 0(t0); ${SHOW}`).join('');
    expect(runOn(RIPES, source, { engine }).printed).toBe('5000 5000 5000 ');
  });

  test('ends a source on extended before its data can run', () => {
    const source = `jal 1f; ${hot('addi s0, s0, 1')} .data; addi s0, zero, 0; 1: ret`;
    const { code, notes, register } = runOn(EXTENDED, source, { engine });
    expect([code, register('s0'), notes]).toEqual([0, 5000, [expect.stringContaining('ran past')]]);
  });
});

describe('on extended', () => {
  test('the calls of RARS that clash with nothing work', () => {
    const { printed, warnings } = runOn(
      EXTENDED,
      `${call(9, 8)} mv s0, a0; ${call(34)}${call(8, 's0', 8)}${call(4)}${call(36, -1)}${call(42, 0, 1)}${SHOW}`,
      { input: 'plum\n' },
    );
    expect([printed, warnings]).toEqual(['0x10040000plum\n42949672950 ', []]);
  });

  test.each([
    ['lw a0, 8(gp)', /gp was never set.*--board rars/],
    ['sw a0, -8(gp)', /gp was never set.*--board rars/],
    ['lw a0, 4(sp)', /sp was never set.*--board rars/],
    ['sw a0, -4(sp); sw a0, -8(sp); lw a0, -4(sp)', /sp was never set.*--board rars/],
    ['sw a0, 16(sp)', /sp was never set.*--board rars/],
    ['addi sp, sp, -16; addi s0, sp, 16; lw a0, -4(s0)', /sp was never set/],
    ['lw a0, 4(t0)', /probably null.*--board rars/],
    [call(11, 233), /not as UTF-8.*--board rars/],
    ['lw a0, -4(s0)', /^(?!.*sp was).*no block/],
    ['lw a0, -4(t0)', /^(?!.*sp was).*no block/],
    [
      'la t0, 1f + 2048; sw t0, 0(t0); .data; 1: .word 5',
      /wraps round to 0x4000000c.*--board rars/,
    ],
    ['li t0, 0x1700; sw t0, 0(t0)', /wraps round to 0x00000700.*--board ripes/],
    ['li t0, 0xffff0000; lw a0, 0(t0)', /--board rars/],
    ['li t0, 0xffff0011; sb a0, 0(t0)', /Digital Lab Sim, which rvboard does not have/],
    ['sw a0, 0(t0); sw a0, 4(t0); lw a0, 0(t0)', /probably null.*--board ripes/],
    [call(5), /"0x1F" is not a decimal number.* gives 0.*--board rars/],
  ])('%s gets a warning', (source, warning) => {
    const input = source === call(5) ? '0x1F\n' : '';
    expect(runOn(EXTENDED, source, { input }).warnings).toEqual([expect.stringMatching(warning)]);
  });

  test('a call of another board names that board', () => {
    expect(runOn(EXTENDED, call(2)).error).toMatch(/--board rars or --board ripes/);
    expect(runOn(EXTENDED, 'li a0, 4; ecall').error).toMatch(
      /call 4, in a0, works with --board venus/,
    );
    expect(runOn(EXTENDED, 'csrwi ustatus, 1').error).toMatch(/--board rars/);
  });
});

describe('what courses add to their simulators', () => {
  const POLL = `li a1, 0; ${venusCall(0x131)}mv s0, a1; ${VENUS_SHOW}mv a0, s0; ${VENUS_SHOW}`;
  const BEGIN = venusCall(0x130);

  test.each([
    ['a line', BEGIN + POLL.repeat(3), 'AB\r\n', '2 65 2 66 0 0 '],
    ['a new line, without the rest of the last', (BEGIN + POLL).repeat(2), 'AB\nC', '2 65 2 67 '],
    ['nothing at the end of the input', BEGIN + POLL, '', '0 0 '],
  ])('Venus polls %s', (_, source, input, printed) =>
    expect(runOn(VENUS, source, { input }).printed).toBe(printed),
  );

  test('a tool that is not emulated is named', () => {
    expect(runOn(VENUS, venusCall(0x100)).error).toMatch(/LED matrix of Venus.*does not have/);
    expect(runOn(RARS, 'li t0, 0xffff0014; lb a0, 0(t0)').error).toContain('Digital Lab Sim');
    expect(runOn(RARS, 'li t0, 0xffff0015; lb a0, 0(t0)').error).toContain('no block');
  });
});

describe('typing', () => {
  function type(source: string, keys: string, typed = true) {
    const machine = boot(source + BUFFER, { board: RARS });
    machine.run();
    expect(machine.board.host.state.reading).toBe(true);
    machine.board.apply({ type: 'serial', bytes: Buffer.from(keys), typed });
    expect(machine.run()?.kind).toBe('exit');
    machine.run();
    return Buffer.from(machine.output(), 'latin1').toString();
  }
  const LINE = call(8, 'buffer', 64) + call(4);

  test('is echoed, and can be corrected', () => {
    expect(type(LINE, '\x7fab\x1b[Dé\x7fc\r')).toBe('abé\b \bc\r\nabc\n');
    expect(type(call(12) + SHOW + call(12) + SHOW, 'y\r')).toBe('y121 \r\n10 ');
  });

  test('reaches read a line at a time, and Ctrl-D ends it', () => {
    const read = call(63, 0, 'buffer', 2) + SHOW;
    expect(type(read.repeat(3), 'abc\r\n\x04')).toBe('abc\r\n2 2 0 ');
  });

  test('through a pipe, nothing is echoed or corrected', () => {
    expect(type(LINE, 'ab\x7fc\n', false)).toBe('ab\x7fc\n');
  });
});
