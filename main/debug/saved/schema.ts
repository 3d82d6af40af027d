// The content of a saved state, format 2. Files in it must open for ever: when the machine or a
// device gains a field, give the field a default in its schema.

import * as z from 'zod';
import type { BoardState } from '../../core/board-state';
import { blocksOf } from '../../core/boards/blocks';
import type { BoardDescription } from '../../core/boards/description';
import { MAX_FILE_SIZE, MAX_OPEN_FILES, MAX_PATH } from '../../core/calls/files';
import { MAX_STREAMS } from '../../core/calls/random';
import { argumentBytes, MAX_ARGUMENTS } from '../../core/calls/process-start';
import { HostState } from '../../core/calls/state';
import { Privilege } from '../../core/cpu/causes';
import { PMP_ENTRIES, type CsrState } from '../../core/cpu/csr-state';
import type { Schemas } from '../../core/devices/device';
import { deviceTypeOf, pinsOf } from '../../core/devices/device-types';
import { TICKS_PER_CLOCK } from '../../core/isa/clocks';
import { EXTENSIONS, type Extension } from '../../core/isa/instructions';
import { PAGE_SIZE } from '../../core/memory/layout';
import { SPARE_REGION } from '../../core/memory/ram';
import { MAX_BAUD, MIN_BAUD } from '../../core/choices';
import { MAX_COMMAND_LINE, type ProgramImage } from '../../core/program';
import { BREAK } from '../../core/wires/serial-line';

export interface SavedPage {
  /** Counted from the start of its region. */
  readonly page: number;
  readonly bytes: Uint8Array;
}

/** All of a file but the board that it is for. */
export interface SavedContent {
  readonly extensions: readonly Extension[];
  readonly strict: boolean;
  readonly state: BoardState;
  /** By region, the pages that hold anything but zeros. A region that is absent is as at power-on. */
  readonly memory: Readonly<Partial<Record<string, readonly SavedPage[]>>>;
  readonly program?: ProgramImage;
}

const between = (min: number, max: number): z.ZodInt => z.int().min(min).max(max);
const address = z.uint32();

const SCHEMAS: Schemas = {
  z,
  flag: z.boolean(),
  byte: between(0, 0xff),
  word: z.int32(),
  count: z.int().min(0),
  time: z.number().min(0).max(Number.MAX_SAFE_INTEGER),
  bigint: z
    .string()
    .regex(/^-?\d{1,24}$/)
    .transform(BigInt),
};
const { flag, byte, word, count, time, bigint } = SCHEMAS;

const ending = z.union([
  z.object({ kind: z.literal('exit'), code: z.int() }),
  z.object({ kind: z.literal('halt') }),
  z.object({ kind: z.literal('error'), message: z.string() }),
]);

function csrsSchema({ modes }: BoardDescription): z.ZodType<CsrState> {
  const levels = { m: Privilege.Machine, s: Privilege.Supervisor, u: Privilege.User };
  const allowed = Object.entries(levels).filter(([letter]) => (modes || 'm').includes(letter));
  const isAllowed = (privilege: number): boolean =>
    allowed.some(([, level]) => level.valueOf() === privilege);
  return z.object({
    privilege: z.int().refine(isAllowed),
    mstatus: word.refine((status) => isAllowed((status >> 11) & 3)),
    ...{ mie: word, mip: word, mtvec: word, mscratch: word, mepc: word, mcause: word, mtval: word },
    ...{ medeleg: word, mideleg: word, mcounteren: word, scounteren: word, satp: word },
    ...{ stvec: word, sscratch: word, sepc: word, scause: word, stval: word },
    pmpcfg: z.array(byte).length(PMP_ENTRIES),
    pmpaddr: z.array(word).length(PMP_ENTRIES),
    fflags: between(0, 31),
    frm: between(0, 7),
    cycleOffset: bigint,
    instretOffset: bigint,
    reservation: word,
  });
}

function hostSchema(bytes: z.ZodType<Uint8Array>): z.ZodType<HostState> {
  const file = z.object({
    kind: z.enum(['console', 'host', 'features']),
    path: z.string().max(MAX_PATH),
    position: between(0, MAX_FILE_SIZE),
    ...{ reads: flag, writes: flag, appends: flag, ended: flag, failed: flag },
  });
  const answer = z.object({ step: count, value: word, bytes, refusal: z.string().optional() });
  return z.object({
    ...{ reading: flag, prompted: flag, line: z.string(), ready: z.string() },
    last: z.enum(['lineEnd', 'return', 'firstCharacter', 'character']),
    wakeAt: time.nullable(),
    files: z.array(file.nullable()).max(MAX_OPEN_FILES),
    answer: answer.nullable(),
    ...{ errno: word, heapBytes: count, blocks: word, freeList: word, streamsMade: count },
    streams: z.array(z.object({ id: word, seed: bigint })).max(MAX_STREAMS),
  });
}

function stateSchema(board: BoardDescription, bytes: z.ZodType<Uint8Array>): z.ZodType<BoardState> {
  const { buttons, switches, leds } = pinsOf(board);
  const change = z.union([
    z.object({ control: z.literal('button'), index: between(0, buttons - 1), on: flag }),
    z.object({ control: z.literal('switch'), index: between(0, switches - 1), on: flag }),
  ]);
  const devices = board.devices.map((row) => {
    const { schema, initial } = deviceTypeOf(row);
    // A device that the board has gained since is as after a reset.
    return [row.name, schema(SCHEMAS).default(() => initial(0))] as const;
  });
  return z.object({
    registers: z
      .array(word)
      .length(32)
      .refine(([zero]) => zero === 0),
    floatRegisters: z.array(bigint).length(32),
    cpu: z.object({
      pc: address,
      cycles: count,
      refreshTicks: between(0, TICKS_PER_CLOCK - 1),
      instret: count,
      steps: count,
      sleeping: flag,
      ending: ending.nullable(),
      debuggerAttached: flag,
    }),
    csrs: csrsSchema(board),
    clock: z.object({ baseTime: count, baseCycles: count, slow: flag }),
    controls: z.object({
      buttons: between(0, (1 << buttons) - 1),
      switches: between(0, (1 << switches) - 1),
      buttonFreeAt: z.array(time).length(buttons),
      releaseFreeAt: time,
      queue: z.array(change),
      scheduled: z.array(z.object({ time, change })),
    }),
    leds: z.object({ value: address, litTime: z.array(time).length(leds), changedAt: time }),
    line: z.object({
      baud: between(MIN_BAUD, MAX_BAUD),
      rxCount: count,
      txCount: count,
      rxValue: between(BREAK, 0xff),
      rxSampleAt: time.nullable(),
      rxEndAt: time.nullable(),
      txEndAt: time.nullable(),
      txValue: byte,
      breaks: z.array(count),
      inputEnded: flag,
      typed: flag.default(false),
    }),
    port: z.object({ listening: flag }),
    host: hostSchema(bytes).default(() => new HostState()),
    sparePages: z
      .array(between(0, 2 ** 32 / PAGE_SIZE - 1))
      .max((board.spareMemory ?? 0) / PAGE_SIZE)
      .default([]),
    devices: z.object(Object.fromEntries(devices)),
    queues: z.object({ waiting: bytes, received: bytes, unsent: bytes }),
  });
}

/** `runs` holds the bytes that the JSON refers to. */
export function contentSchema(board: BoardDescription, runs: Uint8Array): z.ZodType<SavedContent> {
  const bytes = z
    .tuple([count, count])
    .refine(([offset, length]) => offset + length <= runs.length)
    .transform(([offset, length]) => new Uint8Array(runs.buffer, runs.byteOffset + offset, length));
  const kind = z.enum(['code', 'constant', 'data', 'zero']).optional();
  const program = z.object({
    entry: address,
    segments: z.array(z.object({ address, bytes, kind })),
    symbols: z.array(
      z.object({ name: z.string(), address, size: count, kind: z.enum(['code', 'data']) }),
    ),
    lines: z.array(
      z.object({
        address,
        end: count,
        file: z.string(),
        line: z.int(),
        midStatement: flag.optional(),
      }),
    ),
    dwarf: z.record(z.string(), z.object({ address, bytes })).optional(),
    source: z.object({ end: count, startsAtLabel: flag, knowsBoard: flag }).optional(),
    arguments: z
      .array(z.string())
      .refine((texts) => argumentBytes(texts.slice(1)) <= MAX_ARGUMENTS)
      .optional(),
    kernel: z
      .object({
        commandLine: z.string().max(MAX_COMMAND_LINE).optional(),
        initrd: z.object({ address, size: count }).optional(),
      })
      .optional()
      .refine((kernel) => !kernel || board.kernels),
  });
  const spare = { name: SPARE_REGION, size: board.spareMemory ?? 0 };
  const regions = [spare, ...blocksOf(board).filter(({ memory }) => memory)].map(
    ({ name, size }) => {
      const page = z.object({
        page: count.refine((number) => number * PAGE_SIZE < size),
        bytes: bytes.refine(({ length }) => length === PAGE_SIZE),
      });
      return [name, z.array(page).optional()] as const;
    },
  );
  return z
    .object({
      extensions: z.array(z.enum(EXTENSIONS)),
      strict: flag,
      state: stateSchema(board, bytes),
      memory: z.strictObject(Object.fromEntries(regions)),
      program: program.optional(),
    })
    .refine(({ state }) => state.clock.baseCycles <= state.cpu.cycles);
}
