// The wire format of Protocol Buffers. orders.ts reads a typed message with it.
import type { BytesInput } from "nextiter";

/** How a field's value is laid out. A field starts with a key: its number times 8, plus one of these. */
export const VARINT = 0;
export const FIXED64 = 1;
export const SIZED = 2;
const GROUP_START = 3;
const GROUP_END = 4;
export const FIXED32 = 5;

/** A field that the reader does not know. `raw` is its value as it was written, after the key. */
export interface UnknownField {
  key: number;
  raw: Uint8Array;
}

/** The lowest 32 bits of a varint. A negative one has 64, and so may a field that was written as another type. */
export function int32(input: BytesInput): number {
  for (let value = 0, shift = 0; ; shift += 7) {
    const byte = input.uint8();
    if (shift === 63 && byte > 1) input.fail("the varint has more than 64 bits");
    if (shift < 32) value |= (byte & 0x7f) << shift;
    if (byte < 0x80) return value;
  }
}

export const uint32 = (input: BytesInput): number => int32(input) >>> 0;
export const uint64 = (input: BytesInput): bigint => input.bigVarint();
export const int64 = (input: BytesInput): bigint => BigInt.asIntN(64, input.bigVarint());
export const bool = (input: BytesInput): boolean => input.bigVarint() !== 0n;
export const double = (input: BytesInput): number => input.float64("little");
export const string = (input: BytesInput): string => input.string(input.varint());

/** Zigzag: 0, -1, 1, -2 are written as 0, 1, 2, 3. */
export function sint32(input: BytesInput): number {
  const zigzag = uint32(input);
  return (zigzag >>> 1) ^ -(zigzag & 1);
}

export function sint64(input: BytesInput): bigint {
  const zigzag = input.bigVarint();
  return (zigzag >> 1n) ^ -(zigzag & 1n);
}

/** A message inside another, or one of a stream: its length, and then its fields. */
export function sized<T>(input: BytesInput, fields: (input: BytesInput) => T): T {
  return input.within(input.varint(), fields);
}

/** Adds the numbers of a packed list to `list`. A list may come in several such fields. */
export function packed<T>(input: BytesInput, item: (input: BytesInput) => T, list: T[]): void {
  input.within(input.varint(), () => {
    while (!input.atEnd) list.push(item(input));
  });
}

/** Moves past the value of any field, whose `key` has just been read. */
export function skipField(input: BytesInput, key: number): void {
  // The numbers of the groups that are open. They have no length, so they are followed to their ends.
  const groups: number[] = [];
  for (let next = key; ; next = input.varint()) {
    const number = Math.floor(next / 8);
    const layout = next % 8;
    if (number === 0 || number >= 2 ** 29) input.fail(`${number} is not the number of a field`);
    if (layout === VARINT) input.bigVarint();
    else if (layout === FIXED64) input.skip(8);
    else if (layout === SIZED) input.skip(input.varint());
    else if (layout === FIXED32) input.skip(4);
    else if (layout === GROUP_START) groups.push(number);
    else if (layout !== GROUP_END)
      input.fail(`field ${number} has the unknown wire type ${layout}`);
    else if (groups.pop() !== number) input.fail(`group ${number} ends here, but is not open`);
    if (groups.length === 0) return;
  }
}

export function unknownField(input: BytesInput, key: number): UnknownField {
  const [, raw] = input.withRaw(() => skipField(input, key));
  return { key, raw };
}
