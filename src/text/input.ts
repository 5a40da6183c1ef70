import type { ItemOf, Source } from "../contract/types.js";
import type { Result } from "../values/index.js";
import type { ErrOf } from "../values/result.js";
import { isBytes } from "./bytes.js";

/** A piece of input: text or bytes, plain or as a `Result`. */
export type Chunk<E = unknown> = string | Uint8Array | Result<string | Uint8Array, E>;

/** A whole text, or a source of its chunks. */
export type TextInput<C extends Chunk = Chunk> = string | Uint8Array | Source<C>;

/** The error type of the chunks of an input. */
export type ChunkError<Input> = ErrOf<ItemOf<Input>>;

/** A whole text as its one chunk, and anything else as it is. */
export function asChunks<S>(input: string | Uint8Array | S): (string | Uint8Array)[] | S {
  return typeof input === "string" || isBytes(input) ? [input] : input;
}
