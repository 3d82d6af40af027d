// The keys of a board file. board-assets/boards/board.schema.json is made from this.

import * as z from 'zod';
import { MAX_BAUD, MIN_BAUD } from '../../../core/choices';
import type { DeviceType } from '../../../core/devices/device';
import { DEVICE_TYPES } from '../../../core/devices/device-types';

export const BOARD_FILE_VERSION = 1;

const MAX_REGIONS = 16;
const MAX_DEVICES = 32;
const MAX_SOURCE = 63;
const UNITS: Readonly<Record<string, number>> = { '': 1, K: 2 ** 10, M: 2 ** 20, G: 2 ** 30 };
const AMOUNT = /^\s*(0[xX][\da-fA-F_]+|\d[\d_]*)\s*(?:([kKmMG])(?:i?B)?)?\s*$/;

function amountOf(given: number | string): number {
  if (typeof given === 'number') return given;
  const [, digits, unit = ''] = AMOUNT.exec(given) ?? [];
  return Number(digits.replaceAll('_', '')) * UNITS[unit.toUpperCase()];
}

const amount = (error: string): z.ZodType<number, number | string> =>
  z
    .union([z.int().min(0, { error }), z.string().regex(AMOUNT, { error })], { error })
    .transform(amountOf);

const address = amount('give an address, such as "0x80000000"').refine(
  (value) => value < 2 ** 32,
  'an address has at most 32 bits',
);

const whole = (min: number, max: number): z.ZodInt => {
  const error = `give a whole number from ${min} to ${max}`;
  return z.int({ error }).min(min, { error }).max(max, { error });
};

const NAME_ERROR = 'give a name of up to 32 letters, digits, - and _ that begins with a letter';
const name = z.string({ error: NAME_ERROR }).regex(/^[A-Za-z][\w-]{0,31}$/, NAME_ERROR);

const region = z.strictObject({
  name: name.describe('In capitals it begins a symbol, as in RAM_BASE'),
  base: address,
  size: amount('give a size, such as 4096, "128K" or "1M"'),
  readOnly: z
    .boolean({ error: 'give true or false' })
    .optional()
    .describe('A program can be loaded into it, but cannot store to it'),
});

function optionsSchema({ options = {} }: DeviceType): Record<string, z.ZodType> {
  return Object.fromEntries(
    Object.entries(options).map(([key, { allowed, summary, default: usual }]) => {
      const value =
        'max' in allowed
          ? whole(1, allowed.max)
          : z.literal(allowed, { error: `give one of ${allowed.join(', ')}` });
      return [key, value.default(usual).describe(summary)];
    }),
  );
}

const [firstDevice, ...otherDevices] = Object.entries(DEVICE_TYPES).map(([type, kind]) =>
  z
    .strictObject({
      type: z.literal(type),
      name: name.optional().describe('In capitals it begins the names of its symbols'),
      base: address,
      ...(kind.interrupts && {
        interrupt: whole(1, MAX_SOURCE).optional().describe('Its source number at the plic'),
      }),
      ...optionsSchema(kind),
    })
    .describe(kind.summary),
);

const ISA_ERROR = 'give rv32i and some of the letters mafdc, as in "rv32imc"';

export const BOARD_FILE = z
  .strictObject(
    {
      $schema: z.string().optional(),
      version: z.literal(BOARD_FILE_VERSION, { error: `give ${BOARD_FILE_VERSION}` }),
      name,
      isa: z
        .string({ error: ISA_ERROR })
        .regex(/^[rR][vV]32[iIgG][mafdcMAFDC]*(_?[zZ](icsr|ifencei|icntr))*$/, ISA_ERROR)
        .describe('An instruction outside it is illegal'),
      modes: z
        .enum(['m', 'mu', 'msu'], { error: 'give "m", "mu" or "msu"' })
        .default('m')
        .describe('The privilege modes. User mode brings PMP, and supervisor mode Sv32'),
      clockHz: whole(1000, 1_000_000_000).default(50_000_000),
      baud: whole(MIN_BAUD, MAX_BAUD).default(115_200),
      reset: address
        .optional()
        .describe('Where the CPU begins; by default, at the program’s entry'),
      memory: z
        .array(region, { error: 'give a list of regions' })
        .min(1, 'a board needs some')
        .max(MAX_REGIONS, `the limit is ${MAX_REGIONS} regions`),
      devices: z
        .array(z.discriminatedUnion('type', [firstDevice, ...otherDevices]), {
          error: 'give a list of devices',
        })
        .max(MAX_DEVICES, `the limit is ${MAX_DEVICES} devices`)
        .default([]),
    },
    { error: 'give an object, between { and }' },
  )
  .describe('A board for rvboard’s --board');

export type BoardFile = z.output<typeof BOARD_FILE>;

/** The keys that the top may have, or an entry of the list `memory` or `devices`. */
export function keysOf(list: unknown, type: unknown): string[] {
  const device = [firstDevice, ...otherDevices].find(({ shape }) => shape.type.value === type);
  const { shape } = list === 'memory' ? region : (list === 'devices' && device) || BOARD_FILE;
  return Object.keys(shape).filter((key) => key !== '$schema');
}

/** For editors. */
export const jsonSchema = (): object =>
  z.toJSONSchema(BOARD_FILE, { io: 'input', target: 'draft-7' });
