// Version 17 of the flattened device tree, from chapter 5 of the Devicetree Specification.

import { toUtf8 } from '../encodings';

/** Numbers are cells of 32 bits. An empty list is a property that only has to be there. */
export type Property = number | string | readonly (number | string)[];

export interface TreeNode {
  readonly name: string;
  /** One that is undefined is left out. */
  readonly properties: Readonly<Record<string, Property | undefined>>;
  readonly children?: readonly TreeNode[];
}

const MAGIC = 0xd00d_feed;
const Token = { BeginNode: 1, EndNode: 2, Property: 3, End: 9 } as const;
const [VERSION, OLDEST_COMPATIBLE, BOOT_CPU] = [17, 16, 0];
const HEADER_BYTES = 40;
/** The list of reserved memory holds only the two zeros that end it. */
const RESERVATION_BYTES = 16;

const cell = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);

const bytesOf = (value: Property): number[] =>
  [value].flat().flatMap((item) => (typeof item === 'string' ? [...toUtf8(item), 0] : cell(item)));

const padded = (bytes: number[]): number[] =>
  bytes.concat(Array<number>(-bytes.length & 3).fill(0));

export function flatten(root: TreeNode): Uint8Array {
  const structure: number[] = [];
  const strings: number[] = [];
  const offsets = new Map<string, number>();
  const offsetOf = (name: string): number => {
    const offset = offsets.get(name) ?? strings.length;
    if (offset === strings.length) strings.push(...bytesOf(name));
    offsets.set(name, offset);
    return offset;
  };
  const write = ({ name, properties, children = [] }: TreeNode): void => {
    structure.push(...padded(bytesOf([Token.BeginNode, name])));
    for (const [key, value] of Object.entries(properties)) {
      if (value === undefined) continue;
      const bytes = bytesOf(value);
      structure.push(...bytesOf([Token.Property, bytes.length, offsetOf(key)]), ...padded(bytes));
    }
    children.forEach(write);
    structure.push(...cell(Token.EndNode));
  };
  write(root);
  structure.push(...cell(Token.End));

  const structureAt = HEADER_BYTES + RESERVATION_BYTES;
  const stringsAt = structureAt + structure.length;
  const blob = new Uint8Array(stringsAt + strings.length);
  blob.set(
    bytesOf([
      ...[MAGIC, blob.length, structureAt, stringsAt, HEADER_BYTES],
      ...[VERSION, OLDEST_COMPATIBLE, BOOT_CPU, strings.length, structure.length],
    ]),
  );
  blob.set(structure, structureAt);
  blob.set(strings, stringsAt);
  return blob;
}
