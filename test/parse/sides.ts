import { bytesAsync, charsAsync } from "../../src/async.js";
import {
  bytes,
  chars,
  type CharsIter,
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
export const word = (input: CharsIter) =>
  input.eat(" ") ? None : Some(input.expect(/\w+/, "a word"));

/** Cursors of `kind` on `input`: one that has it whole, and those that get it in one chunk or in many. */
export const everyWay = (kind: string, input: string | Uint8Array, options?: object): any[] => [
  KINDS[kind][0](input, options),
  ...[[1], [3], [Infinity]].flatMap((sizes) => streamed(kind, input, sizes, options)),
];

/** The values of some records, with the message of each error. */
export const shown = async (records: any) =>
  (await records.collect()).map((r: any) => r.unwrapOrElse((error: Error) => error.message));
