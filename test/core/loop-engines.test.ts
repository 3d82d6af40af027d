// The shapes of code that the translator rearranges: loops that count, branches round an instruction
// or two, a quotient beside its remainder, pointers that step, and calls that it copies in.

import { expect, test } from 'vitest';
import { VIRT } from '../../main/core/boards/virt';
import { countTranslated, enginePair, wholeState } from '../support/both-engines';
import { EXTENDED } from '../support/kit';
import { seededRandom } from '../support/random';
import { EDGE_VALUES } from '../support/random-program';
import { assembled } from '../toolchain/helpers';

const SEEDS = Number(process.env.RVBOARD_SEEDS ?? 8);

function loops(seed: number, origin: number, end: number) {
  const { pick, between, below, chance } = seededRandom(seed);
  const x = () => pick(['a0', 'a1', 'a2', 'a3', 'a4', 'zero']);
  let labels = 0;
  const sum = () =>
    pick([
      () => `${pick(['add', 'sub', 'xor', 'mul', 'sltu', 'remu', 'div'])} ${x()}, ${x()}, ${x()}`,
      () => `${pick(['addi', 'xori', 'slli'])} ${x()}, ${x()}, ${below(32)}`,
      () => `add ${x()}, ${x()}, ${pick(['s2', 's4', 's5'])}`,
    ])();
  const access = (base: string) =>
    `${pick(['lw', 'lbu', 'lh', 'sw', 'sb'])} ${x()}, ${between(0, 12)}(${base})`;
  const statement = () => {
    const label = `way${labels++}`;
    const either = `mul s5, s5, s6; addi s5, s5, 1; ${pick(['bltz', 'bgez'])} s5, ${label}`;
    const [a, b, sign] = [x(), x(), pick(['', 'u'])];
    const [first, second] = chance(0.5) ? ['div', 'rem'] : ['rem', 'div'];
    return pick([
      sum,
      () => `li ${x()}, ${pick(EDGE_VALUES)}`,
      () => access('s4'),
      () => `lw ${x()}, 4(s4); ${either}; sw s5, 0(s4); ${label}:`,
      () => `${access('s4')}; addi s4, s4, ${pick([1, 4, -4])}`,
      () => `andi t0, s2, 0x3f; slli t0, t0, 2; add t0, t0, s4; ${access('t0')}`,
      () => `${first}${sign} ${x()}, ${a}, ${b}; ${sum()}; ${second}${sign} t5, ${a}, ${b}
             add s9, s9, t5; addi ${a}, s7, 100; addi ${b}, zero, 7`,
      () => `${either}; ${sum()}; ${pick([sum(), access('s4'), 'addi s4, s4, 2'])}; ${label}:`,
      () => `${either}; ${sum()}; j ${label}_end; ${label}: ${sum()}; ${label}_end:`,
      () =>
        `srli t1, s5, ${pick([29, 30, 31])}; slli t1, t1, 3; la t2, leaves; add t1, t1, t2; jalr t1`,
      () => pick(['jal leaves', 'jal passes_on', 'rdinstret a0', 'rdcycle a1']),
    ])();
  };
  const statements = (most: number) =>
    Array.from({ length: below(most + 1) }, statement).join('\n');

  /** s2 starts behind s3, across a place where a comparison could wrap round. */
  const loop = () => {
    const [top, out] = [`top${labels++}`, `out${labels++}`];
    const [stays, leaves] = pick([
      ['bne', 'beq'],
      ['blt', 'bge'],
      ['bltu', 'bgeu'],
    ]);
    const [stride, late] = [pick([1, 1, 3, 8]), pick([0, 0, 1, -3])];
    const step = (by: number) => pick([`addi s2, s2, ${by}`, `addi s3, s3, ${-by}`]);
    const [before, after] = [step(stride - late), late ? step(late) : ''];
    const start = stays === 'bne' ? pick(EDGE_VALUES) : pick([64, -2000, 0x7fff_f000, 0x8000_0040]);
    const miss = stays === 'bne' ? 0 : below(stride);
    const place = pick([
      origin + 0x8f80,
      origin + 0xa000 + 0x2000 * below(9),
      origin + 0xa000,
      end - 0x40,
    ]);
    const registers = stays === 'bne' && chance(0.5) ? 's3, s2' : 's2, s3';
    const branch = chance(0.5)
      ? `${stays} ${registers}, ${top}_back; j ${out}`
      : `${leaves} ${registers}, ${out}; j ${top}_back`;
    return `li s2, ${start}; andi t0, s7, 63; li t1, ${stride}; mul t0, t0, t1
      add s3, s2, t0; addi s3, s3, ${stride - late + miss}; li s4, ${place}; j ${top}
      ${top}_back: ${after}; ${statements(1)}
      ${top}: ${statements(3)}; ${before}; ${branch}
      ${out}: addi s7, s7, 7`;
  };

  return `
_start: la t0, skip; csrw mtvec, t0; li s5, ${seed}; li s6, 1103515245; li s7, 40
again: ${Array.from({ length: 5 }, loop).join('\n')}
    j again
skip: csrr t3, mepc; add s8, s8, t3; addi t3, t3, 4; csrw mepc, t3; mret
leaves: ${Array.from({ length: 8 }, () => `${sum()}; ret`).join('\n')}
passes_on: ${sum()}; beqz a2, leaves; mv t4, ra; jal leaves; mv ra, t4; j leaves`;
}

test.each([
  { board: EXTENDED, origin: 0x1001_0000, end: 0x1400_0000 },
  { board: VIRT, origin: 0x8000_0000, end: 0x8800_0000 },
])('the engines agree on rearranged loops: $board.name', ({ board, origin, end }) => {
  const translated = countTranslated();
  const { jit, reference, translator, both } = enginePair(board);
  // Enough trips are seen first for a loop to be unrolled.
  translator.profile.firstHot = 100;
  const clocks = jit.timetable.mostClocks;
  let retired = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = seededRandom(seed);
    const { image } = assembled(loops(seed, origin, end), { origin, dialect: 'gnu', board });
    both((each) => each.load(image));
    for (let round = 0; round < 25; round++) {
      const until = jit.time + random.pick([50, 3000, 20_000]) * clocks + random.below(1000);
      both((each) => [each.run(until), wholeState(each)], `seed ${seed}, round ${round}`);
      // The translator may count a page as changed too early, but never too late.
      if (random.chance(0.3))
        expect(jit.ram.takeDirtyPages()).toEqual(
          expect.arrayContaining(reference.ram.takeDirtyPages()),
        );
    }
    expect(jit.state.ending).toBeNull();
    retired += jit.state.instret;
  }
  expect(translated.instructions).toBeGreaterThan(retired / 2);
});
