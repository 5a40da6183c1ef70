import { bytesAsync, charsAsync } from "../../src/async.js";
import {
  bytes,
  chars,
  type CharsInput,
  None,
  ParseError,
  type Result,
  Some,
} from "../../src/index.js";
import { chunksOf } from "../text/chunking.js";

/** A result as plain data, with all that an error says. */
export const plain = (result: Result<unknown, any>) =>
  result.unwrapOrElse((error) =>
    error instanceof Error
      ? { ...error, message: error.message, ...(error as any).toJSON?.() }
      : error,
  );

export function errorOf(result: Result<unknown, unknown>): ParseError {
  const error = result.unwrapErr();
  if (error instanceof ParseError) return error;
  throw error;
}

export const KINDS = { chars: [chars, charsAsync], bytes: [bytes, bytesAsync] } as Record<
  string,
  any[]
>;

/** Cursors of `kind` on `input` in chunks of `sizes`: a sync one, and an async one that has to wait. */
export function streamed(
  kind: string,
  input: string | Uint8Array,
  sizes: number[],
  options?: object,
) {
  const [sync, async] = KINDS[kind];
  async function* slowly() {
    yield* chunksOf(input, sizes);
  }
  return [sync(chunksOf(input, sizes), options), async(slowly(), options)];
}

/** A record function, or a lexer. */
export const word = (input: CharsInput) =>
  input.eat(" ") ? None : Some(input.expect(/\w+/, "a word"));

/** Cursors of `kind` on `input`: one that has it whole, and those that get it in one chunk or in many. */
export const everyWay = (kind: string, input: string | Uint8Array, options?: object): any[] => [
  KINDS[kind][0](input, options),
  ...[[1], [3], [Infinity]].flatMap((sizes) => streamed(kind, input, sizes, options)),
];

/** The values of some records, with the message of each error. */
export const shown = async (records: any) =>
  (await records.collect()).map((r: any) => r.unwrapOrElse((error: Error) => error.message));

/** `data` as input that can be read at any position, no more than `most` bytes at a time. It counts what is read. */
export function ranges(data: Uint8Array, most = Infinity) {
  const shared = new Uint8Array(data.length);
  const source = {
    size: data.length,
    bytesRead: 0,
    closes: 0,
    readAt(position: number, length: number) {
      if (position < 0 || length <= 0 || position + length > data.length)
        throw new Error("out of range");
      const part = data.subarray(position, position + Math.min(length, most));
      source.bytesRead += part.length;
      shared.set(part);
      return shared.subarray(0, part.length);
    },
    close: () => void source.closes++,
  };
  return source;
}

/** Input of any size, in which each byte is its position modulo 251. */
export function virtual(size: number) {
  const source = {
    size,
    bytesRead: 0,
    reads: 0,
    readAt(position: number, length: number) {
      source.bytesRead += length;
      source.reads++;
      return new Uint8Array(length).map((_, i) => (position + i) % 251);
    },
  };
  return source;
}

/** A sync and an async cursor that read `data` at any position. */
export function randomAccess(data: Uint8Array, most?: number, options?: object): any[] {
  const source = ranges(data, most);
  const readAt = async (position: number, length: number) => source.readAt(position, length);
  return [bytes(ranges(data, most), options), bytesAsync({ ...source, readAt }, options)];
}

/** The reason why `input` cannot seek to `position`, or `undefined` when it has. */
export function seek(input: { seekTo(position: number): void }, position: number) {
  try {
    return input.seekTo(position);
  } catch (error) {
    if (error instanceof ParseError)
      return error.reason.replace(`position ${position} `, "").split(";")[0];
    throw error;
  }
}
