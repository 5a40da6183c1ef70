import type { ItemOf, Source } from "../contract/types.js";
import type { Ok, Result } from "../values/index.js";
import { invalid } from "../values/invalid.js";
import type { ErrOf } from "../values/result.js";
import { kindOf } from "../values/tag.js";
import { type Binary, bytesOf } from "./bytes.js";

/** A piece of input: text or bytes, plain or as a `Result`. */
export type Chunk<E = unknown> = string | Binary | Result<string | Binary, E>;

/** A whole text, or a source of its chunks. */
export type TextInput<C extends Chunk = Chunk> = string | Binary | Source<C>;

/** The error type of the chunks of an input. */
export type ChunkError<Input> = ErrOf<ItemOf<Input>>;

/** A whole text as its one chunk, and anything else as it is. */
export function asChunks<S>(input: string | Binary | S): (string | Binary)[] | S {
  return typeof input === "string" || bytesOf(input) ? [input as string | Binary] : (input as S);
}

/** What a chunk that is not an `Err` holds. */
export function contentOf(method: string, chunk: unknown): string | Uint8Array {
  const content = kindOf(chunk) === "ok" ? (chunk as Ok<unknown>).value : chunk;
  return checkContent(method, "each chunk", content);
}

export function checkContent(method: string, name: string, value: unknown): string | Uint8Array {
  const content = typeof value === "string" ? value : bytesOf(value);
  if (content !== undefined) return content;
  throw invalid(TypeError, method, name, "a string or a Uint8Array", value);
}
